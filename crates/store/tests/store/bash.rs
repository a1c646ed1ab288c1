//! Where an event ends in bash's file, which a bash with no stamps may have added to.

use std::{fs, io::Write};

use histx_store::{Event, Format, History, Size};

use crate::{Fixture, events_of, written};

fn default_bash_appends(fixture: &Fixture, lines: &str) {
    fs::File::options()
        .append(true)
        .open(&fixture.path)
        .unwrap()
        .write_all(lines.as_bytes())
        .unwrap();
}

#[test]
fn a_stamp_covers_one_command_unless_a_stamp_follows_in_a_stamped_file() {
    let cases = [
        ("old\n#17\npwd\ncd src\n#18\nmake\n", "old|pwd@17|cd src|make@18"),
        ("#16\nls\n#17\npwd\nmake\n", "ls@16|pwd@17|make"),
        ("#16\nls\npwd\n\n#17\nmake\n", "ls\npwd@16|make@17"),
        ("#16\nfor f in a\ndo ls\ndone\nmake\n", "for f in a\ndo ls\ndone@16|make"),
        ("#16\ncat <<E\ndon't\n\nE\n\nls\n", "cat <<E\ndon't\n\nE@16|ls"),
        ("#16\necho 'a\nb' &&\nc \\\nd\ne\n", "echo 'a\nb' &&\nc \\\nd@16|e"),
        ("#16\necho for # it's\nls\n", "echo for # it's@16|ls"),
        ("old\n#16\nif a\n#17\nb\n", "old|if a@16|b@17"),
        ("ls\n#42\na\nb\n", "ls|a@42|b"),
    ];
    for (content, events) in cases {
        assert_eq!(Fixture::new(Format::Bash, content).shown(), events);
    }
}

#[test]
fn what_was_written_last_stays_apart_from_what_a_default_bash_appends() {
    for last in ["make", "make\nmake install", "echo don't", "for x in a\necho $x\nend", "a \\"] {
        let fixture = Fixture::new(Format::Bash, "");
        assert!(fixture.file.append(&[Event::new(last).with_time(17)]).unwrap().is_empty());
        assert_eq!(fixture.file.open().unwrap().check().unwrap(), []);
        default_bash_appends(&fixture, "one\ntwo\n");
        fixture.file.append(&[Event::now("three")]).unwrap();
        assert_eq!(fixture.commands(), [last, "one", "two", "three"]);
    }
}

#[test]
fn a_stamp_that_is_asked_for_glues_no_bare_lines_together() {
    let fixture = Fixture::new(Format::Bash, "#16\na\nb\nc\n");
    fixture.file.clone().with_stamps(true).append(&events_of("d@17")).unwrap();
    assert_eq!(fixture.shown(), "a@16|b|c|d@17");
}

#[test]
fn removing_a_record_changes_no_byte_of_the_others() {
    let fixture =
        Fixture::new(Format::Bash, "#16\nsecret\n#17\ncat <<E\n#1 first\nE\n\nls\n#2 later\n");
    let removed = fixture.file.remove(&fixture.file.open().unwrap(), 1..2).unwrap();
    assert_eq!((removed.events(), fixture.names().len()), (Some((4, 3)), 1));
    assert_eq!(fixture.text(), "#17\ncat <<E\n#1 first\nE\n\nls\n#2 later\n");
}

#[test]
fn removing_a_record_changes_no_meaning_of_the_others() {
    let fixture = Fixture::new(Format::Bash, "#16\na\nb\n#17\nc\n");
    fixture.file.remove(&fixture.file.open().unwrap(), 2..3).unwrap();
    assert_eq!(fixture.shown(), "a\nb@16");

    let fixture = Fixture::new(Format::Bash, "old\n#16\na\nb\n#17\nc\n");
    fixture.file.trim(Size::Events(3)).unwrap();
    assert_eq!(fixture.shown(), "a@16|b|c@17");
}

#[test]
fn a_long_bare_tail_reads_alike_from_both_ends() {
    for (start, lines) in [("old\n", 20_000), ("", 120_000)] {
        let tail = "a line with no stamp\n".repeat(lines);
        let fixture =
            Fixture::new(Format::Bash, format!("{start}#1700000000\nif a\nthen b; fi\n{tail}"));
        let reader = fixture.file.open().unwrap();
        assert_eq!(reader.recent(lines as u64 + 1).unwrap().unwrap(), &b"if a\nthen b; fi"[..]);
        assert_eq!(fixture.events().len(), lines + 1 + start.lines().count());
    }
}

#[test]
fn a_command_that_does_not_end_within_reach_is_one_line() {
    let fixture =
        Fixture::new(Format::Bash, format!("old\n#16\necho 'a\n{}", "ls\n".repeat(30_000)));
    assert_eq!(fixture.commands()[..3], ["old", "echo 'a", "ls"]);
}

#[test]
fn a_last_event_beyond_reach_is_closed() {
    let long = format!("cat <<E\n{}E", "some text\n".repeat(150_000));
    let fixture =
        Fixture::new(Format::Bash, written(Format::Bash, &[Event::new(&long).with_time(17)]).0);
    assert!(fixture.commands() == [long]);
}

#[test]
fn the_newline_that_bash_records_after_a_here_document_is_no_loss() {
    for (command, changed) in [("cat <<E\na\nE\n", 0), ("a\nb\n", 1)] {
        let losses = Fixture::new(Format::Bash, "").file.overwrite([Event::now(command)]).unwrap();
        assert_eq!(losses.changed(), changed);
    }
}
