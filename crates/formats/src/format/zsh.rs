//! zsh: `text`, or `: START:SECONDS;text`. A newline is written `\⏎`, and some bytes are "metafied".
//!
//! Metafying writes NUL and 0x83 to 0xA2 as 0x83 and the byte XOR 0x20. Other programs do not, so a
//! record that is valid UTF-8 is read as it stands, and any other is unmetafied.
//!
//! A start of 0, or the `: :0:;` of scripts, is no time. zsh loads a blank line, or a header with
//! no text, as an empty event that has a number.

use std::{borrow::Cow, path::PathBuf};

use histx_history::Event;
use memchr::memchr2_iter;

use crate::{
    emit::{push_number, push_plain_line},
    scan::{Lines, any_byte, is_utf8, number, seconds},
    spec::{
        BlockEnd, DamageKind, Definition, Environment, Evidence, Header, LineFormat, Locking,
        Record, Stamps, Storage, Style, Traits, Writing, Written, known,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| {
        file.is_history_of("zsh") || file.has_word("zhistory") || file.name.contains(".histfile")
    },
    own_names: &[".zsh_history", ".histfile", ".zhistory", "zsh/history"],
    places,
    heeds_histfile: true,
    startup_files: &["zshrc", "zshenv", "zprofile", "zlogin", "zlogout"],
    saving: Some("fc -W"),
    ..Definition::new("zsh", Storage::Lines(&Zsh))
};

/// zsh has no default of its own. These are the names that set-ups give it.
fn places(home: &dyn Environment) -> Vec<PathBuf> {
    let folders = known([home.path("ZDOTDIR"), home.join("")]);
    let named =
        |folder: &PathBuf| [".zsh_history", ".histfile", ".zhistory"].map(|name| folder.join(name));
    folders
        .iter()
        .flat_map(named)
        .chain(known([home.state("zsh/history"), home.data("zsh/history")]))
        .collect()
}

/// Comes before a byte that was XORed with `META_MASK`.
const META: u8 = 0x83;
const META_MASK: u8 = 0x20;

#[derive(Debug)]
struct Zsh;

impl LineFormat for Zsh {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Optional,
            holds_durations: true,
            locking: Locking::ExpiringLockFile(".LOCK", 10),
            escape: Some(META),
            ..Traits::USUAL
        }
    }

    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        header(line).map(|_| Header::UNMISTAKABLE)
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let is_metafied =
            str::from_utf8(lines).is_err() && str::from_utf8(&unmetafied(lines)).is_ok();
        if is_metafied { Evidence::Certain } else { Evidence::None }
    }

    #[inline(always)]
    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let first = lines.line();
        let (header, body) = header(first)
            .map_or((None, first), |(start, seconds, body)| (Some((start, seconds)), body));
        let mut flaw = None;
        let body = match body {
            [] if header.is_none() => {
                flaw = Some(DamageKind::BlankLine);
                body
            }
            [b':', ..] if header.is_none() && is_cut_header(body) => {
                return Record::flawed(DamageKind::StampWithoutCommand);
            }
            [b':', ..] if header.is_none() => {
                flaw = Some(DamageKind::MisreadByShell);
                body
            }
            [b'\\', b':', ..] if header.is_none() => &body[1..],
            _ => body,
        };
        let mut command = Cow::Borrowed(body);
        let mut last = first;
        while last.ends_with(b"\\") && !lines.was_cut() {
            flaw = flaw.or(lines.rest().is_empty().then_some(DamageKind::CutRecord));
            last = lines.line();
            let joined = command.to_mut();
            joined.pop();
            joined.push(b'\n');
            joined.extend_from_slice(last);
        }
        if last.ends_with(b" ") && ends_in_backslash(last) {
            command.to_mut().pop();
        }
        if lines.may_have_escapes
            && any_byte(&command, |byte| byte == META)
            && str::from_utf8(&command).is_err()
        {
            command = unmetafied(&command).into();
        }
        let event = Event::from_file(command, header.and_then(|(start, _)| seconds(start)));
        // Old versions wrote the time of the end in place of the duration.
        let seconds = header
            .filter(|&both| both != (0, 0))
            .map(|(start, seconds)| seconds.checked_sub(start).unwrap_or(seconds));
        let event =
            event.with_duration(seconds.map(|seconds| u32::try_from(seconds).unwrap_or(u32::MAX)));
        Record { flaw, ..Record::of(event, header.is_some()) }
    }

    fn encoding_flaw(&self, record: &[u8]) -> Option<DamageKind> {
        (any_byte(record, needs_meta) && is_utf8(record)).then_some(DamageKind::NotMetafied)
    }

    fn reads_specially(&self, block: &[u8]) -> bool {
        memchr2_iter(b'\\', META, block).any(|at| match (&block[..at], &block[at..]) {
            (_, [META, ..]) => !is_inside_character(block, at),
            ([] | [.., b'\n'], [_, b':', ..]) => true,
            (_, rest) => rest[1..].iter().find(|&&byte| byte != b' ') == Some(&b'\n'),
        })
    }

    fn starts_record(&self, before: &[u8], _: &[u8]) -> bool {
        !before.ends_with(b"\\\n")
    }

    fn write_stamp(&self, event: &Event<'_>, _: Writing, out: &mut Vec<u8>) -> bool {
        has_times(event).then(|| push_header(event, out)).is_some()
    }

    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written {
        let command = event.command();
        let is_plain = at.is_plain(command, needs_meta);
        // Text that would be misread at the start of a line gets a header with no time before it.
        let needs_header = || {
            command.starts_with(b"\\:")
                || (!command.starts_with(b":") && at.lookalikes.misleads(command, at.place))
        };
        let stamped = has_times(event) || (!is_plain && needs_header());
        if stamped {
            push_header(event, out);
        } else if command.starts_with(b":") {
            out.push(b'\\');
        }
        if is_plain {
            push_plain_line(command, out);
            return Written { stamped, ..Written::BARE };
        }
        let body = out.len();
        if metafy(command, needs_meta, out) && str::from_utf8(&out[body..]).is_ok() {
            // A record that is UTF-8 by accident would be read as it stands.
            out.truncate(body);
            metafy(command, |byte| byte == 0 || !byte.is_ascii(), out);
        }
        out.extend(ends_in_backslash(command).then_some(b' '));
        out.push(b'\n');
        Written { stamped, ..Written::BARE }
    }

    fn ending(&self, tail: &[u8], _: Style) -> &'static [u8] {
        match tail {
            [.., b'\\'] => b" \n",
            [.., b'\\', b'\n'] => b"\n",
            [.., b'\n'] => b"",
            _ => b"\n",
        }
    }
}

fn header(line: &[u8]) -> Option<(u64, u64, &[u8])> {
    let after_colon = line.strip_prefix(b":")?;
    let rest = after_colon.strip_prefix(b" ").unwrap_or(after_colon);
    // Scripts write `: :0:;`.
    let (start, rest) = number(rest).unwrap_or((0, rest));
    let (seconds, rest) = number(rest.strip_prefix(b":")?)?;
    Some((start, seconds, rest.strip_prefix(b":").unwrap_or(rest).strip_prefix(b";")?))
}

fn is_cut_header(line: &[u8]) -> bool {
    let numbers = line.strip_prefix(b": ").unwrap_or(&line[1..]);
    numbers.splitn(2, |&byte| byte == b':').all(|part| part.iter().all(u8::is_ascii_digit))
}

/// A backslash and then any spaces. zsh adds one space to such a command.
fn ends_in_backslash(text: &[u8]) -> bool {
    text.iter().rfind(|&&byte| byte != b' ') == Some(&b'\\')
}

fn is_inside_character(text: &[u8], at: usize) -> bool {
    let is_character = |start: usize| {
        let end = start + text[start].leading_ones() as usize;
        end > at && text.get(start..end).is_some_and(|bytes| str::from_utf8(bytes).is_ok())
    };
    (at.saturating_sub(3)..at).any(is_character)
}

fn needs_meta(byte: u8) -> bool {
    (byte == 0) | (META..=0xa2).contains(&byte)
}

pub(crate) fn metafied(text: &[u8]) -> Vec<u8> {
    let mut stored = Vec::new();
    metafy(text, needs_meta, &mut stored);
    stored
}

fn unmetafied(text: &[u8]) -> Vec<u8> {
    let (mut plain, mut bytes) = (Vec::with_capacity(text.len()), text.iter().copied());
    while let Some(byte) = bytes.next() {
        plain.push(if byte == META {
            bytes.next().map_or(META, |next| next ^ META_MASK)
        } else {
            byte
        });
    }
    plain
}

/// Says whether any byte was metafied. A last CR always is, or it would be half of a CRLF.
fn metafy(command: &[u8], needs_meta: impl Fn(u8) -> bool, out: &mut Vec<u8>) -> bool {
    if !any_byte(command, |byte| (byte < b' ') | needs_meta(byte)) {
        out.extend_from_slice(command);
        return false;
    }
    let mut any = false;
    for (index, &byte) in command.iter().enumerate() {
        if needs_meta(byte) || (byte == b'\r' && index + 1 == command.len()) {
            out.extend([META, byte ^ META_MASK]);
            any = true;
        } else if byte == b'\n' {
            out.extend(b"\\\n");
        } else {
            out.push(byte);
        }
    }
    any
}

fn has_times(event: &Event<'_>) -> bool {
    event.time().is_some() || event.duration().is_some_and(|seconds| seconds > 0)
}

fn push_header(event: &Event<'_>, out: &mut Vec<u8>) {
    let (start, seconds) = (event.time().unwrap_or(0), u64::from(event.duration().unwrap_or(0)));
    out.extend_from_slice(b": ");
    push_number(start, out);
    out.push(b':');
    push_number(if seconds < start { seconds } else { start.saturating_add(seconds) }, out);
    out.push(b';');
}
