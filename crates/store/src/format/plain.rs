//! What the files of most REPLs have in common: a command on each line, and no times.
//! On Windows a line ends in CRLF, which stays.

use std::borrow::Cow;

use memchr::memmem;

use crate::{
    emit::push_line,
    event::Event,
    scan::{Lines, split_lines},
    spec::{
        BlockEnd, LineFormat, Locking, Losses, Place, Record, Replacing, Stamps, Style, Traits,
        Writing,
    },
};

/// The formats differ in how they store a newline inside a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Plain {
    /// They cannot.
    OneLine,
    /// As this byte.
    NewlineAs(u8),
    /// With this byte before it.
    NewlineAfter(u8),
    /// As CRLF, while a command ends in LF alone.
    NewlineAsCrLf,
}

impl Plain {
    /// What ends a line that the next one continues.
    fn mark(self) -> Option<u8> {
        match self {
            Self::OneLine | Self::NewlineAs(_) => None,
            Self::NewlineAfter(mark) => Some(mark),
            Self::NewlineAsCrLf => Some(b'\r'),
        }
    }

    /// Without the CR of a CRLF that only ends the line.
    fn text_of(self, line: &[u8]) -> &[u8] {
        match line {
            [text @ .., b'\r'] if self != Self::NewlineAsCrLf => text,
            _ => line,
        }
    }

    fn has_mark(self, text: &[u8]) -> bool {
        self.mark().is_some_and(|mark| text.ends_with(&[mark]))
    }

    fn is_continued(self, lines: &[u8]) -> bool {
        lines.strip_suffix(b"\n").is_some_and(|line| self.has_mark(self.text_of(line)))
    }
}

impl LineFormat for Plain {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Never,
            holds_durations: false,
            is_raw: true,
            locking: Locking::File,
            replacing: Replacing::Rename,
        }
    }

    fn keeps_returns(&self, end: &[u8]) -> bool {
        match self {
            Self::OneLine | Self::NewlineAs(_) | Self::NewlineAfter(_) => true,
            // Where nearly every line ends in CRLF, an editor has saved the file.
            Self::NewlineAsCrLf => {
                let count = |ending: &str| memmem::find_iter(end, ending).count();
                count("\r\n") * 20 < count("\n") * 19
            }
        }
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let mut line = self.text_of(lines.line());
        if line.is_empty() {
            return Record::default();
        }
        let mut command = match *self {
            Self::NewlineAs(code) if line.contains(&code) => {
                line.iter().map(|&byte| if byte == code { b'\n' } else { byte }).collect()
            }
            _ => Cow::Borrowed(line),
        };
        while self.has_mark(line) && !lines.rest().is_empty() {
            line = self.text_of(lines.line());
            let joined = command.to_mut();
            joined.pop();
            joined.push(b'\n');
            joined.extend_from_slice(line);
        }
        Record::of(Event::read(command, None), false)
    }

    fn starts_record(&self, before: &[u8], _: &[u8]) -> bool {
        !self.is_continued(before)
    }

    fn write(
        &self,
        event: &Event<'_>,
        at: Writing,
        out: &mut Vec<u8>,
        losses: &mut Losses,
    ) -> bool {
        let command = event.command();
        let mut changed = at.place == Place::Start && at.lookalikes.misleads(command, at.place);
        out.extend(changed.then_some(b' '));
        for (index, line) in split_lines(command).enumerate() {
            if index > 0 {
                out.pop();
                match *self {
                    Self::NewlineAs(code) => out.push(code),
                    _ => out.extend(self.mark().into_iter().chain([b'\n'])),
                }
            }
            changed |= push_line(line, out);
        }
        changed |= match *self {
            Self::OneLine => command.contains(&b'\n'),
            Self::NewlineAs(code) => command.contains(&code),
            Self::NewlineAfter(_) | Self::NewlineAsCrLf => false,
        };
        if self.is_continued(out) {
            out.insert(out.len() - 1, b' ');
            changed = true;
        }
        losses.changed += u64::from(changed);
        false
    }

    fn ending(&self, tail: &[u8], _: Style) -> &'static [u8] {
        match tail {
            _ if self.is_continued(tail) => b"\n",
            [.., b'\n'] => b"",
            _ if self.has_mark(self.text_of(tail)) => b" \n",
            _ => b"\n",
        }
    }
}
