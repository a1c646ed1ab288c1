//! The markers that git leaves in a file that two sides changed.

use std::ops::Range;

use crate::{scan::Commands, spec::Stamps};

fn is_marker(line: &[u8], mark: u8) -> bool {
    matches!(line.strip_prefix(&[mark; 7]), Some([] | [b' ', ..]))
}

pub(crate) fn opens_conflict(line: &[u8]) -> bool {
    is_marker(line, b'<')
}

/// The marker lines of each whole conflict, but for those inside a command.
pub(crate) fn conflict_markers(text: &[u8], stamps: Stamps) -> Vec<Range<usize>> {
    let (mut markers, mut open, mut is_divided) = (Vec::new(), Vec::new(), false);
    let mut commands = Commands::new(text);
    while let Some(line) = commands.next_line() {
        let start = commands.offset();
        let Some(mark) = b"<|=>".iter().copied().find(|&mark| is_marker(line, mark)) else {
            match stamps {
                Stamps::Delimiting => commands.pass_command(),
                Stamps::Optional | Stamps::Usual => commands.pass_continued_line(),
                Stamps::Never | Stamps::Required => commands.pass_line(),
            }
            continue;
        };
        commands.pass_line();
        if mark == b'<' {
            (open, is_divided) = (Vec::new(), false);
        } else if open.is_empty() {
            continue;
        }
        open.push(start..commands.offset());
        is_divided |= mark == b'=';
        if mark == b'>' && is_divided {
            markers.append(&mut open);
        }
    }
    markers
}
