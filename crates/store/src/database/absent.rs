//! Without the `sqlite` feature no database can be opened, so none of these can exist.

use std::{ops::ControlFlow, path::Path, time::Duration};

use super::change::{Change, Ids};
use crate::{
    Direction, Event, Format, Losses,
    error::{Cause, Error},
    interrupt::Interrupt,
};

fn refusal() -> Error {
    Cause::NotHistory("an SQLite database, and this program was built without SQLite").into()
}

#[derive(Debug)]
pub(crate) enum Database {}

impl Database {
    pub fn open(_: &Path) -> Result<Self, Error> {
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

pub(crate) enum Transaction {}

impl Transaction {
    pub fn begin(_: &Path, _: Format, _: Duration, _: &Interrupt) -> Result<Self, Error> {
        Err(refusal())
    }

    pub fn rows(&self) -> Result<(Ids, Vec<Event<'static>>), Error> {
        match *self {}
    }

    pub fn back_up(&self, _: &Path) -> Result<(), Error> {
        match *self {}
    }

    pub fn apply(&self, _: &Change<'_>, _: &mut Losses) -> Result<(), Error> {
        match *self {}
    }

    pub fn commit(self, _: bool) -> Result<(), Error> {
        match self {}
    }
}
