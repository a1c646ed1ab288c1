use std::collections::HashMap;

use fastrand::Rng;
use histx_store::{Event, Format, HistoryFile, Output, Transfer, merge};

use crate::{Fixture, events_of, shown, written};

fn file(format: Format, events: &str) -> Fixture {
    let mut fixture = Fixture::new(format, written(format, &events_of(events)).0);
    fixture.file = fixture.file.clone().with_format(format);
    fixture
}

fn merged(inputs: &[&str]) -> String {
    let open = |events: &&str| {
        let content = written(Format::Json, &events_of(events)).0;
        HistoryFile::new("input", Format::Json)
            .with_format(Format::Json)
            .with_content(&content[..])
            .unwrap()
            .open()
            .unwrap()
    };
    let readers: Vec<_> = inputs.iter().map(open).collect();
    shown(merge(&readers).unwrap().iter().map(|(_, event)| event))
}

#[test]
fn what_is_shared_appears_once() {
    let cases: [(&[&str], _); 14] = [
        (&["a@5|b@5|a@5", "c@1"], "c@1|a@5|b@5|a@5"),
        (&["a@5", "a@5|a@5"], "a@5|a@5"),
        (&["y@5|p@6", "x@5|y@5"], "x@5|y@5|p@6"),
        (&["x@5|y@5|p@6", "y@5|x@5|q@7"], "x@5|y@5|p@6|q@7"),
        (&["a|b|c|x", "b|c|y"], "a|b|c|x|y"),
        (&["x@1|ls|z@50", "y@100|ls"], "x@1|ls|z@50|y@100|ls"),
        (&["a|ls|b", "c@1|ls@2|d@3"], "a|ls|b|c@1|ls@2|d@3"),
        (&["a|ls|b", "c|ls|d"], "a|ls|b|c|ls|d"),
        (&["a|b|c|d|x|e|f|y", "a|p|c|d|e|f|z"], "a|b|p|c|d|x|e|f|y|z"),
        (&["ls|a|cd|b", "ls|cd"], "ls|a|cd|b"),
        (&["a|b|c|x", "a@1|b@2|c@3|d@4"], "a@1|b@2|c@3|x|d@4"),
        (&["b@2|a@1", "b@2|a@1"], "b@2|a@1"),
        (&["b@2|u|a@1"], "a@1|b@2|u"),
        (&["a|b", "b|c", "c|d"], "a|b|c|d"),
    ];
    for (inputs, expected) in cases {
        assert_eq!(merged(inputs), expected, "{inputs:?}");
    }
}

#[test]
fn commands_that_only_seem_stripped_of_their_times_settle() {
    let (a, b) = ("c|b|c|d|d|a@6|a", "a|b|a|d@6|d|d@3|d@7|a|b|a|a|b@4");
    let both = merged(&[a, b]);
    assert_eq!([merged(&[&both, a]), merged(&[&both, b])], [&*both; 2]);
}

#[test]
fn long_runs_of_the_same_commands_settle() {
    let mut random = Rng::with_seed(3);
    let mut history = || {
        let run = |_| {
            let commands = ["a|", "b|", "c|", "d|", "a|b|"][random.usize(..5)];
            commands.repeat(if random.u8(..3) == 0 { random.usize(15..40) } else { 1 })
        };
        (0..5).map(run).collect::<String>().trim_end_matches('|').to_owned()
    };
    let first = (["d"; 35].join("|"), "d|a|c|d|d|c|a|a|a".to_owned());
    for (a, b) in [first].into_iter().chain((0..200).map(|_| (history(), history()))) {
        let both = merged(&[&a, &b]);
        assert_eq!([merged(&[&both, &a]), merged(&[&b, &both])], [&*both; 2], "{a}\n{b}");
    }
}

/// With few commands and few seconds, so that much is equal by chance.
fn history(random: &mut Rng, timed_in_four: u8, is_in_order: bool) -> String {
    let mut time = 1;
    let longest = if random.u8(..10) == 0 { 150 } else { 14 };
    let events = (0..random.usize(..longest)).map(|_| {
        time = if is_in_order { time + random.u64(..2) } else { random.u64(1..8) };
        let command = random.char('a'..='c');
        if random.u8(..4) < timed_in_four { format!("{command}@{time}") } else { command.into() }
    });
    events.collect::<Vec<_>>().join("|")
}

fn counts(events: &str) -> HashMap<&str, usize> {
    let mut counts = HashMap::new();
    events.split_terminator('|').for_each(|event| *counts.entry(event).or_default() += 1);
    counts
}

fn has_in_order(all: &str, part: &str) -> bool {
    let mut all = all.split_terminator('|');
    part.split_terminator('|').all(|event| all.any(|other| other == event))
}

#[test]
fn merging_is_safe_to_repeat() {
    let mut random = Rng::with_seed(4);
    for _ in 0..400 {
        let (timed, is_in_order) = ([random.u8(..5), random.u8(..5)], random.bool());
        let [a, mut b] = timed.map(|timed| history(&mut random, timed, is_in_order));
        if random.u8(..4) == 0 && timed[0] == 0 {
            b = a.split('|').skip(random.usize(..9)).chain([&b[..]]).collect::<Vec<_>>().join("|");
            b = shown(events_of(&b));
        }
        let (both, case) = (merged(&[&a, &b]), format!("{a} with {b}"));
        assert_eq!(merged(&[&a, &a]), a);
        assert_eq!(merged(&[&both, &b]), both, "{case}");
        assert_eq!(merged(&[&both, &a]), both, "{case}");
        let back = merged(&[&b, &both]);
        assert_eq!(
            (merged(&[&both, &back]), merged(&[&back, &both])),
            (both.clone(), back),
            "{case}"
        );

        let commands = |events: &str| {
            events.replace(|letter: char| letter == '@' || letter.is_ascii_digit(), "")
        };
        for input in [&a, &b] {
            let (ours, all) = (commands(input), commands(&both));
            assert!(
                counts(&ours).iter().all(|(command, count)| counts(&all)[command] >= *count),
                "{case}"
            );
            assert!(timed != [0, 0] || has_in_order(&both, input), "{case}");
        }
        if timed == [4, 4] {
            let most = |event| {
                [&a, &b]
                    .map(|input| counts(input).get(event).copied().unwrap_or(0))
                    .into_iter()
                    .max()
            };
            assert!(
                counts(&both).into_iter().all(|(event, count)| Some(count) == most(event)),
                "{case}"
            );
        }
    }
}

#[test]
fn long_histories_of_five_commands_gain_only_what_is_new() {
    let mut random = Rng::with_seed(5);
    let all: Vec<_> = (0..40_000).map(|_| random.char('a'..='e').to_string()).collect();
    let part = |range: std::ops::Range<usize>| all[range].join("|");
    assert!(merged(&[&part(0..30_000), &part(10_000..40_000)]) == part(0..40_000));
    assert!(merged(&[&part(0..30_000), &part(10_000..30_003)]) == part(0..30_003));
}

#[test]
fn long_histories_that_share_only_short_stretches_are_aligned() {
    let side = |own: &str, every: usize| {
        let events = (0..6_000).map(|index| {
            if index % every == 0 { format!("{own}{index}|c{index}") } else { format!("c{index}") }
        });
        events.collect::<Vec<_>>().join("|")
    };
    let (a, b) = (side("a", 5), side("b", 6));
    let both = merged(&[&a, &b]);
    assert!(has_in_order(&both, &a) && has_in_order(&both, &b));
    assert_eq!(both.split('|').count(), 6_000 + 1_200 + 1_000);
}

#[test]
fn long_histories_in_order_are_merged_across_stretches() {
    let events = |keeps: fn(&usize) -> bool| {
        let events = (0..20_000)
            .filter(keeps)
            .map(|index| format!("c{index}@{}", 1 + index.min(13_000) / 3));
        events.collect::<Vec<_>>().join("|")
    };
    assert!(
        merged(&[&events(|index| index % 3 != 1), &events(|index| index % 3 != 0)])
            == events(|_| true)
    );
}

#[test]
fn a_format_that_changes_what_it_is_given_gains_it_only_once() {
    for &format in Format::WRITABLE {
        for theirs in ["a\nb@7|c\0d@8|e@9", "a\nb|c\0d|e", "a\nb|e@9"] {
            let (ours, theirs) = (file(format, "x|y"), file(Format::Json, theirs));
            ours.merge(&theirs);
            let once = ours.text();
            ours.merge(&theirs);
            assert_eq!(
                (ours.events().len(), ours.text()),
                (2 + theirs.events().len(), once),
                "{format}"
            );
        }
    }
}

#[test]
fn a_command_that_ends_in_powershells_mark_is_gained_only_once() {
    let ours = Fixture::named("ConsoleHost_history.txt", Format::PowerShell, "ls\n");
    let theirs = file(Format::Zsh, "echo a`@7|pwd@8");
    ours.merge(&theirs);
    ours.merge(&theirs);
    assert_eq!(ours.shown(), "ls|echo a` |pwd");
}

#[test]
fn a_merge_that_adds_nothing_leaves_the_file_alone() {
    let (ours, theirs) = (Fixture::new(Format::Bash, "#17\na\nb\n"), file(Format::Zsh, "a@17"));
    let rewritten = ours.merge(&theirs);
    assert_eq!((ours.text().as_str(), rewritten.events()), ("#17\na\nb\n", Some((2, 2))));
}

#[test]
fn a_new_output_takes_the_format_of_its_name() {
    let input = file(Format::Bash, "a@17");
    let output = input.file.sibling(input.folder.path().join(".zsh_history"));
    Transfer::merge(std::slice::from_ref(&input.file), None).write(Output::File(&output)).unwrap();
    assert_eq!(
        std::fs::read(output.path()).unwrap(),
        written(Format::Zsh, &[Event::new("a").with_time(17)]).0
    );
}

#[test]
fn times_on_whole_minutes_are_exact_too() {
    assert_eq!(merged(&["a@60|b@120|c@180", "c@190"]), "a@60|b@120|c@180|c@190");
}

#[test]
fn many_inputs_give_each_event_once_and_settle() {
    let mut random = Rng::with_seed(6);
    for round in 0..30 {
        let event = |index: usize| match round % 3 {
            0 => format!("c{index}"),
            1 => format!("c{}@{}", index % 7, 1 + index / 3),
            _ if index % 40 < 20 => format!("c{index}@{}", 1 + index),
            _ => format!("c{index}"),
        };
        // Each overlaps the next, as daily copies of a file of limited size do.
        let copy = |start: usize| {
            (start..start + 20 + random.usize(10..30)).map(event).collect::<Vec<_>>()
        };
        let copies: Vec<_> =
            (0..400).step_by(20).map(copy).map(|events| events.join("|")).collect();
        let inputs: Vec<_> = copies.iter().map(String::as_str).collect();
        let all = merged(&inputs);
        assert!(counts(&all).values().all(|&count| count == 1), "{all}");
        assert!(inputs.iter().all(|input| has_in_order(&all, input)), "{all}");
        assert_eq!(merged(&[&inputs[3..], &[&all], &inputs[..2]].concat()), all);
    }
}

#[test]
fn many_untimed_sessions_follow_each_other_whole() {
    let sessions: Vec<_> = (0..12).map(|index| format!("cd {index}|ls|vim {index}|make")).collect();
    let inputs: Vec<_> = sessions.iter().map(String::as_str).collect();
    assert_eq!(merged(&inputs), sessions.join("|"));
    let stamped = (sessions.join("|") + "|").replace('|', "@5|");
    assert_eq!(merged(&[&inputs[..], &[&stamped]].concat()), stamped.trim_end_matches('|'));
}

#[test]
fn events_that_do_not_fit_in_memory_come_back_whole() {
    let text = |index: usize| format!("c{index} {}", "x".repeat(4_000));
    let record = |index| {
        format!("- cmd: {}\n  when: {}\n  paths:\n    - p{index}\n", text(index), index + 1)
    };
    let [even, odd] = [0, 1].map(|first| (first..4_000).step_by(2).map(record).collect::<String>());
    let ours = Fixture::new(Format::Fish, even);
    ours.merge(&Fixture::new(Format::Fish, odd));
    assert!(ours.text() == (0..4_000).map(record).collect::<String>());
}

#[test]
fn a_command_that_fits_a_mask_does_not_come_in_unmasked() {
    let cases: [(&[&str], _); 12] = [
        (&["ls|in ***|cd", "pwd|in x|top"], "ls|in ***|cd|pwd|top"),
        (&["in ***|in ***|ls", "in x|ls"], "in ***|in ***|ls"),
        (&["ls|in ***|cd", "ls@1|in x@2|cd@3"], "ls@1|in ***@2|cd@3"),
        (&["in ***@1", "in x|in x y"], "in ***@1"),
        (&["in ***@5", "in x@5|in y@6"], "in ***@5|in y@6"),
        (&["ls|***|cd|top", "ls|x|cd|top"], "ls|***|x|cd|top"),
        (&["a@1|***@5", "a@1|x y@5|z@6"], "a@1|***@5|z@6"),
        (&["cd ***/a", "cd x/a|cd /a"], "cd ***/a|cd /a"),
        (&["a *** b ***@5", "a x c y@5"], "a *** b ***@5|a x c y@5"),
        (&["in ***@5|in x@5", "in x@5"], "in ***@5|in x@5"),
        (&["in ***|in x", "in ***|in x"], "in ***|in x"),
        (&["in ***|in x", "ls"], "in ***|in x|ls"),
    ];
    for (inputs, expected) in cases {
        assert_eq!(merged(inputs), expected, "{inputs:?}");
    }
}

#[test]
fn a_mask_does_not_double_the_commands_after_it() {
    let exposed = Fixture::new(Format::Bash, "in x\nls\nls\n");
    exposed.merge(&Fixture::new(Format::Bash, "in ***\nls\nls\n"));
    assert_eq!(exposed.shown(), "in x|in ***|ls|ls");
    // `in y` is no secret, but it fits the mask.
    let (one, other) =
        (Fixture::new(Format::Bash, "in ***\nin y\n"), Fixture::new(Format::Bash, "in x\nls\n"));
    for _ in 0..4 {
        one.merge(&other);
        other.merge(&one);
    }
    assert_eq!(
        (one.shown(), other.shown()),
        ("in ***|in y|ls".into(), "in x|in ***|in y|ls".into())
    );
}

#[test]
fn the_outputs_own_command_is_masked_only_on_an_exact_time() {
    for (ours, theirs, expected) in [
        ("in x@5|in x@6", "in ***@5", "in ***@5|in x@6"),
        ("in x@5|in x@5", "in ***@5", "in ***@5|in ***@5"),
        ("ls|in x", "ls|in ***", "ls|in x|in ***"),
        ("in x", "in ***@5", "in x|in ***@5"),
        ("a@5|x@5", "a@5|***@5", "a@5|***@5"),
        // The mask was made from one of them at most.
        ("a@5|b@5|x@5", "***@5", "a@5|b@5|x@5|***@5"),
        ("a@5|***@5", "***@5", "a@5|***@5"),
    ] {
        let (ours, theirs) = (file(Format::Json, ours), file(Format::Json, theirs));
        for _ in 0..2 {
            ours.merge(&theirs);
            assert_eq!(ours.shown(), expected);
        }
    }
}

#[test]
fn the_masks_of_several_machines_add_up() {
    let cases: [(&[&str], _); 7] = [
        (&["a x y@5", "a *** y@5", "a *** ***@5"], "a *** ***@5"),
        (&["a *** y@5", "a x ***@5"], "a *** ***@5"),
        (&["a x y@5", "a *** y@5", "a x ***@5"], "a *** ***@5"),
        (&["a *** y z@5", "a x *** z@5", "a x y ***@5"], "a *** *** ***@5"),
        (&["u:***/h?k=y@5", "u:x/h?k=***@5"], "u:***/h?k=***@5"),
        (&["a *** y@5", "a x ***@6"], "a *** y@5|a x ***@6"),
        (&["*** y@5", "x ***@5"], "*** y@5|x ***@5"),
    ];
    for (inputs, expected) in cases {
        assert_eq!(merged(inputs), expected, "{inputs:?}");
    }
}
