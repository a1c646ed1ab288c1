//! tcsh: `#+EPOCH`, then one line, or several if they end in a backslash.
//!
//! The text stays as tcsh spelled it, with each backslash before a newline. A line of a command
//! that looks like a stamp gets a blank before it. tcsh drops comments when it loads the file, but
//! they are events here.

use histx_history::Event;

use crate::{
    emit::{push_line, push_plain_line},
    scan::{Lines, last_line, number_line, seconds, without_last_newlines},
    spec::{
        BlockEnd, DamageKind, Definition, Header, LineFormat, Locking, Record, Stamps, Storage,
        Style, Traits, Writing, Written, known,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    // Not `.history`, which users of other shells choose too.
    owns_name: |file| file.is_history_of("tcsh") || file.is_history_of("csh"),
    places: |home| known([home.join(".history")]),
    startup_files: &[
        "tcshrc",
        "cshrc",
        "login",
        "logout",
        "cshdirs",
        "csh.cshrc",
        "csh.login",
        "csh.logout",
    ],
    saving: Some("history -S"),
    ..Definition::new("tcsh", Storage::Lines(&Tcsh))
};

/// tcsh reads a time only from a stamp with this many digits.
const DIGITS: usize = 10;

#[derive(Debug)]
struct Tcsh;

impl LineFormat for Tcsh {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Usual,
            is_raw: true,
            locking: Locking::LockFile(".lock"),
            ..Traits::USUAL
        }
    }

    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        stamp(line)
            .map(|_| Header { comment: None, is_unmistakable: line.len() >= "#+".len() + DIGITS })
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let ends_record = |lines: &Lines<'_>| {
            matches!(lines.rest(), b"" | b"#" | b"#+") || stamp(lines.rest()).is_some()
        };
        let (mut start, mut line) = (lines.offset(), lines.line());
        let stamped = stamp(line);
        let time = stamped.filter(|_| line.len() >= "#+".len() + DIGITS).and_then(seconds);
        if stamped.is_some() || (lines.was_cut() && matches!(line, b"#" | b"#+")) {
            lines.skip_blank();
            if ends_record(lines) {
                return Record::flawed(DamageKind::StampWithoutCommand);
            }
            (start, line) = (lines.offset(), lines.line());
        }
        while continues(line) && !ends_record(lines) {
            line = lines.line();
        }
        match without_last_newlines(lines.since(start)) {
            [] => Record::default(),
            // tcsh would take what comes next for the rest of the command.
            command => Record {
                flaw: continues(line).then_some(DamageKind::MisreadByShell),
                ..Record::of(Event::from_file(command, time), stamped.is_some())
            },
        }
    }

    fn starts_record(&self, before: &[u8], rest: &[u8]) -> bool {
        if stamp(rest).is_some() || rest.starts_with(b"\n") {
            return !rest.starts_with(b"\n");
        }
        let last = last_line(without_last_newlines(before));
        !last.is_empty() && stamp(last).is_none() && (before.ends_with(b"\n\n") || !continues(last))
    }

    fn write_stamp(&self, event: &Event<'_>, _: Writing, out: &mut Vec<u8>) -> bool {
        event.time().into_iter().for_each(|time| push_stamp(time, out));
        true
    }

    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written {
        let is_plain = at.is_plain(event.command(), |_| false);
        if event.time().is_some()
            || (!is_plain && at.lookalikes.misleads(event.command(), at.place))
        {
            push_stamp(event.time().unwrap_or(0), out);
        }
        if is_plain {
            push_plain_line(event.command(), out);
            return Written::STAMPED;
        }
        let mut changed = event.command().ends_with(b"\n");
        let mut lines =
            without_last_newlines(event.command()).split(|&byte| byte == b'\n').peekable();
        while let Some(line) = lines.next() {
            let start = out.len();
            changed |= push_line(line, out);
            out.pop();
            match (continues(&out[start..]), lines.peek()) {
                (false, Some(_)) => {
                    out.push(b'\\');
                    changed = true;
                }
                // An empty line for the backslash to join, in place of the next stamp.
                (true, None) => out.push(b'\n'),
                _ => {}
            }
            if stamp(&out[start..]).is_some() {
                out.insert(start, b' ');
                changed = true;
            }
            out.push(b'\n');
        }
        Written { changed, ..Written::STAMPED }
    }

    fn ending(&self, tail: &[u8], _: Style) -> &'static [u8] {
        match last_line(tail) {
            // With only a newline after it, a stamp that was cut short would become a command.
            b"#" => b"+0\n",
            b"#+" => b"0\n",
            [] if continues(tail.strip_suffix(b"\n").unwrap_or(tail)) => b"\n",
            [] => b"",
            line if continues(line) => b"\n\n",
            _ => b"\n",
        }
    }
}

fn stamp(text: &[u8]) -> Option<u64> {
    number_line(text.strip_prefix(b"#+")?)
}

fn push_stamp(time: u64, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(time).as_bytes();
    out.extend_from_slice(b"#+");
    out.resize(out.len() + DIGITS.saturating_sub(digits.len()), b'0');
    out.extend_from_slice(digits);
    out.push(b'\n');
}

fn continues(line: &[u8]) -> bool {
    line.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}
