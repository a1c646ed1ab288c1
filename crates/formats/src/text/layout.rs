//! A format of lines, as one file has it.

use histx_history::Event;

use crate::{
    detect::OfAnyFormat,
    error::Error,
    format::Format,
    spec::{LineFormat, Position, Style, Writing},
};

/// A format of lines, as one file has it.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The format.
    pub format: Format,
    /// Its rules.
    pub lines: &'static dyn LineFormat,
    /// What varies between its files.
    pub style: Style,
}

impl Layout {
    /// That of a new file.
    pub fn of(format: Format) -> Result<Self, Error> {
        let lines = format.lines().ok_or(Error::ReadOnly(format.name()))?;
        Ok(Self { format, lines, style: Style::default() })
    }

    /// What would be written for `event` at this place.
    pub fn record_of(self, event: &Event<'_>, place: Position) -> Vec<u8> {
        let at = Writing { style: self.style, place, lookalikes: &OfAnyFormat };
        let mut record = Vec::new();
        self.lines.write(event, at, &mut record);
        record
    }
}
