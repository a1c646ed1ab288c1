//! The time and the memory of one command.

use std::{
    ffi::OsString,
    fmt,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};

use super::setting::Bench;

/// A program and its arguments.
pub type Call = Vec<OsString>;

#[derive(Clone, Copy)]
pub struct Cost {
    /// The best of the runs.
    pub seconds: f64,
    pub megabytes: f64,
    /// The seconds and megabytes of the same call to an earlier histx.
    pub earlier: Option<(f64, f64)>,
}

impl Bench {
    /// Runs the calls in turn, so that a change in the machine's speed hits them all alike.
    pub fn costs<const N: usize>(&self, rounds: u32, calls: [Call; N]) -> Result<[Cost; N]> {
        let mut costs = [Cost { seconds: f64::MAX, megabytes: 0.0, earlier: None }; N];
        let earlier_calls = calls.each_ref().map(|call| self.with_earlier_histx(call));
        for ((call, earlier), cost) in calls.iter().zip(&earlier_calls).zip(&mut costs) {
            cost.megabytes = megabytes(self.folder(), call)?;
            let earlier =
                earlier.as_ref().map(|call| megabytes(self.folder(), call)).transpose()?;
            cost.earlier = earlier.map(|megabytes| (f64::MAX, megabytes));
        }
        for _ in 0..rounds {
            for ((call, earlier), cost) in calls.iter().zip(&earlier_calls).zip(&mut costs) {
                cost.seconds = cost.seconds.min(seconds(self.folder(), call)?);
                if let Some((call, (best, _))) = earlier.as_ref().zip(cost.earlier.as_mut()) {
                    *best = best.min(seconds(self.folder(), call)?);
                }
            }
        }
        Ok(costs)
    }

    /// `None` unless `call` runs histx, and an earlier one can do the same within a few seconds.
    fn with_earlier_histx(&self, call: &Call) -> Option<Call> {
        let mut call = call.clone();
        *call.iter_mut().find(|word| **word == self.histx)? = self.earlier.clone()?.into();
        let trial = [&["timeout", "10"].map(OsString::from), &call[..]].concat();
        seconds(self.folder(), &trial).is_ok().then_some(call)
    }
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
    command.env("HOME", folder).env("LC_ALL", "C.UTF-8");
    for elsewhere in ["HISTFILE", "ZDOTDIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        command.env_remove(elsewhere);
    }
    command
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} ms, {:.0} MB", self.seconds * 1e3, self.megabytes)?;
        let Some((seconds, megabytes)) = self.earlier else { return Ok(()) };
        write!(f, " ({:.2}x the earlier time; it took {megabytes:.0} MB)", self.seconds / seconds)
    }
}
