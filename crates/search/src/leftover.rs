//! The files that are not known to be clean, and what to do about each.

use std::{
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
};

use histx_store::{Error, Format, HistoryFile, Texts};

use crate::{
    Findings,
    findings::{Content, Examined},
    scope::{Role, has_in_bytes, has_secret_in_bytes},
};

/// A file that could not be searched or cleaned. `Display` names it, and says what to do.
#[derive(Clone, Debug)]
pub struct Leftover {
    path: PathBuf,
    reason: Reason,
}

/// What is the matter with a [`Leftover`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reason {
    /// It could not be read, or changed.
    Failed(Arc<Error>),
    /// So many of its lines are in no event.
    UnreadableLines(u64),
    /// It cannot be searched.
    Compressed,
    /// It has the text, and may not be a history.
    NotSurelyHistory,
    /// It has commands to delete, in a format that is only read.
    ReadOnly(Format),
    /// It has the text in no event, in a format that is only read.
    OutsideEvents(Format),
    /// It was changed, and still has the text.
    Remains,
    /// It was changed, and another hard link keeps the old content.
    HardLink,
    /// It has a secret, and was not among the files to change.
    NotChosen,
    /// It merely has the text of a secret, and was not among the files to change.
    Mentions,
}

impl Leftover {
    pub(crate) fn new(path: &Path, reason: Reason) -> Self {
        Self { path: path.to_owned(), reason }
    }

    pub(crate) fn failed(file: &HistoryFile, error: impl Into<Error>) -> Self {
        Self::new(file.path(), Reason::Failed(Arc::new(error.into())))
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is the matter with it.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }
}

impl fmt::Display for Leftover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !matches!(&self.reason, Reason::Failed(error) if error.path().is_some()) {
            write!(f, "{}: ", self.path.display())?;
        }
        match &self.reason {
            Reason::Failed(error) => error.fmt(f),
            Reason::UnreadableLines(count) => {
                write!(f, "{count} of its lines cannot be read, so they were not searched")
            }
            Reason::Compressed => f.write_str(
                "this file is compressed, so it may have the text; remove it, or unpack it and run this again",
            ),
            Reason::NotSurelyHistory => f.write_str(
                "this file has the text of a secret, but may not be a history; edit it yourself, \
                 or name it with --file",
            ),
            Reason::ReadOnly(Format::Atuin) => f.write_str(
                "histx never changes atuin's database; type a blank, so that the line is not recorded, and then \
                 `atuin search --search-mode full-text --filter-mode global --delete TEXT`\n\
                 try that without --delete first: it ignores case, and takes each word of TEXT alone",
            ),
            Reason::ReadOnly(format) => write!(
                f,
                "histx cannot write the {format} format; remove the commands with the program that keeps it, or remove the file"
            ),
            Reason::OutsideEvents(format) if format.is_database() => f.write_str(
                "no command has the text, but the database keeps the bytes of deleted rows; \
                 to clear them, run sqlite3 on it with 'VACUUM; PRAGMA wal_checkpoint(TRUNCATE)'",
            ),
            Reason::OutsideEvents(_) => f.write_str(
                "this file has the text outside its events, as in a deleted command, saved output or \
                 the saved environment, and histx cannot write its format; edit or remove it yourself",
            ),
            Reason::Remains => f.write_str(
                "the file still has the text: it may span several events or be part of a time stamp, \
                 or a running shell may have written it; close the shells that use the file, and run this again",
            ),
            Reason::HardLink => f.write_str(
                "another hard link to this file still has the text; run this again with --file and that name",
            ),
            Reason::Mentions => f.write_str("this file has the same text"),
            Reason::NotChosen => f.write_str("this file has a secret too"),
        }
    }
}

/// What a search of the `findings` cannot show as events.
pub(crate) fn outside_events(findings: &Findings<'_>) -> Vec<Leftover> {
    let texts = findings.selected_secrets().collect();
    let check = |examined: &Examined<'_>| match examined.content() {
        Some(content) => in_other_texts(findings, examined, &texts)
            .or_else(|| in_bytes(findings, examined).filter(|_| content.selected.is_empty()))
            .or_else(|| unreadable(findings, examined, content)),
        None => in_untouched(findings, examined, &texts),
    };
    findings.files.iter().filter_map(check).collect()
}

/// What is left in a file that cannot be changed.
pub(crate) fn in_untouched(
    findings: &Findings<'_>,
    examined: &Examined<'_>,
    texts: &Texts,
) -> Option<Leftover> {
    let (file, role) = (&examined.source.file, examined.source.role);
    let left = |reason| Some(Leftover::new(file.path(), reason));
    let content = match &examined.content {
        // The cleaning of its original removed this temporary file.
        _ if role != Role::Chosen && !file.path().exists() => return None,
        _ if role == Role::Compressed => return left(Reason::Compressed),
        Some(Err(error)) => return left(Reason::Failed(Arc::clone(error))),
        Some(Ok(content)) => Some(content),
        None => None,
    };
    let format = content.filter(|_| role.is_history()).map(|content| content.format);
    // What a filter leaves may keep the secret.
    let checks_text = format.is_none() || !findings.selection.filters.are_set();
    let has_event = |content: &Content| {
        !content.selected.is_empty() || (checks_text && has_in_events(file, texts).unwrap_or(true))
    };
    if content.is_some_and(has_event) {
        return left(format.map_or(Reason::NotSurelyHistory, Reason::ReadOnly));
    }
    match checks_text.then(|| has_in_bytes(file, texts))? {
        Ok(true) => left(format.map_or(Reason::NotSurelyHistory, Reason::OutsideEvents)),
        Ok(false) => {
            in_other_texts(findings, examined, texts).or_else(|| in_bytes(findings, examined))
        }
        Err(error) => Some(Leftover::failed(file, error)),
    }
}

/// The finder has not seen such lines. A known text would be found in their bytes.
pub(crate) fn unreadable(
    findings: &Findings<'_>,
    Examined { source, .. }: &Examined<'_>,
    content: &Content,
) -> Option<Leftover> {
    let matters = findings.selection.finds_secrets && source.role.is_history();
    (matters && content.unreadable_lines > 0).then(|| {
        Leftover::new(source.file.path(), Reason::UnreadableLines(content.unreadable_lines))
    })
}

/// What the finder finds where no event shows it: in a database's deleted rows, or in other records.
pub(crate) fn in_bytes(findings: &Findings<'_>, examined: &Examined<'_>) -> Option<Leftover> {
    let (file, selection) = (&examined.source.file, findings.selection);
    let reason = match examined.content() {
        _ if !selection.finds_secrets => return None,
        None if examined.source.role == Role::Data => Reason::NotSurelyHistory,
        Some(it) if it.format.is_database() && !selection.filters.are_set() => {
            Reason::OutsideEvents(it.format)
        }
        _ => return None,
    };
    match has_secret_in_bytes(file) {
        Ok(has_any) => has_any.then(|| Leftover::new(file.path(), reason)),
        Err(error) => Some(Leftover::failed(file, error)),
    }
}

fn in_other_texts(
    findings: &Findings<'_>,
    examined: &Examined<'_>,
    texts: &Texts,
) -> Option<Leftover> {
    let (file, content) = (&examined.source.file, examined.content()?);
    let has_secret = |text: &Vec<u8>| {
        texts.are_in(text)
            || (findings.selection.finds_secrets && !histx_secrets::find(text).is_empty())
    };
    (content.other_texts.iter().any(has_secret))
        .then(|| Leftover::new(file.path(), Reason::OutsideEvents(content.format)))
}

/// A format may spell a text otherwise than its bytes.
pub(crate) fn has_in_events(file: &HistoryFile, texts: &Texts) -> Result<bool, Error> {
    let mut has_any = false;
    if !texts.is_empty() {
        file.quiet().open()?.for_each(|event| {
            has_any = has_any || texts.are_in(event.command()) || texts.scrub(&event).is_some();
            Ok::<_, Error>(())
        })?;
    }
    Ok(has_any)
}
