//! nushell's text file: one command a line, in UTF-8, with `<\n>` for a newline.

use std::{borrow::Cow, fs, path::PathBuf};

use memchr::{memchr, memmem};

use crate::{
    emit::{push_line, push_plain_line},
    event::Event,
    scan::{Lines, is_utf8},
    spec::{
        BlockEnd, DamageKind, Definition, Evidence, Home, LineFormat, Locking, Losses, Place,
        Record, Replacing, Stamps, Storage, Style, Traits, Writing, known,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_history_of("nu") || file.is_history_of("nushell"),
    places: |home| if is_set_to(home, "sqlite") { Vec::new() } else { other_places(home) },
    other_places,
    startup_files: &["config.nu", "env.nu", "login.nu"],
    forgetting: Some("exec nu"),
    ..Definition::new("nu", Storage::Lines(&Nu))
};

fn other_places(home: &Home) -> Vec<PathBuf> {
    known([in_config_folder(home, "history.txt")])
}

/// Whether the last line of `config.nu` that sets the history's format plainly names this one.
pub(super) fn is_set_to(home: &Home, file_format: &str) -> bool {
    let config = in_config_folder(home, "config.nu").filter(|path| path.is_file());
    let config = config.and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
    let mut settings =
        config.lines().filter_map(|line| line.split('#').next()?.split_once("file_format"));
    settings.next_back().is_some_and(|(_, value)| {
        value.trim_start_matches([' ', ':', '=', '"', '\'']).starts_with(file_format)
    })
}

pub(super) fn in_config_folder(home: &Home, name: &str) -> Option<PathBuf> {
    let usual = match std::env::consts::OS {
        "macos" => home.join("Library/Application Support"),
        "windows" => home.path("APPDATA"),
        _ => home.join(".config"),
    };
    // nushell ignores a relative one.
    let named = home.path("XDG_CONFIG_HOME").filter(|folder| folder.is_absolute());
    Some(named.or(usual)?.join("nushell").join(name))
}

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

    fn bare_length(&self, rest: &[u8], _: Style) -> usize {
        memchr(b'\\', rest).unwrap_or(rest.len())
    }

    fn reads_specially(&self, block: &[u8]) -> bool {
        // One byte is quicker to rule out.
        memchr(b'\\', block).is_some() && memmem::find(block, NEWLINE.as_bytes()).is_some()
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
        if at.is_plain(event.command(), |_| false) && is_utf8(event.command()) {
            push_plain_line(event.command(), out);
            return false;
        }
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
