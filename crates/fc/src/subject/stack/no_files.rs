//! What stands in for `files.rs` without the feature `files`: a list that is never saved.

use std::{io, path::PathBuf};

use histx_store::List;

use super::{Level, Stack};
use crate::{Error, Options, error::Cause, subject::interface::Remarks};

#[derive(Clone, Debug)]
pub(super) struct Model;

pub(super) fn model(_: &Options) -> Model {
    Model
}

#[derive(Clone, Debug, Default)]
pub(super) struct LiveHistory(List);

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

impl Level {
    pub(super) fn configure_file(&mut self, _: &Model) -> Result<(), Error> {
        Ok(())
    }
}

impl Stack {
    pub(crate) fn read_shared(&mut self) -> Result<(), Error> {
        Ok(())
    }

    pub(super) fn write_what_is_due(&mut self) -> Result<(), Error> {
        Ok(())
    }

    pub(super) fn save_current(&mut self) -> Result<Remarks, Error> {
        Ok(Remarks::default())
    }

    pub(super) fn start_list(
        &self,
        list: List,
        path: Option<PathBuf>,
        _: &Options,
    ) -> Result<LiveHistory, Error> {
        match path {
            Some(_) => Err(Cause::NotOffered("reading a file").into()),
            None => Ok(LiveHistory::new(list)),
        }
    }
}
