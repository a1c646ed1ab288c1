//! fish: `- cmd: text`, then indented keys. It looks like YAML, and is not.
//!
//! The only escapes are `\\` and `\n`. `when` has the time, and any other key is kept as it is.
//! fish 2 wrote the same format.

use std::{borrow::Cow, ffi::OsStr, path::PathBuf};

use histx_history::{Event, Extra};

use crate::{
    Texts,
    emit::{push_line, push_number, push_plain_line},
    scan::{Lines, any_byte, number_line, seconds},
    spec::{
        BlockEnd, DamageKind, Definition, Environment, Evidence, Header, LineFormat, Locking,
        NO_FILE, Record, Replacing, Stamps, Storage, Style, Traits, Writing, Written, known,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_history_of("fish"),
    own_names: &["fish_history"],
    places,
    other_places: every_session,
    startup_files: &["config.fish"],
    saving: Some("history --show-time >"),
    ..Definition::new("fish", Storage::Lines(&Fish))
};

/// `fish_history` names the session. An empty name keeps no history, and a bad one is ignored.
fn places(home: &dyn Environment) -> Vec<PathBuf> {
    let is_name = |name: &str| name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let session =
        home.variable("fish_history").and_then(OsStr::to_str).filter(|name| is_name(name));
    match session.unwrap_or("fish") {
        "" => vec![NO_FILE.into()],
        session => known([home.data(&format!("fish/{session}_history"))]),
    }
}

fn every_session(home: &dyn Environment) -> Vec<PathBuf> {
    home.data("fish").map(|folder| home.files_in(&folder, "_history")).unwrap_or_default()
}

const COMMAND: &[u8] = b"- cmd: ";
/// The blank after it is optional.
const KEY: &[u8] = b"- cmd:";
const WHEN: &[u8] = b"  when: ";

#[derive(Debug)]
struct Fish;

impl LineFormat for Fish {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Required,
            hides_future: true,
            locking: Locking::FolderAndFile,
            replacing: Replacing::RenameIfAtAllPossible,
            ..Traits::USUAL
        }
    }

    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        line.starts_with(KEY).then_some(Header::UNMISTAKABLE)
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let is_cut_record = COMMAND.starts_with(lines.trim_ascii());
        if is_cut_record { Evidence::Possible } else { Evidence::None }
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let first = lines.line();
        let text = match command_text(first) {
            Some(text) => text,
            None if first.trim_ascii().is_empty() => return Record::default(),
            None if COMMAND.starts_with(first) => b"",
            None => return Record::flawed(DamageKind::Unreadable),
        };
        let (mut time, mut extra) = (None, Vec::new());
        while matches!(lines.rest(), [b' ' | b'\n', ..]) {
            let line = lines.line();
            // fish 2.0 and 2.1 indent it by three.
            let when = line.trim_ascii_start().strip_prefix(WHEN.trim_ascii());
            let when = when.map(<[u8]>::trim_ascii_start);
            match when.and_then(number_line) {
                // Half of a time or of a path is worse than none.
                _ if lines.was_cut() && when.is_none_or(|digits| digits.len() < 10) => {}
                Some(stamp) => time = seconds(stamp),
                None if line.trim_ascii().is_empty() => {}
                None => _ = push_line(line, &mut extra),
            }
        }
        if text.is_empty() {
            return Record::flawed(DamageKind::StampWithoutCommand);
        }
        let extra =
            (!extra.is_empty()).then(|| Extra { format: DEFINITION.name, text: extra.into() });
        Record::of(Event::from_file(unescaped(text), time).with_extra(extra), true)
    }

    fn starts_record(&self, _: &[u8], rest: &[u8]) -> bool {
        !rest.starts_with(b" ") && !rest.starts_with(b"\n")
    }

    /// A path that has a secret is dropped whole, since masked it would name no file.
    fn scrubbed(&self, extra: &[u8], secrets: &Texts) -> Option<Vec<u8>> {
        let has_secret = |line: &&[u8]| secrets.are_in(line) || secrets.are_in(&unescaped(line));
        Lines::new(extra).find(has_secret)?;
        let mut kept = Lines::new(extra).filter(|line| !has_secret(line)).peekable();
        let mut scrubbed = Vec::new();
        while let Some(line) = kept.next() {
            let has_items =
                kept.peek().is_some_and(|next| next.trim_ascii_start().starts_with(b"- "));
            if has_items || !line.ends_with(b":") {
                push_line(line, &mut scrubbed);
            }
        }
        Some(scrubbed)
    }

    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written {
        out.extend_from_slice(if event.command().starts_with(COMMAND) { KEY } else { COMMAND });
        let mut changed = false;
        if at.is_plain(event.command(), |_| false) {
            push_plain_line(event.command(), out);
        } else {
            changed = push_line(&escaped(event.command()), out);
        }
        if let Some(time) = event.time() {
            out.extend_from_slice(WHEN);
            push_number(time, out);
            out.push(b'\n');
        }
        out.extend_from_slice(event.extra_in(DEFINITION.name));
        Written { changed, ..Written::STAMPED }
    }
}

/// fish 1.x put a key of its own before each line of a newer file, so a repeated key counts once.
fn command_text(mut line: &[u8]) -> Option<&[u8]> {
    while let Some(rest) = line.strip_prefix(COMMAND).filter(|rest| rest.starts_with(COMMAND)) {
        line = rest;
    }
    line.strip_prefix(COMMAND).or_else(|| line.strip_prefix(KEY))
}

fn unescaped(text: &[u8]) -> Cow<'_, [u8]> {
    if !any_byte(text, |byte| byte == b'\\') {
        return text.into();
    }
    let (mut plain, mut bytes) = (Vec::with_capacity(text.len()), text.iter().copied().peekable());
    while let Some(byte) = bytes.next() {
        let escaped =
            if byte == b'\\' { bytes.next_if(|next| matches!(next, b'\\' | b'n')) } else { None };
        plain.push(if escaped == Some(b'n') { b'\n' } else { byte });
    }
    plain.into()
}

fn escaped(text: &[u8]) -> Cow<'_, [u8]> {
    if !any_byte(text, |byte| (byte == b'\\') | (byte == b'\n')) {
        return text.into();
    }
    let mut escaped = Vec::with_capacity(text.len());
    for &byte in text {
        match byte {
            b'\\' => escaped.extend(b"\\\\"),
            b'\n' => escaped.extend(b"\\n"),
            _ => escaped.push(byte),
        }
    }
    escaped.into()
}
