//! Carries out a request.

use bstr::ByteSlice;
use histx_expand::{Expander, LONGEST_LINE};
use histx_lexer::rules::Builtins;
use histx_store::{Event, Losses};

use crate::{
    Error, FileTarget, Host, Request, Stack,
    error::Cause,
    host::seconds_now,
    listing::{Printer, Style},
    range::Purpose,
    request::{Action, Editing, Selection, Word},
    select::select,
    subject::{Push, Target},
};

/// How much of a listing is gathered for one write.
const CHUNK: usize = 64 << 10;

impl Request {
    /// Runs on a shell's live history, and gives the exit status. The `expander` is for `history -p`.
    pub fn run(
        &self,
        stack: &mut Stack,
        expander: &mut Expander,
        host: &mut dyn Host,
    ) -> Result<u8, Error> {
        Call { request: self, target: stack, host }.run(expander)
    }

    /// Runs on a history file, as if typed next in the shell that wrote it. Changes are saved to it.
    pub fn run_on_file(
        &self,
        mut file: FileTarget,
        expander: &mut Expander,
        host: &mut dyn Host,
    ) -> Result<u8, Error> {
        Call { request: self, target: &mut file, host }.run(expander)
    }
}

struct Call<'a> {
    request: &'a Request,
    target: &'a mut dyn Target,
    host: &'a mut dyn Host,
}

impl Call<'_> {
    fn run(mut self, expander: &mut Expander) -> Result<u8, Error> {
        let builtins = self.request.syntax.rules().builtins;
        if self.request.clears {
            self.target.clear(builtins == Builtins::Bash)?;
        }
        let locate = |name: &Option<Word>| name.as_ref().map(|name| self.host.locate(name));
        let losses = match &self.request.action {
            None => Losses::default(),
            Some(Action::List(selection, style)) => return self.list(selection, style).map(|()| 0),
            Some(Action::Rerun(selection, editing)) => return self.rerun(selection, editing),
            Some(Action::Expand(words)) => return self.expand(words, expander).map(|()| 0),
            Some(Action::Store(command)) => self
                .target
                .replace_own_line(Event::new(command).with_time(seconds_now(self.host)))?,
            Some(Action::Delete { first, last, typed }) => self.delete(*first, *last, typed)?,
            Some(Action::Read(file, reading)) => self.target.read(locate(file), *reading)?,
            Some(Action::Write { file, how, only_new }) => {
                self.target.write(locate(file), *how, *only_new)?
            }
            Some(Action::Pop) => self.target.pop()?,
            Some(Action::Push { file, size, file_size, with_scope }) => {
                let scope = with_scope.then(|| self.host.scope());
                self.target.push(Push {
                    file: locate(file),
                    size: *size,
                    file_size: *file_size,
                    scope,
                })?;
                Losses::default()
            }
        };
        self.report(losses);
        Ok(0)
    }

    fn report(&mut self, losses: Losses) {
        losses.to_string().lines().for_each(|line| self.host.warn(line));
    }

    fn list(&mut self, selection: &Selection, style: &Style) -> Result<(), Error> {
        let printer = Printer::new(style, self.request.syntax, self.host);
        let (output, mut chunk) = (self.host.output(), Vec::new());
        let selected = select(
            self.request,
            self.target,
            selection,
            Purpose::Listing,
            |number, event, command| {
                printer.print(number, event, command, &mut chunk);
                if chunk.len() >= CHUNK {
                    let written = output.write_all(&chunk);
                    chunk.clear();
                    written?;
                }
                Ok(())
            },
        );
        output.write_all(&chunk)?;
        output.flush()?;
        selected
    }

    fn rerun(&mut self, selection: &Selection, editing: &Editing) -> Result<u8, Error> {
        let mut text = Vec::new();
        select(self.request, self.target, selection, Purpose::Running, |_, _, command| {
            text.extend([command, b"\n"].concat());
            if text.len() > LONGEST_LINE { Err(Cause::TooLong.into()) } else { Ok(()) }
        })?;
        let replaces_own_line = self.request.syntax.rules().builtins == Builtins::Bash;
        if replaces_own_line {
            self.target.forget_own_line();
        }
        let usual = || {
            ["FCEDIT", "EDITOR"]
                .iter()
                .find_map(|name| self.host.variable(name).filter(|value| !value.is_empty()))
        };
        let editor = match editing {
            Editing::Skip => None,
            Editing::Editor(editor) => Some(editor.clone()),
            Editing::UsualEditor => {
                Some(usual().unwrap_or_else(|| b"vi".to_vec())).filter(|editor| editor != b"-")
            }
        };
        if let Some(editor) = editor {
            text = self.host.edit(&editor, &text)?;
        }
        if text.trim_ascii().is_empty() {
            return Err(Cause::NothingToRun.into());
        }
        let command = text.trim_end_with(|character| character == '\n');
        let event = Event::new(command).with_time(seconds_now(self.host));
        // A file that cannot be written is no reason not to run the command.
        match if replaces_own_line {
            self.target.replace_own_line(event)
        } else {
            self.target.record(event)
        } {
            Ok(losses) => self.report(losses),
            Err(error) => self.host.warn(&format!("the command was not recorded: {error}")),
        }
        Ok(self.host.run(command)?)
    }

    /// As in bash, a word that fails does not stop the others.
    fn expand(&mut self, words: &[Word], expander: &mut Expander) -> Result<(), Error> {
        self.target.forget_own_line();
        let mut failure = None;
        for word in words {
            match expander.expand_bytes(word, self.target.history()) {
                Ok(outcome) => self.host.output().write_all(&[outcome.text(), b"\n"].concat())?,
                Err(error) => failure
                    .replace(error)
                    .into_iter()
                    .for_each(|earlier| self.host.warn(&earlier.to_string())),
            }
        }
        self.host.output().flush()?;
        failure.map_or(Ok(()), |error| Err(Cause::Expansion(error).into()))
    }

    fn delete(&mut self, first: i64, last: i64, typed: &[u8]) -> Result<Losses, Error> {
        let numbers = self.target.numbers()?;
        let number = |position: i64| match u64::try_from(position) {
            Ok(number) => Some(number),
            Err(_) => numbers.end.checked_add_signed(position),
        };
        match [first, last]
            .map(|position| number(position).filter(|number| numbers.contains(number)))
        {
            [Some(first), Some(last)] if first <= last => self.target.delete(first..last + 1),
            _ => Err(Cause::OutOfRange(typed.to_vec()).into()),
        }
    }
}
