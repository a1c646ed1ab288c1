//! What can be wrong in a file.

/// What is wrong at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DamageKind {
    /// The file is in UTF-16.
    Utf16,
    /// The file starts with a UTF-8 byte order mark.
    ByteOrderMark,
    /// NUL bytes, as a crash leaves them.
    Nul,
    /// A line ends in CR and LF.
    CrLf,
    /// A blank line, in a format where it loads as an empty event.
    BlankLine,
    /// A record is not finished.
    CutRecord,
    /// A stamp or a header has no command.
    StampWithoutCommand,
    /// A zsh record was saved as plain UTF-8.
    NotMetafied,
    /// A nushell command is not UTF-8.
    NotUtf8,
    /// A command lacks the escape that keeps its shell from taking it for something else.
    MisreadByShell,
    /// A line is no part of any record.
    Unreadable,
    /// Records in another format start here, as when two files are joined with `cat`.
    OtherFormat,
    /// A marker that git leaves around a conflict.
    ConflictMarker,
    /// Lines end in CR alone.
    CarriageReturns,
    /// A time is still to come, in a format whose shell hides such an event.
    FutureTime,
}

impl DamageKind {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Utf16 => "the file is in UTF-16, which no shell reads",
            Self::ByteOrderMark => "a byte order mark (BOM) spoils the first event",
            Self::Nul => "NUL bytes, which make shells lose other events",
            Self::CrLf => "a CRLF line ending",
            Self::BlankLine => "a blank line, which loads as an empty event",
            Self::CutRecord => "the event is cut short",
            Self::StampWithoutCommand => "a time stamp or header with no command",
            Self::NotMetafied => {
                "UTF-8 without zsh's own escapes (not metafied), which zsh may garble"
            }
            Self::NotUtf8 => "invalid UTF-8, which makes nushell refuse the whole file",
            Self::MisreadByShell => "a command that lacks an escape, so the shell would misread it",
            Self::OtherFormat => "the format changes here, as when two files are joined with cat",
            Self::ConflictMarker => "one of git's conflict markers",
            Self::CarriageReturns => {
                "the lines end in CR alone, so a shell takes them for one command"
            }
            Self::FutureTime => "a time in the future, so the shell hides the event",
            Self::Unreadable => "a line that does not belong to any event",
        }
    }
}
