//! A command's way into the list, with what only the shell beneath knows: its aliases and its hooks.

use std::{borrow::Cow, io};

use bstr::ByteSlice;
use histx_expand::Command;
use histx_fc::{Dialect, Event, Flag, Keep};
use histx_lexer::{Switch, as_recorded, as_recorded_with_aliases};

use crate::{aliases, link::Link, message::warn, process::Family, quote::quoted};

/// Records the session's command, which the stopped shell has read as `lines` lines.
pub fn record(link: &mut Link, lines: usize) -> io::Result<()> {
    let command = link.shared.lock().session.command().clone();
    // The list folds the lines as the options say. zsh's own form leaves them as they are.
    let Some(text) = command.events(Dialect::Zsh).pop() else { return Ok(()) };
    let is_one_command = command.text().split_str("\n").count() == lines;
    let events = folded_with_aliases(link, &text, is_one_command)?;
    let keep = vet(link, &text)?;
    let mut state = link.shared.lock();
    match events {
        Some(events) => state.recording_as(events, |session| session.end_command_as(keep)),
        None => state.session.end_command_as(keep),
    };
    drop(state);
    pop_lists_of_hooks(link)
}

/// Records the start of a command that a failed reference has cut short.
pub fn record_start(link: &mut Link, text: &[u8]) -> io::Result<()> {
    let keep = vet(link, text)?;
    _ = link.shared.lock().session.stack_mut().record_as(Event::now(text), keep).map_err(warn);
    pop_lists_of_hooks(link)
}

/// What the status of a `zshaddhistory` hook means.
pub fn keep_after(status: &[u8]) -> Keep {
    match status.trim_ascii() {
        b"0" => Keep::Usual,
        b"2" => Keep::NeverSaved,
        _ => Keep::Lingering,
    }
}

/// zsh does not record a command whose very first word is a syntax error.
pub fn starts_with_syntax_error(command: &Command) -> bool {
    const CLOSERS: [&str; 9] = ["", "do", "done", "elif", "else", "esac", "fi", "then", "}"];
    let first = command.text().trim_ascii_start().split(|byte| b" \t\n;)".contains(byte)).next();
    first.is_some_and(|first| CLOSERS.contains(&&*first.to_str_lossy()))
}

/// Whether the user's hooks and aliases let this command be saved.
fn vet(link: &mut Link, text: &[u8]) -> io::Result<Keep> {
    if text.trim_ascii().is_empty() {
        return Ok(Keep::Usual);
    }
    let mut keep = Keep::Usual;
    // A shell that has ended in the middle of a command cannot be asked, and the answer is then no.
    if link.family() == Family::Zsh {
        let code = [
            b"__histx_vet_typed ",
            &quoted(text)[..],
            b" >&8 2>&9 && builtin true; builtin echo $?",
        ];
        keep = keep_after(&link.shell.ask(&code.concat())?);
    }
    let options = link.shared.options();
    let is_private = options.syntax().dialect() == Dialect::Zsh
        && options.is_on(Flag::HistIgnoreSpace)
        && aliases::brings_leading_blank(text, &aliases::of(&mut link.shell)?);
    Ok(if is_private { Keep::Lingering } else { keep })
}

/// A `zshaddhistory` hook may push a list just for this command.
fn pop_lists_of_hooks(link: &mut Link) -> io::Result<()> {
    if link.family() == Family::Zsh { link.read_settings() } else { Ok(()) }
}

/// The events of a bash command, if the list, which knows no aliases, would make others of it.
fn folded_with_aliases(
    link: &mut Link,
    text: &[u8],
    is_one_command: bool,
) -> io::Result<Option<Vec<Vec<u8>>>> {
    let options = link.shared.options();
    let syntax = options.syntax();
    if syntax.dialect() != Dialect::Bash || !options.is_on(Flag::History) || !text.contains(&b'\n')
    {
        return Ok(None);
    }
    let mut events = as_recorded_with_aliases(text, syntax, &aliases::of(&mut link.shell)?);
    // The shell has the last word: no part of one command may be run alone.
    if is_one_command && events.len() > 1 && syntax.is_on(Switch::CmdHist) {
        events = vec![text.into()];
    }
    let differs = events != as_recorded(text, syntax);
    Ok(differs.then(|| events.into_iter().map(Cow::into_owned).collect()))
}
