//! `check` and `repair`.

use std::{
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::Path,
};

use histx_store::{Damage, Notice};

use crate::{
    failure::{Failure, warn},
    notices::tell,
    progress,
    settings::Settings,
    signals, terminal,
};

pub fn check(settings: &Settings) -> Result<(), Failure> {
    let reader = settings.open()?;
    if settings.absence().is_some() {
        return Ok(());
    }
    progress::start("checking");
    let (damage, is_ambiguous) = (reader.check()?, reader.is_ambiguous()?);
    if is_ambiguous {
        tell(Notice::FormatAssumed(reader.path(), reader.format()));
    }
    list_damage(reader.path(), &damage)?;
    if damage.is_empty() {
        return Ok(());
    }
    let format = reader.format();
    Err(Failure::failed(match is_ambiguous {
        true => format!(
            "if this is a {format} file, it is damaged; `histx --format {format} repair` fixes it"
        ),
        false => {
            format!("this {format} file is damaged; `histx repair` fixes it and keeps a backup")
        }
    }))
}

pub fn repair(settings: &Settings) -> Result<(), Failure> {
    let (file, reader) = (settings.history_file()?, settings.open()?);
    if settings.absence().is_some() {
        return Ok(());
    }
    progress::start("repairing");
    if reader.is_ambiguous()? {
        if reader.check()?.is_empty() {
            return check(settings);
        }
        return Err(Failure::failed(format!(
            "{}: histx cannot tell its format, and a repair for the wrong one would harm it; \
             name the format, as in --format {}",
            file.path().display(),
            reader.format()
        )));
    }
    signals::defer()?;
    let (damage, rewritten) = file.repair()?;
    warn(rewritten.losses());
    Ok(list_damage(file.path(), &damage)?)
}

fn list_damage(path: &Path, damage: &[Damage]) -> io::Result<()> {
    progress::stop();
    let (mut out, path) =
        (io::stdout().lock(), terminal::escape_controls(path.as_os_str().as_bytes()));
    if damage.is_empty() {
        return writeln!(out, "{path}: no damage");
    }
    damage.iter().try_for_each(|damage| writeln!(out, "{path}: {damage}"))
}
