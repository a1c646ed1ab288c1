//! A command's way into the list, with what only the shell beneath knows: its aliases and its hooks.

use std::io;

use bstr::ByteSlice;
use histx_expand::Command;
use histx_fc::{Dialect, Event, Flag, Keep};

use crate::{aliases, link::Link, process::Family, quote::quoted};

/// Records the session's command, which the stopped shell has read.
pub fn record(link: &mut Link) -> io::Result<()> {
    let command = link.shared.lock().session.command().clone();
    // zsh's own form leaves the lines as they are.
    let Some(text) = command.events(Dialect::Zsh).pop() else { return Ok(()) };
    let keep = vet(link, &text)?;
    link.shared.lock().session.end_command_as(keep);
    pop_lists_of_hooks(link)
}

/// Records the start of a command that a failed reference has cut short.
pub fn record_start(link: &mut Link, text: &[u8]) -> io::Result<()> {
    let keep = vet(link, text)?;
    link.shared.lock().session.record(Event::now(text), keep);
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

/// Whether the user's hooks let this command be saved. The session learns the aliases that may bear on it.
fn vet(link: &mut Link, text: &[u8]) -> io::Result<Keep> {
    if text.contains(&b'\n') || link.shared.options().is_on(Flag::HistIgnoreSpace) {
        aliases::update(link)?;
    }
    if link.family() != Family::Zsh || text.trim_ascii().is_empty() {
        return Ok(Keep::Usual);
    }
    // A shell that has ended in the middle of a command cannot be asked, and the answer is then no.
    let code =
        [b"__histx_vet_typed ", &quoted(text)[..], b" >&8 2>&9 && builtin true; builtin echo $?"];
    Ok(keep_after(&link.shell.ask(&code.concat())?))
}

/// A `zshaddhistory` hook may push a list just for this command.
fn pop_lists_of_hooks(link: &mut Link) -> io::Result<()> {
    if link.family() == Family::Zsh { link.read_settings() } else { Ok(()) }
}
