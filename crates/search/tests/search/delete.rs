use std::fs;

use histx_search::{
    Deletion, Findings,
    Manner::{Mask, Remove},
    Reason, Scope, Selection,
};
use histx_store::{Event, Format, Home};

use crate::{Fixture, containing};

#[test]
fn a_secret_takes_its_whole_event_with_it_however_the_format_spells_it() {
    for &format in Format::WRITABLE {
        let fixture = Fixture::of_events(format, "a@17|login \\\nテ\\\"スト@18|b@19");
        let deleted = fixture.delete(containing("テ\\\"スト"), Remove);
        assert_eq!((fixture.commands().join(" "), fixture.file_count()), ("a b".into(), 1));
        assert_eq!((deleted.removed(), deleted.leftovers().len()), (1, 0));
    }
}

#[test]
fn a_mask_leaves_no_piece_of_a_secret() {
    for &format in Format::WRITABLE {
        let fixture = Fixture::of_events(format, "x abcd abc@17|ls@18|p*q@19|p q@20");
        let selection = containing("abc").containing("bcd").containing("*q");
        assert_eq!(fixture.delete(selection, Mask).masked(), 2);
        assert_eq!(fixture.commands(), ["x *** ***", "ls", "p***", "p q"]);
    }
    let fixture = Fixture::of_events(Format::Zsh, "a**b|c");
    fixture.delete(containing("**"), Mask);
    assert_eq!(fixture.commands(), ["c"]);
}

#[test]
fn a_secret_goes_from_the_other_fields_too() {
    let cases = [
        (
            "- cmd: cat *\n  when: 17\n  paths:\n    - key\n    - b\n",
            "- cmd: cat *\n  when: 17\n  paths:\n    - b\n",
        ),
        ("- cmd: cat key\n  paths:\n    - key\n", "- cmd: cat ***\n"),
        (
            "{\"command\":\"ls\",\"cwd\":[\"/\\u006bey\"]}\n",
            "{\"command\":\"ls\",\"time\":null,\"duration\":null,\"cwd\":[\"/***\"]}\n",
        ),
    ];
    for (before, after) in cases {
        let fixture = Fixture::new(Format::Zsh, before);
        fixture.delete(containing("key"), Mask);
        assert_eq!(fixture.text(), after);
    }
}

#[test]
fn copies_that_still_have_the_secret_are_named() {
    let fixture = Fixture::of_events(Format::Zsh, "echo テスト|ls");
    for name in ["history.bak", "historybak", "history~", "historyless", "other"] {
        fs::copy(fixture.file.path(), fixture.folder().join(name)).unwrap();
    }
    fs::write(fixture.folder().join("history.bak.1"), "ls\n").unwrap();
    let wider = fixture.scope().widened(&fixture.file, &Home::default(), "".as_ref());
    let others = fixture.delete(containing("テスト"), Remove).elsewhere(&wider, &fixture.file);
    let names: Vec<_> = others.iter().map(|other| other.path().file_name().unwrap()).collect();
    assert_eq!(names, ["history.bak", "historybak", "history~"]);
}

#[test]
fn a_text_that_is_in_no_one_event_is_reported() {
    let deleted = Fixture::new(Format::Bash, "a\nb\n").delete(containing("a\nb"), Remove);
    assert!(matches!(deleted.leftovers()[0].reason(), Reason::Remains));
}

#[test]
fn a_secret_outside_the_events_is_reported() {
    let session =
        |members| format!(r#"{{"locs": [], "data": {{"cmds": [{{"inp": "ls"{members}}}}}"#);
    let files = [
        ("#$# yash history v0 r0\n1:6553F100 T=clé\n2:6553F101 ls\nd1\n".to_owned(), 1),
        (session(r#"}], "env": {"A": "\udcff", "T": "cl\u00e9"}"#), 1),
        (session(r#", "out": "T=cl\u00e9"}]"#), 1),
        (session(r#", "out": null}], "env": {"T": 1}"#), 0),
    ];
    for (content, count) in files {
        let deleted = Fixture::new(Format::Zsh, &content).delete(containing("T=clé"), Remove);
        let reasons: Vec<_> = deleted.leftovers().iter().map(|it| it.reason()).collect();
        assert_eq!(reasons.len(), count, "{content}");
        assert!(reasons.iter().all(|it| matches!(it, Reason::OutsideEvents(_))), "{content}");
    }
}

#[test]
fn the_newest_duplicate_stays_and_the_old_file_is_kept() {
    let fixture = Fixture::of_events(Format::Zsh, "a@30|b@10|a@20|c@40|b|cd x");
    let selection =
        || Selection::default().duplicates().matching(|command| command.starts_with(b"cd "));
    let (before, dry) = (fixture.text(), Scope::of([fixture.file.clone().dry_run()]));
    let forecast = Deletion::new(Findings::new(&dry, &selection()), Remove).carry_out();
    assert_eq!((forecast.removed(), fixture.text(), fixture.file_count()), (3, before.clone(), 1));

    let deleted = fixture.delete(selection(), Remove);
    let backup = deleted.rewritten()[0].backup();
    assert_eq!(fixture.text(), ": 30:0;a\n: 40:0;c\nb\n");
    assert_eq!(backup, forecast.rewritten()[0].backup());
    assert_eq!(fs::read_to_string(backup.unwrap()).unwrap(), before);
    assert_eq!(fixture.delete(selection(), Remove).rewritten()[0].backup(), None);
}

#[test]
fn what_a_shell_adds_after_the_question_is_reported_and_not_changed() {
    let fixture = Fixture::of_events(Format::Zsh, "old@10|mysql -phunter22@11|ls@12");
    let (scope, selection) = (fixture.scope(), Selection::default().secrets());
    let approved = Deletion::new(Findings::new(&scope, &selection), Remove).approve();

    let later = ["mysql -phunter22", "ls", "mysql -pswordfish9", "echo hunter22"];
    fixture.file.overwrite((11..).zip(later).map(|(at, it)| Event::new(it).with_time(at))).unwrap();
    let deleted = approved.carry_out();
    assert_eq!(fixture.commands(), later[1..]);
    assert!(matches!(deleted.leftovers()[0].reason(), Reason::Remains));
}

#[test]
fn a_refused_finding_is_no_secret_and_each_command_is_asked_about_once() {
    let events = "mysql -pairflow@10|mysql -phunter22@11|cd airflow@12|mysql -phunter22@13";
    let fixture = Fixture::of_events(Format::Zsh, events);
    let (scope, selection) = (fixture.scope(), Selection::default().secrets());
    let (mut deletion, mut asked) =
        (Deletion::new(Findings::new(&scope, &selection), Mask), Vec::new());
    let reviewed = deletion.review(|change| {
        asked.push(change.number());
        Ok::<_, ()>(change.number() == 2)
    });
    let deleted = deletion.carry_out();
    assert_eq!((reviewed, asked), (Ok(()), vec![1, 2]));
    assert_eq!((deleted.masked(), deleted.refused(), deleted.mentions_left()), (2, 1, 0));
    assert_eq!(fixture.commands(), ["mysql -pairflow", "mysql -p***", "cd airflow", "mysql -p***"]);
}

#[test]
fn a_password_is_not_taken_from_a_time_stamp_or_a_folder() {
    let event = r#"{"command":"mysql -p1700","time":1700000000,"duration":null,"cwd":"/srv/1700"}"#;
    let fixture = Fixture::new(Format::Json, format!("{event}\n"));
    let deleted = fixture.delete(Selection::default().secrets(), Mask);
    assert_eq!(fixture.text().trim_end(), event.replace("-p1700", "-p***"));
    assert_eq!((deleted.mentions_left(), deleted.leftovers().len()), (1, 0));
}
