//! A format that is lines of text, which can be read from either end and appended to.
//!
//! It sees clean text only: no BOM, NUL or stray CRLF. It has one reader, which goes forwards.
//! Reading from the tail finds a place where a record must start, and uses the same one.

use std::{fmt, ops::ControlFlow, panic::RefUnwindSafe};

use histx_history::Event;
use memchr::memchr_iter;

use super::{batch::Batch, flaw::DamageKind};
use crate::{
    Texts,
    scan::{Lines, Newlines, any_byte},
};

/// The longest record that is written.
pub(crate) const LONGEST_RECORD: usize = 32 << 20;

/// The rules of a format of lines.
pub trait LineFormat: fmt::Debug + Sync + RefUnwindSafe {
    /// What it holds, and how its shell treats the file.
    fn traits(&self) -> Traits;

    /// The stamp or header that `line` is, or starts with. `comment` is given if the user named one.
    fn header(&self, _line: &[u8], _comment: Option<u8>) -> Option<Header> {
        None
    }

    /// What the spelling of whole lines, none of them a header, says for this format.
    fn spelling(&self, _lines: &[u8]) -> Evidence {
        Evidence::None
    }

    /// What the user should be told of a file that starts with `head`.
    fn doubt(&self, _head: &[u8]) -> Option<&'static str> {
        None
    }

    /// Whether the CRLFs of a file with this `end` are an editor's, though the format has its own.
    fn has_foreign_returns(&self, _end: &[u8]) -> bool {
        false
    }

    /// Reads the record at the start of `lines`, which is not empty.
    fn read<'a>(&self, lines: &mut Lines<'a>, style: Style, end: BlockEnd) -> Record<'a>;

    /// What is wrong with the bytes of a record that histx can read, though its shell cannot.
    fn encoding_flaw(&self, _record: &[u8]) -> Option<DamageKind> {
        None
    }

    /// Whether `block` has an escape of this format, which a raw one would read as text.
    fn reads_specially(&self, _block: &[u8]) -> bool {
        false
    }

    /// Whether a record surely starts at `rest`, given the whole lines `before` it.
    fn starts_record(&self, _before: &[u8], _rest: &[u8]) -> bool {
        true
    }

    /// Whether text could hide in `block` under a spelling other than its own.
    fn may_disguise(&self, _block: &[u8]) -> bool {
        false
    }

    /// Appends the record of `event`.
    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written;

    /// Appends what must come before the bare lines of `event`. Says whether its record is stamped.
    fn write_stamp(&self, _event: &Event<'_>, _at: Writing, _out: &mut Vec<u8>) -> bool {
        false
    }

    /// The fields that only this format has, without the secrets. `None` if they have none.
    fn scrubbed(&self, _extra: &[u8], _secrets: &Texts) -> Option<Vec<u8>> {
        None
    }

    /// Adds what must follow the last record that is written, which starts at `last`, for it to read
    /// back as it is, whatever a shell appends.
    fn close(&self, _out: &mut Vec<u8>, _last: usize, _style: Style) {}

    /// What must follow a file that ends in `tail`, so that the next record stands alone.
    fn ending(&self, tail: &[u8], _style: Style) -> &'static [u8] {
        if tail.ends_with(b"\n") { b"" } else { b"\n" }
    }

    /// Whether a file's last `record` is whole, though it lacks its [ending](Self::ending).
    fn needs_no_ending(&self, _record: &[u8]) -> bool {
        // Programs that put the newest line first do not end the oldest.
        self.traits().is_newest_first
    }

    /// The last place in these whole lines where a block may end.
    fn last_cut(&self, lines: &[u8], _style: Style) -> Option<Cut> {
        line_starts(lines)
            .rfind(|&at| self.starts_record(&lines[..at], &lines[at..]))
            .map(Cut::closed)
    }

    /// The first place in these whole lines where a block may start. They end as `end` says.
    fn first_cut(&self, lines: &[u8], _style: Style, _end: BlockEnd) -> Option<Cut> {
        line_starts(lines)
            .find(|&at| self.starts_record(&lines[..at], &lines[at..]))
            .map(Cut::closed)
    }

    /// Each format gets a copy of this loop, with its `read` inlined.
    fn decode(&self, block: &[u8], style: Style, end: BlockEnd, batch: &mut Batch) {
        let mut bits = std::mem::take(&mut batch.newline_bits);
        let newlines = Newlines::find(block, &mut bits);
        let mut lines = Lines::indexed(block, newlines, self.traits().escape);
        batch.clear();
        while let [first, ..] = lines.rest() {
            let start = lines.offset();
            let record = self.read(&mut lines, style, end);
            let is_unreadable = record.flaw == Some(DamageKind::Unreadable);
            if record.has_bare_lines
                || is_unreadable
                || (!record.stamped && first.is_ascii_punctuation())
            {
                batch.odd.push(start..lines.offset());
                batch.unreadable += u64::from(is_unreadable);
            }
            if let Some(event) = record.event {
                batch.push(block, event);
            }
        }
        batch.newline_bits = bits;
    }

    /// Lends each record of a block with its text.
    fn records<'a>(
        &self,
        block: &'a [u8],
        style: Style,
        end: BlockEnd,
        visit: &mut dyn FnMut(&'a [u8], Record<'a>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut lines = Lines::new(block);
        while !lines.rest().is_empty() {
            let start = lines.offset();
            let (mut record, text) = (self.read(&mut lines, style, end), lines.since(start));
            record.flaw = record.flaw.or_else(|| self.encoding_flaw(text));
            visit(text, record)?;
        }
        ControlFlow::Continue(())
    }
}

/// All but the first.
fn line_starts(lines: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    memchr_iter(b'\n', lines).map(|newline| newline + 1).filter(move |&start| start < lines.len())
}

/// What a format holds, and how its shell treats the file.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// Which records have a time.
    pub stamps: Stamps,
    /// Whether a record can say how long its command ran.
    pub(crate) holds_durations: bool,
    /// A command is stored with no escapes, so it may look like any other format's text.
    pub is_raw: bool,
    /// The byte that every escape in a command has, for [`Lines::may_have_escapes`].
    pub(crate) escape: Option<u8>,
    /// The byte that its program puts for a newline, even in a file of another format.
    pub(crate) newline_code: Option<u8>,
    /// CRLF is the format's own, and no editor's, so it is left in the text.
    pub keeps_returns: bool,
    /// The file has its lines in reverse. They are turned round before the format sees them.
    pub is_newest_first: bool,
    /// The shell does not show an event whose time is still to come.
    pub(crate) hides_future: bool,
    /// How the shell keeps other writers out.
    pub locking: Locking,
    /// How new content may take the old one's place.
    pub replacing: Replacing,
}

impl Traits {
    /// Each format names only the traits in which it differs from these.
    pub(crate) const USUAL: Self = Self {
        stamps: Stamps::Never,
        holds_durations: false,
        is_raw: false,
        escape: None,
        newline_code: None,
        keeps_returns: false,
        is_newest_first: false,
        hides_future: false,
        locking: Locking::File,
        replacing: Replacing::Rename,
    };
}

/// Which records have a stamp or a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamps {
    /// The format holds no times.
    Never,
    /// An option of the shell decides.
    Optional,
    /// As `Optional`, but the lines after a stamp are taken for more of its event.
    Delimiting,
    /// The shell writes one for each command, and reads bare commands too.
    Usual,
    /// A line outside a record cannot be read.
    Required,
}

/// How the shell keeps other writers out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locking {
    /// `flock` on the file. Where the shell takes no lock, this still keeps histx processes apart.
    File,
    /// `flock` on the folder that the file really is in, and on the file.
    FolderAndFile,
    /// A lock file with this suffix, which is never too old.
    LockFile(&'static str),
    /// A lock file that anyone breaks once it is so many seconds old, and `fcntl` on the file.
    ExpiringLockFile(&'static str, u64),
}

/// How new content may take the place of the old.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replacing {
    /// A new file takes the name.
    Rename,
    /// The shell maps the file, so its bytes must not change.
    RenameIfAtAllPossible,
    /// The shell would go on writing to a file that was renamed away.
    InPlace,
}

/// A stamp or a header that was recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// The character that it starts with, where that is the user's choice.
    pub comment: Option<u8>,
    /// Nobody would have typed it, unlike `#12`.
    pub is_unmistakable: bool,
}

impl Header {
    pub(crate) const UNMISTAKABLE: Self = Self { comment: None, is_unmistakable: true };
}

/// How much some text speaks for a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Not at all.
    None,
    /// It could be the start of a record.
    Possible,
    /// A raw format could hold the same text.
    Likely,
    /// No other format would have it.
    Certain,
}

/// What varies between files of one format.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// The character before a stamp.
    pub comment: u8,
    /// The first line is a stamp, or there is none yet.
    pub starts_stamped: bool,
    /// The byte that stands for a newline to the program whose file this is.
    pub newline_code: Option<u8>,
}

impl Default for Style {
    fn default() -> Self {
        Self { comment: b'#', starts_stamped: true, newline_code: None }
    }
}

/// What follows a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockEnd {
    /// The start of a record, with its stamp if stamps delimit.
    Closed,
    /// The end of the file, or more lines with no stamp.
    Open,
}

/// A place between two blocks, and how it ends the first.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub at: usize,
    pub end: BlockEnd,
}

impl Cut {
    pub fn closed(at: usize) -> Self {
        Self { at, end: BlockEnd::Closed }
    }

    pub fn open(at: usize) -> Self {
        Self { at, end: BlockEnd::Open }
    }
}

/// One record, or one stretch of text that is none.
#[derive(Debug, Default)]
pub struct Record<'a> {
    /// What it holds.
    pub event: Option<Event<'a>>,
    /// It has a stamp or a header, even one that gives no time.
    pub stamped: bool,
    /// Lines with nothing to mark them as part of it were joined to its first.
    pub(crate) has_bare_lines: bool,
    /// What is wrong with it.
    pub flaw: Option<DamageKind>,
}

impl<'a> Record<'a> {
    pub(crate) fn of(event: Event<'a>, stamped: bool) -> Self {
        Self { event: Some(event), stamped, ..Self::default() }
    }

    pub(crate) fn flawed(flaw: DamageKind) -> Self {
        Self {
            stamped: flaw == DamageKind::StampWithoutCommand,
            flaw: Some(flaw),
            ..Self::default()
        }
    }
}

/// Where in a file a record is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// Before any other.
    Start,
    /// After a command that has no stamp, and needs none.
    AfterBareLine,
    /// After a record with a stamp or a header.
    AfterStamp,
}

/// What a format needs to know to write a record.
#[derive(Clone, Copy, Debug)]
pub struct Writing {
    pub style: Style,
    pub place: Position,
    pub lookalikes: &'static dyn Lookalikes,
}

impl Writing {
    /// Whether `command` is like most: one line that starts with a letter, with no control character,
    /// backslash or other byte that `is_special`. It needs no escape, and passes for nothing else.
    pub fn is_plain(self, command: &[u8], is_special: impl Fn(u8) -> bool) -> bool {
        self.place != Position::Start
            && matches!(command, [first, ..] if first.is_ascii_alphabetic() && *first != self.style.comment)
            && !any_byte(command, |byte| (byte < b' ') | (byte == b'\\') | is_special(byte))
    }
}

/// What a record has become.
pub struct Written {
    pub stamped: bool,
    /// The command will not read back byte for byte.
    pub changed: bool,
    /// Its lines will read back as events of their own.
    pub split: bool,
}

impl Written {
    pub const BARE: Self = Self { stamped: false, changed: false, split: false };
    pub const STAMPED: Self = Self { stamped: true, ..Self::BARE };
}

/// Tells a format which text would be taken for something else, so that it need not know the others.
pub trait Lookalikes: fmt::Debug + Sync + RefUnwindSafe {
    /// Whether a command with no header of its own could pass the file off as another format.
    fn misleads(&self, command: &[u8], place: Position) -> bool;
    /// Whether `line` could be taken for the start of a file in another format than `own`, joined on.
    fn is_foreign_header(&self, line: &[u8], own: &str) -> bool;
    /// Whether a file that starts with these bytes would not be read as text.
    fn spoils_start(&self, text: &[u8]) -> bool;
}
