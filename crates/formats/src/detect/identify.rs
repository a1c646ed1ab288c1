//! Chooses the format of a text file.
//!
//! A header on the first line decides. One further on could be part of a command, so the file's
//! name comes before it, and it takes several to overrule the caller's guess.

use super::{
    binary::refuse_noise,
    conflict::opens_conflict,
    headers::{Sighting, header, sightings},
    name::format_named,
    tables::refuse_tables,
};
use crate::{
    error::Error,
    format::Format,
    scan::Lines,
    spec::{Evidence, FileName, Header, Stamps, Storage, Style},
};

/// What the caller knows or guesses.
#[derive(Clone, Copy, Debug)]
pub struct Hints {
    /// The format of a file that shows none.
    pub format: Format,
    /// The file is in that format, whatever it looks like.
    pub is_certain: bool,
    /// The format of the program that keeps its history in this place. It counts as a name does.
    pub keeper: Option<Format>,
    /// The character that starts a bash time stamp, which is otherwise detected.
    pub comment: Option<u8>,
}

impl Hints {
    /// Nothing but the format of a file that shows none.
    pub fn usual(format: Format) -> Self {
        Self { format, is_certain: false, keeper: None, comment: None }
    }

    fn owner(self, names: &[FileName]) -> Option<Format> {
        format_named(names).or(self.keeper)
    }
}

/// Why a file is taken to be in a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// The caller named it.
    Given,
    /// Its bytes show it.
    Content,
    /// Its name or its place does.
    Name,
    /// Nothing does, so the usual format was taken.
    Guess,
}

/// Clean text from both ends of a file. Each starts at a line.
#[derive(Default)]
pub struct Samples {
    /// The first lines.
    pub head: Vec<u8>,
    /// The last lines. Empty if the head has it all.
    pub tail: Vec<u8>,
}

/// The format that is read in one go, if the file's start shows one that the caller allows.
pub(crate) fn whole_format(start: &[u8], is_binary: bool, hints: Hints) -> Option<Format> {
    Format::READABLE.iter().copied().find(|format| {
        matches!(format.definition().storage, Storage::Whole(whole) if whole.is_binary == is_binary && (whole.recognises)(start))
            && (!hints.is_certain || format.is_kind_of(hints.format))
    })
}

/// The format of a text with these names and samples, and why.
pub fn identify(
    names: &[FileName],
    samples: &Samples,
    hints: Hints,
) -> Result<(Format, Basis), Error> {
    // At a calculator's prompt, `10  * 3` is a command and not a line of a listing.
    let is_repls = || matches!(hints.owner(names), Some(Format::Python | Format::Repl));
    if let Some(format) = whole_format(&[&samples.head[..], &samples.tail].concat(), false, hints)
        && !(format == Format::Listing && !hints.is_certain && is_repls())
    {
        return Ok((format, Basis::Content));
    }
    if hints.is_certain {
        return Ok((hints.format, Basis::Given));
    }
    let named = hints.owner(names);
    // In the file of a program that writes no stamps, `#170` is a comment that someone typed.
    let has_none =
        named.and_then(Format::lines).is_some_and(|it| it.traits().stamps == Stamps::Never);
    let first = first_header(&samples.head, hints);
    if let Some((first, _)) = first.filter(|(_, header)| header.is_unmistakable || !has_none) {
        // `cat .bash_history .zsh_history`, saved as the latter, is still zsh's file.
        let owner = named.filter(|&named| {
            named != first && seen(samples, hints).any(|seen| seen.format == named)
        });
        return Ok((owner.unwrap_or(first), Basis::Content));
    }
    refuse_noise(&samples.head)?;
    refuse_tables(&samples.head)?;
    let lines =
        &samples.head[..memchr::memrchr(b'\n', &samples.head).unwrap_or(samples.head.len())];
    let prevailing = || {
        prevailing(&samples.head, true, hints).or_else(|| prevailing(&samples.tail, false, hints))
    };
    if let Some(named) =
        named.filter(|&named| could_hold(named, lines) || prevailing() == Some(named))
    {
        return Ok((named, Basis::Name));
    }
    Ok(match prevailing().or_else(|| spelled(lines, hints.format)) {
        Some(format) => (format, Basis::Content),
        None if could_hold(hints.format, lines) => (hints.format, Basis::Guess),
        None => (Format::PLAIN, Basis::Guess),
    })
}

pub(crate) fn style(format: Format, names: &[FileName], samples: &Samples, hints: Hints) -> Style {
    let first = first_header(&samples.head, hints).filter(|&(found, _)| found == format);
    let later = || {
        let mut marks = seen(samples, hints).filter(|seen| seen.format == format);
        marks.find(|seen| seen.count >= 2 || seen.comment == Some(b'#'))?.comment
    };
    let comment = hints.comment.or_else(|| first.map_or_else(later, |(_, header)| header.comment));
    let owner = hints.owner(names).unwrap_or(hints.format);
    Style {
        comment: comment.unwrap_or(b'#'),
        starts_stamped: samples.head.is_empty() || first.is_some(),
        newline_code: owner.lines().and_then(|lines| lines.traits().newline_code),
    }
}

fn first_header(head: &[u8], hints: Hints) -> Option<(Format, Header)> {
    header(Lines::new(head).find(|line| !line.is_empty() && !opens_conflict(line))?, hints.comment)
}

fn seen(samples: &Samples, hints: Hints) -> impl Iterator<Item = Sighting> {
    [&samples.head, &samples.tail]
        .into_iter()
        .flat_map(move |sample| sightings(sample, hints.comment).0)
}

/// The first kind of header that goes on through the sample from where it first appears.
fn prevailing(sample: &[u8], is_head: bool, hints: Hints) -> Option<Format> {
    let (seen, total) = sightings(sample, hints.comment);
    let is_convincing = |seen: &&Sighting| {
        // A shell may start to stamp in the middle of its file.
        let is_dense = match seen.format.lines().map(|lines| lines.traits().stamps) {
            Some(Stamps::Required) => is_head && seen.count * 6 >= total,
            _ => seen.count * 6 >= total - seen.after,
        };
        (seen.format == hints.format && seen.comment.is_none_or(|comment| comment == b'#'))
            || (seen.count >= 2 && is_dense)
    };
    seen.iter().find(is_convincing).map(|seen| seen.format)
}

/// The format whose escapes these lines have.
fn spelled(lines: &[u8], guess: Format) -> Option<Format> {
    let is_raw = guess.lines().is_some_and(|guess| guess.traits().is_raw);
    let enough = if is_raw { Evidence::Certain } else { Evidence::Likely };
    Format::of_lines()
        .find(|(_, format)| format.spelling(lines) >= enough)
        .map(|(format, _)| format)
}

/// Whether a file in this format can start with these lines, of which the first is no header.
fn could_hold(format: Format, lines: &[u8]) -> bool {
    match format.definition().storage {
        Storage::Lines(format) => {
            format.traits().stamps != Stamps::Required || format.spelling(lines) > Evidence::None
        }
        Storage::Whole(whole) => !whole.is_binary || lines.is_empty(),
        Storage::Database(_) => lines.is_empty(),
    }
}
