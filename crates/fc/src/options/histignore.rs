//! bash's `HISTIGNORE` as a rule of a policy.

use histx_expand::Syntax;
use histx_modifiers::{Pattern, PatternError};
use histx_store::Policy;

pub(super) fn ignoring(
    policy: Policy,
    value: &[u8],
    syntax: Syntax,
) -> Result<Policy, PatternError> {
    let (with_previous, fixed): (Vec<_>, Vec<_>) =
        patterns(value).into_iter().partition(|parts| parts.len() > 1);
    let fixed = fixed
        .iter()
        .map(|parts| Pattern::new(parts.concat(), syntax))
        .collect::<Result<Vec<_>, _>>()?;
    Ok(policy.ignoring(move |command, previous| {
        let matches = |pattern: &Pattern| pattern.is_match(command) == Ok(true);
        let matches_with = |parts: &Vec<Vec<u8>>, previous: &[u8]| {
            let quoted: Vec<u8> = previous
                .iter()
                .flat_map(|&byte| byte.is_ascii().then_some(b'\\').into_iter().chain([byte]))
                .collect();
            Pattern::new(parts.join(&quoted[..]), syntax).is_ok_and(|pattern| matches(&pattern))
        };
        fixed.iter().any(matches)
            || previous.is_some_and(|previous| {
                with_previous.iter().any(|parts| matches_with(parts, previous))
            })
    }))
}

/// Each pattern, cut at its `&`s. A colon in brackets, as in `[[:space:]]`, separates nothing.
fn patterns(value: &[u8]) -> Vec<Vec<Vec<u8>>> {
    let (mut patterns, mut parts, mut part) = (Vec::new(), Vec::new(), Vec::new());
    let (mut bytes, mut depth) = (value.iter().copied(), 0_usize);
    loop {
        match bytes.next() {
            Some(b'\\') => part.extend([b'\\'].into_iter().chain(bytes.next())),
            Some(b'&') => parts.push(std::mem::take(&mut part)),
            Some(byte) if byte != b':' || depth > 0 => {
                depth =
                    (depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
                part.push(byte);
            }
            end => {
                parts.push(std::mem::take(&mut part));
                patterns.push(std::mem::take(&mut parts));
                if end.is_none() {
                    return patterns;
                }
            }
        }
    }
}
