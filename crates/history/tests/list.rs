#![allow(clippy::unwrap_used, missing_docs, reason = "a test fails by panicking")]

use std::ops::ControlFlow;

use histx_history::{
    Direction, Duplicates, Event, History, LeadingSpace, List, ListDialect, Origin, Policy, Query,
};

fn after(policy: Policy, commands: &[&str]) -> String {
    let mut list = List::with_policy(policy);
    commands.iter().for_each(|command| _ = list.record(Event::new(command)));
    shown(&list)
}

fn shown(list: &List) -> String {
    let events =
        list.iter().map(|(number, event)| format!("{number}{} ", event.command().escape_ascii()));
    format!("{}next {}", events.collect::<String>(), list.next_number())
}

#[test]
fn numbers_stay_when_older_events_go() {
    assert_eq!(
        after(Policy::default().with_size(Some(2)), &["a", "b", "", "c", "d", "e", "f"]),
        "5e 6f next 7"
    );
    assert_eq!(after(Policy::default().with_size(Some(0)), &["a", "b"]), "2b next 3");
}

#[test]
fn duplicates() {
    let cases = [
        (Duplicates::Keep, "1a 2b 3b 4a next 5"),
        (Duplicates::IgnoreRepeat, "1a 2b 3a next 4"),
        (Duplicates::IgnoreAny, "1a 2b next 3"),
        (Duplicates::EraseOlder, "3b 4a next 5"),
        (Duplicates::IgnoreRepeatAndEraseOlder, "2b 3a next 4"),
    ];
    for (rule, expected) in cases {
        assert_eq!(
            after(Policy::default().with_duplicates(rule), &["a", "b", "b", "a"]),
            expected,
            "{rule:?}"
        );
    }
}

#[test]
fn a_leading_space() {
    let policy = |rule| Policy::default().with_leading_space(rule);
    assert_eq!(after(policy(LeadingSpace::Ignore), &["a", " b"]), "1a next 2");
    assert_eq!(after(policy(LeadingSpace::Linger), &["a", " b"]), "1a 2 b next 3");
    assert_eq!(after(policy(LeadingSpace::Linger), &["a", " b", "c"]), "1a 2c next 3");
}

#[test]
fn deleting_moves_later_events_up_with_all_they_have() {
    let mut list: List =
        [Event::new("a"), Event::new("b"), Event::new("c").with_literal("!c").with_duration(3)]
            .into_iter()
            .collect();
    list.delete(1..2);
    let event = list.get(2).unwrap();
    assert_eq!(
        (shown(&list).as_str(), event.literal(), event.duration()),
        ("1b 2c next 3", &b"!c"[..], Some(3))
    );
    list.remove(1..2);
    assert_eq!(shown(&list), "2c next 3");
}

#[test]
fn searches_go_both_ways_and_do_not_span_events() {
    let commands: Vec<_> = (0..1_000).map(|index| format!("x{index}y")).collect();
    let list: List = commands.iter().map(Event::new).collect();
    let find = |query, direction| list.find(query, 100..900, direction).map(|(number, _)| number);
    assert_eq!(find(Query::Substring(b"7y"), Direction::Forward), Some(108));
    assert_eq!(find(Query::Prefix(b"x1"), Direction::Backward), Some(200));
    assert_eq!(find(Query::Substring(b"yx"), Direction::Backward), None);
}

#[test]
fn other_shells_events_are_reached_only_by_number() {
    let list: List = [Event::new("mine"), Event::new("more").with_origin(Origin::OtherShell)]
        .into_iter()
        .collect();
    assert_eq!(list.recent(1).unwrap().unwrap(), &b"mine"[..]);
    assert_eq!(list.search(Query::Prefix(b"m"), &mut |_| true).unwrap().unwrap(), &b"mine"[..]);
    assert_eq!(list.command(2).unwrap().unwrap(), &b"more"[..]);
}

#[test]
fn a_walk_keeps_within_the_history_and_stops_when_told() {
    let commands = ["a", "b", "c", "d"];
    let list: List = commands.iter().map(Event::new).collect();
    for history in [&commands as &dyn History, &list] {
        let walked = |numbers, direction| {
            let mut seen = Vec::new();
            let mut visitor = |number, event: &Event<'_>| {
                seen.push(format!("{number}{}", event.command().escape_ascii()));
                if seen.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            history.walk(numbers, direction, &mut visitor).unwrap();
            seen.join(" ")
        };
        assert_eq!(walked(0..u64::MAX, Direction::Backward), "4d 3c 2b");
        assert_eq!(walked(3..u64::MAX, Direction::Forward), "3c 4d");
    }
}

#[test]
fn zsh_takes_a_repeat_with_other_blanks_in_place_of_the_first() {
    let policy = Policy::default().with_duplicates(Duplicates::IgnoreRepeat);
    assert_eq!(
        after(policy.with_dialect(ListDialect::Zsh), &["a b", "a  b", "ab"]),
        "1a  b 2ab next 3"
    );
}

#[test]
fn bash_numbers_events_anew_when_its_size_is_lowered() {
    let mut list: List = ["a", "b", "c", "d", "e"].iter().map(Event::new).collect();
    list.set_policy(Policy::default().with_dialect(ListDialect::Bash).with_size(Some(2)));
    assert_eq!(shown(&list), "3d 4e next 5");
}

#[test]
fn copies_expire_first_only_within_the_size_of_the_file() {
    let policy = |file_size| Policy::default().with_size(Some(4)).expiring_copies_first(file_size);
    assert_eq!(after(policy(Some(2)), &["a", "b", "c", "c", "d"]), "1a 2b 4c 5d next 6");
    assert_eq!(after(policy(Some(1)), &["a", "b", "c", "c", "d"]), "2b 3c 4c 5d next 6");
}

#[test]
fn an_event_that_was_referred_to_stays_as_long_as_the_newest_does() {
    let mut list = List::with_policy(Policy::default().with_size(Some(3)));
    list.extend(["a", "b", "c"].iter().map(Event::new));
    list.refer(1);
    let mut after_typing =
        |command| list.record(Event::new(command)).map(|_| shown(&list)).unwrap();
    assert_eq!(
        ["d", "e", "f"].map(&mut after_typing),
        ["1a 2b 3c 4d next 5", "1a 3c 4d 5e next 6", "4d 5e 6f next 7"]
    );
}

/// As tcsh 6.24 listed them.
#[test]
fn behind_an_event_that_was_referred_to_the_newest_of_the_old_ones_go() {
    let policy = Policy::default().with_size(Some(6)).with_duplicates(Duplicates::EraseOlder);
    let mut list = List::with_policy(policy);
    "sabcdeyyyyyyy".split_inclusive(|_| true).for_each(|it| _ = list.record(Event::new(it)));
    list.refer(2);
    _ = ["k", "h"].map(|command| list.record(Event::new(command)));
    assert_eq!(shown(&list), "2a 3b 4c 13y 14k 15h next 16");
}

#[test]
fn an_added_event_passes_the_rules_but_ends_a_lingering_one() {
    let policy =
        Policy::default().with_leading_space(LeadingSpace::Linger).with_unique_events(true);
    let mut list = List::with_policy(policy);
    list.extend(["a", "b", "a"].iter().map(Event::new));
    list.record(Event::new(" secret"));
    list.add(Event::new("b"));
    list.add(Event::new(" c"));
    assert_eq!(shown(&list), "3a 4b 5 c next 6");
}

#[test]
fn work_counts_each_pass_over_the_list() {
    // The most that recording one command takes, in a list of this many.
    let work = |policy: &Policy, events: usize, referred: Option<u64>| {
        let mut list = List::with_policy(policy.clone().with_size(Some(events)));
        (0..events).for_each(|nth| _ = list.push(Event::new(&format!("{nth:08}"))));
        referred.into_iter().for_each(|number| list.refer(number));
        let record = |nth| {
            let before = list.work();
            list.record(Event::new(&format!("new {nth}")));
            list.work() - before
        };
        (0..events / 8).map(record).max().unwrap()
    };
    let grows = |policy: Policy, referred| {
        work(&policy, 1_000, referred) > 5 * work(&policy, 100, referred)
    };
    assert!(grows(Policy::default().with_duplicates(Duplicates::EraseOlder), None));
    assert!(grows(Policy::default().with_duplicates(Duplicates::IgnoreAny), None));
    assert!(grows(Policy::default().expiring_copies_first(None), None));
    assert!(grows(Policy::default(), Some(1)));
    assert!(!grows(Policy::default(), Some(500)));
    assert!(!grows(Policy::default().with_duplicates(Duplicates::IgnoreRepeat), None));
}
