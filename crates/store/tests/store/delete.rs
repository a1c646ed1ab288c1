use std::fs;

use histx_store::{Deletion, Format};

use crate::{Fixture, events_of, written};

fn file(format: Format, events: &str) -> Fixture {
    let mut fixture = Fixture::new(format, written(format, &events_of(events)).0);
    fixture.file = fixture.file.clone().with_format(format);
    fixture
}

#[test]
fn a_secret_takes_its_whole_event_with_it_however_the_format_spells_it() {
    for &format in Format::WRITABLE {
        let fixture = file(format, "a@17|login \\\nテ\\\"スト@18|b@19");
        let deleted = fixture.file.delete(&Deletion::default().containing("テ\\\"スト")).unwrap();
        assert_eq!(
            (fixture.commands(), fixture.names().len()),
            (vec!["a".to_owned(), "b".to_owned()], 1)
        );
        assert_eq!((deleted.removed()[0].0, deleted.remains()), (2, false));
    }
}

#[test]
fn a_mask_leaves_no_piece_of_a_secret() {
    for &format in Format::WRITABLE {
        let fixture = file(format, "x abcd abc@17|ls@18|p*q@19|p q@20");
        let deletion =
            Deletion::default().containing("abc").containing("bcd").containing("*q").masking();
        assert_eq!(fixture.file.delete(&deletion).unwrap().masked().len(), 2);
        assert_eq!(fixture.commands(), ["x *** ***", "ls", "p***", "p q"]);
    }
    let fixture = file(Format::Zsh, "a**b|c");
    fixture.file.delete(&Deletion::default().containing("**").masking()).unwrap();
    assert_eq!(fixture.shown(), "c");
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
        fixture.file.delete(&Deletion::default().containing("key").masking()).unwrap();
        assert_eq!(fixture.text(), after);
    }
}

#[test]
fn copies_that_still_have_the_secret_are_named() {
    let fixture = file(Format::Zsh, "echo テスト|ls");
    for name in ["history.bak", "historybak", "history~", "historyless", "other"] {
        fs::copy(&fixture.path, fixture.folder.path().join(name)).unwrap();
    }
    fs::write(fixture.folder.path().join("history.bak.1"), "ls\n").unwrap();
    let deleted = fixture.file.delete(&Deletion::default().containing("テスト")).unwrap();
    let names: Vec<_> = deleted.copies().iter().map(|copy| copy.file_name().unwrap()).collect();
    assert_eq!(names, ["history.bak", "historybak", "history~"]);
}

#[test]
fn a_text_that_is_in_no_one_event_is_reported() {
    let fixture = Fixture::new(Format::Bash, "a\nb\n");
    assert!(fixture.file.delete(&Deletion::default().containing("a\nb")).unwrap().remains());
}

#[test]
fn the_newest_duplicate_stays_and_the_old_file_is_kept() {
    let fixture = file(Format::Zsh, "a@30|b@10|a@20|c@40|b|cd x");
    let (before, deletion) = (
        fixture.text(),
        Deletion::default().duplicates().matching(|command| command.starts_with(b"cd ")),
    );
    let forecast = fixture.file.clone().dry_run().delete(&deletion).unwrap();
    assert_eq!(
        (forecast.removed().len(), fixture.text(), fixture.names().len()),
        (3, before.clone(), 1)
    );
    let deleted = fixture.file.delete(&deletion).unwrap();
    assert_eq!(
        (fixture.shown().as_str(), deleted.rewritten().backup()),
        ("a@30|c@40|b", forecast.rewritten().backup())
    );
    assert_eq!(fs::read_to_string(deleted.rewritten().backup().unwrap()).unwrap(), before);
    assert_eq!(fixture.file.delete(&deletion).unwrap().rewritten().backup(), None);
}
