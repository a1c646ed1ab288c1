//! The format of tcsh's listing, which is the second word of its `history` variable.
//!
//! | In the format | Stands for |
//! |---|---|
//! | `%h`, `%!`, `!`; `%R` | The event's number; its command |
//! | `%T`, `%P`; `%t`, `%@`, `%p` | Its time on a clock of 24 hours, unless `ampm` is set; of 12 hours |
//! | `%d %D %w %W %y %Y` | Its date |
//! | `%/`, `%~`; `%c`, `%.`, `%C` | The current folder; its last components |
//! | `%j`, `%n`, `%m`, `%M`, `%$NAME` | The number of jobs, the user, the host, and a variable |

use bstr::ByteSlice;

use super::{directive::Directives, time::TimeFormat};
use crate::{Flag, host::Variables};

const USUAL_FORMAT: &[u8] = b"%h\t%T\t%R\n";

pub(super) enum Column {
    Text(Vec<u8>),
    Number,
    Time(TimeFormat),
    Command,
}

pub(super) fn columns(variables: Variables<'_>) -> Vec<Column> {
    let variable = variables.get("history").unwrap_or_default();
    let mut rest = variable.split_once_str(" ").map_or(USUAL_FORMAT, |(_, format)| format);
    let mut columns = Vec::new();
    while let Some(&first) = rest.first() {
        let (column, length) = escape(rest, variables).unwrap_or((Column::Text(vec![first]), 1));
        columns.push(column);
        rest = &rest[length..];
    }
    columns
}

/// The escapes of tcsh's prompt, with their length.
fn escape(format: &[u8], variables: Variables<'_>) -> Option<(Column, usize)> {
    let text = |text: &[u8], length| Some((Column::Text(text.to_vec()), length));
    let variable = |name: &str| variables.get(name).unwrap_or_default();
    match *format {
        [b'!', ..] => Some((Column::Number, 1)),
        [b'%', b'h' | b'!', ..] => Some((Column::Number, 2)),
        [b'%', b'\\', b'!', ..] => Some((Column::Number, 3)),
        [b'%', b'R', ..] => Some((Column::Command, 2)),
        [b'%', b'%', ..] => text(b"%", 2),
        [b'%', b'j', ..] => text(variables.host.jobs().to_string().as_bytes(), 2),
        [b'%', b'/', ..] => text(&variable("PWD"), 2),
        [b'%', b'~', ..] => text(&from_home(&variable("PWD"), &variable("HOME")), 2),
        [b'%', letter @ (b'c' | b'.' | b'C'), ref rest @ ..] => {
            let count = rest.first().filter(|digit| matches!(digit, b'1'..=b'9'));
            let home = if letter == b'C' { Vec::new() } else { variable("HOME") };
            let folder = from_home(&variable("PWD"), &home);
            let names = count.map_or(1, |digit| usize::from(digit - b'0'));
            text(last_names(&folder, names), 2 + usize::from(count.is_some()))
        }
        [b'%', b'n' | b'N', ..] => text(&variable("USER"), 2),
        [b'%', b'M', ..] => text(&variable("HOST"), 2),
        [b'%', b'm', ..] => text(variable("HOST").split_str(".").next()?, 2),
        [b'%', b'$', ref rest @ ..] => {
            let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
            let name = &rest[..rest.iter().take_while(is_name).count()];
            text(&variable(name.to_str().ok()?), 2 + name.len())
        }
        // Bold, standout, underline and the like are for a prompt only.
        [b'%', b'B' | b'b' | b'S' | b's' | b'U' | b'u' | b'L' | b'{' | b'}', ..] => text(b"", 2),
        [b'%', letter, ..] => {
            let format = time_format(letter, variables)?;
            Some((Column::Time(TimeFormat::new(format.as_bytes(), Directives::C)), 2))
        }
        [b'\\', b'n', ..] => text(b"\n", 2),
        [b'\\', b't', ..] => text(b"\t", 2),
        [b'\\', b'\\', ..] => text(b"\\", 2),
        _ => None,
    }
}

fn time_format(letter: u8, variables: Variables<'_>) -> Option<String> {
    let date = match letter {
        b'T' | b'P' | b't' | b'@' | b'p' => {
            let padding = if variables.is_set(Flag::PadHour) { "" } else { "-" };
            let has_halves = variables.is_set(Flag::AmPm) || !matches!(letter, b'T' | b'P');
            let (hour, half) = if has_halves { ("I", "%P") } else { ("H", "") };
            let seconds = if matches!(letter, b'P' | b'p') { ":%S" } else { "" };
            return Some(format!("%{padding}{hour}:%M{seconds}{half}"));
        }
        b'd' => "%a",
        b'D' => "%d",
        b'w' => "%b",
        b'W' => "%m",
        b'y' => "%y",
        b'Y' => "%Y",
        _ => return None,
    };
    Some(date.to_owned())
}

fn from_home(folder: &[u8], home: &[u8]) -> Vec<u8> {
    match folder.strip_prefix(home).filter(|_| !home.is_empty()) {
        Some(rest @ ([] | [b'/', ..])) => [b"~", rest].concat(),
        _ => folder.to_vec(),
    }
}

fn last_names(folder: &[u8], count: usize) -> &[u8] {
    let slash = folder.rfind_iter("/").nth(count - 1).filter(|&slash| slash > 0);
    slash.map_or(folder, |slash| &folder[slash + 1..])
}
