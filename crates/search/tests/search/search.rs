use fastrand::Rng;
use histx_search::{Scope, Search, Selection};
use histx_store::{Event, Format};

use crate::{Fixture, written};

fn found(fixture: &Fixture, selection: &Selection<'_>) -> Vec<Vec<u8>> {
    let mut commands = Vec::new();
    let searched = Search::new(&fixture.scope(), selection).for_each(|found| {
        commands.push(found.event().command().to_vec());
        Ok(())
    });
    assert!(searched.unwrap().leftovers().is_empty());
    commands
}

/// A selector that is a test of the caller's makes the search decode every block.
#[test]
fn passing_over_blocks_finds_what_decoding_all_does() {
    let pieces =
        ["abc", "ABC", "テ", "\\", "\"", "/", "\n", " ", "xyz", "7", "ж", "Ж", "k", "\u{212a}"];
    let mut random = Rng::with_seed(25);
    let mut text = |most| {
        (0..random.usize(1..most)).map(|_| random.choice(pieces).unwrap()).collect::<String>()
    };
    let patterns = [
        r"^x abc",
        r"(?i)abc.",
        r"abc\n|xyz y$",
        r#"(abc["\\/])+"#,
        r"[a-c]{3}\d?",
        r"テ(xyz)?",
        r"\bxyz\b",
    ];
    let both_ways = |selection: &dyn Fn(Selection<'static>) -> Selection<'static>| {
        [Selection::default(), Selection::default().matching(|_| false)].map(selection)
    };
    let regexes = patterns.map(|pattern| both_ways(&|it| it.regex(pattern).unwrap()));
    for _ in 0..25 {
        let (command, needle) = (format!("x {} y", text(8)), text(4));
        let texts = [
            both_ways(&|it| it.containing(&needle)),
            both_ways(&|it| it.words(&[&needle, "y"]).unwrap()),
            both_ways(&|it| it.words(&[command.to_lowercase()]).unwrap()),
        ];
        for &format in Format::WRITABLE {
            let event = Event::new(&command).with_time(1_700_000_000);
            let fixture = Fixture::new(format, written(format, &[event]));
            for [quick, plain] in regexes.iter().chain(&texts) {
                assert_eq!(
                    found(&fixture, quick),
                    found(&fixture, plain),
                    "{format}: {command:?} {needle:?}"
                );
            }
        }
    }
}

#[test]
fn a_match_in_a_part_of_another_format_is_found_once() {
    let zsh = ": 1700000000:0;rare a\n".to_owned() + &": 1700000001:0;ls\n".repeat(20_000);
    let fixture = Fixture::new(
        Format::Zsh,
        zsh + "- cmd: rare b\n  when: 1700000002\n- cmd: ls\n  when: 1700000003\n",
    );
    assert_eq!(found(&fixture, &Selection::default().containing("rare")), [b"rare a", b"rare b"]);
}

#[test]
fn a_dot_matches_a_byte_that_is_not_utf8() {
    let fixture =
        Fixture::new(Format::Bash, b"cat caf\xe9.txt\ncat caf\xc3\xa9.txt\ncat caf.txt\n");
    for (pattern, count) in [(r"caf.\.txt", 2), ("^cat .*txt$", 3), (r"(?-u)\xe9", 1), ("f[^.]", 2)]
    {
        assert_eq!(
            found(&fixture, &Selection::default().regex(pattern).unwrap()).len(),
            count,
            "{pattern}"
        );
    }
}

#[test]
fn a_word_need_not_be_utf8() {
    let fixture = Fixture::new(Format::Bash, b"cat CAF\xe9\ncat caf\xe8\n");
    let selection = Selection::default().words(&[b"caf\xe9"]).unwrap();
    assert_eq!(found(&fixture, &selection), [b"cat CAF\xe9"]);
}

/// Each match as `FILE:COMMAND`, and each event around one as `COMMAND`.
fn listed(files: &[Fixture], search: Search<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    let searched = search.for_each(|found| {
        let file = files.iter().position(|it| it.file.path() == found.file().path()).unwrap();
        let label = if found.is_context() { String::new() } else { format!("{file}:") };
        lines.push(label + &found.event().text());
        Ok(())
    });
    assert!(searched.unwrap().leftovers().is_empty());
    lines
}

fn scope_of(files: &[Fixture]) -> Scope {
    Scope::of(files.iter().map(|fixture| fixture.file.clone()))
}

#[test]
fn a_match_with_no_time_is_known_by_the_events_around_it() {
    for (others, expected) in [
        ("x|docker|y", "a 0:docker b x 1:docker y"),
        ("a|docker|b|c", "a 0:docker b"),
        ("x|docker|y|a|docker|b", "x 1:docker y a 0:docker b"),
        ("x@10|docker@20|y@30|a@40|docker@50|b@60", "x 1:docker y a 0:docker b"),
    ] {
        let files = ["a|docker|b", others].map(|events| Fixture::of_events(Format::Bash, events));
        let (scope, selection) = (scope_of(&files), Selection::default().containing("docker"));
        let search = Search::new(&scope, &selection);
        assert_eq!(listed(&files, search.with_context(1)).join(" "), expected);
        let mut counts = Vec::new();
        let unique = search.unique().for_each(|found| {
            counts.push(found.count());
            Ok(())
        });
        assert_eq!(unique.unwrap().matches(), 1);
        assert_eq!(counts, [expected.matches("docker").count() as u64]);
    }
}

#[test]
fn a_search_finds_what_a_listing_of_all_the_files_has() {
    let mut random = Rng::with_seed(35);
    for _ in 0..300 {
        let past: Vec<_> = (1..=16).map(|hour| (random.char('a'..='f'), hour * 3600)).collect();
        let file = |_| {
            let (start, is_timed) = (random.usize(..8), random.u8(..3) == 0);
            let shared = past[start..][..random.usize(1..8)].iter().copied();
            let own = (20..random.u64(20..24)).map(|hour| (random.char('a'..='f'), hour * 3600));
            let event = |(text, time)| format!("{text}@{}", if is_timed { time } else { 0 });
            let events: Vec<_> = shared.chain(own).map(event).collect();
            Fixture::of_events(Format::Bash, &events.join("|"))
        };
        let files = [0; 3].map(file);
        let (scope, all) = (scope_of(&files), Selection::default());
        let mut expected = listed(&files, Search::new(&scope, &all));
        expected.retain(|line| line.ends_with('a'));
        let found = listed(&files, Search::new(&scope, &Selection::default().containing("a")));
        assert_eq!(found, expected, "{:?}", files.each_ref().map(Fixture::text));
    }
}
