//! The commands of an event that may really be several.

use std::ops::Range;

use histx_history::Event;

use super::Text;
use crate::{scan::Commands, spec::Stamps};

impl Text {
    /// Where each command of one of its events lies, with the newlines after it.
    ///
    /// Mostly that is the whole event. But only time stamps end bash's events, so the commands of a
    /// session that wrote none are read as one.
    pub fn commands_in(&self, event: &Event<'_>) -> Vec<Range<usize>> {
        let has_unsure_ends =
            self.layout.lines.traits().stamps == Stamps::Delimiting || self.is_joined();
        let text = event.command();
        if !has_unsure_ends || !text.contains(&b'\n') {
            return Vec::from_iter(Some(0..text.len()));
        }
        let (mut commands, mut all) = (Commands::new(text), Vec::<Range<usize>>::new());
        while let Some(line) = commands.next_line() {
            let start = commands.offset();
            commands.pass_command();
            match all.last_mut() {
                Some(last) if line.is_empty() => last.end = commands.offset(),
                _ => all.push(start..commands.offset()),
            }
        }
        all
    }
}
