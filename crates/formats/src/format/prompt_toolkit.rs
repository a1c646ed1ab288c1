//! prompt_toolkit: an empty line, `# ` and the local time, then each line of the command after a `+`.

use std::{io::Write, num::NonZeroU64, path::PathBuf};

use histx_history::Event;
use jiff::{Timestamp, ZonedDateTime, tz::TimeZone};

use crate::{
    emit::push_line,
    scan::{Lines, seconds_of_text},
    spec::{
        BlockEnd, DamageKind, Definition, Environment, Evidence, Header, LineFormat, Record,
        Stamps, Storage, Style, Traits, Writing, Written, known,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| {
        ["pgcli", "mycli", "litecli", "ptpython"].iter().any(|tool| file.is_history_of(tool))
    },
    own_names: &["pgcli/history", ".mycli-history", "litecli/history", "ptpython/history"],
    places,
    ..Definition::new("prompt-toolkit", Storage::Lines(&PromptToolkit))
};

fn places(home: &dyn Environment) -> Vec<PathBuf> {
    let mut places = known([
        home.config("pgcli/history"),
        home.config("litecli/history"),
        home.join(".mycli-history"),
        home.join(".ptpython/history"),
    ]);
    places.extend(home.data_on_any_system("ptpython/history"));
    places
}

/// Written for an event with no time, so that the file is still known by its first record.
const NO_TIME: &str = "1970-01-01 00:00:00.000000";

#[derive(Debug)]
struct PromptToolkit;

impl LineFormat for PromptToolkit {
    fn traits(&self) -> Traits {
        Traits { stamps: Stamps::Required, ..Traits::USUAL }
    }

    /// Without its microseconds, it could be a comment in any shell's file.
    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        let time = line.strip_prefix(b"# ")?.get(..NO_TIME.len())?;
        let fits = |(byte, model): (&u8, u8)| {
            *byte == model || (byte.is_ascii_digit() && model.is_ascii_digit())
        };
        time.iter().zip(NO_TIME.bytes()).all(fits).then_some(Header::UNMISTAKABLE)
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let mut lines = Lines::new(lines.trim_ascii_start());
        match (lines.line(), lines.rest()) {
            // Python leaves the microseconds out when they are 0.
            ([b'#', time @ ..], [b'+', ..]) if time.contains(&b':') && time_of(time).is_some() => {
                Evidence::Certain
            }
            ([] | [b'+' | b'#', ..], _) => Evidence::Possible,
            _ => Evidence::None,
        }
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        lines.skip_blank();
        let time = match lines.rest() {
            [] => return Record::default(),
            [b'+', ..] => None,
            _ => match lines.line() {
                [b'#', time @ ..] => time_of(time),
                line if line.trim_ascii().is_empty() => return Record::default(),
                _ => return Record::flawed(DamageKind::Unreadable),
            },
        };
        let mut texts = Vec::new();
        while lines.rest().starts_with(b"+") {
            texts.push(&lines.line()[1..]);
        }
        match texts[..] {
            [] => Record::flawed(DamageKind::StampWithoutCommand),
            [[]] => Record::default(),
            [only] => Record::of(Event::from_file(only, time), true),
            _ => Record::of(Event::from_file(texts.join(&b'\n'), time), true),
        }
    }

    fn starts_record(&self, before: &[u8], rest: &[u8]) -> bool {
        !rest.starts_with(b"+") && !before.ends_with(b"\n\n")
    }

    fn write(&self, event: &Event<'_>, _: Writing, out: &mut Vec<u8>) -> Written {
        let time = event.time().and_then(local_time);
        _ = writeln!(out, "\n# {}", time.as_deref().unwrap_or(NO_TIME));
        let mut changed = false;
        for line in event.command().split(|&byte| byte == b'\n') {
            out.push(b'+');
            changed |= push_line(line, out);
        }
        Written { changed, ..Written::STAMPED }
    }
}

fn time_of(text: &[u8]) -> Option<NonZeroU64> {
    let text = str::from_utf8(text).ok().filter(|text| text.trim() != NO_TIME)?;
    NonZeroU64::new(seconds_of_text(text)?)
}

/// In the hour that comes twice it also has the offset. prompt_toolkit never reads the line.
fn local_time(seconds: u64) -> Option<String> {
    let time = ZonedDateTime::new(
        Timestamp::from_second(seconds.try_into().ok()?).ok()?,
        TimeZone::system(),
    );
    let comes_twice = time.time_zone().to_ambiguous_timestamp(time.datetime()).is_ambiguous();
    Some(time.strftime(if comes_twice { "%F %T.000000%:z" } else { "%F %T.000000" }).to_string())
}
