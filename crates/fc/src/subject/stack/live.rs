//! How a list of a stack keeps up with its file. `live_without_files.rs` has the same items.

use std::path::PathBuf;

pub use histx_store::LiveHistory;
use histx_store::{HistoryFile, List, Saving};

use crate::{Error, Flag, Options, subject::interface::Remarks};

/// The stack's first file. Every other is treated as this one is.
pub type Model = HistoryFile;

pub fn model(options: &Options) -> Model {
    HistoryFile::new("", options.format())
}

/// Puts in force what the options say of the file.
pub fn configure(live: &mut LiveHistory, options: &Options, model: &Model) -> Result<(), Error> {
    *live = std::mem::take(live)
        .with_saving(options.saving())
        .with_file_size(options.file_size())
        .with_literal_saving(options.is_on(Flag::HistLit));
    let file = options.path().map(|path| match path == model.path() {
        true => options.configure(model.clone()),
        false => options.configure(model.sibling(path)),
    });
    Ok(live.set_file(file)?)
}

/// A file that a builtin names.
pub fn file_at(path: PathBuf, live: &LiveHistory, options: &Options, model: &Model) -> HistoryFile {
    match live.file() {
        Some(own) => own.sibling(path),
        None => options.configure(model.sibling(path)),
    }
}

/// The list that `fc -p` starts in the place of `old`.
pub fn pushed(
    old: &LiveHistory,
    list: List,
    path: Option<PathBuf>,
    options: &Options,
    model: &Model,
) -> Result<LiveHistory, Error> {
    let file_size = options.file_size().or(old.file_size().filter(|_| path.is_some()));
    let saving = match (old.saving(), options.saving()) {
        (Saving::Never, new) | (_, new @ Saving::Never) => new,
        (old, _) => old,
    };
    let live = match path {
        Some(path) => LiveHistory::load(list, file_at(path, old, options, model))?,
        None => LiveHistory::new(list),
    };
    Ok(live.with_saving(saving).with_file_size(file_size))
}

/// Takes in what other shells have written, under `SHARE_HISTORY`.
pub fn read_shared(live: &mut LiveHistory) -> Result<(), Error> {
    if live.saving() == Saving::Share { Ok(live.refresh()?) } else { Ok(()) }
}

/// Writes what is due by the end of a command.
pub fn write_due(live: &mut LiveHistory) -> Result<(), Error> {
    if live.saving() == Saving::AfterCommand {
        live.append_unsaved()?;
    }
    Ok(live.save_if_incremental()?)
}

pub fn save(live: &mut LiveHistory) -> Result<Remarks, Error> {
    Ok(live.save()?.into())
}
