//! The files that variables with `HIST` in their names point to.

use std::{
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
};

use histx_store::Home;

/// zsh and bash seldom export `HISTFILE`, so it shows only here.
const STARTUP_FILES: [&str; 5] = [".zshenv", ".zshrc", ".bashrc", ".bash_profile", ".profile"];
const HOME_FOLDER: [&str; 3] = ["~", "$HOME", "${HOME}"];

pub(super) fn by_variables(home: &Home, working_folder: &Path) -> Vec<PathBuf> {
    let scripts = startup_scripts(home);
    let assigned = scripts.split([' ', '\t', '\n', ';']).filter_map(|word| word.split_once('='));
    let assigned = assigned.map(|(name, value)| (OsStr::new(name), OsStr::new(value)));
    let variables = home.variables().chain(assigned);
    let values = variables.filter(|(name, _)| name.to_string_lossy().contains("HIST"));
    let paths = values.filter_map(|(_, value)| {
        match HOME_FOLDER.iter().find_map(|start| Path::new(value).strip_prefix(start).ok()) {
            Some(rest) => Some(home.folder()?.join(rest)),
            None => Some(working_folder.join(value)),
        }
    });
    // A descriptor, such as the one on which our hook passes unsaved commands, is no stored file.
    paths.filter(|path| path.is_file() && !path.starts_with("/dev/fd")).collect()
}

/// End to end, without their quotes.
fn startup_scripts(home: &Home) -> String {
    let of_zsh = home.variables().find(|(name, _)| *name == "ZDOTDIR").map(|(_, it)| it.into());
    let folders = home.folder().into_iter().chain(of_zsh);
    let files = folders.flat_map(|folder| STARTUP_FILES.map(|name| folder.join(name)));
    let scripts: Vec<_> = files.filter(|file| file.is_file()).flat_map(fs::read).collect();
    String::from_utf8_lossy(&scripts.join(&b'\n')).replace(['"', '\''], "")
}
