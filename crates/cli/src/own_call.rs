//! Whether an event is the command line that started this process.

use std::{env, os::unix::ffi::OsStringExt, sync::LazyLock};

use bstr::{ByteSlice, Finder};
use histx_expand::{Dialect, Modifiers};
use histx_fc::{Builtin, Request};
use histx_lexer::words;

use crate::global::command_index;

/// No line that is longer, or names histx more often, is looked through.
const LONGEST: usize = 1 << 20;
const MOST_MENTIONS: usize = 16;

pub fn is_this_call(event: &[u8], dialect: Dialect) -> bool {
    static NAME: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("histx "));
    if NAME.find(event).is_none() {
        return false;
    }
    let arguments: Vec<_> = env::args_os().map(OsStringExt::into_vec).collect();
    let command = command_index(&arguments.iter().map(Vec::as_slice).collect::<Vec<_>>());
    calls(event, dialect)
        .any(|typed| may_expand_to(&typed, arguments.get(command..).unwrap_or_default()))
}

/// Whether the event runs `histx r`, or a `histx fc` that runs a command.
pub fn is_rerun(event: &[u8]) -> bool {
    calls(event, Dialect::Zsh).any(|typed| match typed.split_first() {
        Some((&b"r", args)) => {
            Request::parse(Dialect::Zsh, Builtin::R, args).map_or(true, |request| request.reruns())
        }
        Some((&b"fc", args)) => {
            Request::parse(Dialect::Zsh, Builtin::Fc, args).is_ok_and(|request| request.reruns())
        }
        _ => false,
    })
}

/// The words of each call of histx in the event, from its command on.
fn calls(event: &[u8], dialect: Dialect) -> impl Iterator<Item = Vec<&[u8]>> {
    let mentions =
        event.find_iter("histx ").take(if event.len() > LONGEST { 0 } else { MOST_MENTIONS });
    mentions.filter(|&start| is_program(&event[..start])).map(move |start| {
        let call = &event[start..];
        let typed: Vec<_> = words(call, dialect)
            .map(|word| &call[word.range()])
            .take_while(|word| !ends_call(word))
            .collect();
        typed[command_index(&typed).min(typed.len())..].to_vec()
    })
}

/// Whether a name that comes after `before` is that of a command, and not an argument.
fn is_program(before: &[u8]) -> bool {
    const WRAPPERS: [&[u8]; 9] =
        [b"command", b"do", b"else", b"env", b"eval", b"exec", b"sudo", b"then", b"time"];
    let command = before.rsplit(|byte| b";&|(`{\n".contains(byte)).next().unwrap_or_default();
    let mut words = command.rsplit(u8::is_ascii_whitespace);
    let folder = words.next().unwrap_or_default();
    matches!(folder, [] | [.., b'/'])
        && words.all(|word| word.is_empty() || word.contains(&b'=') || WRAPPERS.contains(&word))
}

fn ends_call(word: &[u8]) -> bool {
    let after_descriptor = word.iter().find(|byte| !byte.is_ascii_digit());
    after_descriptor.is_some_and(|byte| b";&|<>)".contains(byte)) || word.starts_with(b"#")
}

/// Whether the shell could have made these `arguments` of the `typed` words.
fn may_expand_to(typed: &[&[u8]], arguments: &[Vec<u8>]) -> bool {
    let known = typed.iter().take_while(|word| !is_computed(word)).count();
    let unquoted =
        Modifiers::default().apply_bytes(b":Q", typed[..known].iter().copied()).unwrap_or_default();
    // tcsh needs `\!` even in quotes, and splits `2>` in two.
    let same = |(typed, given): (&Vec<u8>, &Vec<u8>)| {
        typed == given || typed.replace("\\!", "!") == *given
    };
    let fits = known == arguments.len()
        || (known < typed.len() && known <= arguments.len())
        || (known == arguments.len() + 1 && typed[known - 1] == b"2");
    known > 0 && fits && unquoted.iter().zip(arguments).all(same)
}

/// Whether the shell makes something else of the word than its text.
fn is_computed(word: &[u8]) -> bool {
    let mut outside_single_quotes =
        word.split_str("'").step_by(2).flat_map(|part| part.split_str("\\").enumerate());
    let special = |(index, part): (usize, &[u8])| {
        part.get(usize::from(index > 0)..).is_some_and(|part| part.find_byteset(b"$`*?(").is_some())
    };
    word.starts_with(b"~") || outside_single_quotes.any(special)
}
