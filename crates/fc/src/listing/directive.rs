//! One `%` directive of `strftime`. jiff gives its text, and its flags act as in the GNU C library.

use jiff::{
    ZonedDateTime,
    fmt::{
        StdIoWrite,
        strtime::{BrokenDownTime, Config, PosixCustom},
    },
};

/// What the C library knows. jiff has more, which would not print as they do in the shells.
const LETTERS: &[u8] = b"aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%";
const PADDED_WITH_ZEROS: &[u8] = b"CdgGHIjmMSuUVwWyY";
const WIDEST: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directives {
    C,
    /// Also `%f`, `%K`, `%L`, `%.` and `%N`.
    Zsh,
}

pub(super) struct Directive {
    source: Source,
    /// The last of the flags `_`, `-` and `0`.
    padding: Option<u8>,
    width: usize,
    case: Option<fn(&mut [u8])>,
}

enum Source {
    Letter(u8),
    Text(Vec<u8>),
}

impl Directive {
    /// Reads `%`, flags, a width, an `E` or `O`, and a letter. Also gives their length.
    pub fn read(format: &[u8], directives: Directives) -> (Self, usize) {
        let mut rest = &format[1..];
        let mut take = |most: usize, wanted: &[u8]| {
            let length = rest.iter().take(most).take_while(|byte| wanted.contains(byte)).count();
            rest.split_off(..length).unwrap_or_default()
        };
        let (flags, digits) = (take(usize::MAX, b"_-0^#"), take(usize::MAX, b"0123456789"));
        let (modifier, letter) = (take(1, b"EO"), rest.first().copied());
        let length = format.len() - rest.len() + usize::from(letter.is_some());
        let width = digits
            .iter()
            .fold(0, |width, digit| WIDEST.min(width * 10 + usize::from(digit - b'0')));
        let is_plain = matches!(flags, [] | b"-") && modifier.is_empty();
        if directives == Directives::Zsh
            && let Some(own) = Self::of_zsh(letter, width, is_plain)
        {
            return (own, length);
        }
        let source = match letter.filter(|&letter| is_known(letter, modifier)) {
            Some(letter) => Source::Letter(letter),
            None => Source::Text(format[..length].to_vec()),
        };
        let case: Option<fn(&mut [u8])> = match (letter, flags.contains(&b'#')) {
            (Some(b'P'), _) | (Some(b'p' | b'Z'), true) => Some(<[u8]>::make_ascii_lowercase),
            (Some(b'a' | b'A' | b'b' | b'B' | b'h'), true) => Some(<[u8]>::make_ascii_uppercase),
            _ if flags.contains(&b'^') => Some(<[u8]>::make_ascii_uppercase),
            _ => None,
        };
        let padding = flags.iter().copied().rfind(|flag| b"_-0".contains(flag));
        (Self { source, padding, width, case }, length)
    }

    fn of_zsh(letter: Option<u8>, width: usize, is_plain: bool) -> Option<Self> {
        let source = match (letter, width, is_plain) {
            (None, ..) => Source::Text(b"%".to_vec()),
            (Some(b'f'), 0, true) => Source::Letter(b'd'),
            (Some(b'K'), 0, true) => Source::Letter(b'H'),
            (Some(b'L'), 0, true) => Source::Letter(b'I'),
            // History has whole seconds only.
            (Some(b'N'), 0, true) => Source::Text(vec![b'0'; 9]),
            (Some(b'.'), 0, _) => Source::Text(vec![b'0'; 3]),
            (Some(b'.'), _, true) => Source::Text(vec![b'0'; width.min(9)]),
            _ => return None,
        };
        Some(Self { source, padding: Some(b'-'), width: 0, case: None })
    }

    /// Whether it prints the same all through an hour.
    pub fn is_hourly(&self) -> bool {
        !matches!(
            self.source,
            Source::Letter(b'c' | b'M' | b'r' | b'R' | b's' | b'S' | b'T' | b'X')
        )
    }

    pub fn write(&self, time: &ZonedDateTime, out: &mut Vec<u8>) {
        let start = out.len();
        let zeros = match self.source {
            Source::Letter(b'z') => return self.write_offset(time, out),
            // jiff would print `ChST` in capitals.
            Source::Letter(b'Z') => {
                let zone = time.time_zone().to_offset_info(time.timestamp());
                out.extend_from_slice(zone.abbreviation().as_bytes());
                false
            }
            Source::Letter(letter) => {
                let format: Vec<_> =
                    [Some(b'%'), self.padding, Some(letter)].into_iter().flatten().collect();
                let config = Config::new().custom(PosixCustom::new()).lenient(true);
                _ = BrokenDownTime::from(time).format_with_config(
                    &config,
                    format,
                    &mut StdIoWrite(&mut *out),
                );
                PADDED_WITH_ZEROS.contains(&letter)
            }
            Source::Text(ref text) => {
                out.extend_from_slice(text);
                false
            }
        };
        self.case.inspect(|change| change(&mut out[start..]));
        self.pad(out, start, self.width, zeros);
    }

    /// The sign and the digits are each padded to the whole width.
    fn write_offset(&self, time: &ZonedDateTime, out: &mut Vec<u8>) {
        let minutes = time.offset().seconds() / 60;
        out.push(if minutes < 0 { b'-' } else { b'+' });
        self.pad(out, out.len() - 1, self.width, false);
        let (start, minutes) = (out.len(), minutes.abs());
        out.extend_from_slice((minutes / 60 * 100 + minutes % 60).to_string().as_bytes());
        self.pad(out, start, self.width.max(if self.padding == Some(b'-') { 0 } else { 4 }), true);
    }

    /// Pads what `out` holds from `start` on. `zeros` is for when no flag says with what.
    fn pad(&self, out: &mut Vec<u8>, start: usize, width: usize, zeros: bool) {
        let fill = if self.padding.map_or(zeros, |flag| flag == b'0') { b'0' } else { b' ' };
        out.splice(
            start..start,
            std::iter::repeat_n(fill, width.saturating_sub(out.len() - start)),
        );
    }
}

/// `E` and `O` choose other forms in some locales, and each goes with certain letters only.
fn is_known(letter: u8, modifier: &[u8]) -> bool {
    let refused: &[u8] = match modifier {
        b"E" => b"aAbBdDeFgGhHIjklmMSUVwW",
        b"O" => b"aAcDFxXY",
        _ => b"",
    };
    LETTERS.contains(&letter) && !refused.contains(&letter)
}
