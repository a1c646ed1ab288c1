//! Finds where one format gives way to another, in files that were joined with `cat`.
//!
//! A header of another format starts a part, unless it is inside a quote or a here-document.
//! Between two of bash's stamps it takes two, since one may be a line of a command. A file is not
//! searched for parts if its format was named, or has no stamps.

use std::ops::Range;

use super::headers::{foreign_header, header};
use crate::{
    error::Error,
    format::Format,
    scan::{Commands, Lines},
    spec::{BlockEnd, Stamps, Style, Traits},
    text::Layout,
};

/// So many lines in a row that are no part of any record are a file of plain commands.
const FEWEST_PLAIN_LINES: usize = 2;

pub(crate) struct Part {
    pub range: Range<usize>,
    pub layout: Layout,
}

/// The parts of a whole file, whose own layout is `own`. None is empty.
pub(crate) fn parts(text: &[u8], own: Layout) -> Result<Vec<Part>, Error> {
    let (mut parts, mut commands) = (Vec::new(), Commands::new(text));
    let (mut start, mut layout) = (0, own);
    while let Some(line) = commands.next_line() {
        let (at, traits) = (commands.offset(), layout.lines.traits());
        let is_header = layout.lines.header(line, Some(layout.style.comment)).is_some();
        let next = if is_header { None } else { next_layout(&text[at..], layout, own)? };
        if let Some(next) = next {
            parts.push(Part { range: start..at, layout });
            (start, layout) = (at, next);
        }
        pass_record(
            &mut commands,
            next.map_or(traits, |next| next.lines.traits()),
            is_header || layout.lines.header(line, None).is_some(),
        );
    }
    parts.push(Part { range: start..text.len(), layout });
    parts.retain(|part| !part.range.is_empty());
    Ok(parts)
}

fn pass_record(commands: &mut Commands<'_>, traits: Traits, has_header: bool) {
    // In a raw format the stamp has a line to itself, and what follows it is a command whatever it looks like.
    if has_header && traits.is_raw {
        commands.pass_line();
    }
    match traits.stamps {
        Stamps::Delimiting => commands.pass_command(),
        Stamps::Required => commands.pass_line(),
        _ => commands.pass_continued_line(),
    }
}

/// The layout of the part that starts `text`, if one does.
fn next_layout(text: &[u8], current: Layout, own: Layout) -> Result<Option<Layout>, Error> {
    let Some(format) = foreign_header(text, current.format) else {
        let is_plain =
            current.lines.traits().stamps == Stamps::Required && is_plain_file(text, current);
        let style = Style { starts_stamped: false, ..Style::default() };
        return is_plain.then(|| Ok(Layout { style, ..Layout::of(Format::PLAIN)? })).transpose();
    };
    let layout = Layout::of(format)?;
    let mut lines = Lines::new(text);
    let has_time = layout
        .lines
        .read(&mut lines, layout.style, BlockEnd::Open)
        .event
        .is_some_and(|event| event.time().is_some());
    let following = lines.find_map(|line| {
        header(line, Some(b'#'))
            .filter(|&(format, header)| header.is_unmistakable || format == current.format)
    });
    // One line may be part of a command, where nothing marks the lines of a command.
    let is_part = match following {
        Some((following, _)) if following == format => true,
        Some(_)
            if current.lines.traits().stamps == Stamps::Delimiting
                && current.format == own.format =>
        {
            false
        }
        _ => has_time || format == own.format,
    };
    Ok(is_part.then_some(layout))
}

/// Whether `text` starts with lines that cannot be the remains of a record.
fn is_plain_file(text: &[u8], current: Layout) -> bool {
    let is_command = |line: &&[u8]| {
        line.first().is_some_and(|first| first.is_ascii_alphabetic() || b"./~".contains(first))
            && current.lines.header(line, None).is_none()
    };
    Lines::new(text).take(FEWEST_PLAIN_LINES).filter(is_command).count() == FEWEST_PLAIN_LINES
}
