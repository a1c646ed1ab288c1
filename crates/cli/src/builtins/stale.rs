//! Asking before a command is rerun from a file that does not end with the calling shell's own.

use std::{
    borrow::Cow,
    fs,
    io::{self, IsTerminal, Write},
    os::unix::process::parent_id,
    path::Path,
    process::Command,
    time::{Duration, SystemTime},
};

use histx_expand::Dialect;
use histx_store::{History, Reader};

use crate::{
    failure::{Failure, warn},
    hooked, own_call,
    terminal::escape_controls,
};

/// As it starts, bash trims a long file by making a new one.
const START_UP: Duration = Duration::from_secs(1);
/// The unit of times in `/proc`, on every architecture in use.
const TICKS_PER_SECOND: f64 = 100.0;

/// What to tell the user before asking. `None` if nobody can be asked, or the file has been written
/// since the shell started.
pub fn warning(file: &Path, dialect: Dialect) -> Option<String> {
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return None;
    }
    let metadata = fs::metadata(file).ok().filter(fs::Metadata::is_file)?;
    let written = metadata.modified().ok()?;
    let is_current =
        shell_age().and_then(|age| SystemTime::now().checked_sub(age)).is_some_and(|start| {
            let is_new_file = metadata.created().is_ok_and(|created| created >= start);
            written >= if is_new_file { start + START_UP } else { start }
        });
    let advice = match dialect {
        _ if hooked::caller().is_some() => "",
        Dialect::Bash => {
            "\ntype `history -a; histx r`, or put eval \"$(histx init bash)\" in ~/.bashrc"
        }
        Dialect::Zsh => "\ntype `fc -AI; histx r`, or put eval \"$(histx init zsh)\" in ~/.zshrc",
        _ => "",
    };
    (!is_current).then(|| {
        format!(
            "this shell has not written {} since it started, so its own commands are not there{advice}",
            file.display()
        )
    })
}

/// The same for a hooked shell, which tells its `previous` command.
pub fn warning_after(previous: &[u8], file: &Reader) -> Result<Option<String>, Failure> {
    let newest = file.recent(1)?;
    let mut back = 1;
    // After a call of `histx r`, the file has the command that it ran.
    while own_call::is_rerun(previous) && newest.is_some() && file.recent(back)? == newest {
        back += 1;
    }
    let is_previous =
        |event: Option<_>| event.is_some_and(|it: Cow<'_, [u8]>| it.trim_ascii() == previous);
    let is_current = is_previous(file.recent(back)?) || is_previous(newest);
    Ok((!is_current).then(|| {
        "the file does not end with this shell's last command; another terminal may have added to it".into()
    }))
}

pub fn ask(warning: &str, command: &[u8]) -> io::Result<bool> {
    warn(warning);
    if !io::stdin().is_terminal() {
        return Ok(false);
    }
    for line in escape_controls(command).lines() {
        writeln!(io::stderr(), "    {line}")?;
    }
    write!(io::stderr(), "Go on with this command? [y/N] ")?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(&answer.trim().to_lowercase()[..], "y" | "yes"))
}

fn shell_age() -> Option<Duration> {
    Duration::try_from_secs_f64(age_from_proc().or_else(age_from_ps)?).ok()
}

fn age_from_proc() -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{}/stat", parent_id())).ok()?;
    // The program's name, in brackets, may hold blanks. The start is the 20th field after it.
    let start: f64 = status.rsplit_once(')')?.1.split_whitespace().nth(19)?.parse().ok()?;
    let uptime: f64 = fs::read_to_string("/proc/uptime").ok()?.split(' ').next()?.parse().ok()?;
    Some(uptime - start / TICKS_PER_SECOND)
}

/// `ps` prints `[[days-]hours:]minutes:seconds`.
fn age_from_ps() -> Option<f64> {
    let ps = Command::new("ps").args(["-o", "etime=", "-p", &parent_id().to_string()]).output();
    let age = String::from_utf8(ps.ok()?.stdout).ok()?;
    let parts = age.trim().rsplit(['-', ':']).zip([1.0, 60.0, 3600.0, 86400.0]);
    parts.map(|(part, seconds)| Some(part.parse::<f64>().ok()? * seconds)).sum()
}
