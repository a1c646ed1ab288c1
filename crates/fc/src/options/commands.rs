//! Reads a setting, or one of the shells' commands that make settings, into the changes it asks for.

use bstr::ByteSlice;
use histx_expand::{Dialect, Modifiers};

use super::{
    error::Refusal,
    names::{Flag, Setting, Variable},
};

const COMMANDS: [&str; 9] =
    ["setopt", "unsetopt", "shopt", "set", "unset", "export", "typeset", "declare", "readonly"];

pub(super) enum Change {
    Flag(Flag, bool),
    /// `None` unsets it.
    Variable(Variable, Option<Vec<u8>>),
}

type Changes = Vec<Result<Change, Refusal>>;

/// `NAME`, `noNAME`, `NAME=VALUE` with the value as it stands, or a whole command.
pub(super) fn setting(text: &[u8]) -> Changes {
    match text.split_once_str(" ") {
        Some((name, _)) if COMMANDS.iter().any(|command| command.as_bytes() == name) => {
            unquoted_words(text).map_or_else(|refusal| vec![Err(refusal)], |words| command(&words))
        }
        _ => vec![assignment(text)],
    }
}

fn command(words: &[Vec<u8>]) -> Changes {
    let Some((name, args)) = words.split_first() else { return Vec::new() };
    let operands = || args.iter().filter(|word| !word.starts_with(b"-"));
    let has = |letter| args.iter().any(|word| word.starts_with(b"-") && word.contains(&letter));
    let all = |on| operands().map(|name| flag(name, on)).collect();
    match &name[..] {
        b"setopt" => all(true),
        b"unsetopt" => all(false),
        b"shopt" if has(b's') || has(b'u') => all(has(b's')),
        b"shopt" => Vec::new(),
        b"set" if args.first().is_some_and(|word| matches!(word[..], [b'-' | b'+', ..])) => {
            posix_set(args)
        }
        b"set" => tcsh_set(args),
        b"unset" => operands().map(|name| unset(name)).collect(),
        _ => operands().filter(|word| word.contains(&b'=')).map(|word| assignment(word)).collect(),
    }
}

fn assignment(text: &[u8]) -> Result<Change, Refusal> {
    let (name, value) = text.split_once_str("=").map_or((text, None), |(n, v)| (n, Some(v)));
    let name = name.to_str_lossy().into_owned();
    match (Variable::named(&name), Flag::named(&name), value) {
        (Some(variable), _, Some(value)) => Ok(Change::Variable(variable, Some(value.to_vec()))),
        (_, Some((flag, on)), None) => Ok(Change::Flag(flag, on)),
        (_, Some((flag, true)), Some(_)) if Setting::Flag(flag).is_variable() => {
            Ok(Change::Flag(flag, true))
        }
        (_, Some(_), Some(_)) => Err(Refusal::TakesNoValue(name)),
        (Some(_), None, None) => Err(Refusal::NeedsValue(name)),
        (None, None, _) => Err(Refusal::Unknown(name)),
    }
}

fn flag(name: &[u8], on: bool) -> Result<Change, Refusal> {
    let name = name.to_str_lossy();
    let (flag, is_plain) = Flag::named(&name).ok_or_else(|| Refusal::Unknown(name.into_owned()))?;
    Ok(Change::Flag(flag, on == is_plain))
}

fn unset(name: &[u8]) -> Result<Change, Refusal> {
    let name = name.to_str_lossy();
    match (Variable::named(&name), Flag::named(&name)) {
        (Some(variable), _) => Ok(Change::Variable(variable, None)),
        (_, Some((flag, true))) if Setting::Flag(flag).is_variable() => {
            Ok(Change::Flag(flag, false))
        }
        _ => Err(Refusal::Unknown(name.into_owned())),
    }
}

/// `set -o NAME`, `set +o NAME`, `set -H`, `set +H`
fn posix_set(args: &[Vec<u8>]) -> Changes {
    let (mut changes, mut args) = (Vec::new(), args.iter());
    while let Some([sign @ (b'-' | b'+'), letters @ ..]) = args.next().map(Vec::as_slice)
        && letters != b"-"
    {
        let on = *sign == b'-';
        changes.extend(letters.iter().filter_map(|&letter| match letter {
            b'o' => args.next().map(|name| flag(name, on)),
            b'H' => Some(Ok(Change::Flag(Flag::BangHist, on))),
            _ => Some(Err(Refusal::Unknown([*sign, letter].to_str_lossy().into_owned()))),
        }));
    }
    changes
}

/// `set NAME`, `set NAME=WORD`, `set NAME = ( WORD ... )`, and several of those in a row.
fn tcsh_set(args: &[Vec<u8>]) -> Changes {
    let (mut changes, mut args) = (Vec::new(), args.iter().map(Vec::as_slice).peekable());
    while let Some(word) = args.next() {
        let (name, mut value) = word.split_once_str("=").unwrap_or((word, b""));
        if !word.contains(&b'=') && args.next_if_eq(&b"=").is_some() {
            value = args.next().unwrap_or_default();
        }
        let value = if value == b"(" || (value.is_empty() && args.next_if_eq(&b"(").is_some()) {
            args.by_ref().take_while(|word| word != b")").collect::<Vec<_>>().join(&b' ')
        } else {
            value.to_vec()
        };
        changes.push(assignment(&[name, b"=", &value].concat()));
    }
    changes
}

/// The words of one of tcsh's lists, `(100 "%h %R")`, with a blank between them.
pub(super) fn without_list_syntax(value: &[u8]) -> Result<Vec<u8>, Refusal> {
    match value.trim_ascii() {
        [b'(', inside @ .., b')'] => Ok(unquoted_words(inside)?.join(&b' ')),
        _ => Ok(value.to_vec()),
    }
}

fn unquoted_words(text: &[u8]) -> Result<Vec<Vec<u8>>, Refusal> {
    let words = histx_lexer::words(text, Dialect::Tcsh).map(|word| &text[word.range()]);
    let words: Vec<_> = words.take_while(|word| !word.starts_with(b"#")).collect();
    let needs_shell = |word: &[u8]| Refusal::NeedsShell(word.to_str_lossy().into_owned());
    if let Some(word) = words.iter().find(|word| is_computed(word)) {
        return Err(needs_shell(word));
    }
    Modifiers::default().apply_bytes(b":Q", words).map_err(|_| needs_shell(text))
}

/// Whether a shell would make something else of the word than its text without quotes.
fn is_computed(word: &[u8]) -> bool {
    let mut outside_single_quotes = word.split_str("'").step_by(2);
    matches!(word, [b'~' | b';' | b'&' | b'|', ..])
        || outside_single_quotes
            .any(|part| part.find_byteset(b"$`").is_some() || part.contains_str("=~"))
}
