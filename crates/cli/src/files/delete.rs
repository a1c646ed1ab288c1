//! `delete`.

use std::{
    ffi::OsString,
    io::{self, Write},
    os::unix::ffi::{OsStrExt, OsStringExt},
};

use histx_modifiers::Pattern;
use histx_store::{Deleted, Deletion};

use super::secret;
use crate::{
    failure::{Failure, warn},
    settings::Settings,
    signals,
    terminal::Guarded,
};

#[derive(Debug, clap::Args)]
pub struct Selectors {
    /// The commands that contain this text, with no backup; - reads it from stdin
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    contains: Vec<OsString>,
    /// The commands that match this pattern as a whole, as with fc -m
    #[arg(long = "match", value_name = "PATTERN", allow_hyphen_values = true)]
    patterns: Vec<OsString>,
    /// All but the newest of each command
    #[arg(long)]
    duplicates: bool,
    /// Keep the commands that --contains finds, with *** for the text
    #[arg(long, requires = "contains")]
    mask: bool,
}

impl Selectors {
    fn deletion(self, settings: &Settings) -> Result<Deletion<'static>, Failure> {
        if self.contains.is_empty() && self.patterns.is_empty() && !self.duplicates {
            return Err(Failure::usage("say what to delete: --contains, --match or --duplicates"));
        }
        let mut deletion = Deletion::default();
        for pattern in self.patterns {
            let pattern =
                Pattern::new(not_empty(pattern.as_bytes(), "--match")?, settings.syntax()?)
                    .map_err(Failure::usage)?;
            deletion = deletion.matching(move |command| pattern.is_match(command) == Ok(true));
        }
        for text in self.contains {
            let text = if text == "-" { secret::read()? } else { text.into_vec() };
            deletion = deletion.containing(not_empty(&text, "--contains")?);
        }
        if self.duplicates {
            deletion = deletion.duplicates();
        }
        Ok(if self.mask { deletion.masking() } else { deletion })
    }
}

fn not_empty<'a>(text: &'a [u8], flag: &str) -> Result<&'a [u8], Failure> {
    match text {
        [] => Err(Failure::usage(format!("the text of {flag} is empty; nothing was changed"))),
        _ => Ok(text),
    }
}

pub fn delete(settings: &Settings, selectors: Selectors) -> Result<(), Failure> {
    let has_secret = !selectors.contains.is_empty();
    let (deletion, file) = (selectors.deletion(settings)?, settings.history_file()?);
    if let Some(absence) = settings.absence() {
        return Err(Failure::failed(absence));
    }
    signals::defer()?;
    let deleted = file.delete(&deletion)?;
    let (removed, masked) = (deleted.removed().len(), deleted.masked().len());
    warn(deleted.rewritten().losses());
    warn(format!(
        "{} {removed} event{}{}",
        if settings.dry_run { "would remove" } else { "removed" },
        if removed == 1 { "" } else { "s" },
        match masked {
            0 => String::new(),
            _ if settings.dry_run => format!(", and mask the text in {masked}"),
            _ => format!(", and masked the text in {masked}"),
        }
    ));
    for copy in deleted.copies() {
        warn(format!("{} still has the text", copy.display()));
    }
    if settings.dry_run {
        return Ok(list(&deleted)?);
    }
    if let Some(forgetting) = deleted.forgetting().filter(|_| has_secret) {
        warn(format!(
            "a running shell may write the text back from memory; in each, type: {forgetting}"
        ));
    }
    if deleted.remains() {
        return Err(Failure::failed(format!(
            "{}: the text is in no event now, but its bytes are still in the file: across several events, \
             in a time stamp, or in a database that another program has open\n\
             for a database, close that program and run this again",
            file.path().display()
        )));
    }
    Ok(())
}

fn list(deleted: &Deleted) -> io::Result<()> {
    let mut events: Vec<_> = deleted.removed().iter().chain(deleted.masked()).collect();
    events.sort_by_key(|(number, _)| number);
    let mut out = Guarded::stdout();
    for (number, event) in events {
        out.write_line(&[format!("{number:5}  ").as_bytes(), event.command()].concat())?;
    }
    out.flush()
}
