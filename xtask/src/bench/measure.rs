//! The time and the memory of one command.

use std::{
    ffi::OsStr,
    fmt, io,
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};

/// A quick command is run until this much time has gone, and a slow one three times.
const ENOUGH: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub struct Cost {
    /// The best of the runs.
    pub seconds: f64,
    pub megabytes: f64,
}

/// Its output goes into a pipe that we empty.
pub fn cost(folder: &Path, program: impl AsRef<OsStr>, args: &[&str]) -> Result<Cost> {
    let command = |program: &OsStr| {
        let mut command = Command::new(program);
        command
            .current_dir(folder)
            .env("HOME", folder)
            .env("LC_ALL", "C.UTF-8")
            .env_remove("HISTFILE")
            .stdin(Stdio::null());
        command
    };
    let (began, mut runs, mut best) = (Instant::now(), 0, Duration::MAX);
    while runs < 3 || began.elapsed() < ENOUGH {
        let started = Instant::now();
        let mut child = command(program.as_ref())
            .args(args)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        io::copy(
            &mut io::BufReader::with_capacity(1 << 16, child.stdout.take().context("no stdout")?),
            &mut io::sink(),
        )?;
        ensure!(child.wait()?.success(), "{} {args:?} failed", program.as_ref().display());
        (runs, best) = (runs + 1, best.min(started.elapsed()));
    }
    let timed = command("time".as_ref())
        .args(["-f", "%M"])
        .arg(program)
        .args(args)
        .stdout(Stdio::null())
        .output()
        .context("GNU time is not installed")?;
    let kibibytes: f64 =
        String::from_utf8(timed.stderr)?.lines().last().context("time printed nothing")?.parse()?;
    Ok(Cost { seconds: best.as_secs_f64(), megabytes: kibibytes * 1024.0 / 1e6 })
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} ms, {:.0} MB", self.seconds * 1e3, self.megabytes)
    }
}
