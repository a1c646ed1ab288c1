//! The time and the memory of one command.

use std::{
    ffi::OsString,
    fmt,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};

/// A program and its arguments.
pub type Call = Vec<OsString>;

#[derive(Clone, Copy)]
pub struct Cost {
    /// The best of the runs.
    pub seconds: f64,
    pub megabytes: f64,
}

/// Runs the calls in turn, so that a change in the machine's speed hits them all alike.
pub fn costs<const N: usize>(folder: &Path, rounds: u32, calls: [Call; N]) -> Result<[Cost; N]> {
    let mut costs = [Cost { seconds: f64::MAX, megabytes: 0.0 }; N];
    for (call, cost) in calls.iter().zip(&mut costs) {
        cost.megabytes = megabytes(folder, call)?;
    }
    for _ in 0..rounds {
        for (call, cost) in calls.iter().zip(&mut costs) {
            cost.seconds = cost.seconds.min(seconds(folder, call)?);
        }
    }
    Ok(costs)
}

/// The output is discarded, since a pipe can cost more than the work.
fn seconds(folder: &Path, call: &[OsString]) -> Result<f64> {
    let started = Instant::now();
    let status = command(folder, call).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    ensure!(status.success(), "{call:?} failed");
    Ok(started.elapsed().as_secs_f64())
}

fn megabytes(folder: &Path, call: &[OsString]) -> Result<f64> {
    let timed = [&["time", "-f", "%M"].map(OsString::from), call].concat();
    let output = command(folder, &timed)
        .stdout(Stdio::null())
        .output()
        .context("GNU time is not installed")?;
    let kibibytes: f64 = String::from_utf8(output.stderr)?
        .lines()
        .last()
        .context("time printed nothing")?
        .parse()?;
    Ok(kibibytes * 1024.0 / 1e6)
}

fn command(folder: &Path, call: &[OsString]) -> Command {
    let mut command = Command::new(&call[0]);
    command.args(&call[1..]).current_dir(folder).stdin(Stdio::null());
    command.env("HOME", folder).env("LC_ALL", "C.UTF-8").env_remove("HISTFILE");
    command
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} ms, {:.0} MB", self.seconds * 1e3, self.megabytes)
    }
}
