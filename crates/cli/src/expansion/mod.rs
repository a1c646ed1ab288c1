//! `expand`, `explain`, `modify` and `batch`.

use std::process::ExitCode;

use crate::{failure::Failure, settings::Settings};

#[derive(Debug, clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _settings: &Settings) -> Result<ExitCode, Failure> {
        match self {}
    }
}
