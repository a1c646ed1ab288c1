//! A format of lines, as one file has it.

use super::lookalikes::OfAnyFormat;
use crate::{
    error::{Cause, Error},
    event::Event,
    format::Format,
    spec::{LineFormat, Place, Style, Writing},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub format: Format,
    pub lines: &'static dyn LineFormat,
    pub style: Style,
}

impl Layout {
    /// That of a new file.
    pub fn of(format: Format) -> Result<Self, Error> {
        let lines = format.lines().ok_or(Cause::ReadOnly(format.name()))?;
        Ok(Self { format, lines, style: Style::default() })
    }

    /// What would be written for `event` at this place.
    pub fn record_of(self, event: &Event<'_>, place: Place) -> Vec<u8> {
        let at = Writing { style: self.style, place, lookalikes: &OfAnyFormat };
        let mut record = Vec::new();
        self.lines.write(event, at, &mut record);
        record
    }
}
