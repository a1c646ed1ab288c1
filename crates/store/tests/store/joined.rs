//! Files that were joined with `cat`, or left with a conflict by git.

use histx_store::{DamageKind, Event, Format, History, Query};

use crate::{Fixture, events_of, shown, written};

const STAMPED: [Format; 5] = [Format::Zsh, Format::Bash, Format::Tcsh, Format::Fish, Format::Json];

fn kinds(fixture: &Fixture) -> Vec<DamageKind> {
    fixture.file.open().unwrap().check().unwrap().iter().map(|damage| damage.kind()).collect()
}

#[test]
fn any_two_formats_give_all_their_events_and_can_be_repaired() {
    for (first, second) in STAMPED.iter().flat_map(|&first| STAMPED.map(|second| (first, second))) {
        // The longer parts reach beyond the samples that tell the format.
        for count in [2, 600] {
            let texts: Vec<_> = (0..count).map(|index| format!("echo 'é {index}\\\nb'")).collect();
            let part: Vec<_> =
                texts.iter().map(|text| Event::new(text).with_time(1_700_000_000)).collect();
            let content = [first, second, first].map(|format| written(format, &part).0).concat();
            let (fixture, expected) =
                (Fixture::new(Format::Nu, content), shown([&part[..]; 3].concat()));
            assert!(fixture.shown() == expected, "{first}, {second}");
            let mut found = 0;
            let count_one = &mut |_: &[u8]| {
                found += 1;
                false
            };
            fixture.file.open().unwrap().search(Query::Substring(b" 1\\"), count_one).unwrap();
            assert_eq!(found, 3, "{first}, {second}");
            assert_eq!(
                kinds(&fixture),
                Vec::from_iter((first != second).then_some(DamageKind::OtherFormat))
            );
            fixture.file.repair().unwrap();
            assert!(fixture.shown() == expected && kinds(&fixture).is_empty(), "{first}, {second}");
        }
    }
}

#[test]
fn short_and_plain_parts() {
    let cases = [
        ("#1600000000\nls\n: 1700000000:0;cd\n", "ls@1600000000|cd@1700000000"),
        (": 1700000000:0;make\n#1600000000\nls\npwd\n", "make@1700000000|ls@1600000000|pwd"),
        ("- cmd: a\n  when: 1700000000\nls\npwd\n", "a@1700000000|ls|pwd"),
        ("ls\npwd\n- cmd: a\n  when: 17\n- cmd: b\n  when: 18\n", "ls|pwd|a@17|b@18"),
    ];
    for (content, events) in cases {
        let fixture = Fixture::new(Format::Zsh, content);
        assert_eq!(fixture.shown(), events);
        fixture.file.append(&events_of("new@1800000000")).unwrap();
        assert_eq!(fixture.shown(), format!("{events}|new@1800000000"));
    }
}

#[test]
fn the_name_says_which_format_a_repair_keeps() {
    let fixture =
        Fixture::named(".zsh_history", Format::Bash, "#1600000000\nls\n: 1700000000:0;cd\n");
    fixture.file.repair().unwrap();
    assert_eq!(fixture.text(), ": 1600000000:0;ls\n: 1700000000:0;cd\n");
}

#[test]
fn a_here_document_holds_no_records() {
    let document = "cat <<E\n: 1700000000:0;a\n: 1700000001:0;b\n<<<<<<< x\n=======\n>>>>>>> y\nE";
    let cases = [
        (format!("#1600000000\n{document}\n"), format!("{document}@1600000000")),
        (
            format!("#1600000000\nls\n{document}\n#1600000001\nb\n"),
            format!("ls\n{document}@1600000000|b@1600000001"),
        ),
        (format!("{document}\n"), document.replace('\n', "|")),
    ];
    for (content, events) in cases {
        let fixture = Fixture::new(Format::Bash, content);
        assert_eq!((fixture.shown(), kinds(&fixture)), (events, vec![]));
    }
}

#[test]
fn headers_among_the_commands_of_an_event_forge_none() {
    let events = events_of("a\n: 1700000000:0;b\n: 1700000001:0;c@1600000000");
    let (bytes, losses) = written(Format::Bash, &events);
    assert_eq!((Fixture::new(Format::Bash, bytes).events().len(), losses.changed()), (1, 1));
}

#[test]
fn a_repair_keeps_both_sides_of_a_conflict() {
    for format in STAMPED {
        let [ours, base, theirs] = ["a@1700000000", "b@1700000001", "c@1700000002"]
            .map(|event| written(format, &events_of(event)).0);
        let content = [
            &b"<<<<<<< HEAD\n"[..],
            &ours,
            b"||||||| base\n",
            &base,
            b"=======\n",
            &theirs,
            b">>>>>>> other\n",
        ];
        let fixture = Fixture::new(Format::Nu, content.concat());
        assert_eq!(
            kinds(&fixture).iter().filter(|&&kind| kind == DamageKind::ConflictMarker).count(),
            4,
            "{format}"
        );
        fixture.file.repair().unwrap();
        assert_eq!(fixture.text().into_bytes(), [ours, base, theirs].concat(), "{format}");
    }
    assert_eq!(kinds(&Fixture::new(Format::Bash, "a\n=======\n>>>>>>> b\n")), []);
}
