//! Where nushell's settings say that its history is.

use std::{fs, path::PathBuf};

use crate::spec::{Home, known};

pub(super) fn text_places(home: &Home) -> Vec<PathBuf> {
    if is_set_to(home, "sqlite") { Vec::new() } else { all_text_places(home) }
}

pub(super) fn all_text_places(home: &Home) -> Vec<PathBuf> {
    known([in_config_folder(home, "history.txt")])
}

/// Whether the last line of `config.nu` that sets the history's format plainly names this one.
pub(super) fn is_set_to(home: &Home, file_format: &str) -> bool {
    let config = in_config_folder(home, "config.nu").filter(|path| path.is_file());
    let config = config.and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
    let mut settings =
        config.lines().filter_map(|line| line.split('#').next()?.split_once("file_format"));
    settings.next_back().is_some_and(|(_, value)| {
        value.trim_start_matches([' ', ':', '=', '"', '\'']).starts_with(file_format)
    })
}

pub(super) fn in_config_folder(home: &Home, name: &str) -> Option<PathBuf> {
    let usual = match std::env::consts::OS {
        "macos" => home.join("Library/Application Support"),
        "windows" => home.path("APPDATA"),
        _ => home.join(".config"),
    };
    // nushell ignores a relative one.
    let named = home.path("XDG_CONFIG_HOME").filter(|folder| folder.is_absolute());
    Some(named.or(usual)?.join("nushell").join(name))
}
