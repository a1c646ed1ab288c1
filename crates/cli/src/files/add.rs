//! `add`.

use std::{fs::DirBuilder, os::unix::fs::DirBuilderExt};

use histx_store::Event;

use crate::{
    failure::{Failure, warn},
    settings::Settings,
    signals,
};

pub fn add(settings: &Settings, command: &[u8]) -> Result<(), Failure> {
    if command.trim_ascii().is_empty() {
        return Err(Failure::usage("the command is empty, so nothing was added"));
    }
    let file = settings.history_file()?;
    if let (None, Some(folder), false) = (&settings.file, file.path().parent(), settings.dry_run) {
        DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    }
    signals::defer()?;
    settings.options.add_to(&file, &Event::now(command))?.into_iter().for_each(warn);
    if settings.dry_run {
        warn(format!("{}: this is a dry run, so nothing was added", file.path().display()));
    }
    Ok(())
}
