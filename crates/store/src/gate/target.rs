//! What the file of a plan is, and whether it may be changed at all.

use std::{borrow::Cow, fs, ops::ControlFlow, path::absolute};

use histx_formats::{
    Hints,
    detect::format_named,
    scan::Lines,
    spec::{BlockEnd, Evidence, LineFormat, Storage},
    text::{Source, Text, samples},
};

use super::{
    foreign::{refuse_by_content, refuse_startup_file},
    plan::{Change, RewriteRules},
};
use crate::{
    Basis, DamageKind, Error, ErrorKind, Format, HistoryFile, Reader, error::Cause, os, path::names,
};

pub(super) struct Target<'a> {
    /// As it is to be read for the change.
    pub file: Cow<'a, HistoryFile>,
    pub kind: Kind,
}

pub(super) enum Kind {
    /// `/dev/null`, which takes everything.
    Nothing,
    Lines(&'static dyn LineFormat),
    #[cfg(feature = "sqlite")]
    Database(Format),
}

impl<'a> Target<'a> {
    pub fn of(file: &'a HistoryFile, change: &Change<'_>) -> Result<Self, Error> {
        os::check_changes_are_possible()?;
        if file.streamed.is_some() || !(file.unsaved.is_empty() || file.is_dry_run) {
            return Err(Cause::Stream.into());
        }
        let (given, mut file) = (file, Cow::Borrowed(file));
        let has_content = match fs::metadata(&file.path) {
            Ok(it) if os::is_null_device(&it) => return Ok(Self { file, kind: Kind::Nothing }),
            Ok(it) if it.is_dir() => {
                return Err(histx_formats::Error::NotHistory("a directory").into());
            }
            Ok(it) if !it.is_file() => {
                return Err(histx_formats::Error::NotHistory("a device or a pipe").into());
            }
            found => found.is_ok_and(|it| it.len() > 0),
        };
        refuse_startup_file(&file.path)?;
        let how = if let Change::Rewrite(how, _) = change { *how } else { RewriteRules::USUAL };
        if let Some(format) = how.format.filter(|_| how.is_new) {
            if has_content {
                return Err(Cause::WouldOverwrite.into());
            }
            file = Cow::Owned(file.into_owned().with_format(format));
        }
        let old = look_at(&file)?;
        let mut format = old.format();
        if let Some(text) = old.text().filter(|_| has_content) {
            refuse_other_format(&file)?;
            refuse_by_content(&file, text)?;
            if is_not_zshs_after_all(text)? {
                format = Format::PLAIN;
                file.to_mut().hints.format = format;
            }
        }
        if (how.format.is_some() || old.basis == Basis::Given) && old.database().is_none() {
            let awaited = if has_content { None } else { awaited_format(given) };
            refuse_for_shell(&file, how.format.unwrap_or(format), has_content, awaited)?;
        }
        let kind = match format.definition().storage {
            Storage::Lines(lines) => Kind::Lines(lines),
            #[cfg(feature = "sqlite")]
            Storage::Database(schema) if schema.creation.is_some() => Kind::Database(format),
            #[cfg(not(feature = "sqlite"))]
            Storage::Database(schema) if schema.creation.is_some() => {
                return Err(crate::database::refusal());
            }
            _ => return Err(histx_formats::Error::ReadOnly(format.name()).into()),
        };
        Ok(Self { file, kind })
    }
}

impl HistoryFile {
    /// Whether a change would refuse this file as plainly no history. `content` is the file, opened.
    pub fn is_something_else(&self, content: &Reader) -> bool {
        refuse_startup_file(&self.path).is_err()
            || content.text().is_some_and(|text| refuse_by_content(self, text).is_err())
    }
}

fn look_at(file: &HistoryFile) -> Result<Reader, Error> {
    match file.open_or_empty() {
        // A shell is rewriting it. It is read again under the lock.
        Err(error) if error.kind() == ErrorKind::Changed => file.reader(Source::default()),
        reader => reader,
    }
}

/// The file as it is taken when nobody names its format.
fn undirected(file: &HistoryFile) -> Result<Reader, Error> {
    let hints = Hints { is_certain: false, ..file.hints };
    look_at(&HistoryFile { hints, listener: None, ..file.clone() })
}

/// Fails if the format that the caller named is certainly not that of the content.
pub(crate) fn refuse_other_format(file: &HistoryFile) -> Result<(), Error> {
    let Hints { format: given, is_certain: true, comment, .. } = file.hints else { return Ok(()) };
    let found = match undirected(file) {
        Ok(found) if found.basis == Basis::Content && !found.format().is_kind_of(given) => found,
        Err(error) if !error.is_about_bytes() => return Err(error),
        _ => return Ok(()),
    };
    if let Some(text) = found.text() {
        let samples = file.naming(|| Ok(samples(&text.source)?))?;
        let lines = || Lines::new(&samples.head).chain(Lines::new(&samples.tail));
        let has_header = |of: &dyn LineFormat| {
            lines().any(|line| of.header(line, comment).is_some_and(|it| it.is_unmistakable))
        };
        let is_certain = has_header(text.layout.lines)
            || text.layout.lines.spelling(&samples.head) == Evidence::Certain;
        if !is_certain || given.lines().is_some_and(has_header) {
            return Ok(());
        }
    }
    let cause = Cause::NotInFormat { given: given.name(), found: found.format().name() };
    Err(Error::from(cause).about(&file.path))
}

/// zsh never leaves UTF-8 as such a file has it, so zsh's escapes must not be written into it.
fn is_not_zshs_after_all(text: &Text) -> Result<bool, Error> {
    if text.basis != Basis::Guess {
        return Ok(false);
    }
    let (samples, layout) = (samples(&text.source)?, text.layout);
    Ok([samples.head, samples.tail].iter().any(|sample| {
        let found =
            layout.lines.records(
                sample,
                layout.style,
                BlockEnd::Open,
                &mut |_, record| match record.flaw {
                    Some(DamageKind::NotMetafied) => ControlFlow::Break(()),
                    _ => ControlFlow::Continue(()),
                },
            );
        found.is_break()
    }))
}

/// Fails if this is a shell's own file, and would be given a format that the shell cannot read.
/// `awaited` is the format that the user's shell expects here, if the file is still empty.
fn refuse_for_shell(
    file: &HistoryFile,
    asked: Format,
    has_content: bool,
    awaited: Option<Format>,
) -> Result<(), Error> {
    let now = has_content.then(|| undirected(file).ok()).flatten();
    // Some people have two shells share one file.
    if now.as_ref().is_some_and(|now| now.basis == Basis::Content && now.format() == asked) {
        return Ok(());
    }
    let paths = [file.path.clone(), file.real_path()];
    let has_its_name = |format: &Format| {
        format.definition().own_names.iter().any(|name| paths.iter().any(|it| it.ends_with(name)))
    };
    let awaited = awaited.filter(|&own| !asked.is_kind_of(own));
    let shown = now.filter(|now| now.basis != Basis::Guess).map(|now| now.format());
    let owner = Format::READABLE.iter().copied().find(has_its_name);
    match owner.or(shown.filter(|&format| is_in_place_of(file, format))).or(awaited) {
        Some(own) if own != asked => {
            Err(Cause::NotForShell { own: own.name(), asked: asked.name() }.into())
        }
        _ => Ok(()),
    }
}

/// Whether the shell that has this format keeps a history here.
fn is_in_place_of(file: &HistoryFile, format: Format) -> bool {
    let is_a_shells = !format.definition().startup_files.is_empty();
    file.home.as_ref().filter(|_| is_a_shells).is_some_and(|home| {
        let default = home.default_file(format).map(|it| it.path().to_owned());
        let mut places =
            (format.definition().other_places)(home.environment()).into_iter().chain(default);
        let own = absolute(&file.path).ok();
        places.any(|place| absolute(&place).ok() == own || file.is_same_file(&file.sibling(place)))
    })
}

/// The format of the user's shell, if this is its file and the name does not say otherwise.
pub(crate) fn awaited_format(file: &HistoryFile) -> Option<Format> {
    let Hints { format, is_certain, .. } = file.hints;
    (!is_certain && format_named(&names(&file.path)).is_none() && is_in_place_of(file, format))
        .then_some(format)
}
