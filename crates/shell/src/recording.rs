//! A command's way into the list.

use std::{borrow::Cow, io, time::Instant};

use bstr::ByteSlice;
use histx_expand::Command;
use histx_fc::{Dialect, Event, Flag};
use histx_lexer::{Switch, as_recorded, as_recorded_with_aliases};

use crate::{aliases, link::Link, message::warn, state::Shared};

/// An event whose command is running.
pub struct Recorded {
    number: u64,
    text: Vec<u8>,
    started: Instant,
}

/// `None` if the list does not want it.
pub fn record(shared: &Shared, command: &Command) -> Option<Recorded> {
    // The list folds the lines as the options say. zsh's own form leaves them as they are.
    let text = command.events(Dialect::Zsh).pop()?;
    let event = Event::now(&text);
    let is_expanded = command.typed() != command.text();
    record_event(shared, if is_expanded { event.with_literal(command.typed()) } else { event })
}

/// Records a command that the shell has just read as `lines` lines, and has not run yet.
pub fn record_read(
    link: &mut Link,
    command: &Command,
    lines: usize,
) -> io::Result<Option<Recorded>> {
    let Some(events) = folded_otherwise(link, command, lines)? else {
        return Ok(record(&link.shared, command));
    };
    let set_policy = |policy| link.shared.lock().stack.current_mut().list_mut().set_policy(policy);
    let usual = link.shared.lock().list().policy().clone();
    set_policy(usual.clone().rewriting(move |_| events.iter().cloned().map(Cow::Owned).collect()));
    let recorded = record(&link.shared, command);
    set_policy(usual);
    Ok(recorded)
}

/// The events of a bash command, if the list, which knows no aliases, would make others of it.
fn folded_otherwise(
    link: &mut Link,
    command: &Command,
    lines: usize,
) -> io::Result<Option<Vec<Vec<u8>>>> {
    let options = link.shared.options();
    let syntax = options.syntax();
    let folds = syntax.dialect() == Dialect::Bash && options.is_on(Flag::History) && lines > 1;
    let Some(text) = folds.then(|| command.events(Dialect::Zsh).pop()).flatten() else {
        return Ok(None);
    };
    let mut events = as_recorded_with_aliases(&text, syntax, &aliases::of(&mut link.session)?);
    // The shell has the last word: no part of one command may be run alone.
    let is_one = command.text().split_str("\n").count() == lines;
    if is_one && events.len() > 1 && syntax.is_on(Switch::CmdHist) {
        events = vec![text.clone()];
    }
    let differs = events != as_recorded(&text, syntax);
    Ok(differs.then(|| events.into_iter().map(Cow::into_owned).collect()))
}

pub fn record_event(shared: &Shared, event: Event<'_>) -> Option<Recorded> {
    let mut state = shared.lock();
    let number = state.stack.record(event).map_err(warn).ok()??;
    let text = state.list().get(number)?.command().to_vec();
    Some(Recorded { number, text, started: Instant::now() })
}

/// zsh does not record a command whose very first word is a syntax error.
pub fn starts_amiss(command: &Command) -> bool {
    const CLOSERS: [&str; 9] = ["", "do", "done", "elif", "else", "esac", "fi", "then", "}"];
    let first = command.text().trim_ascii_start().split(|byte| b" \t\n;)".contains(byte)).next();
    first.is_some_and(|first| CLOSERS.contains(&&*first.to_str_lossy()))
}

impl Recorded {
    pub fn note_duration(self, shared: &Shared) {
        let mut state = shared.lock();
        let list = state.stack.current_mut().list_mut();
        // A builtin may have put another event, or another list, in its place.
        if list.get(self.number).is_some_and(|event| event.command() == self.text) {
            list.set_duration(
                self.number,
                self.started.elapsed().as_secs().try_into().unwrap_or(u32::MAX),
            );
        }
    }
}
