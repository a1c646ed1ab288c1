//! PowerShell's PSReadLine: one command a line, where a backtick at the end continues it.

use std::path::PathBuf;

use super::plain::Plain;
use crate::spec::{Definition, Environment, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| {
        file.name.contains("host_history")
            || ["psreadline", "powershell", "pwsh"].iter().any(|shell| file.is_history_of(shell))
    },
    own_names: &["ConsoleHost_history.txt"],
    places: |home| folders(home).map(|folder| folder.join("ConsoleHost_history.txt")).collect(),
    // Each program that hosts PowerShell, such as an editor, has a file of its own.
    other_places: |home| {
        folders(home).flat_map(|folder| home.files_in(&folder, "_history.txt")).collect()
    },
    startup_files: &["profile.ps1", "microsoft.powershell_profile.ps1"],
    ..Definition::new("powershell", Storage::Lines(&Plain::NewlineAfter(b'`')))
};

fn folders(home: &dyn Environment) -> impl Iterator<Item = PathBuf> {
    let on_windows = home.path("APPDATA").map(|folder| folder.join("Microsoft/Windows/PowerShell"));
    known([on_windows, home.data("powershell")]).into_iter().map(|folder| folder.join("PSReadLine"))
}
