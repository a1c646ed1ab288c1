//! The commands that work on history files.

use std::process::ExitCode;

use crate::{failure::Failure, settings::Settings};

#[derive(Debug, clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _settings: &Settings) -> Result<ExitCode, Failure> {
        match self {}
    }
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum FormatName {
    Zsh,
    Bash,
    Tcsh,
    Fish,
    Nu,
    Json,
}
