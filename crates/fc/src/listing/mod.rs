//! One event as a line of each shell's listing.

mod directive;
mod label;
mod line;
mod tcsh;
mod time;
mod visible;
mod zone;

use std::{
    borrow::Cow,
    io::{self, Write},
};

use histx_expand::{Switch, Syntax};
use histx_lexer::rebuilt_from_words;
use histx_store::{Event, Origin};

use self::{
    directive::Directives,
    label::Label,
    line::push_line,
    tcsh::Column,
    time::{Clock, TimeFormat},
    visible::Unchecked,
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

pub(crate) struct Printer {
    style: Style,
    syntax: Syntax,
    label: Label,
    clock: Clock,
    time: Option<TimeFormat>,
    tcsh_columns: Vec<Column>,
    histlit: bool,
    unchecked: Unchecked,
}

impl Printer {
    pub fn new(style: &Style, syntax: Syntax, variables: Variables<'_>) -> Self {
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
        let label = match style {
            Style::BashFc { .. } => Label::new(0, after_bash_number(syntax)),
            Style::Tcsh => Label::new(6, b""),
            _ => Label::new(5, b"  "),
        };
        Self {
            style: style.clone(),
            label,
            syntax,
            clock: Clock::of(variables.host),
            time,
            tcsh_columns,
            histlit: variables.is_set(Flag::HistLit),
            unchecked: Unchecked::new(),
        }
    }

    /// `command` is that of `event`, after any replacements.
    #[inline(always)]
    pub fn print(&mut self, number: u64, event: &Event<'_>, command: &[u8], out: &mut Vec<u8>) {
        match self.style {
            Style::Zsh { numbers, durations, .. } => {
                if numbers {
                    self.label.write(number, out);
                    if event.origin() == Origin::OtherShell {
                        out.truncate(out.len() - 2);
                        out.extend_from_slice(b"* ");
                    }
                }
                if self.print_time(event, LONGEST_ZSH_TIME, out) {
                    out.extend_from_slice(b"  ");
                }
                if durations {
                    let seconds = event.duration().unwrap_or(0);
                    out.extend_from_slice(itoa::Buffer::new().format(seconds / 60).as_bytes());
                    let [tens, ones] = time::two_digits((seconds % 60).into());
                    out.extend_from_slice(&[b':', tens, ones, b' ', b' ']);
                }
                push_line(command, out);
                self.unchecked.note(command, out);
            }
            Style::BashFc { numbers } => {
                if numbers {
                    self.label.write(number, out);
                } else {
                    out.extend_from_slice(after_bash_number(self.syntax));
                }
                push_line(command, out);
            }
            Style::BashHistory => {
                self.label.write(number, out);
                self.print_time(event, LONGEST_BASH_TIME, out);
                push_line(command, out);
            }
            Style::TcshBare { stamps } => {
                if stamps {
                    _ = writeln!(out, "#+{:010}", self.clock.time_of(event));
                }
                push_line(&self.tcsh_text(event), out);
            }
            Style::Tcsh => self.print_columns(number, event, out),
        }
    }

    /// Moves the lines that were printed from `out` to `output`.
    pub fn drain(&mut self, out: &mut Vec<u8>, output: &mut dyn Write) -> io::Result<()> {
        self.unchecked.check(out);
        let written = output.write_all(out);
        out.clear();
        written
    }

    /// False if there is no time to print, or it is too long.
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
                Column::Number => self.label.write(number, out),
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

fn after_bash_number(syntax: Syntax) -> &'static [u8] {
    if syntax.is_on(Switch::Posix) { b"\t" } else { b"\t " }
}
