//! One event as a line of each shell's listing.

mod directive;
mod tcsh;
mod time;
mod visible;
mod zone;

use std::{borrow::Cow, io::Write};

use histx_expand::{Switch, Syntax};
use histx_lexer::rebuilt_from_words;
use histx_store::{Event, Origin};

use self::{
    directive::Directives,
    tcsh::Column,
    time::{Clock, TimeFormat},
};
use crate::{Flag, host::Variables};

/// The shells leave out a longer time.
const LONGEST_ZSH_TIME: usize = 256;
const LONGEST_BASH_TIME: usize = 127;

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
        let tcsh_columns =
            if matches!(style, Style::Tcsh) { tcsh::columns(variables) } else { Vec::new() };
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
    #[inline]
    pub fn print(&mut self, number: u64, event: &Event<'_>, command: &[u8], out: &mut Vec<u8>) {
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
                if self.print_time(event, LONGEST_ZSH_TIME, out) {
                    out.extend_from_slice(b"  ");
                }
                if durations {
                    let seconds = event.duration().unwrap_or(0);
                    push_number((seconds / 60).into(), 0, out);
                    out.extend_from_slice(if seconds % 60 < 10 { b":0" } else { b":" });
                    push_number((seconds % 60).into(), 0, out);
                    out.extend_from_slice(b"  ");
                }
                visible::zsh(command, out);
            }
            Style::BashFc { numbers } => {
                if numbers {
                    push_number(number, 0, out);
                }
                out.extend_from_slice(if self.syntax.is_on(Switch::Posix) {
                    b"\t"
                } else {
                    b"\t "
                });
                out.extend_from_slice(command);
            }
            Style::BashHistory => {
                push_number(number, 5, out);
                out.extend_from_slice(b"  ");
                self.print_time(event, LONGEST_BASH_TIME, out);
                out.extend_from_slice(command);
            }
            Style::TcshBare { stamps } => {
                if stamps {
                    _ = writeln!(out, "#+{:010}", self.clock.time_of(event));
                }
                out.extend_from_slice(&self.tcsh_text(event));
            }
            Style::Tcsh => return self.print_columns(number, event, out),
        }
        out.push(b'\n');
    }

    /// False if there is no time to print, or it is too long.
    #[inline]
    fn print_time(&mut self, event: &Event<'_>, longest: usize, out: &mut Vec<u8>) -> bool {
        let Some(format) = &mut self.time else { return false };
        let start = out.len();
        format.write(&self.clock, event, out);
        let fits = out.len() - start <= longest;
        if !fits {
            out.truncate(start);
        }
        fits
    }

    fn print_columns(&mut self, number: u64, event: &Event<'_>, out: &mut Vec<u8>) {
        let command = self.tcsh_text(event);
        for column in &mut self.tcsh_columns {
            match column {
                Column::Text(text) => out.extend_from_slice(text),
                Column::Number => push_number(number, 6, out),
                Column::Time(format) => format.write(&self.clock, event, out),
                Column::Command => visible::tcsh(&command, out),
            }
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

/// `write!` would take a third of the time of a whole listing.
#[inline]
fn push_number(number: u64, width: usize, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    out.resize(out.len() + width.saturating_sub(digits.len()), b' ');
    out.extend_from_slice(digits);
}
