//! One event as a line of each shell's listing.

mod time;
mod visible;

use std::{borrow::Cow, io::Write};

use bstr::ByteSlice;
use histx_expand::Syntax;
use histx_lexer::rebuilt_from_words;
use histx_store::{Event, Origin};

use self::time::{Clock, Directives, TimeFormat};
use crate::{Flag, host::Variables};

/// zsh leaves out a longer time.
const LONGEST_ZSH_TIME: usize = 256;
const USUAL_TCSH_FORMAT: &[u8] = b"%h\t%T\t%R\n";

#[derive(Clone, Debug)]
pub(crate) enum Style {
    Zsh {
        numbers: bool,
        time: Option<Vec<u8>>,
        durations: bool,
    },
    BashFc {
        numbers: bool,
    },
    BashHistory,
    Tcsh,
    /// `history -h`
    TcshBare {
        stamps: bool,
    },
}

pub(crate) struct Printer<'a> {
    style: &'a Style,
    syntax: Syntax,
    clock: Clock,
    time: Option<TimeFormat>,
    tcsh_columns: Vec<Column>,
    histlit: bool,
}

/// A piece of the format in the second word of tcsh's `history` variable.
enum Column {
    Byte(u8),
    Number,
    Time(TimeFormat),
    Command,
}

impl<'a> Printer<'a> {
    pub fn new(style: &'a Style, syntax: Syntax, variables: Variables<'_>) -> Self {
        let time = match style {
            Style::Zsh { time, .. } => {
                time.as_ref().map(|format| TimeFormat::new(format, Directives::Zsh))
            }
            Style::BashHistory => variables
                .get("HISTTIMEFORMAT")
                .map(|format| TimeFormat::new(&format, Directives::C)),
            _ => None,
        };
        let tcsh_columns = if matches!(style, Style::Tcsh) {
            tcsh_columns(variables.get("history").as_deref())
        } else {
            Vec::new()
        };
        Self {
            style,
            syntax,
            clock: Clock::of(variables.host),
            time,
            tcsh_columns,
            histlit: variables.is_set(Flag::HistLit),
        }
    }

    /// `command` is that of `event`, after any replacements.
    pub fn print(&self, number: u64, event: &Event<'_>, command: &[u8], out: &mut Vec<u8>) {
        match *self.style {
            Style::Zsh { numbers, durations, .. } => {
                if numbers {
                    push_number(number, 5, out);
                    out.extend_from_slice(if event.origin() == Origin::OtherShell {
                        b"* "
                    } else {
                        b"  "
                    });
                }
                if let Some(format) = &self.time {
                    let start = out.len();
                    format.write(&self.clock, event, out);
                    if out.len() - start > LONGEST_ZSH_TIME {
                        out.truncate(start)
                    } else {
                        out.extend_from_slice(b"  ")
                    }
                }
                if durations {
                    let seconds = event.duration().unwrap_or(0);
                    _ = write!(out, "{}:{:02}  ", seconds / 60, seconds % 60);
                }
                visible::zsh(command, out);
            }
            Style::BashFc { numbers } => {
                if numbers {
                    push_number(number, 0, out);
                }
                out.extend_from_slice(b"\t ");
                out.extend_from_slice(command);
            }
            Style::BashHistory => {
                push_number(number, 5, out);
                out.extend_from_slice(b"  ");
                self.time.iter().for_each(|format| format.write(&self.clock, event, out));
                out.extend_from_slice(command);
            }
            Style::TcshBare { stamps } => {
                if stamps {
                    _ = writeln!(out, "#+{:010}", self.clock.time_of(event));
                }
                out.extend_from_slice(&self.tcsh_text(event));
            }
            Style::Tcsh => {
                return self
                    .tcsh_columns
                    .iter()
                    .for_each(|column| self.print_column(column, number, event, out));
            }
        }
        out.push(b'\n');
    }

    fn print_column(&self, column: &Column, number: u64, event: &Event<'_>, out: &mut Vec<u8>) {
        match column {
            Column::Byte(byte) => out.push(*byte),
            Column::Number => push_number(number, 6, out),
            Column::Time(format) => format.write(&self.clock, event, out),
            Column::Command => visible::tcsh(&self.tcsh_text(event), out),
        }
    }

    fn tcsh_text<'e>(&self, event: &'e Event<'_>) -> Cow<'e, [u8]> {
        if self.histlit {
            event.literal().into()
        } else {
            rebuilt_from_words(event.command(), self.syntax).into()
        }
    }
}

/// `variable` is a size, and perhaps a format after a blank.
fn tcsh_columns(variable: Option<&[u8]>) -> Vec<Column> {
    let format = variable
        .and_then(|value| value.split_once_str(" "))
        .map_or(USUAL_TCSH_FORMAT, |(_, format)| format);
    let time = |format: &str| Column::Time(TimeFormat::new(format.as_bytes(), Directives::C));
    let (mut columns, mut rest) = (Vec::new(), format);
    while let Some(&first) = rest.first() {
        let pair = match rest {
            [b'%', b'h' | b'!', ..] => Some(Column::Number),
            [b'%', b'R', ..] => Some(Column::Command),
            [b'%', b'%', ..] => Some(Column::Byte(b'%')),
            [b'%', letter, ..] => tcsh_time(*letter).map(time),
            [b'\\', b'n', ..] => Some(Column::Byte(b'\n')),
            [b'\\', b't', ..] => Some(Column::Byte(b'\t')),
            _ => None,
        };
        rest = &rest[1 + usize::from(pair.is_some())..];
        columns.push(pair.unwrap_or(if first == b'!' {
            Column::Number
        } else {
            Column::Byte(first)
        }));
    }
    columns
}

fn tcsh_time(letter: u8) -> Option<&'static str> {
    Some(match letter {
        b'T' => "%-H:%M",
        b'P' => "%-H:%M:%S",
        b't' | b'@' => "%-I:%M%P",
        b'p' => "%-I:%M:%S%P",
        b'd' => "%a",
        b'D' => "%d",
        b'w' => "%b",
        b'W' => "%m",
        b'y' => "%y",
        b'Y' => "%Y",
        _ => return None,
    })
}

/// `write!` would take a third of the time of a whole listing.
#[inline]
fn push_number(number: u64, width: usize, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    out.resize(out.len() + width.saturating_sub(digits.len()), b' ');
    out.extend_from_slice(digits);
}
