//! From a file's bytes to its format and its events.

use std::{ops::ControlFlow, path::Path};

use histx_history::Event;

use crate::{
    Basis, Error, Format, Hints,
    detect::{self, SQLITE_MAGIC, Samples},
    format::doubt_of_plain_lines,
    spec::{FileName, Storage},
    text::{Layout, Source, Text, samples, whole_text},
};

/// Reads the `bytes` of the file at `path`. The format is told from them, or else from the path.
/// `usual` is for a file that shows none.
///
/// # Errors
/// If the bytes are no history, or a database.
pub fn decode(bytes: Vec<u8>, path: impl AsRef<Path>, usual: Format) -> Result<Decoded, Error> {
    let source = Source::of_bytes(bytes).decoded()?;
    Decoded::new(source, &[FileName::of(path.as_ref())], Hints::usual(usual))
}

/// A history whose format is known.
#[derive(Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The format that it is taken to be in.
    pub format: Format,
    /// Why it is.
    pub basis: Basis,
    /// Its events.
    pub body: Body,
    /// What could not be told for sure, worded for the user.
    pub doubts: Vec<&'static str>,
    /// Text that is in no event, but may have a secret.
    pub other_texts: Vec<Vec<u8>>,
}

/// The events of a history.
#[derive(Debug)]
pub enum Body {
    /// They are read from its lines when they are asked for.
    Text(Text),
    /// They had to be read in one go.
    Listed(Vec<Event<'static>>),
}

impl Decoded {
    /// As [`decode`], for bytes that need not be in memory. `names` is each name that the file goes by.
    ///
    /// # Errors
    /// If the bytes cannot be read, are no history, or are a database.
    pub fn new(mut source: Source, names: &[FileName], hints: Hints) -> Result<Self, Error> {
        let (format, basis, samples) = recognise(&source, names, hints)?;
        let (mut doubts, mut other_texts) = (Vec::new(), Vec::new());
        let body = match format.definition().storage {
            Storage::Lines(lines) => {
                source.keeps_returns =
                    lines.traits().keeps_returns && !lines.has_foreign_returns(&source.end()?);
                let style = detect::style(format, names, &samples, hints);
                doubts.extend(lines.doubt(&samples.head));
                if basis != Basis::Given && !style.starts_stamped {
                    doubts.extend(doubt_of_plain_lines(&samples.head));
                }
                Body::Text(
                    Text::new(source, Layout { format, lines, style }, basis).oldest_first()?,
                )
            }
            _ if source.range.is_empty() => Body::Listed(Vec::new()),
            Storage::Whole(whole) => {
                let bytes = if whole.is_binary { source.all()? } else { whole_text(&source)? };
                let contents = (whole.events)(&bytes)?;
                (doubts, other_texts) = (contents.doubts, contents.other_texts);
                Body::Listed(contents.events)
            }
            Storage::Database(_) => {
                return Err(Error::Malformed(format!(
                    "this is not an SQLite database, so it is not in the {format} format"
                )));
            }
        };
        Ok(Self { format, basis, body, doubts, other_texts })
    }

    /// Every event, oldest first.
    ///
    /// # Errors
    /// If the bytes cannot be read, or an event is too long.
    pub fn into_events(self) -> Result<Vec<Event<'static>>, Error> {
        let text = match self.body {
            Body::Text(text) => text,
            Body::Listed(events) => return Ok(events),
        };
        let mut events = Vec::new();
        text.forward(|event| {
            events.push(event.into_owned());
            ControlFlow::Continue(())
        })?;
        Ok(events)
    }
}

fn recognise(
    source: &Source,
    names: &[FileName],
    hints: Hints,
) -> Result<(Format, Basis, Samples), Error> {
    let start = source.start()?;
    if start.starts_with(SQLITE_MAGIC) {
        return Err(Error::Database);
    }
    detect::refuse_known_binaries(&start)?;
    if let Some(format) = detect::whole_format(&start, true, hints) {
        return Ok((format, Basis::Content, Samples::default()));
    }
    if !hints.is_certain {
        detect::refuse_nul_list(&source.end()?)?;
    }
    let samples = samples(source)?;
    let (format, basis) = detect::identify(names, &samples, hints)?;
    Ok((format, basis, samples))
}
