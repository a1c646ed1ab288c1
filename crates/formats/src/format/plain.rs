//! What the files of most REPLs have in common: a command on each line, and no times.
//! On Windows a line ends in CRLF, which stays.

use std::borrow::Cow;

use histx_history::Event;

use crate::{
    emit::push_line,
    scan::{Lines, without_last_newlines},
    spec::{BlockEnd, LineFormat, Position, Record, Style, Traits, Writing, Written},
};

/// The formats differ in how they store a newline inside a command.
#[derive(Clone, Copy, Debug)]
pub(super) enum Plain {
    /// They cannot.
    OneLine,
    /// Nor can they, and the commands are in reverse.
    OneLineNewestFirst,
    /// As this byte.
    NewlineAs(u8),
    /// With this byte before it.
    NewlineAfter(u8),
    /// As CRLF.
    NewlineAsCrLf,
    /// As CR, with the last line first. The commands are in reverse too.
    NewestFirst,
}

impl Plain {
    /// Whether the command in `line` goes on in the `rest` of the file.
    fn continues(self, line: &[u8], rest: &[u8]) -> bool {
        match self {
            Self::OneLine | Self::OneLineNewestFirst | Self::NewlineAs(_) | Self::NewestFirst => {
                false
            }
            Self::NewlineAfter(_) => self.has_mark(line) && !rest.is_empty(),
            Self::NewlineAsCrLf => line.ends_with(b"\r") && !rest.is_empty(),
        }
    }

    fn has_mark(self, line: &[u8]) -> bool {
        matches!(self, Self::NewlineAfter(mark) if without_return(line).ends_with(&[mark]))
    }
}

fn without_return(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\r").unwrap_or(line)
}

/// The lines of one command, the other way round and with newlines between them.
fn lines_reversed(command: &[u8], separator: u8) -> Vec<u8> {
    command.rsplit(|&byte| byte == separator).collect::<Vec<_>>().join(&b'\n')
}

impl LineFormat for Plain {
    fn traits(&self) -> Traits {
        Traits {
            is_raw: true,
            newline_code: if let Self::NewlineAs(code) = *self { Some(code) } else { None },
            keeps_returns: true,
            is_newest_first: matches!(self, Self::NewestFirst | Self::OneLineNewestFirst),
            ..Traits::USUAL
        }
    }

    fn has_foreign_returns(&self, end: &[u8]) -> bool {
        let is_bare_newline = |pair: &[u8]| pair[1] == b'\n' && pair[0] != b'\r';
        matches!(self, Self::NewlineAsCrLf)
            && end.contains(&b'\r')
            && !end.windows(2).any(is_bare_newline)
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let mut line = lines.line();
        let mut command = match (*self, without_return(line)) {
            (Self::NewlineAsCrLf, []) if self.continues(line, lines.rest()) => Cow::default(),
            (_, []) => return Record::default(),
            (Self::NewlineAs(code), text) if text.contains(&code) => {
                text.iter().map(|&byte| if byte == code { b'\n' } else { byte }).collect()
            }
            (Self::NewestFirst, text) if text.contains(&b'\r') => {
                lines_reversed(text, b'\r').into()
            }
            (_, text) => Cow::Borrowed(text),
        };
        while self.continues(line, lines.rest()) {
            let joined = command.to_mut();
            joined.pop_if(|_| self.has_mark(line));
            line = lines.line();
            joined.push(b'\n');
            joined.extend_from_slice(without_return(line));
        }
        if let (Self::NewlineAsCrLf, Cow::Owned(joined)) = (self, &mut command) {
            joined.truncate(without_last_newlines(joined).len());
        }
        if command.is_empty() {
            return Record::default();
        }
        Record::of(Event::from_file(command, None), false)
    }

    fn starts_record(&self, before: &[u8], rest: &[u8]) -> bool {
        !self.continues(before.strip_suffix(b"\n").unwrap_or(before), rest)
    }

    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written {
        let command = event.command();
        let start = out.len();
        if at.place == Position::Start && at.lookalikes.misleads(command, at.place) {
            out.push(b' ');
        }
        let reversed = matches!(self, Self::NewestFirst).then(|| lines_reversed(command, b'\n'));
        let lines = reversed.as_deref().unwrap_or(command).split(|&byte| byte == b'\n');
        for (index, line) in lines.enumerate() {
            if index > 0 {
                out.pop();
                match *self {
                    Self::OneLine | Self::OneLineNewestFirst => out.push(b'\n'),
                    Self::NewlineAs(code) => out.push(code),
                    Self::NewlineAfter(mark) => out.extend([mark, b'\n']),
                    Self::NewlineAsCrLf => out.extend(b"\r\n"),
                    Self::NewestFirst => out.push(b'\r'),
                }
            }
            push_line(line, out);
        }
        if self.has_mark(&out[start..out.len() - 1]) {
            out.insert(out.len() - 1, b' ');
        }
        let read_back = self.read(&mut Lines::new(&out[start..]), at.style, BlockEnd::Closed).event;
        let changed = read_back.is_none_or(|read_back| read_back.command() != command);
        Written { changed, ..Written::BARE }
    }

    fn ending(&self, tail: &[u8], _: Style) -> &'static [u8] {
        match tail.strip_suffix(b"\n") {
            // An empty line, so that the last record does not go on in the next.
            Some(line) if self.continues(line, b" ") => b"\n",
            Some(_) => b"",
            None if matches!(self, Self::NewlineAsCrLf) && tail.ends_with(b"\r") => b"\n\n",
            None if self.has_mark(tail) => b" \n",
            None => b"\n",
        }
    }
}
