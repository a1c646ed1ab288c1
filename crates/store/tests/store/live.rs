use histx_store::{Event, Format, LeadingSpace, List, LiveHistory, Origin, Policy, Saving, Size};

use crate::Fixture;

fn open(fixture: &Fixture, saving: Saving) -> LiveHistory {
    let list = List::with_policy(Policy::default().with_leading_space(LeadingSpace::Linger));
    LiveHistory::load(list, fixture.file.clone()).unwrap().with_saving(saving)
}

fn foreign(live: &LiveHistory) -> Vec<String> {
    let events = live.list().iter().filter(|(_, event)| event.origin() == Origin::OtherShell);
    events.map(|(_, event)| event.command().escape_ascii().to_string()).collect()
}

#[test]
fn each_way_of_saving() {
    let cases: [(_, &[&str], &[&str]); 4] = [
        (Saving::Append, &["old", "theirs"], &["old", "theirs", "ours"]),
        (Saving::Incremental, &["old", "ours", "theirs"], &["old", "ours", "theirs"]),
        (Saving::Merge, &["old", "theirs"], &["old", "ours", "theirs"]),
        (Saving::Overwrite, &["old", "theirs"], &["old", "ours"]),
    ];
    for (saving, before_exit, after_exit) in cases {
        let fixture = Fixture::new(Format::Zsh, ": 1:0;old\n");
        let mut live = open(&fixture, saving);
        live.record(Event::new("ours").with_time(2)).unwrap();
        live.record(Event::new(" secret").with_time(2)).unwrap();
        fixture.file.append(&[Event::new("theirs").with_time(3)]).unwrap();
        assert_eq!(fixture.commands(), before_exit, "{saving:?}");
        for _ in 0..2 {
            live.save().unwrap();
            assert_eq!(fixture.commands(), after_exit, "{saving:?}");
        }
    }
}

#[test]
fn sharing_picks_up_each_foreign_event_once_even_across_a_rewrite() {
    let fixture = Fixture::new(Format::Zsh, ": 1:0;old\n");
    let (mut left, mut right) = (open(&fixture, Saving::Share), open(&fixture, Saving::Share));
    left.record(Event::now("a")).unwrap();
    right.record(Event::now("b")).unwrap();
    left.record(Event::now("c")).unwrap();
    left.record(Event::now("a")).unwrap();
    fixture.file.trim(Size::Events(4)).unwrap();
    for _ in 0..2 {
        left.refresh().unwrap();
        right.refresh().unwrap();
    }
    assert_eq!(
        (foreign(&left), foreign(&right)),
        (vec!["b".to_owned()], ["a", "c", "a"].map(String::from).to_vec())
    );
}

#[test]
fn the_file_is_trimmed_only_when_a_size_is_set_for_it() {
    let fixture = Fixture::new(Format::Tcsh, "a\nb\nc\n");
    let mut live = LiveHistory::load(
        List::with_policy(Policy::default().with_size(Some(1))),
        fixture.file.clone(),
    )
    .unwrap()
    .with_literal_saving(true);
    live.record(Event::now("c d").with_literal("!! d")).unwrap();
    live.save().unwrap();
    assert_eq!(fixture.commands(), ["a", "b", "c", "!! d"]);
    live.with_file_size(Some(Size::Events(2))).save().unwrap();
    assert_eq!(fixture.commands(), ["c", "!! d"]);
}
