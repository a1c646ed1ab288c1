//! The stamps and headers in a text, of whichever format.

use crate::{
    format::Format,
    scan::{Commands, Lines},
    spec::Header,
};

/// `comment` is given if the user named the character that starts a stamp.
pub(super) fn header(line: &[u8], comment: Option<u8>) -> Option<(Format, Header)> {
    if !line.first()?.is_ascii_punctuation() && line.first() != comment.as_ref() {
        return None;
    }
    Format::of_lines().find_map(|(format, lines)| Some((format, lines.header(line, comment)?)))
}

/// The format, other than `own`, whose header the first line of `text` unmistakably is.
pub(crate) fn foreign_header(text: &[u8], own: Format) -> Option<Format> {
    header(Lines::new(text).line(), Some(b'#'))
        .filter(|&(format, header)| format != own && header.is_unmistakable)
        .map(|(format, _)| format)
}

/// The headers of one kind in a sample.
pub(super) struct Sighting {
    pub format: Format,
    pub comment: Option<u8>,
    pub count: usize,
    /// How many commands come before the first.
    pub after: usize,
}

/// Also counts the commands and headers. A here-document's lines are not looked at.
pub(super) fn sightings(sample: &[u8], comment: Option<u8>) -> (Vec<Sighting>, usize) {
    let (mut seen, mut total) = (Vec::<Sighting>::new(), 0);
    if !Lines::new(sample).any(|line| header(line, comment).is_some()) {
        return (seen, total);
    }
    let mut commands = Commands::new(sample);
    while let Some(line) = commands.next_line() {
        let Some((format, Header { comment, .. })) = header(line, comment) else {
            total += usize::from(!line.is_empty());
            commands.pass_command();
            continue;
        };
        match seen.iter_mut().find(|seen| (seen.format, seen.comment) == (format, comment)) {
            Some(sighting) => sighting.count += 1,
            None => seen.push(Sighting { format, comment, count: 1, after: total }),
        }
        total += 1;
        commands.pass_continued_line();
    }
    (seen, total)
}
