//! Carries out a request.

use histx_expand::{Expander, LONGEST_LINE, Switch};
use histx_lexer::rules::Builtins;
use histx_store::Event;

use crate::{
    Edit, Error, Host, Request, Step, Target,
    error::Cause,
    host::{Variables, report, seconds_now},
    listing::{Printer, Style},
    range::Purpose,
    request::{Action, Editing, Position, WantedEvents, Word},
    rerun::{Source, record_rerun, to_run},
    select::select,
    subject::{Push, Remarks, Subject},
};

/// How much of a listing is gathered for one write.
const CHUNK: usize = 64 << 10;

impl Request {
    /// Runs on a history in place, and returns what there is to edit or run. The `expander` is for
    /// `history -p`. On a `FileTarget` it runs as if typed next in the shell that wrote the file, and
    /// saves its changes there.
    ///
    /// # Errors
    ///
    /// If the arguments select nothing, a file cannot be read or written, or the host fails.
    pub fn start<'a>(
        &self,
        history: impl Into<Target<'a>>,
        expander: &mut Expander,
        host: &mut dyn Host,
    ) -> Result<Step, Error> {
        let (mut target, syntax) = (history.into(), self.syntax);
        Ok(match self.carry_out(target.subject(), expander, host)? {
            None => Step::Done,
            Some(Chosen { editor: None, text }) => {
                let command = to_run(&text, Source::History, syntax)?;
                record_rerun(command, Source::History, syntax, target.subject(), host);
                Step::Run(command.to_vec())
            }
            Some(Chosen { editor: Some(editor), text }) => {
                Step::Edit(Edit { editor, text, syntax })
            }
        })
    }

    /// Does all but record and run the commands that it has chosen, if it is one that reruns.
    pub(crate) fn carry_out(
        &self,
        subject: &mut dyn Subject,
        expander: &mut Expander,
        host: &mut dyn Host,
    ) -> Result<Option<Chosen>, Error> {
        if let Some(Err(error)) = host.directory().map(|directory| subject.move_to(directory)) {
            host.warn(&error.to_string());
        }
        Call { request: self, subject, host }.run(expander)
    }
}

/// Commands to run again, each with its newline.
pub(crate) struct Chosen {
    pub text: Vec<u8>,
    pub editor: Option<Vec<u8>>,
}

struct Call<'a> {
    request: &'a Request,
    subject: &'a mut dyn Subject,
    host: &'a mut dyn Host,
}

impl Call<'_> {
    fn run(mut self, expander: &mut Expander) -> Result<Option<Chosen>, Error> {
        if self.request.clears {
            self.subject.clear(self.request.syntax.rules().builtins == Builtins::Bash)?;
        }
        let locate = |name: &Option<Word>| name.as_ref().map(|name| self.host.locate(name));
        let silently = |()| Remarks::default();
        let remarks = match &self.request.action {
            None => Remarks::default(),
            Some(Action::Rerun(wanted, editing)) => {
                return self.choose(wanted, editing).map(Some);
            }
            Some(Action::List(wanted, style)) => self.list(wanted, style).map(silently)?,
            Some(Action::Expand(words)) => self.expand(words, expander).map(silently)?,
            Some(Action::Store(command)) => {
                self.subject.forget_own_line()?;
                self.subject.store(Event::new(command).with_time(seconds_now(self.host)))?
            }
            Some(Action::Delete(first, last)) => self.delete(first, last)?,
            Some(Action::Read(file, reading)) => self.subject.read(locate(file), *reading)?,
            Some(Action::Write(file, writing)) => self.subject.write(locate(file), *writing)?,
            Some(Action::Pop) => self.subject.pop()?,
            Some(Action::Push { file, size, file_size, with_scope }) => {
                let scope = with_scope.then(|| self.host.scope());
                let push = Push { file: locate(file), size: *size, file_size: *file_size, scope };
                self.subject.push(push).map(silently)?
            }
        };
        report(self.host, &remarks.0);
        Ok(None)
    }

    fn variables(&self) -> Variables<'_> {
        Variables { host: self.host, options: self.subject.options() }
    }

    fn list(&mut self, wanted: &WantedEvents, style: &Style) -> Result<(), Error> {
        let mut printer = Printer::new(style, self.request.syntax, self.variables());
        let (output, mut chunk) = (self.host.output(), Vec::new());
        let selected = select(
            self.request,
            self.subject,
            wanted,
            Purpose::Listing,
            #[inline(always)]
            |number, event, command| {
                printer.print(number, event, command, &mut chunk);
                if chunk.len() >= CHUNK {
                    printer.drain(&mut chunk, output)?;
                }
                Ok(())
            },
        );
        printer.drain(&mut chunk, output)?;
        output.flush()?;
        selected
    }

    fn choose(&mut self, wanted: &WantedEvents, editing: &Editing) -> Result<Chosen, Error> {
        let mut text = Vec::new();
        select(self.request, self.subject, wanted, Purpose::Running, |_, _, command| {
            text.extend([command, b"\n"].concat());
            if text.len() > LONGEST_LINE { Err(Cause::TooLong.into()) } else { Ok(()) }
        })?;
        let editor = match editing {
            Editing::Skip => None,
            Editing::Editor(editor) => Some(editor.clone()),
            Editing::UsualEditor => Some(self.usual_editor()).filter(|editor| editor != b"-"),
        };
        if self.request.syntax.rules().builtins == Builtins::Bash {
            self.subject.forget_own_line()?;
        }
        Ok(Chosen { text, editor })
    }

    fn usual_editor(&self) -> Word {
        let last_resort = if self.request.syntax.is_on(Switch::Posix) { "ed" } else { "vi" };
        ["FCEDIT", "EDITOR"]
            .iter()
            .find_map(|name| self.variables().get(name).filter(|value| !value.is_empty()))
            .unwrap_or_else(|| last_resort.into())
    }

    /// As in bash, a word that fails does not stop the others.
    fn expand(&mut self, words: &[Word], expander: &mut Expander) -> Result<(), Error> {
        self.subject.forget_own_line()?;
        // bash's `history -p` expands even after `set +H`.
        let (usual, mut failures) = (expander.syntax(), Vec::new());
        for word in words {
            expander.set_syntax(usual.with(Switch::BangHist, true));
            let outcome = expander.expand_bytes(word, self.subject.history());
            expander.set_syntax(usual);
            match outcome {
                Ok(outcome) => self.host.output().write_all(&[outcome.text(), b"\n"].concat())?,
                Err(error) => failures.push((word.clone(), error)),
            }
        }
        self.host.output().flush()?;
        if failures.is_empty() { Ok(()) } else { Err(Cause::Expansion(failures).into()) }
    }

    fn delete(&mut self, first: &Position, last: &Position) -> Result<Remarks, Error> {
        let numbers = self.subject.numbers()?;
        let out_of_range = |position: &Position| Cause::OutOfRange(position.typed.clone());
        let number = |position: &Position| {
            let from_the_end = || numbers.end.checked_add_signed(position.offset);
            let number = u64::try_from(position.offset).ok().or_else(from_the_end);
            number.filter(|number| numbers.contains(number)).ok_or_else(|| out_of_range(position))
        };
        match (number(first)?, number(last)?) {
            (start, end) if start <= end => self.subject.delete(start..end + 1),
            _ => Err(out_of_range(last).into()),
        }
    }
}
