//! One past command.

use std::{
    borrow::Cow,
    fmt,
    num::NonZeroU64,
    time::{SystemTime, UNIX_EPOCH},
};

/// A command, and what is known about it. It borrows its text where it can.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Event<'a> {
    pub(crate) command: Cow<'a, [u8]>,
    pub(crate) time: Option<NonZeroU64>,
    pub(crate) duration: Option<u32>,
    pub(crate) origin: Origin,
    /// Behind a pointer, since files of millions of events are read as a stream of these.
    pub(crate) rare: Option<Box<Rare<'a>>>,
}

/// What few events have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rare<'a> {
    pub literal: Option<Cow<'a, [u8]>>,
    pub extra: Option<Extra<'a>>,
}

/// Where an [`Event`] came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It was typed in this shell.
    #[default]
    Typed,
    /// It was read from a file.
    File,
    /// Another running shell added it to the shared file.
    OtherShell,
}

/// The parts of a record that only its own format understands, as that format spells them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extra<'a> {
    /// The format's name.
    pub format: &'static str,
    /// Whole lines for fish; members, each after a comma, for JSON.
    pub text: Cow<'a, [u8]>,
}

impl<'a> Event<'a> {
    /// A command that was typed here, with no time.
    pub fn new(command: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { command: command.as_ref().into(), ..Self::default() }
    }

    /// A command that was typed here just now. On a target with no clock, it has no time.
    pub fn now(command: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        // There, asking for the time panics.
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return Self::new(command);
        }
        Self::new(command).with_time(
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs()),
        )
    }

    /// A command that was read from a file.
    #[inline]
    pub fn from_file(command: impl Into<Cow<'a, [u8]>>, time: Option<NonZeroU64>) -> Self {
        Self { command: command.into(), time, duration: None, origin: Origin::File, rare: None }
    }

    /// Sets the parts that only its own format understands, if there are any.
    #[inline]
    #[must_use]
    pub fn with_extra(mut self, extra: Option<Extra<'a>>) -> Self {
        if extra.is_some() {
            self.rare.get_or_insert_default().extra = extra;
        }
        self
    }

    /// The text of its extra parts, if they are in this `format`.
    pub fn extra_in(&self, format: &str) -> &[u8] {
        self.extra().filter(|extra| extra.format == format).map_or(&[], |extra| &extra.text)
    }

    /// The parts that only its own format understands.
    pub fn extra(&self) -> Option<&Extra<'a>> {
        self.rare.as_ref()?.extra.as_ref()
    }

    /// Sets the command.
    #[must_use]
    pub fn with_command(self, command: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { command: command.into(), ..self }
    }

    /// Sets when it started, in seconds since 1970. As in the shells, 0 means that this is not known.
    #[must_use]
    pub fn with_time(self, seconds: u64) -> Self {
        Self { time: NonZeroU64::new(seconds), ..self }
    }

    /// Sets how many seconds it ran.
    #[must_use]
    pub fn with_duration(self, seconds: impl Into<Option<u32>>) -> Self {
        Self { duration: seconds.into(), ..self }
    }

    /// Sets where it came from.
    #[must_use]
    pub fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// Sets the line as it was typed, before history expansion.
    #[must_use]
    pub fn with_literal(mut self, literal: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        if literal.as_ref() != self.literal() {
            self.rare.get_or_insert_default().literal = Some(literal.as_ref().into());
        }
        self
    }

    /// The command, after history expansion.
    pub fn command(&self) -> &[u8] {
        &self.command
    }

    /// The command, still borrowed if it was.
    pub fn into_command(self) -> Cow<'a, [u8]> {
        self.command
    }

    /// The command as text, with U+FFFD for bytes that are not UTF-8.
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.command)
    }

    /// The command as it was typed.
    pub fn literal(&self) -> &[u8] {
        self.rare.as_ref().and_then(|rare| rare.literal.as_ref()).unwrap_or(&self.command)
    }

    /// When it started, in seconds since 1970.
    pub fn time(&self) -> Option<u64> {
        self.time.map(NonZeroU64::get)
    }

    /// How many seconds it ran.
    pub fn duration(&self) -> Option<u32> {
        self.duration
    }

    /// Where it came from.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The same event with no time and no duration.
    #[must_use]
    pub fn without_times(self) -> Self {
        Self { time: None, duration: None, ..self }
    }

    /// The same event, borrowing its text from this one.
    pub fn borrowed(&self) -> Event<'_> {
        let rare = self.rare.as_ref().map(|rare| Box::new(rare.borrowed()));
        Event { command: Cow::Borrowed(&self.command), rare, ..*self }
    }

    /// An event like this one for each of `commands`.
    pub(crate) fn in_parts<'b>(&'b self, commands: Vec<Cow<'b, [u8]>>) -> Vec<Event<'b>> {
        // What was typed belongs to no single part of the command.
        let rare = self.rare.clone().filter(|_| commands.len() == 1);
        commands.into_iter().map(|command| Event { command, rare: rare.clone(), ..*self }).collect()
    }

    /// The same event, owning its text.
    pub fn into_owned(self) -> Event<'static> {
        let Self { command, time, duration, origin, rare } = self;
        Event {
            command: owned(command),
            time,
            duration,
            origin,
            rare: rare.map(|rare| Box::new(rare.into_owned())),
        }
    }
}

impl Rare<'_> {
    pub fn into_owned(self) -> Rare<'static> {
        let extra = self.extra.map(|extra| Extra { format: extra.format, text: owned(extra.text) });
        Rare { literal: self.literal.map(owned), extra }
    }

    pub fn borrowed(&self) -> Rare<'_> {
        let extra = self
            .extra
            .as_ref()
            .map(|extra| Extra { format: extra.format, text: Cow::Borrowed(&extra.text) });
        Rare { literal: self.literal.as_deref().map(Cow::Borrowed), extra }
    }
}

fn owned(text: Cow<'_, [u8]>) -> Cow<'static, [u8]> {
    Cow::Owned(text.into_owned())
}

impl fmt::Debug for Event<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Event(\"{}\", time: {:?}, duration: {:?}, {:?})",
            self.command.escape_ascii(),
            self.time,
            self.duration,
            self.origin
        )
    }
}
