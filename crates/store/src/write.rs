//! Events to the bytes of a format.

use std::{
    io::Write,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use crate::{
    Error, Event, Format,
    detect::{Layout, OfAnyFormat},
    error::Cause,
    spec::{LONGEST_RECORD, Losses, Place, Stamps, Writing},
};

const BUFFER: usize = 64 << 10;

/// Writes events to a stream as a new file of some format. It buffers, so call [`finish`](Self::finish).
///
/// Every byte of a command is kept where the format can hold it, and what it cannot hold is
/// counted. Text that looks like a stamp or a header never comes back as an event of its own.
///
/// ```
/// use histx_store::{Event, Format, Writer};
///
/// let mut bytes = Vec::new();
/// let mut writer = Writer::new(&mut bytes, Format::Bash);
/// writer.write(&Event::new("make").with_time(1_700_000_000).with_duration(75))?;
/// assert_eq!(writer.finish()?.durations(), 1);
/// assert_eq!(bytes, b"#1700000000\nmake\n");
/// # Ok::<(), histx_store::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    stream: W,
    layout: Layout,
    place: Place,
    buffer: Vec<u8>,
    losses: Losses,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
}

impl<W: Write> Writer<W> {
    /// Starts a file of this format.
    pub fn new(stream: W, format: Format) -> Self {
        Self::resume(stream, Layout::of(format), Place::Start)
    }

    /// Sets the character that starts a bash time stamp, in place of `#`.
    #[must_use]
    pub fn with_comment(mut self, comment: u8) -> Self {
        self.layout.style.comment = comment;
        self
    }

    pub(crate) fn resume(stream: W, layout: Layout, place: Place) -> Self {
        Self {
            stream,
            layout,
            place,
            buffer: Vec::new(),
            losses: Losses::default(),
            interrupt: None,
        }
    }

    /// Writes one event. One with no text but newlines is skipped, as no shell would load it.
    pub fn write(&mut self, event: &Event<'_>) -> Result<(), Error> {
        if event.command().iter().all(|&byte| byte == b'\n') {
            self.losses.changed += u64::from(!event.command().is_empty());
            return Ok(());
        }
        let start = self.buffer.len();
        let at = Writing { style: self.layout.style, place: self.place, lookalikes: &OfAnyFormat };
        let stamped = self.layout.lines.write(event, at, &mut self.buffer, &mut self.losses);
        self.count_lost_fields(event);
        if self.buffer.len() - start > LONGEST_RECORD {
            self.buffer.truncate(start);
            return Err(Cause::RecordTooLong(LONGEST_RECORD).into());
        }
        self.layout.style.starts_stamped &= stamped || self.place != Place::Start;
        self.place = if stamped || self.place == Place::AfterStamp {
            Place::AfterStamp
        } else {
            Place::AfterBareLine
        };
        if self.buffer.len() >= BUFFER { self.drain() } else { Ok(()) }
    }

    /// Writes what is left, and says what the format could not hold.
    pub fn finish(mut self) -> Result<Losses, Error> {
        self.drain()?;
        self.stream.flush()?;
        Ok(self.losses)
    }

    fn count_lost_fields(&mut self, event: &Event<'_>) {
        let (name, traits) = (self.layout.format.name(), self.layout.lines.traits());
        self.losses.extras += u64::from(event.extra().is_some_and(|extra| extra.format != name));
        self.losses.times += u64::from(traits.stamps == Stamps::Never && event.time.is_some());
        self.losses.durations +=
            u64::from(!traits.holds_durations && event.duration.is_some_and(|seconds| seconds > 0));
    }

    fn drain(&mut self) -> Result<(), Error> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Cause::Interrupted.into());
        }
        self.stream.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
