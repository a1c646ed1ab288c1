//! The way of a typed line: expanded, perhaps handed back, and recorded.

use std::mem;

use histx_expand::{Command, Dialect, Error, Line, Outcome};
use histx_store::{Event, History, Keep};

use super::{
    entered::{Entered, LineResult},
    metered::Metered,
    script::{commands, expand_in_turn},
    state::{Core, Offer, Session},
    text::{Text, bytes},
};
use crate::{Flag, HistoryMut};

impl<H: HistoryMut, T: Text + ?Sized> Session<H, T> {
    /// Takes a whole command, which may hold newlines. It expands the command, records it as the
    /// options say, and tells you what to print, run or edit.
    ///
    /// As in bash, a pasted text of several bash commands gives several events, and a reference in one
    /// finds the one before it. If any line fails or has `:p`, none is run.
    ///
    /// After [`add_line`](Self::add_line), it takes the last line of that command.
    pub fn enter(&mut self, line: &T) -> Entered<T> {
        if !self.core.command.is_empty() {
            let entered = self.add_line(line);
            let is_taken =
                !matches!(entered.line, LineResult::ToVerify(_) | LineResult::Failed { .. });
            return Entered { to_run: is_taken.then(|| self.end_command()).flatten(), ..entered };
        }
        // bash may have left a line with `:p` to be recorded.
        self.end_command();
        self.in_step(|session| session.core.enter(line))
    }

    /// Takes one line of a command, for a shell that asks for more with a second prompt. It expands the
    /// line within the quotes and here-documents that are open, and gives nothing to run yet.
    /// Parse the [text so far](Self::command_text), and [end it](Self::end_command) once it is whole.
    ///
    /// If the line fails, bash goes on without it. In the other dialects the command is dropped.
    ///
    /// ```
    /// use histx_fc::{Dialect, Session};
    ///
    /// let mut session = Session::new(Dialect::Bash);
    /// let _ = session.enter("ls cat");
    /// for line in ["for pet in !$", "do feed $pet", "done"] {
    ///     eprint!("{}", session.add_line(line).message());
    /// }
    /// assert_eq!(session.end_command().unwrap(), "for pet in cat\ndo feed $pet\ndone");
    /// assert_eq!(session.enter("!!").to_run(), Some("for pet in cat; do feed $pet; done"));
    /// ```
    pub fn add_line(&mut self, line: &T) -> Entered<T> {
        self.in_step(|session| Entered { line: session.core.add_line(line), to_run: None })
    }

    /// The lines that have been [added](Self::add_line), expanded, with newlines between them.
    pub fn command_text(&self) -> &T {
        T::from_bytes(self.core.command.text()).unwrap_or(T::empty())
    }

    /// The same lines with all that is known of them, for a preview or for highlighting.
    pub fn command(&self) -> &Command {
        &self.core.command
    }

    /// Records the lines that have been [added](Self::add_line), and gives the command to run.
    /// There is none if a line had `:p`, or if no line is left.
    pub fn end_command(&mut self) -> Option<T::Owned> {
        self.end_command_as(Keep::Usual)
    }

    /// As [`end_command`](Self::end_command), for a shell with a hook such as `zshaddhistory`, which
    /// can keep a command out of the file.
    pub fn end_command_as(&mut self, keep: Keep) -> Option<T::Owned> {
        let command = mem::take(&mut self.core.command);
        // The list folds the lines as the options say. zsh's own form leaves them as they are.
        let lines = command.events(Dialect::Zsh).pop()?;
        self.in_step(|session| session.core.record(&lines, command.typed(), keep));
        T::from_bytes(command.text()).filter(|_| !command.only_prints()).map(T::to_owned)
    }

    /// Drops the unfinished command without recording it, as Ctrl-C does, and gives it.
    pub fn cancel_command(&mut self) -> Command {
        self.core.offered = None;
        mem::take(&mut self.core.command)
    }
}

impl Core {
    fn enter<T: Text + ?Sized>(&mut self, typed: &T) -> Entered<T> {
        let syntax = self.expander.syntax();
        let accepted = self.offered.as_ref().filter(|offer| offer.text == typed.as_ref());
        let literal = accepted.map(|offer| offer.typed.clone());
        let is_script = syntax.dialect() == Dialect::Bash && typed.as_ref().contains(&b'\n');
        let result = if is_script && self.offered.is_none() {
            let result = expand_in_turn(typed, &mut self.expander, self.stack.list());
            self.hand_back(typed, result)
        } else {
            self.expand(typed, None)
        };
        if let Some(text) = result.to_record(typed).map(T::as_ref) {
            let commands = if is_script { commands(text, syntax) } else { Vec::new() };
            match &commands[..] {
                [] | [_] => {
                    self.record(text, literal.as_deref().unwrap_or(typed.as_ref()), Keep::Usual)
                }
                several => several.iter().for_each(|it| self.record(it, it, Keep::Usual)),
            }
        }
        Entered::of_command(typed, result)
    }

    fn add_line<T: Text + ?Sized>(&mut self, line: &T) -> LineResult<T::Owned> {
        let is_accepted =
            |offer: &mut Offer| offer.text == line.as_ref() && offer.command.is_some();
        if let Some(Offer { command: Some(command), .. }) = self.offered.take_if(is_accepted) {
            self.command = command;
            return LineResult::Unchanged;
        }
        let mut command = mem::take(&mut self.command);
        // Only a line with a reference can be handed back, or fail.
        let may_be_undone = self.expander.syntax().could_expand(line.as_ref());
        let before = may_be_undone.then(|| command.clone());
        let result = self.expand(line, Some(&mut command));
        match (&result, before) {
            (LineResult::ToVerify(_), Some(before)) => {
                let after = mem::replace(&mut command, before);
                if let Some(offer) = &mut self.offered {
                    offer.command = Some(after);
                }
            }
            (LineResult::Failed { to_edit: Some(_), .. }, Some(before)) => command = before,
            // zsh records what it has read by then.
            (LineResult::Failed { error, .. }, Some(before))
                if !before.is_empty() && self.expander.syntax().dialect() == Dialect::Zsh =>
            {
                let read = line.as_ref().get(..error.span().start()).unwrap_or_default();
                let [text, typed] =
                    [before.text(), before.typed()].map(|lines| [lines, b"\n", read].concat());
                self.record(&text, &typed, Keep::Usual);
            }
            _ => {}
        }
        self.command = command;
        result
    }

    /// Expands a line by itself, or as the next of `command`.
    pub(super) fn expand<T: Text + ?Sized>(
        &mut self,
        typed: &T,
        mut command: Option<&mut Command>,
    ) -> LineResult<T::Owned> {
        let outcome = self.look_up(typed.as_ref(), command.as_deref_mut());
        let result = outcome.and_then(|outcome| {
            // The command has taken a line that the host cannot be given.
            LineResult::of::<T>(outcome).inspect_err(|_| _ = command.map(mem::take))
        });
        self.hand_back(typed, result)
    }

    /// Applies `histverify` and `histreedit`.
    pub(super) fn hand_back<T: Text + ?Sized>(
        &mut self,
        typed: &T,
        result: Result<LineResult<T::Owned>, Error>,
    ) -> LineResult<T::Owned> {
        let is_on = |flag| self.has_editor && self.stack.options().is_on(flag);
        let result = match result {
            Ok(LineResult::Expanded(text)) if is_on(Flag::HistVerify) => LineResult::ToVerify(text),
            Ok(result) => result,
            Err(error) => LineResult::Failed {
                error,
                to_edit: is_on(Flag::HistReedit).then(|| typed.to_owned()),
            },
        };
        match &result {
            LineResult::ToVerify(text) => {
                let (text, typed) = (bytes::<T>(text).to_vec(), typed.as_ref().to_vec());
                self.offered = Some(Offer { text, typed, command: None });
            }
            LineResult::Failed { to_edit: Some(_), .. } => {}
            _ => self.offered = None,
        }
        result
    }

    /// Runs the expander, and notes which events it used.
    fn look_up<'a>(
        &mut self,
        typed: &'a [u8],
        command: Option<&mut Command>,
    ) -> Result<Outcome<'a, [u8]>, Error> {
        let line = match &self.offered {
            Some(offered) => Line::new(typed).changed_since(&offered.text),
            None => Line::new(typed),
        };
        let metered = Metered::new(self.stack.list());
        let history: &dyn History =
            if self.search_work.is_some() { &metered } else { self.stack.list() };
        let outcome = match command {
            Some(command) => self.expander.expand_next(command, line, history),
            None => self.expander.expand_line(line, history),
        };
        let referred = outcome.is_ok().then(|| self.expander.referred_events(history));
        self.search_work = self.search_work.map(|work| work.saturating_add(metered.work()));
        for number in referred.into_iter().flatten().flatten() {
            self.stack.list_mut().refer(number);
        }
        outcome
    }

    pub(super) fn record(&mut self, text: &[u8], typed: &[u8], keep: Keep) {
        self.reruns = 0;
        let event = Event::new(text).with_literal(typed).with_time((self.clock)().unwrap_or(0));
        // A file that fails must not stop the command. `before_prompt` tries again, and reports it.
        // zsh reads now and not at the prompt, so that Up gives this shell's own last command.
        _ = self.stack.read_shared();
        _ = self.stack.record_as(event, keep);
    }
}
