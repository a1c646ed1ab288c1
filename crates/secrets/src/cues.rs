//! One pass over a command that tells which rules are worth trying. For most commands, none is.

use std::sync::LazyLock;

use aho_corasick::{
    Anchored,
    automaton::{Automaton, StateID},
    dfa::DFA,
};
use memchr::{memchr2_iter, memchr3};

use crate::{
    rule::{Condition, Method, Tool},
    rules::RULES,
};

/// The widths to which programs wrap base 64.
const LINE_OF_A_KEY: [usize; 3] = [64, 70, 76];

static CUES: LazyLock<Cues> = LazyLock::new(Cues::new);

/// The indexes of the rules that `command` has a cue for, in the order of the table.
pub fn rules_for(command: &[u8]) -> Vec<usize> {
    let mut indexes = Vec::new();
    CUES.for_each_in(command, |cue, end| {
        if cue.counts(&command[..end], &command[end..]) && !indexes.contains(&cue.rule) {
            indexes.push(cue.rule);
        }
    });
    if may_be_line_of_a_key(command) {
        indexes.extend((0..RULES.len()).filter(|&index| RULES[index].cues.is_empty()));
    }
    indexes.retain(|&index| match &RULES[index].method {
        Method::Named => memchr3(b'=', b'-', b'/', command).is_some(),
        Method::Tool(tool) => may_have_arguments(command, tool),
        _ => true,
    });
    indexes.sort_unstable();
    indexes
}

/// The last line is shorter. Only its padding, if it has any, tells it from a path or a name.
fn may_be_line_of_a_key(command: &[u8]) -> bool {
    (LINE_OF_A_KEY.contains(&command.len()) || command.ends_with(b"=")) && !command.contains(&b' ')
}

fn may_have_arguments(command: &[u8], tool: &Tool) -> bool {
    let may_have = |argument: &str| {
        let letters = argument.rsplit(['-', '=']).next().unwrap_or(argument).as_bytes();
        let first = letters[0];
        memchr2_iter(first, first.to_ascii_uppercase(), command).any(|at| {
            command.get(at..at + letters.len()).is_some_and(|it| it.eq_ignore_ascii_case(letters))
        })
    };
    tool.conditions().all(|condition| match condition {
        Condition::Has(choices) => choices == "*" || choices.split('|').any(may_have),
        _ => true,
    })
}

struct Cue {
    text: &'static str,
    rule: usize,
}

impl Cue {
    /// `through` is the command up to the end of the cue, which was found in any case.
    fn counts(&self, through: &[u8], after: &[u8]) -> bool {
        let (before, found) = through.split_at(through.len() - self.text.len());
        match RULES[self.rule].method {
            Method::Prefixed(_) => found == self.text.as_bytes(),
            Method::Tool(_) => {
                let goes_on = |byte: &u8| byte.is_ascii_alphanumeric() || b":/-_".contains(byte);
                !before.last().is_some_and(u8::is_ascii_alphanumeric)
                    && !after.first().is_some_and(goes_on)
            }
            _ => true,
        }
    }
}

struct Cues {
    /// In the order of the automaton's patterns.
    all: Vec<Cue>,
    automaton: DFA,
    start: StateID,
}

impl Cues {
    #[allow(clippy::expect_used, reason = "the table is fixed, and every test builds this")]
    fn new() -> Self {
        let of =
            |rule: usize| RULES[rule].cues.split_whitespace().map(move |text| Cue { text, rule });
        let all: Vec<_> = (0..RULES.len()).flat_map(of).collect();
        let texts = all.iter().map(|cue| cue.text);
        let automaton =
            DFA::builder().ascii_case_insensitive(true).build(texts).expect("the cues are few");
        let start = automaton.start_state(Anchored::No).expect("it is built for such a search");
        Self { all, automaton, start }
    }

    /// Visits each cue with the offset of its end. The library's own iterator is slower, as it
    /// sets the search up again after each.
    fn for_each_in(&self, command: &[u8], mut visit: impl FnMut(&Cue, usize)) {
        let Self { all, automaton, start } = self;
        let (mut state, mut rest) = (*start, command.iter());
        while rest.any(|&byte| {
            state = automaton.next_state(Anchored::No, state, byte);
            automaton.is_match(state)
        }) {
            for index in 0..automaton.match_len(state) {
                visit(&all[automaton.match_pattern(state, index)], command.len() - rest.len());
            }
        }
    }
}

#[test]
fn the_pass_finds_what_the_librarys_iterator_does() {
    let texts: Vec<_> = CUES.all.iter().map(|cue| cue.text).collect();
    let command = texts.concat().to_uppercase();
    let mut found = Vec::new();
    CUES.for_each_in(command.as_bytes(), |cue, end| found.push((cue.text, end)));
    let plain = CUES.automaton.try_find_overlapping_iter(command.as_str().into()).unwrap();
    assert_eq!(found, plain.map(|hit| (texts[hit.pattern()], hit.end())).collect::<Vec<_>>());
}
