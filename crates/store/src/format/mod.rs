//! The file formats. Each module has `read` for one record and `write` for one event.
//!
//! They see clean text only: no BOM, NUL or CRLF. There is one reader for each format, and it goes
//! forwards; reading from the tail finds a place where a record must start, and uses the same one.

mod bash;
pub(crate) mod detect;
mod fish;
mod json;
mod lines;
mod nu;
mod tcsh;
mod zsh;

use std::fmt;

pub(crate) use self::lines::Lines;
use crate::{DamageKind, Event, Losses};

/// A kind of history file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// zsh's, plain or extended.
    Zsh,
    /// bash's, with or without time stamps.
    Bash,
    /// tcsh's.
    Tcsh,
    /// fish's.
    Fish,
    /// nushell's text file.
    Nu,
    /// JSON Lines: `command` (or `command_base64`), `time` and `duration`.
    Json,
}

impl Format {
    /// Every format.
    pub const ALL: &[Format] =
        &[Self::Zsh, Self::Bash, Self::Tcsh, Self::Fish, Self::Nu, Self::Json];

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Zsh => "zsh",
            Self::Bash => "bash",
            Self::Tcsh => "tcsh",
            Self::Fish => "fish",
            Self::Nu => "nu",
            Self::Json => "json",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A format, with what bash's needs to know about the particular file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub format: Format,
    /// The character before a stamp.
    pub comment: u8,
    /// How many bytes a stamp can cover as one event. In a longer run, each line is an event.
    pub reach: usize,
    /// bash itself joins the lines after a stamp only if the file's very first line is one.
    pub shell_joins_lines: bool,
}

/// One record, or one stretch of text that is none.
#[derive(Debug, Default)]
pub(crate) struct Record<'a> {
    pub event: Option<Event<'a>>,
    /// It has a stamp or a header, even one that gives no time.
    pub stamped: bool,
    pub flaw: Option<DamageKind>,
}

impl<'a> Record<'a> {
    #[inline]
    fn of(event: Event<'a>, stamped: bool) -> Self {
        Self { event: Some(event), stamped, flaw: None }
    }

    fn flawed(flaw: DamageKind) -> Self {
        Self { event: None, stamped: flaw == DamageKind::StampWithoutCommand, flaw: Some(flaw) }
    }
}

/// Where in a file a record is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Start,
    BeforeAnyStamp,
    AfterStamp,
}

impl Layout {
    pub fn of(format: Format) -> Self {
        Self { format, comment: b'#', reach: bash::LONG_REACH, shell_joins_lines: true }
    }

    /// Reads the record at the start of `lines`, which must not be empty.
    /// `run_goes_on`: the last bash stamp in `lines` covers more than its reach.
    #[inline(always)]
    pub fn read<'a>(self, lines: &mut Lines<'a>, run_goes_on: bool) -> Record<'a> {
        match self.format {
            Format::Zsh => zsh::read(lines),
            Format::Bash => bash::read(lines, self, run_goes_on),
            Format::Tcsh => tcsh::read(lines),
            Format::Fish => fish::read(lines),
            Format::Nu => nu::read(lines),
            Format::Json => json::read(lines),
        }
    }

    /// Whether a record surely starts at `rest`, given the whole lines `before` it.
    pub fn starts_record(self, before: &[u8], rest: &[u8]) -> bool {
        match self.format {
            Format::Zsh => !before.is_empty() && !before.ends_with(b"\\\n"),
            Format::Bash => bash::starts_with_stamp(rest, self.comment),
            Format::Tcsh => tcsh::starts_record(before, rest),
            Format::Fish => !rest.starts_with(b" ") && !rest.starts_with(b"\n"),
            Format::Nu | Format::Json => true,
        }
    }

    /// Whether text could hide in `block` under a spelling other than its own.
    pub fn may_disguise(self, block: &[u8]) -> bool {
        self.format == Format::Json && json::may_disguise(block)
    }

    /// Appends the record of `event`, and says whether it has a stamp.
    pub fn write(
        self,
        event: &Event<'_>,
        place: Place,
        out: &mut Vec<u8>,
        losses: &mut Losses,
    ) -> bool {
        losses.note_metadata(event, self.format);
        match self.format {
            Format::Zsh => return zsh::write(event, place, out),
            Format::Bash => return bash::write(event, self, place, out, losses),
            Format::Tcsh => tcsh::write(event, place, out, losses),
            Format::Fish => fish::write(event, out, losses),
            Format::Nu => nu::write(event, place, out, losses),
            Format::Json => json::write(event, out),
        }
        true
    }

    /// What must follow a file that ends in `tail`, so that the next record stands alone.
    pub fn ending(self, tail: &[u8]) -> &'static [u8] {
        let last_line = tail.strip_suffix(b"\n").unwrap_or(tail);
        let ends_in = |line: &[u8]| {
            tail.strip_suffix(line).is_some_and(|before| matches!(before, [] | [.., b'\n']))
        };
        match (self.format, tail.ends_with(b"\n")) {
            _ if tail.is_empty() => b"",
            // Half a stamp would be text once it had a newline.
            (Format::Bash, false) if ends_in(&[self.comment]) => b"0\n",
            (Format::Tcsh, false) if ends_in(b"#") => b"+0\n",
            (Format::Tcsh, false) if ends_in(b"#+") => b"0\n",
            (Format::Zsh, false) if last_line.ends_with(b"\\") => b" \n",
            (Format::Zsh, true) if last_line.ends_with(b"\\") => b"\n",
            (Format::Tcsh, false) if tcsh::continues(last_line) => b"\n\n",
            (Format::Tcsh, true) if tcsh::continues(last_line) => b"\n",
            (_, false) => b"\n",
            (_, true) => b"",
        }
    }
}

/// Appends a line of a format with no escapes. It cannot hold NUL, and a CR at its end would be
/// read as half of a CRLF. Says whether the line had to be changed.
fn push_line(line: &[u8], out: &mut Vec<u8>) -> bool {
    let start = out.len();
    line.split(|&byte| byte == 0).for_each(|part| out.extend_from_slice(part));
    let hidden = out[start..].ends_with(b"\r") || (out.len() == start && !line.is_empty());
    let changed = hidden || out.len() - start != line.len();
    out.extend_from_slice(if hidden { b" \n" } else { b"\n" });
    changed
}
