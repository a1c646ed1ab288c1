//! How a list reaches its file.

use crate::{Event, List};

/// When and how a running shell writes its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Saving {
    /// `save` appends what is new: `APPEND_HISTORY`, `histappend`.
    #[default]
    Append,
    /// `save` replaces the file with the list, and so drops what other shells have added.
    Overwrite,
    /// `save` merges the list with the file by time: tcsh's `savehist` with `merge`.
    Merge,
    /// Each command is appended as it is recorded: `INC_APPEND_HISTORY`.
    Incremental,
    /// As `Incremental`, and other shells' commands join the list: `SHARE_HISTORY`.
    Share,
    /// Each command is appended before the next prompt, with its duration: `INC_APPEND_HISTORY_TIME`.
    AfterCommand,
    /// `save` leaves the file alone: `SAVEHIST=0`.
    Never,
}

/// How much a file may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Size {
    /// As zsh's `SAVEHIST` and tcsh's `savehist` count.
    Events(u64),
    /// Lines of commands, as bash's `HISTFILESIZE` counts. Unlike bash, we never cut inside an event.
    Lines(u64),
}

impl Size {
    /// Drops the oldest events of `list` that a file of this size would not hold.
    pub fn trim(self, list: &mut List) {
        let mut total = 0;
        let last_unwanted = list.iter().rev().find(|(_, event)| {
            total += self.weight(event);
            total > self.most()
        });
        if let Some(number) = last_unwanted.map(|(number, _)| number) {
            list.remove(..=number);
        }
    }

    /// The limit, in its own unit.
    pub fn most(self) -> u64 {
        let (Self::Events(most) | Self::Lines(most)) = self;
        most
    }

    /// How much of the limit `event` takes.
    pub fn weight(self, event: &Event<'_>) -> u64 {
        match self {
            Self::Events(_) => 1,
            Self::Lines(_) => 1 + memchr::memchr_iter(b'\n', event.command()).count() as u64,
        }
    }
}
