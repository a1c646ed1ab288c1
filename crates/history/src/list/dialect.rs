//! Where the shells' lists differ under the same options.

use std::borrow::Cow;

/// Which shell a list imitates when it compares and numbers its events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListDialect {
    /// Commands are compared byte for byte, and events keep their numbers.
    #[default]
    Plain,
    /// Commands that differ only in how many blanks stand together are the same. A repeat that is
    /// not added takes the place of the event before it.
    Zsh,
    /// A command of several lines is judged by its first. Events are numbered anew when older copies
    /// are erased, or the size is lowered.
    Bash,
}

impl ListDialect {
    pub(super) fn is_same(self, one: &[u8], other: &[u8]) -> bool {
        one == other || (self == Self::Zsh && squeezed(one).eq(squeezed(other)))
    }

    /// Equal for commands that are the same.
    pub(super) fn key(self, command: &[u8]) -> Cow<'_, [u8]> {
        if self != Self::Zsh || squeezed(command).eq(command.iter().copied()) {
            command.into()
        } else {
            squeezed(command).collect()
        }
    }
}

/// With one space for each run of blanks, and none at the start.
fn squeezed(command: &[u8]) -> impl Iterator<Item = u8> {
    let mut after_blank = true;
    command.iter().filter_map(move |&byte| {
        let is_blank = matches!(byte, b' ' | b'\t' | b'\n');
        match (std::mem::replace(&mut after_blank, is_blank), is_blank) {
            (true, true) => None,
            (false, true) => Some(b' '),
            (_, false) => Some(byte),
        }
    })
}
