//! A word to look for. One with no capital ignores case.

use histx_store::spellings;
use regex::bytes::Regex;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

use super::pattern::{BadRegex, Pattern};

pub(super) fn pattern(word: &[u8]) -> Result<Pattern, BadRegex> {
    let mut characters = word.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let ignores_case = characters.all(|it| it.to_lowercase().eq([it]));
    // For each character: what it matches in a command, and in a file if that can be told.
    let (mut whole, mut stored) = (Vec::new(), Vec::new());
    for chunk in word.utf8_chunks() {
        for character in chunk.valid().chars() {
            let mut cases = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            if ignores_case {
                cases.case_fold_simple();
            }
            stored.push(as_stored(&cases));
            whole.push(Hir::class(Class::Unicode(cases)));
        }
        if !chunk.invalid().is_empty() {
            stored.push(None);
            whole.push(Hir::literal(chunk.invalid()));
        }
    }
    let longest = stored.split(Option::is_none).max_by_key(|run| run.len()).unwrap_or_default();
    let compiled = |parts| Regex::new(&Hir::concat(parts).to_string()).map_err(BadRegex);
    let part = compiled(longest.iter().flatten().cloned().collect())?;
    Ok(Pattern { whole: compiled(whole)?, part: Some(part) })
}

fn as_stored(cases: &ClassUnicode) -> Option<Hir> {
    let characters = cases.iter().flat_map(|range| range.start()..=range.end());
    let all: Vec<_> = characters.map(spellings).collect::<Option<_>>()?;
    Some(Hir::alternation(all.into_iter().flatten().map(Hir::literal).collect()))
}
