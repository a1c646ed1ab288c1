//! PowerShell's PSReadLine: one command a line, where a backtick at the end continues it.

use std::path::PathBuf;

use crate::{
    error::Error,
    event::Event,
    scan::joined_at,
    spec::{Contents, Definition, Home, Storage, WholeFormat, known},
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| {
        file.name.contains("host_history")
            || ["psreadline", "powershell", "pwsh"].iter().any(|shell| file.is_history_of(shell))
    },
    places,
    startup_files: &["profile.ps1", "microsoft.powershell_profile.ps1"],
    ..Definition::new(
        "powershell",
        Storage::Whole(WholeFormat { is_binary: false, recognises: |_| false, events }),
    )
};

fn places(home: &Home) -> Vec<PathBuf> {
    let on_windows = home.path("APPDATA").map(|folder| folder.join("Microsoft/Windows/PowerShell"));
    let folders = known([on_windows, home.data("powershell")]);
    folders.iter().map(|folder| folder.join("PSReadLine/ConsoleHost_history.txt")).collect()
}

fn events(text: &[u8]) -> Result<Contents, Error> {
    Ok(joined_at(b'`', text).map(|command| Event::read(command, None)).collect::<Vec<_>>().into())
}
