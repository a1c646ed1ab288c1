//! bash and zsh read what `fc` runs as if it were typed, and so expand the references in it.

use bstr::ByteSlice;
use histx_expand::{BashReader, Command, Dialect, Error, Line, Outcome, Span};
use histx_store::Event;

use super::state::Core;
use crate::error::Cause;

/// Where the text to run again comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    History,
    Editor,
}

impl Core {
    pub(super) fn reread(&mut self, text: Vec<u8>, source: Source) -> Result<Vec<u8>, Cause> {
        let syntax = self.expander.syntax();
        let commands = text.trim_end_with(|character| character == '\n');
        match (syntax.dialect(), source) {
            (Dialect::Zsh, _) => {
                // zsh takes only the first line for the start of one, where `^a^b` is a reference.
                let is_caret = |&start: &usize| commands.get(start).copied() == syntax.caret();
                let carets = commands.find_iter("\n").map(|newline| newline + 1).filter(is_caret);
                let line = Line::new(commands).sparing(carets.map(|at| Span::new(at, at + 1)));
                to_run(self.expander.expand_line(line, self.stack.list()))
            }
            (Dialect::Bash, Source::Editor) => self.reread_in_bash(commands),
            _ => Ok(text),
        }
    }

    /// Each command is the previous event for the next, though we record them as one.
    fn reread_in_bash(&mut self, commands: &[u8]) -> Result<Vec<u8>, Cause> {
        let syntax = self.expander.syntax();
        if !commands.split_str("\n").any(|line| syntax.could_expand(line)) {
            return Ok(commands.to_vec());
        }
        let mut list = self.stack.list().clone();
        let (mut reader, mut command) = (BashReader::with_syntax(syntax), Command::new());
        let mut lines = Vec::new();
        for line in commands.split_str("\n") {
            let line = to_run(self.expander.expand_next(&mut command, line, &list))?;
            if reader.read_line(&line).is_none() {
                list.record(Event::new(std::mem::take(&mut command).text()));
            }
            lines.push(line);
        }
        Ok(lines.join(&b'\n'))
    }
}

fn to_run(outcome: Result<Outcome<'_, [u8]>, Error>) -> Result<Vec<u8>, Cause> {
    match outcome.map_err(Cause::Reference)? {
        Outcome::Print(expansion) => Err(Cause::OnlyPrints(expansion.into_text())),
        outcome => Ok(outcome.into_text()),
    }
}
