//! The rules that are regular expressions. They look at the command as it was typed.

use std::{ops::Range, sync::OnceLock};

use bstr::ByteSlice;
use histx_lexer::Span;
use regex::bytes::{Captures, Match, Regex, RegexBuilder};

use crate::{
    Secret, name,
    rule::{Method, Rule},
    rules::RULES,
    value::{Demand, may_be_token},
};

/// Each is compiled when a command first has its cue.
static COMPILED: [OnceLock<Option<Regex>>; RULES.len()] = [const { OnceLock::new() }; RULES.len()];

/// Adds what the rule at this index of the table finds, if it is a regular expression.
pub fn find(index: usize, command: &[u8], secrets: &mut Vec<Secret>) {
    let rule = &RULES[index];
    let Some(regex) = COMPILED[index].get_or_init(|| compile(rule)) else { return };
    let mut at = 0;
    while regex.is_match_at(command, at)
        && let Some(groups) = regex.captures_at(command, at)
    {
        let whole = groups.get_match().range();
        let value = group("secret", regex, &groups).map_or(whole.clone(), |it| it.range());
        let secret = match rule.method {
            Method::Text(_, least) => {
                in_place(command, value.clone(), group("name", regex, &groups), least)
            }
            _ => Some(value.clone()).filter(|token| is_whole_token(command, &whole, token)),
        };
        // The next match may start with the delimiter that ended this one.
        at = value.end.max(whole.start + 1);
        secrets
            .extend(secret.map(|it| Secret { span: Span::new(it.start, it.end), kind: rule.kind }));
    }
}

#[allow(clippy::expect_used, reason = "the table is fixed, and each row is tested")]
fn compile(rule: &Rule) -> Option<Regex> {
    let pattern = match rule.method {
        Method::Prefixed(rest) => {
            let prefixes: Vec<_> = rule.cues.split_whitespace().map(regex::escape).collect();
            format!("(?:{})(?:{rest})", prefixes.join("|"))
        }
        Method::Shape(pattern) | Method::Text(pattern, _) => pattern.to_owned(),
        Method::Named | Method::Tool(_) => return None,
    };
    Some(RegexBuilder::new(&pattern).unicode(false).build().expect("a rule's pattern is valid"))
}

/// Each alternative of a pattern has a group of its own: `secret`, `secret2` and so on.
fn group<'a>(stem: &str, regex: &Regex, groups: &Captures<'a>) -> Option<Match<'a>> {
    let mut names = regex.capture_names().flatten().filter(|name| name.starts_with(stem));
    names.find_map(|name| groups.name(name))
}

fn in_place(
    command: &[u8],
    value: Range<usize>,
    name: Option<Match<'_>>,
    least: Demand,
) -> Option<Range<usize>> {
    let demand = match name {
        Some(name) => name::demand(name.as_bytes())?.max(least),
        None => least,
    };
    // The shell's own quotes may stand around it, as in `'{"token": "'$TOKEN'"}'`.
    let is_quote = |character| matches!(character, '\'' | '"');
    let text = &command[value.clone()];
    let start = value.end - text.trim_start_with(is_quote).len();
    demand.secret_in(command, start..start + text.trim_with(is_quote).len())
}

/// A token is not the middle of a longer word, but it may follow `\n`, `%3D` or a flag such as `-p`.
fn is_whole_token(command: &[u8], whole: &Range<usize>, token: &Range<usize>) -> bool {
    let starts = match command[..whole.start] {
        [.., b'\\', _] | [.., b'%', _, _] | [.., b' ', b'-', _] => true,
        [.., last] => !last.is_ascii_alphanumeric(),
        [] => true,
    };
    let ends = !command.get(token.end).is_some_and(u8::is_ascii_alphanumeric);
    starts && ends && may_be_token(&command[token.clone()])
}
