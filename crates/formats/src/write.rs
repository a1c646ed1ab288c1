//! Events to the bytes of a format.

use std::io::Write;

use histx_history::Event;

use crate::{
    Error, Format,
    detect::OfAnyFormat,
    scan::last_line_first,
    spec::{LONGEST_RECORD, LineFormat, Losses, Position, Stamps, Style, Traits, Writing, Written},
    text::Layout,
};

const BUFFER: usize = 64 << 10;

/// Writes events to a stream as a new file of some format. It buffers, so call [`finish`](Self::finish).
///
/// Every byte of a command is kept where the format can hold it, and what it cannot hold is
/// counted. Text that looks like a stamp or a header never comes back as an event of its own.
///
/// ```
/// use histx_formats::{Event, Format, Writer};
///
/// let mut bytes = Vec::new();
/// let mut writer = Writer::new(&mut bytes, Format::Bash);
/// writer.write(&Event::new("make").with_time(1_700_000_000).with_duration(75))?;
/// assert_eq!(writer.finish()?.durations(), 1);
/// assert_eq!(bytes, b"#1700000000\nmake\n");
/// # Ok::<(), histx_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    stream: W,
    format: Format,
    /// `None` if the format is only read.
    lines: Option<(&'static dyn LineFormat, Traits)>,
    style: Style,
    place: Position,
    /// It always has the last record, which may need closing.
    buffer: Vec<u8>,
    last_record: Option<usize>,
    /// For a whole file that has the newest first. All of it then waits in the buffer.
    turns_lines: bool,
    losses: Losses,
    ends_bare: bool,
    /// Events with no time, until it is known whether they are the last.
    held: Vec<Event<'static>>,
}

impl<W: Write> Writer<W> {
    /// Starts a file of this format. With one that histx can only read, writing is an error.
    pub fn new(stream: W, format: Format) -> Self {
        let turns_lines = format.lines().is_some_and(|lines| lines.traits().is_newest_first);
        Self { turns_lines, ..Self::resume(stream, format, Style::default(), Position::Start) }
    }

    /// Sets the character that starts a bash time stamp, in place of `#`.
    #[must_use]
    pub fn with_comment(mut self, comment: u8) -> Self {
        self.style.comment = comment;
        self
    }

    /// With `true`, the last events get no empty bash stamp, which they need only before another stamp.
    #[must_use]
    pub fn ending_bare(self, ends_bare: bool) -> Self {
        Self { ends_bare, ..self }
    }

    /// Goes on with a file of this `style`, at `place`.
    pub fn resume(stream: W, format: Format, style: Style, place: Position) -> Self {
        Self {
            stream,
            format,
            lines: format.lines().map(|lines| (lines, lines.traits())),
            style,
            place,
            buffer: Vec::new(),
            last_record: None,
            turns_lines: false,
            losses: Losses::default(),
            ends_bare: false,
            held: Vec::new(),
        }
    }

    /// Writes one event. One with no text but newlines is skipped, as no shell would load it.
    ///
    /// # Errors
    /// If the stream fails, the event is too long, or the format is one that is only read.
    pub fn write(&mut self, event: &Event<'_>) -> Result<(), Error> {
        if self.may_go_bare(event) {
            self.held.push(event.clone().into_owned());
            return Ok(());
        }
        self.write_held()?;
        self.write_with(event, |format, at, out| format.write(event, at, out))
    }

    /// An old event of several lines needs its stamp to stay one event.
    fn may_go_bare(&self, event: &Event<'_>) -> bool {
        self.ends_bare
            && self.place == Position::AfterStamp
            && self.lines.is_some_and(|(_, traits)| traits.stamps == Stamps::Delimiting)
            && event.time().is_none()
            && (event.origin() == histx_history::Origin::Typed || !event.command().contains(&b'\n'))
    }

    #[inline]
    fn write_held(&mut self) -> Result<(), Error> {
        std::mem::take(&mut self.held).iter().try_for_each(|event| {
            self.write_with(event, |format, at, out| format.write(event, at, out))
        })
    }

    /// Writes `event` as the bare `lines` that it was read from, after whatever stamp it needs.
    ///
    /// # Errors
    /// As [`write`](Self::write).
    pub fn write_as(&mut self, event: &Event<'_>, lines: &[u8]) -> Result<(), Error> {
        self.write_held()?;
        self.write_with(event, |format, at, out| {
            let stamped = format.write_stamp(event, at, out);
            out.extend_from_slice(lines);
            Written { stamped, ..Written::BARE }
        })
    }

    fn write_with(
        &mut self,
        event: &Event<'_>,
        write: impl FnOnce(&dyn LineFormat, Writing, &mut Vec<u8>) -> Written,
    ) -> Result<(), Error> {
        let Some((lines, traits)) = self.lines else { return Layout::of(self.format).map(drop) };
        if is_blank(event) {
            self.losses.changed += u64::from(!event.command().is_empty());
            return Ok(());
        }
        if self.buffer.len() >= BUFFER && !self.turns_lines {
            self.drain()?;
        }
        let start = self.buffer.len();
        let at = Writing { style: self.style, place: self.place, lookalikes: &OfAnyFormat };
        let Written { stamped, changed, split } = write(lines, at, &mut self.buffer);
        if self.buffer.len() - start > LONGEST_RECORD {
            self.buffer.truncate(start);
            return Err(Error::RecordTooLong(LONGEST_RECORD));
        }
        let losses = &mut self.losses;
        losses.changed += u64::from(changed);
        losses.split += u64::from(split);
        losses.extras += u64::from(event.extra().is_some_and(|it| it.format != self.format.name()));
        losses.times += u64::from(event.time().is_some() && traits.stamps == Stamps::Never);
        losses.durations += u64::from(event.duration() > Some(0) && !traits.holds_durations);

        self.last_record = Some(start);
        if stamped {
            self.place = Position::AfterStamp;
        } else if self.place == Position::Start {
            (self.place, self.style.starts_stamped) = (Position::AfterBareLine, false);
        }
        Ok(())
    }

    /// Writes `bytes` as they are.
    pub fn write_bytes(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    /// Writes what is left, and says what the format could not hold.
    ///
    /// # Errors
    /// As [`write`](Self::write).
    pub fn finish(mut self) -> Result<Losses, Error> {
        let lines = Layout::of(self.format)?.lines;
        if let Some(last) = self.last_record {
            lines.close(&mut self.buffer, last, self.style);
        }
        self.place = Position::AfterBareLine;
        self.write_held()?;
        if self.turns_lines {
            self.buffer = last_line_first(&self.buffer);
        }
        self.drain()?;
        self.stream.flush()?;
        Ok(self.losses)
    }

    fn drain(&mut self) -> Result<(), Error> {
        self.stream.write_all(&self.buffer)?;
        self.buffer.clear();
        self.last_record = None;
        Ok(())
    }
}

/// Whether `event` has no text but newlines, so that no shell would load it.
pub fn is_blank(event: &Event<'_>) -> bool {
    event.command().iter().all(|&byte| byte == b'\n')
}
