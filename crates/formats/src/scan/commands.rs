//! Goes through lines a command at a time, where nothing but the shell's grammar marks their ends.

use histx_lexer::{BashReader, Dialect, Switch, Syntax};

use super::lines::Lines;

/// The most bytes that are looked through for the end of a command among bare lines.
const LONGEST_COMMAND: usize = 64 << 10;

/// A command that was recorded is no syntax error, whatever the options were.
pub(crate) fn bash_reader() -> BashReader {
    BashReader::with_syntax(Syntax::new(Dialect::Bash).with(Switch::ExtGlob, true))
}

/// Reads the lines of one bash command, up to a line at which `stops`. Says whether it is finished.
pub(crate) fn read_command(lines: &mut Lines<'_>, stops: impl Fn(&Lines<'_>) -> bool) -> bool {
    let mut command = bash_reader();
    loop {
        if command.read_line(lines.line()).is_none() {
            return true;
        }
        if lines.rest().is_empty() || stops(lines) {
            return false;
        }
    }
}

pub(crate) struct Commands<'a> {
    lines: Lines<'a>,
    /// Up to here, a command was found never to end. Looking again from each line would take quadratic time.
    unfinished_until: usize,
}

impl<'a> Commands<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { lines: Lines::new(text), unfinished_until: 0 }
    }

    pub fn offset(&self) -> usize {
        self.lines.offset()
    }

    /// The first line of the next command, which is not passed.
    pub fn next_line(&self) -> Option<&'a [u8]> {
        self.lines.clone().next()
    }

    pub fn pass_line(&mut self) {
        self.lines.line();
    }

    /// With the lines that a backslash joins to it.
    pub fn pass_continued_line(&mut self) {
        while self.lines.line().ends_with(b"\\") {}
    }

    /// A command that never ends is taken to be one line.
    pub fn pass_command(&mut self) {
        let (start, mut ahead) = (self.offset(), self.lines.clone());
        if start < self.unfinished_until {
            return self.pass_line();
        }
        if read_command(&mut ahead, |lines| lines.offset() - start > LONGEST_COMMAND) {
            self.lines = ahead;
        } else {
            self.unfinished_until = ahead.offset();
            self.pass_line();
        }
    }
}
