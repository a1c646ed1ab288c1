//! The selectors and filters that `search`, `stats` and `delete` share.

use std::{
    ffi::OsString,
    os::unix::ffi::OsStrExt,
    path::{self, Path, PathBuf},
};

use histx_modifiers::Pattern;
use histx_search::Selection;

use super::{moment::Moment, secret};
use crate::{
    failure::{Failure, warn},
    settings::Settings,
};

const SELECTORS: &str = "Selectors (a command must match at least one)";
const FILTERS: &str = "Filters (a command must pass all)";

#[derive(Debug, clap::Args)]
pub struct Selectors {
    /// Commands that contain exactly this text; - reads it from stdin, without showing it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = SELECTORS)]
    pub contains: Vec<OsString>,
    /// Commands that match this shell pattern as a whole, as with fc -m
    #[arg(long = "match", value_name = "PATTERN", allow_hyphen_values = true, help_heading = SELECTORS)]
    patterns: Vec<OsString>,
    /// Commands that this regular expression matches
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, help_heading = SELECTORS)]
    regex: Vec<String>,
    /// Commands with a token or a password in them
    #[arg(long, help_heading = SELECTORS)]
    pub secrets: bool,
    /// In each file, all but the newest copy of each command
    #[arg(long, help_heading = SELECTORS)]
    duplicates: bool,
    /// From this local time on: 2024, 2024-05, 2024-05-02, '2024-05-02 09:41', or 3d for three days ago
    #[arg(long, value_name = "WHEN", value_parser = Moment::first_of, help_heading = FILTERS)]
    since: Option<Moment>,
    /// Up to this local time; a year, a month or a date counts whole
    #[arg(long, value_name = "WHEN", value_parser = Moment::last_of, help_heading = FILTERS)]
    until: Option<Moment>,
    /// Commands that ran in this folder or below it
    #[arg(long, value_name = "DIR", help_heading = FILTERS)]
    cwd: Option<PathBuf>,
    /// Commands whose exit status was not 0
    #[arg(long, help_heading = FILTERS)]
    failed: bool,
}

impl Selectors {
    pub fn reads_stdin(&self) -> bool {
        self.contains.iter().any(|text| text == "-")
    }

    /// An age such as `6m` is easy to misread.
    pub fn tell_moments(&self) {
        self.since.iter().for_each(|since| warn(format!("--since {since}")));
        self.until.iter().for_each(|until| warn(format!("--until {until}")));
    }

    pub fn selection(self, settings: &Settings) -> Result<Selection<'static>, Failure> {
        let mut selection = Selection::default();
        for pattern in self.patterns {
            let pattern =
                Pattern::new(not_empty(pattern.as_bytes(), "--match")?, settings.syntax()?)
                    .map_err(Failure::usage)?;
            selection = selection.matching(move |command| pattern.is_match(command) == Ok(true));
        }
        for regex in self.regex {
            not_empty(regex.as_bytes(), "--regex")?;
            selection = selection.regex(&regex).map_err(Failure::usage)?;
        }
        for text in self.contains {
            selection = match text == "-" {
                true => selection.containing_unseen(not_empty(&secret::read()?, "--contains")?),
                false => selection.containing(not_empty(text.as_bytes(), "--contains")?),
            };
        }
        if self.secrets {
            selection = selection.secrets();
        }
        if self.duplicates {
            selection = selection.duplicates();
        }
        if let Some(since) = self.since {
            selection = selection.since(since.seconds());
        }
        if let Some(until) = self.until {
            selection = selection.until(until.seconds());
        }
        if let Some(folder) = self.cwd {
            selection = selection.in_folder(names_of(&folder)?);
        }
        Ok(if self.failed { selection.failed() } else { selection })
    }
}

/// A shell records the path as it was typed, which may have a symlink in it.
fn names_of(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let real = folder.canonicalize().ok();
    let typed = std::env::var_os("PWD").map(|here| Path::new(&here).join(folder));
    let typed = typed.filter(|typed| typed.is_absolute() && typed.canonicalize().ok() == real);
    Ok([Some(path::absolute(folder)?), typed, real].into_iter().flatten().collect())
}

pub fn not_empty<'a>(text: &'a [u8], flag: &str) -> Result<&'a [u8], Failure> {
    match text {
        [] => Err(Failure::usage(format!("{flag} needs a text, and this one is empty"))),
        _ => Ok(text),
    }
}
