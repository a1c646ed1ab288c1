//! What stands in for `live.rs` without the feature `files`: a list that is never saved.

use std::{io, path::PathBuf};

use histx_store::List;

use crate::{Error, Options, error::Cause, subject::interface::Remarks};

#[derive(Clone, Debug)]
pub struct Model;

pub fn model(_: &Options) -> Model {
    Model
}

#[derive(Clone, Debug, Default)]
pub struct LiveHistory(List);

impl LiveHistory {
    pub fn new(list: List) -> Self {
        Self(list)
    }

    pub fn list(&self) -> &List {
        &self.0
    }

    pub fn list_mut(&mut self) -> &mut List {
        &mut self.0
    }

    pub fn save_if_incremental(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn configure(_: &mut LiveHistory, _: &Options, _: &Model) -> Result<(), Error> {
    Ok(())
}

pub fn pushed(
    _: &LiveHistory,
    list: List,
    path: Option<PathBuf>,
    _: &Options,
    _: &Model,
) -> Result<LiveHistory, Error> {
    path.map_or(Ok(LiveHistory(list)), |_| Err(Cause::NotOffered("reading a file").into()))
}

pub fn read_shared(_: &mut LiveHistory) -> Result<(), Error> {
    Ok(())
}

pub fn write_due(_: &mut LiveHistory) -> Result<(), Error> {
    Ok(())
}

pub fn save(_: &mut LiveHistory) -> Result<Remarks, Error> {
    Ok(Remarks::default())
}
