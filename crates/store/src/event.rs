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
    pub(crate) literal: Option<Cow<'a, [u8]>>,
    pub(crate) time: Option<NonZeroU64>,
    pub(crate) duration: Option<u32>,
    pub(crate) origin: Origin,
    pub(crate) extra: Option<Extra<'a>>,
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
pub(crate) enum Extra<'a> {
    /// Whole lines, such as `paths`.
    Fish(Cow<'a, [u8]>),
    /// Members, each after a comma.
    Json(Cow<'a, [u8]>),
}

impl<'a> Event<'a> {
    /// A command that was typed here, with no time.
    pub fn new(command: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { command: command.as_ref().into(), ..Self::default() }
    }

    /// A command that was typed here just now.
    pub fn now(command: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::new(command).with_time(
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs()),
        )
    }

    #[inline]
    pub(crate) fn read(command: impl Into<Cow<'a, [u8]>>, time: Option<NonZeroU64>) -> Self {
        Self {
            command: command.into(),
            literal: None,
            time,
            duration: None,
            origin: Origin::File,
            extra: None,
        }
    }

    /// Sets when it started, in seconds since 1970. As in the shells, 0 means that this is not known.
    #[must_use]
    pub fn with_time(self, seconds: u64) -> Self {
        Self { time: NonZeroU64::new(seconds), ..self }
    }

    /// Sets how many seconds it ran.
    #[must_use]
    pub fn with_duration(self, seconds: u32) -> Self {
        Self { duration: Some(seconds), ..self }
    }

    /// Sets where it came from.
    #[must_use]
    pub fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// Sets the line as it was typed, before history expansion.
    #[must_use]
    pub fn with_literal(self, literal: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        let literal = Some(literal.as_ref().into()).filter(|literal| *literal != self.command);
        Self { literal, ..self }
    }

    /// The command, after history expansion.
    #[inline]
    pub fn command(&self) -> &[u8] {
        &self.command
    }

    /// The command as it was typed.
    pub fn literal(&self) -> &[u8] {
        self.literal.as_ref().unwrap_or(&self.command)
    }

    /// When it started, in seconds since 1970.
    #[inline]
    pub fn time(&self) -> Option<u64> {
        self.time.map(NonZeroU64::get)
    }

    /// How many seconds it ran.
    #[inline]
    pub fn duration(&self) -> Option<u32> {
        self.duration
    }

    /// Where it came from.
    #[inline]
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The same event, owning its text.
    pub fn into_owned(self) -> Event<'static> {
        let Self { command, literal, time, duration, origin, extra } = self;
        Event {
            command: owned(command),
            literal: literal.map(owned),
            time,
            duration,
            origin,
            extra: extra.map(Extra::into_owned),
        }
    }
}

impl Extra<'_> {
    pub fn into_owned(self) -> Extra<'static> {
        match self {
            Self::Fish(lines) => Extra::Fish(owned(lines)),
            Self::Json(members) => Extra::Json(owned(members)),
        }
    }

    pub fn borrowed(&self) -> Extra<'_> {
        match self {
            Self::Fish(lines) => Extra::Fish(Cow::Borrowed(lines)),
            Self::Json(members) => Extra::Json(Cow::Borrowed(members)),
        }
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
