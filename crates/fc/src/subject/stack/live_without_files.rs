//! What stands in for `live.rs` without the feature `files`: a list that is never saved.

use std::{io, path::PathBuf};

use histx_store::List;

use super::Level;
use crate::{Error, Options, error::Cause, subject::interface::Remarks};

#[derive(Clone, Debug)]
pub struct Files;

impl Files {
    pub fn new(_: &Options) -> Self {
        Self
    }

    pub fn move_to(&mut self, _: PathBuf, _: &Options) -> bool {
        false
    }

    pub fn configure(&self, _: &mut LiveHistory, _: &Options) -> Result<(), Error> {
        Ok(())
    }

    pub fn pushed(
        &self,
        _: &LiveHistory,
        list: List,
        path: Option<PathBuf>,
        _: &Options,
    ) -> Result<LiveHistory, Error> {
        path.map_or(Ok(LiveHistory(list)), |_| Err(Cause::NotOffered("reading a file").into()))
    }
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

pub(super) fn read_shared(_: &mut Level) -> Result<(), Error> {
    Ok(())
}

pub(super) fn write_due(_: &mut Level) -> Result<(), Error> {
    Ok(())
}

pub(super) fn save(_: &mut Level) -> Result<Remarks, Error> {
    Ok(Remarks::default())
}
