//! nushell's text file: one command a line, in UTF-8, with `<\n>` for a newline.

use std::borrow::Cow;

use histx_history::Event;
use memchr::memmem;

use super::nu_config;
use crate::{
    emit::{push_line, push_plain_line},
    scan::{Lines, any_byte, is_utf8},
    spec::{
        BlockEnd, DamageKind, Definition, Evidence, LineFormat, Position, Record, Replacing,
        Storage, Style, Traits, Writing, Written,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_history_of("nu") || file.is_history_of("nushell"),
    own_names: &["nushell/history.txt"],
    places: nu_config::text_places,
    other_places: nu_config::all_text_places,
    startup_files: &["config.nu", "env.nu", "login.nu"],
    ..Definition::new("nu", Storage::Lines(&Nu))
};

const NEWLINE: &str = r"<\n>";

#[derive(Debug)]
struct Nu;

impl LineFormat for Nu {
    fn traits(&self) -> Traits {
        Traits { replacing: Replacing::InPlace, escape: Some(b'\\'), ..Traits::USUAL }
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let has_escape = memmem::find(lines, NEWLINE.as_bytes()).is_some()
            && memmem::find(lines, b"\\\n").is_none()
            && str::from_utf8(lines).is_ok();
        if has_escape { Evidence::Likely } else { Evidence::None }
    }

    fn reads_specially(&self, block: &[u8]) -> bool {
        memmem::find(block, NEWLINE.as_bytes()).is_some()
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let line = lines.line();
        if line.is_empty() {
            return Record::flawed(DamageKind::BlankLine);
        }
        let mut command = Cow::Borrowed(line);
        if lines.may_have_escapes && any_byte(line, |byte| byte == b'\\') {
            let (mut joined, mut copied) = (Vec::new(), 0);
            for place in memmem::find_iter(line, NEWLINE) {
                joined.extend([&line[copied..place], b"\n"].concat());
                copied = place + NEWLINE.len();
            }
            command = [&joined, &line[copied..]].concat().into();
        }
        Record::of(Event::from_file(command, None), false)
    }

    fn encoding_flaw(&self, record: &[u8]) -> Option<DamageKind> {
        (!is_utf8(record)).then_some(DamageKind::NotUtf8)
    }

    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written {
        if at.is_plain(event.command(), |_| false) && is_utf8(event.command()) {
            push_plain_line(event.command(), out);
            return Written::BARE;
        }
        // One invalid byte would make nushell refuse the whole file.
        let text = String::from_utf8_lossy(event.command());
        let mut changed = matches!(text, Cow::Owned(_)) || text.contains(NEWLINE);
        let start = out.len();
        changed |= push_line(text.replace('\n', NEWLINE).as_bytes(), out);
        if at.place == Position::Start && at.lookalikes.spoils_start(&out[start..]) {
            out.insert(start, b' ');
            changed = true;
        }
        Written { changed, ..Written::BARE }
    }
}
