//! libedit: a first line that names the format, then one command a line, with escapes such as `\040`.
//!
//! A newline is `\012`. psql turns it into the byte 1 first, so in psql's file it is `\^A`.

use std::{borrow::Cow, io::Write};

use histx_history::Event;
use memchr::memchr;

use crate::{
    emit::push_plain_line,
    scan::Lines,
    spec::{
        BlockEnd, Definition, Header, LineFormat, Position, Record, Storage, Style, Traits,
        Writing, Written,
    },
};

/// It has no names or places of its own: a REPL keeps the same file whichever library it was built with.
pub(super) static DEFINITION: Definition = Definition::new("libedit", Storage::Lines(&Libedit));

/// libedit loads nothing from a file that starts otherwise.
const FIRST_LINE: &[u8] = b"_HiStOrY_V2_";

#[derive(Debug)]
struct Libedit;

impl LineFormat for Libedit {
    fn traits(&self) -> Traits {
        Traits::USUAL
    }

    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        (line.trim_ascii_end() == FIRST_LINE).then_some(Header::UNMISTAKABLE)
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, style: Style, _: BlockEnd) -> Record<'a> {
        let line = lines.line();
        if line.is_empty() || self.header(line, None).is_some() {
            return Record { stamped: !line.is_empty(), ..Record::default() };
        }
        let mut command = unescaped(line);
        if let Some(code) = style.newline_code.filter(|code| command.contains(code)) {
            command.to_mut().iter_mut().filter(|it| **it == code).for_each(|it| *it = b'\n');
        }
        Record::of(Event::from_file(command, None), false)
    }

    fn may_disguise(&self, block: &[u8]) -> bool {
        memchr(b'\\', block).is_some()
    }

    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written {
        if at.place == Position::Start {
            push_plain_line(FIRST_LINE, out);
        }
        let is_like_first_line = event.command() == FIRST_LINE;
        for chunk in event.command().utf8_chunks() {
            for byte in chunk.valid().bytes() {
                if byte.is_ascii_control() || matches!(byte, b' ' | b'\\') || is_like_first_line {
                    push_escape(byte, out);
                } else {
                    out.push(byte);
                }
            }
            chunk.invalid().iter().for_each(|&byte| push_escape(byte, out));
        }
        out.push(b'\n');
        let changed = at.style.newline_code.is_some_and(|code| event.command().contains(&code));
        Written { changed, ..Written::BARE }
    }
}

fn push_escape(byte: u8, out: &mut Vec<u8>) {
    _ = write!(out, "\\{byte:03o}");
}

fn unescaped(mut line: &[u8]) -> Cow<'_, [u8]> {
    if !line.contains(&b'\\') {
        return line.into();
    }
    let mut command = Vec::with_capacity(line.len());
    while let [first, rest @ ..] = line {
        let (byte, after) = escape(line).unwrap_or((*first, rest));
        command.push(byte);
        line = after;
    }
    command.into()
}

/// The byte that `text` starts with an escape for, and the rest. Only those that libedit writes
/// count, so the `\dt` that a psql with GNU readline has added to the file stays as it is.
fn escape(text: &[u8]) -> Option<(u8, &[u8])> {
    const CONTROL: u8 = 0x40;
    const META: u8 = 0x80;
    Some(match text.strip_prefix(b"\\")? {
        [high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', rest @ ..] => {
            ([high, middle, low].iter().fold(0, |byte, digit| byte * 8 + (*digit - b'0')), rest)
        }
        [b'^', letter @ b'?'..=b'_', rest @ ..] => (letter ^ CONTROL, rest),
        [b'M', b'^', letter @ b'?'..=b'_', rest @ ..] => ((letter ^ CONTROL) | META, rest),
        [b'M', b'-', letter, rest @ ..] => (letter | META, rest),
        [b'\\', rest @ ..] => (b'\\', rest),
        _ => return None,
    })
}
