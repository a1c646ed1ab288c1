//! A command's way into the list.

use std::time::Instant;

use bstr::ByteSlice;
use histx_expand::Command;
use histx_fc::{Dialect, Event};

use crate::{message::warn, state::Shared};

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
