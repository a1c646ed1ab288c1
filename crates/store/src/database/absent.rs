//! Without the `sqlite` feature no database can be opened, so none can exist.

use std::{ops::ControlFlow, path::Path, time::Duration};

use crate::{Direction, Event, Format, error::Error};

pub(crate) fn refusal() -> Error {
    histx_formats::Error::NotHistory(
        "an SQLite database, and this program was built without SQLite",
    )
    .into()
}

#[derive(Debug)]
pub(crate) enum Database {}

impl Database {
    pub fn open(_: &Path, _: Option<Duration>) -> Result<Self, Error> {
        Err(refusal())
    }

    pub fn format(&self) -> Format {
        match *self {}
    }

    pub fn check(&self) -> Result<(), Error> {
        match *self {}
    }

    pub fn count(&self) -> Result<u64, Error> {
        match *self {}
    }

    pub fn visit(
        &self,
        _: Direction,
        _: &[u8],
        _: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        match *self {}
    }
}
