//! nushell's text file: one command a line, in UTF-8, with `<\n>` for a newline.

use std::borrow::Cow;

use memchr::memmem;

use crate::{event::Event, spec::*};

pub(super) static DEFINITION: Definition = Definition { name: "nu", storage: &Nu };

const NEWLINE: &str = r"<\n>";

#[derive(Debug)]
struct Nu;

impl LineFormat for Nu {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Never,
            holds_durations: false,
            is_raw: false,
            locking: Locking::File,
            replacing: Replacing::InPlace,
        }
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let has_escape = memmem::find(lines, NEWLINE.as_bytes()).is_some()
            && memmem::find(lines, b"\\\n").is_none()
            && str::from_utf8(lines).is_ok();
        if has_escape { Evidence::Likely } else { Evidence::None }
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let line = lines.line();
        if line.is_empty() {
            return Record::flawed(DamageKind::BlankLine);
        }
        let mut command = Cow::Borrowed(line);
        if line.contains(&b'\\') {
            let (mut joined, mut copied) = (Vec::new(), 0);
            for place in memmem::find_iter(line, NEWLINE) {
                joined.extend([&line[copied..place], b"\n"].concat());
                copied = place + NEWLINE.len();
            }
            command = [&joined, &line[copied..]].concat().into();
        }
        let flaw =
            (!line.is_ascii() && str::from_utf8(line).is_err()).then_some(DamageKind::NotUtf8);
        Record { flaw, ..Record::of(Event::read(command, None), false) }
    }

    fn write(
        &self,
        event: &Event<'_>,
        at: Writing,
        out: &mut Vec<u8>,
        losses: &mut Losses,
    ) -> bool {
        // One invalid byte would make nushell refuse the whole file.
        let text = String::from_utf8_lossy(event.command());
        let mut changed = matches!(text, Cow::Owned(_)) || text.contains(NEWLINE);
        let start = out.len();
        changed |= push_line(text.replace('\n', NEWLINE).as_bytes(), out);
        if at.place == Place::Start && at.lookalikes.spoils_start(&out[start..]) {
            out.insert(start, b' ');
            changed = true;
        }
        losses.changed += u64::from(changed);
        false
    }
}
