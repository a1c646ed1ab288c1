//! Tells the format from the content.
//!
//! A header on the first line decides. One further on could be part of a command, so it takes
//! several, and a fair share of the lines after them, to overrule the caller's guess.

use super::binary::refuse_noise;
use crate::{error::Error, format::Format, spec::*};

/// What the caller knows or guesses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hints {
    pub format: Format,
    pub is_certain: bool,
    pub comment: Option<u8>,
}

/// A format of lines, as one file has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub format: Format,
    pub lines: &'static dyn LineFormat,
    pub style: Style,
}

impl Layout {
    pub fn of(format: Format) -> Self {
        Self { format, lines: format.definition().storage, style: Style::default() }
    }
}

/// `head` and `tail` are clean samples that start at a line; `tail` is read only if needed.
pub(crate) fn layout(
    head: &[u8],
    tail: impl FnOnce() -> Result<Vec<u8>, Error>,
    hints: Hints,
) -> Result<Layout, Error> {
    let first =
        Lines::new(head).find(|line| !line.is_empty()).and_then(|line| header(line, hints.comment));
    let allowed = |&(format, _): &(Format, Header)| !hints.is_certain || format == hints.format;
    let found = match first.filter(allowed) {
        Some(found) => Some(found),
        None => match prevailing(head, true, hints).filter(allowed) {
            Some(found) => Some(found),
            None => prevailing(&tail()?, false, hints).filter(allowed),
        },
    };
    let format = match found {
        Some((format, _)) => format,
        None if hints.is_certain => hints.format,
        None => headerless(head, hints.format)?,
    };
    let comment = found.and_then(|(_, header)| header.comment).or(hints.comment).unwrap_or(b'#');
    let starts_stamped = head.is_empty() || first.filter(allowed).is_some();
    Ok(Layout { style: Style { comment, starts_stamped }, ..Layout::of(format) })
}

pub(super) fn header(line: &[u8], comment: Option<u8>) -> Option<(Format, Header)> {
    if line.first()?.is_ascii_alphabetic() && line.first() != comment.as_ref() {
        return None;
    }
    Format::ALL
        .iter()
        .find_map(|&format| Some((format, format.definition().storage.header(line, comment)?)))
}

/// The first kind of header that goes on through the sample from where it first appears.
fn prevailing(sample: &[u8], sample_is_head: bool, hints: Hints) -> Option<(Format, Header)> {
    let (mut seen, mut total, mut continued) =
        (Vec::<((Format, Header), usize, usize)>::new(), 0, false);
    for line in Lines::new(sample).filter(|line| !line.is_empty()) {
        if let Some(found) = header(line, hints.comment).filter(|_| !continued) {
            match seen.iter_mut().find(|((format, header), ..)| {
                (*format, header.comment) == (found.0, found.1.comment)
            }) {
                Some((_, count, _)) => *count += 1,
                None => seen.push((found, 1, total)),
            }
        }
        (total, continued) = (total + 1, line.ends_with(b"\\"));
    }
    let convincing = |&((format, header), count, first): &((Format, Header), usize, usize)| {
        // A shell may start to stamp in the middle of its file.
        let lines = match format.definition().storage.traits().stamps {
            Stamps::Required => sample_is_head.then_some(total),
            _ => Some(total - first),
        };
        (format == hints.format && header.comment.is_none_or(|comment| comment == b'#'))
            || (count >= 2 && lines.is_some_and(|lines| count * 6 >= lines))
    };
    seen.into_iter().find(convincing).map(|(found, ..)| found)
}

fn headerless(head: &[u8], guess: Format) -> Result<Format, Error> {
    refuse_noise(head)?;
    let lines = &head[..memchr::memrchr(b'\n', head).unwrap_or(head.len())];
    let spelling = |format: Format| format.definition().storage.spelling(lines);
    let traits = guess.definition().storage.traits();
    let enough = if traits.is_raw { Evidence::Certain } else { Evidence::Likely };
    Ok(match Format::ALL.iter().find(|&&format| spelling(format) >= enough) {
        Some(&format) => format,
        None if traits.stamps == Stamps::Required && spelling(guess) == Evidence::None => {
            Format::PLAIN
        }
        None => guess,
    })
}
