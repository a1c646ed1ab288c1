//! Tells the format from the content.
//!
//! A header on the first line decides. One further on could be part of a command, so it takes
//! several, and a fair share of the lines after them, to overrule the caller's guess.

use memchr::memmem;

use super::{Format, Layout, Lines, Place, bash, fish, json, lines::number_line, nu, tcsh, zsh};
use crate::{Error, error::Cause};

const NOT_TEXT: [(&[u8], &str); 10] = [
    (b"SQLite format 3\0", "an SQLite database"),
    (b"\x7fELF", "a binary program"),
    (b"\x1f\x8b", "binary data compressed with gzip"),
    (b"\xfd7zXZ", "binary data compressed with xz"),
    (b"\x28\xb5\x2f\xfd", "binary data compressed with zstd"),
    (b"BZh91AY&SY", "binary data compressed with bzip2"),
    (b"PK\x03\x04", "a binary zip archive"),
    (b"\x89PNG", "a binary image"),
    (b"\xff\xd8\xff", "a binary image"),
    (b"%PDF-", "a binary PDF document"),
];
const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];

/// What the caller knows or guesses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hints {
    pub format: Format,
    pub is_certain: bool,
    pub comment: Option<u8>,
}

/// Refuses a file whose first bytes say that it is something else.
pub(crate) fn refuse_known_binaries(start: &[u8]) -> Result<(), Error> {
    NOT_TEXT
        .iter()
        .find(|(magic, _)| start.starts_with(magic))
        .map_or(Ok(()), |(_, what)| Err(Cause::NotHistory(what).into()))
}

/// `head` and `tail` are clean samples that start at a line; `tail` is read only if needed.
pub(crate) fn layout(
    head: &[u8],
    tail: impl FnOnce() -> Result<Vec<u8>, Error>,
    hints: Hints,
) -> Result<Layout, Error> {
    let first =
        Lines::new(head).find(|line| !line.is_empty()).and_then(|line| header(line, hints.comment));
    let allowed = |&(format, _): &Header| !hints.is_certain || format == hints.format;
    let found = match first.filter(allowed) {
        Some(found) => Some(found),
        None if hints.is_certain && hints.format != Format::Bash => None,
        None => match prevailing(head, true, hints).filter(allowed) {
            Some(found) => Some(found),
            None => prevailing(&tail()?, false, hints).filter(allowed),
        },
    };
    let (format, comment) = match found {
        Some(found) => found,
        None if hints.is_certain => (hints.format, hints.comment.unwrap_or(b'#')),
        None => (headerless(head, hints.format)?, hints.comment.unwrap_or(b'#')),
    };
    let starts_stamped = format == Format::Bash
        && Lines::new(head).any(|line| bash::starts_with_stamp(line, comment));
    let reach =
        if starts_stamped || head.is_empty() { bash::LONG_REACH } else { bash::SHORT_REACH };
    Ok(Layout { format, comment, reach, shell_joins_lines: head.is_empty() || first.is_some() })
}

/// A format, and the comment character.
type Header = (Format, u8);

fn header(line: &[u8], comment: Option<u8>) -> Option<Header> {
    let (&mark, digits) = line.split_first()?;
    let is_comment = comment.map_or(
        mark == b'#' || (mark.is_ascii_punctuation() && (9..=11).contains(&digits.len())),
        |comment| mark == comment,
    );
    let format = match mark {
        _ if is_comment && number_line(digits).is_some() => return Some((Format::Bash, mark)),
        b':' if zsh::header(line).is_some() => Format::Zsh,
        b'#' if tcsh::stamp(line).is_some() => Format::Tcsh,
        b'-' if line.starts_with(fish::COMMAND) => Format::Fish,
        b'{' if line.starts_with(br#"{"command"#) || json::event(line).is_some() => Format::Json,
        _ => return None,
    };
    Some((format, comment.unwrap_or(b'#')))
}

/// The first kind of header that goes on through the sample from where it first appears.
fn prevailing(sample: &[u8], sample_is_head: bool, hints: Hints) -> Option<Header> {
    let (mut seen, mut total, mut continued) = (Vec::<(Header, usize, usize)>::new(), 0, false);
    for line in Lines::new(sample).filter(|line| !line.is_empty()) {
        if let Some(found) = header(line, hints.comment).filter(|_| !continued) {
            match seen.iter_mut().find(|(header, ..)| *header == found) {
                Some((_, count, _)) => *count += 1,
                None => seen.push((found, 1, total)),
            }
        }
        (total, continued) = (total + 1, line.ends_with(b"\\"));
    }
    let convincing = |&((format, comment), count, first): &(Header, usize, usize)| {
        // A shell may start to stamp in the middle of its file. fish and JSON have a header on every record.
        let lines = if matches!(format, Format::Fish | Format::Json) {
            sample_is_head.then_some(total)
        } else {
            Some(total - first)
        };
        (format == hints.format && comment == b'#')
            || (count >= 2 && lines.is_some_and(|lines| count * 6 >= lines))
    };
    seen.into_iter().find(convincing).map(|(header, ..)| header)
}

fn headerless(head: &[u8], guess: Format) -> Result<Format, Error> {
    let controls = head
        .iter()
        .filter(|&&byte| byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r' | 0x1b))
        .count();
    if controls >= 8 && controls * 25 > head.len() {
        return Err(Cause::NotHistory("binary data").into());
    }
    let lines = &head[..memchr::memrchr(b'\n', head).unwrap_or(head.len())];
    Ok(match str::from_utf8(lines) {
        Err(_) if str::from_utf8(&zsh::unmetafied(lines)).is_ok() => Format::Zsh,
        // Their files have no way to shield that text in a command of their own.
        Ok(_) if matches!(guess, Format::Bash | Format::Tcsh) => guess,
        Ok(_)
            if memmem::find(head, nu::NEWLINE.as_bytes()).is_some()
                && memmem::find(head, b"\\\n").is_none() =>
        {
            Format::Nu
        }
        // These have a header on every record, so plain lines are not theirs.
        _ if matches!(guess, Format::Fish | Format::Json)
            && !is_start_of_record(head.trim_ascii()) =>
        {
            Format::Bash
        }
        _ => guess,
    })
}

fn is_start_of_record(text: &[u8]) -> bool {
    fish::COMMAND.starts_with(text) || text.starts_with(b"{")
}

/// Whether the first line of `text` is some format's header, beyond reasonable doubt.
pub(crate) fn starts_with_header(text: &[u8]) -> bool {
    let line = Lines::new(text).line();
    header(line.strip_suffix(b"\r").unwrap_or(line), None)
        .is_some_and(|(format, _)| format == Format::Fish || line.len() > 9)
}

/// Whether a file that starts with these bytes would not be read as text.
pub(super) fn spoils_start(text: &[u8]) -> bool {
    BYTE_ORDER_MARKS.iter().any(|mark| text.starts_with(mark))
        || refuse_known_binaries(text).is_err()
}

/// Whether a command written with no header of its own could be taken for another format's.
pub(super) fn is_misleading(command: &[u8], place: Place) -> bool {
    let line = Lines::new(command).find(|line| !line.is_empty()).unwrap_or_default();
    // NUL is dropped from most formats, and what follows it then comes first.
    header(line, None).is_some()
        || line.contains(&0)
        || (place == Place::Start && spoils_start(command))
        || (command.contains(&b'\\') && memmem::find(command, nu::NEWLINE.as_bytes()).is_some())
}
