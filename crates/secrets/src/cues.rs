//! One pass over a command that tells which rules are worth trying. For most commands, none is.

use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use bstr::ByteSlice;

use crate::{rule::Method, rules::RULES};

struct Cues {
    searcher: AhoCorasick,
    /// For each pattern of the searcher, its text and the index of its rule.
    origins: Vec<(&'static str, usize)>,
}

#[allow(clippy::expect_used, reason = "the table is fixed, and every test builds this")]
static CUES: LazyLock<Cues> = LazyLock::new(|| {
    let cues_of = |index: usize| RULES[index].cues.split_whitespace().map(move |cue| (cue, index));
    let origins: Vec<_> = (0..RULES.len()).flat_map(cues_of).collect();
    let searcher = AhoCorasick::builder()
        .ascii_case_insensitive(true)
        .kind(Some(AhoCorasickKind::DFA))
        .build(origins.iter().map(|(cue, _)| cue))
        .expect("the cues are few");
    Cues { searcher, origins }
});

/// The indexes of the rules that `command` has a cue for, in the order of the table.
pub fn rules_for(command: &[u8]) -> Vec<usize> {
    let Cues { searcher, origins } = &*CUES;
    let mut indexes = Vec::new();
    for hit in searcher.find_overlapping_iter(command) {
        let (cue, index) = origins[hit.pattern()];
        let is_cue = match RULES[index].method {
            Method::Prefixed(_) => command[hit.range()] == *cue.as_bytes(),
            Method::Tool(_) => {
                let (before, after) = (&command[..hit.start()], &command[hit.end()..]);
                !before.last().into_iter().chain(after.first()).any(u8::is_ascii_alphanumeric)
            }
            _ => true,
        };
        if is_cue && !indexes.contains(&index) {
            indexes.push(index);
        }
    }
    indexes.retain(|&index| match &RULES[index].method {
        Method::Tool(tool) => may_have_arguments(command, tool.with),
        _ => true,
    });
    indexes.sort_unstable();
    indexes
}

fn may_have_arguments(command: &[u8], with: &str) -> bool {
    let may_have = |argument: &str| command.contains_str(argument.trim_start_matches('-'));
    with.split_ascii_whitespace().all(|choices| choices.split('|').any(may_have))
}
