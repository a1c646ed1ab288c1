//! A format of lines, as one file has it.

use crate::{
    error::{Cause, Error},
    format::Format,
    spec::{LineFormat, Style},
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
}
