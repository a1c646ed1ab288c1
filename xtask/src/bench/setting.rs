//! The programs that are measured, and the folder that they run in.

use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;
use histx_store::Format;

use super::{data, measure::Call};

pub const MILLION: u64 = 1_000_000;

pub struct Bench {
    pub folder: tempfile::TempDir,
    pub histx: PathBuf,
    /// Another build of histx, to compare with.
    pub earlier: Option<PathBuf>,
    pub in_process: PathBuf,
}

impl Bench {
    pub fn histx(&self, dialect: &str, file: &str, args: &[&str]) -> Call {
        call(&self.histx, &[&["--dialect", dialect, "--file", file], args].concat())
    }

    /// Gives the size in MB.
    pub fn write(&self, name: &str, format: Format, stamped: bool, events: u64) -> Result<f64> {
        data::write(&self.folder().join(name), format, stamped, events)?;
        Ok(fs::metadata(self.folder().join(name))?.len() as f64 / 1e6)
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }
}

pub fn call(program: impl Into<OsString>, args: &[&str]) -> Call {
    [program.into()].into_iter().chain(args.iter().map(OsString::from)).collect()
}
