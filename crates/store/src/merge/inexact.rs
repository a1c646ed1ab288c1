//! The formats that record an event less exactly than its shell does: atuin's, and a listing.

use std::borrow::Cow;

use foldhash::HashMap;

use super::item::{Item, Text};
use crate::{Format, any_byte};

/// The most that an inexact time can be off: a listing may have dates alone, or be from another time
/// zone, and `atuin import` adds a millisecond for each row.
pub(super) const DAY: u64 = 24 * 60 * 60;

/// How exactly a format has an event, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Exact,
    /// atuin reads the clock after the shell does, and trims the command.
    Late,
    /// A listing may lack the seconds, and zsh's spells control characters out.
    Listed,
}

impl Precision {
    pub fn of(format: Option<Format>) -> Self {
        match format {
            Some(Format::Atuin) => Self::Late,
            Some(Format::Listing) => Self::Listed,
            _ => Self::Exact,
        }
    }

    pub fn is_exact(self) -> bool {
        self == Self::Exact
    }

    /// How many seconds before its time an event usually may have started, and how many after.
    pub fn usual_error(self) -> (u64, u64) {
        match self {
            Self::Exact => (0, 0),
            Self::Late => (1, 0),
            Self::Listed => (0, 59),
        }
    }
}

/// The commands that an inexact format may have spelled otherwise, each with its [`loosely`] text.
pub(super) struct Spellings {
    loose: HashMap<Text, Text>,
    are_needed: bool,
}

impl Spellings {
    pub fn for_inputs(mut precisions: impl Iterator<Item = Precision>) -> Self {
        Self { loose: HashMap::default(), are_needed: !precisions.all(Precision::is_exact) }
    }

    /// Gives the command's text.
    pub fn note(&mut self, command: &[u8]) -> Text {
        let text = Text::of(command);
        let loose = self.are_needed.then(|| loosely(command)).filter(|loose| **loose != *command);
        self.loose.extend(loose.map(|loose| (text, Text::of(&loose))));
        text
    }

    pub fn clear(&mut self) {
        self.loose.clear();
    }

    /// The `items` as they are to be compared with those of an input of this `precision`.
    pub fn as_seen_by<'a>(&self, precision: Precision, items: &'a [Item]) -> Cow<'a, [Item]> {
        if precision.is_exact() || self.loose.is_empty() {
            return items.into();
        }
        items.iter().map(|item| Item { text: self.loose(item.text), ..*item }).collect()
    }

    pub fn loose(&self, text: Text) -> Text {
        *self.loose.get(&text).unwrap_or(&text)
    }
}

/// A command as zsh lists it, with no blanks around it. A run of backslashes counts as one, since
/// `atuin import` keeps those with which zsh's file continues a line.
fn loosely(command: &[u8]) -> Cow<'_, [u8]> {
    let mut rest = command.trim_ascii();
    while let Some(shorter) = rest.strip_suffix(br"\n").or(rest.strip_suffix(br"\t")) {
        rest = shorter.trim_ascii_end();
    }
    if !any_byte(rest, |byte| byte.is_ascii_control() || byte == b'\\') {
        return rest.into();
    }
    let mut listed = Vec::new();
    for &byte in rest {
        match byte {
            b'\n' => listed.extend(br"\n"),
            b'\t' => listed.extend(br"\t"),
            _ if byte.is_ascii_control() => listed.extend([b'^', byte ^ 0x40]),
            _ => listed.push(byte),
        }
    }
    listed.dedup_by(|byte, before| [*byte, *before] == *br"\\");
    listed.into()
}
