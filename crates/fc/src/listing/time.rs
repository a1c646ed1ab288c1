//! `strftime`, through jiff.

use std::cell::OnceCell;

use histx_store::Event;
use jiff::{
    Timestamp, Zoned,
    fmt::{
        StdIoWrite,
        strtime::{BrokenDownTime, Config, PosixCustom},
    },
    tz::TimeZone,
};

use crate::{Host, host::seconds_now};

/// What the C library knows. jiff has more, which would not print as they do in the shells.
const C_DIRECTIVES: &[u8] = b"aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%";
const WIDEST: usize = 1024;

pub(super) struct Clock {
    now: u64,
    zone_name: Option<String>,
    /// Finding it reads files, and most listings show no time.
    zone: OnceCell<TimeZone>,
}

impl Clock {
    pub fn of(host: &dyn Host) -> Self {
        let zone_name = host.variable("TZ").and_then(|name| String::from_utf8(name).ok());
        Self { now: seconds_now(host), zone_name, zone: OnceCell::new() }
    }

    /// The shells give an event with no time the time at which they read it.
    pub fn time_of(&self, event: &Event<'_>) -> u64 {
        event.time().unwrap_or(self.now)
    }

    fn zoned(&self, event: &Event<'_>) -> Option<Zoned> {
        let named = |name: &str| {
            TimeZone::get(name.trim_start_matches(':')).or_else(|_| TimeZone::posix(name)).ok()
        };
        let zone = self.zone.get_or_init(|| {
            self.zone_name.as_deref().and_then(named).unwrap_or_else(TimeZone::system)
        });
        Some(
            Timestamp::from_second(self.time_of(event).try_into().ok()?)
                .ok()?
                .to_zoned(zone.clone()),
        )
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directives {
    C,
    /// Also `%f`, `%K`, `%L`, `%.` and `%N`.
    Zsh,
}

pub(super) struct TimeFormat(Vec<Piece>);

enum Piece {
    Text(Vec<u8>),
    /// A directive as jiff spells it.
    Directive(String),
    Padded {
        directive: String,
        width: usize,
        fill: u8,
    },
}

impl TimeFormat {
    pub fn new(mut format: &[u8], directives: Directives) -> Self {
        let mut pieces = Vec::new();
        while !format.is_empty() {
            let plain = format
                .iter()
                .skip(1)
                .position(|&byte| byte == b'%')
                .map_or(format.len(), |length| length + 1);
            let (piece, length) = directive(format, directives)
                .unwrap_or_else(|| (Piece::Text(format[..plain].to_vec()), plain));
            pieces.push(piece);
            format = &format[length..];
        }
        Self(pieces)
    }

    pub fn write(&self, clock: &Clock, event: &Event<'_>, out: &mut Vec<u8>) {
        let Some(zoned) = clock.zoned(event) else { return out.extend_from_slice(b"??") };
        let (time, config) =
            (BrokenDownTime::from(&zoned), Config::new().custom(PosixCustom::new()).lenient(true));
        let format = |directive: &str, out: &mut Vec<u8>| {
            _ = time.format_with_config(&config, directive, &mut StdIoWrite(out))
        };
        for piece in &self.0 {
            match piece {
                Piece::Text(text) => out.extend_from_slice(text),
                Piece::Directive(directive) => format(directive, out),
                Piece::Padded { directive, width, fill } => {
                    let start = out.len();
                    format(directive, out);
                    out.splice(
                        start..start,
                        std::iter::repeat_n(*fill, width.saturating_sub(out.len() - start)),
                    );
                }
            }
        }
    }
}

/// Reads `%`, flags, a width, an `E` or `O`, and a letter.
fn directive(format: &[u8], directives: Directives) -> Option<(Piece, usize)> {
    let text = format.strip_prefix(b"%")?;
    let (flags, rest) =
        text.split_at(text.iter().take_while(|byte| b"_-0^#".contains(byte)).count());
    let (digits, rest) =
        rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    // These choose other numerals in some locales, and nothing in C's.
    let rest = rest.strip_prefix(b"E").or(rest.strip_prefix(b"O")).unwrap_or(rest);
    let width = (!digits.is_empty())
        .then(|| str::from_utf8(digits).ok()?.parse().ok())
        .map(|width| width.unwrap_or(WIDEST).min(WIDEST));
    let piece = match (*rest.first()?, directives) {
        (b'f', Directives::Zsh) => Piece::Directive("%-d".to_owned()),
        (b'K', Directives::Zsh) => Piece::Directive("%-H".to_owned()),
        (b'L', Directives::Zsh) => Piece::Directive("%-I".to_owned()),
        // History has whole seconds only.
        (b'.', Directives::Zsh) => Piece::Text(vec![b'0'; width.unwrap_or(3).clamp(1, 9)]),
        (b'N', Directives::Zsh) => Piece::Text(vec![b'0'; 9]),
        (letter, _) if C_DIRECTIVES.contains(&letter) => {
            let flag = flags.last().map(|&flag| char::from(flag).to_string()).unwrap_or_default();
            let directive = format!("%{flag}{}", char::from(letter));
            let zeros = flag == "0"
                || (b"CdgGHIjmMSuUVwWyY".contains(&letter) && flag != "_" && flag != "-");
            match width {
                Some(width) => {
                    Piece::Padded { directive, width, fill: if zeros { b'0' } else { b' ' } }
                }
                None => Piece::Directive(directive),
            }
        }
        _ => return None,
    };
    Some((piece, format.len() - rest.len() + 1))
}
