//! The way of a typed line: expanded, perhaps handed back, and recorded.

use std::mem;

use histx_expand::{Command, Dialect, Reviewed, Switch};
use histx_lexer::as_recorded_with_aliases;
use histx_store::{Event, History, Keep};

use super::{
    aliases::{brings_leading_blank, follow_quotes},
    entered::{Entered, to_record},
    metered::Metered,
    script::{commands, expand_in_turn},
    state::{Core, Session},
    text::{Text, checked},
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
            let is_taken = !matches!(entered.line, Reviewed::ToVerify(_) | Reviewed::Failed { .. });
            return Entered { to_run: is_taken.then(|| self.end_command()).flatten(), ..entered };
        }
        // bash may have left a line with `:p` to be recorded.
        self.end_command();
        self.in_step(|session| session.core.enter(line.as_ref()))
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
        self.in_step(|session| session.core.add_line(line.as_ref()))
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
        self.core.reruns = 0;
        let event = self.core.event(&lines, command.typed());
        self.in_step(|session| session.core.record(event, keep, session.core.is_line_by_line));
        T::from_bytes(command.text()).filter(|_| !command.only_prints()).map(T::to_owned)
    }

    /// Drops the unfinished command without recording it, as Ctrl-C does, and gives it.
    pub fn cancel_command(&mut self) -> Command {
        self.core.review.forget();
        mem::take(&mut self.core.command)
    }

    /// Records a command that is about to run, without expanding it. See [`set_has_hook`](Self::set_has_hook).
    pub fn record(&mut self, event: Event<'_>, keep: Keep) {
        self.in_step(|session| session.core.record(event, keep, false));
    }
}

impl Core {
    fn enter<T: Text + ?Sized>(&mut self, typed: &[u8]) -> Entered<T> {
        let (syntax, offered) = (self.expander.syntax(), self.review.offered());
        let literal = offered.filter(|(text, _)| *text == typed).map(|(_, typed)| typed.to_vec());
        let is_script = syntax.dialect() == Dialect::Bash && typed.contains(&b'\n');
        let mut changed_lines = None;
        let result = if is_script && offered.is_none() {
            self.prepare_review(typed);
            self.review.enter(typed, &mut Command::new(), |_, _| {
                let (result, changed) =
                    expand_in_turn::<T>(typed, &mut self.expander, self.stack.list())?;
                changed_lines = Some(changed);
                Ok(result)
            })
        } else {
            self.expand::<T>(typed, None)
        };
        if let Some(text) = to_record(&result, typed) {
            let commands = if is_script { commands(text, syntax) } else { Vec::new() };
            match &commands[..] {
                [] | [_] => self.record_typed(text, literal.as_deref().unwrap_or(typed)),
                several => several.iter().for_each(|command| self.record_typed(command, command)),
            }
        }
        Entered { changed_lines, ..Entered::of_command(typed, result) }
    }

    fn add_line<T: Text + ?Sized>(&mut self, line: &[u8]) -> Entered<T> {
        let (mut command, syntax) = (mem::take(&mut self.command), self.expander.syntax());
        self.is_line_by_line |= command.is_empty();
        let could_expand = syntax.could_expand(line);
        if could_expand && !self.aliases.is_empty() {
            follow_quotes(&mut command, line, syntax, &self.aliases);
        }
        let may_be_cut = could_expand && !command.is_empty() && syntax.dialect() == Dialect::Zsh;
        let before = may_be_cut.then(|| command.clone());
        let mut entered = Entered::of_line(self.expand::<T>(line, Some(&mut command)));
        self.command = command;
        self.is_line_by_line &=
            !to_record(&entered.line, line).is_some_and(|it| it.contains(&b'\n'));
        if let (Reviewed::Failed { error, to_edit: None }, Some(before)) = (&entered.line, before) {
            let read = line.get(..error.span().start()).unwrap_or_default();
            let [text, typed] =
                [before.text(), before.typed()].map(|it| [it, b"\n", read].concat());
            if !self.has_hook {
                self.record_typed(&text, &typed);
            }
            entered.cut_short = Some(text);
        }
        entered
    }

    /// Expands a line by itself, or as the next of `command`, and notes which events it used.
    pub(super) fn expand<T: Text + ?Sized>(
        &mut self,
        typed: &[u8],
        command: Option<&mut Command>,
    ) -> Reviewed {
        self.prepare_review(typed);
        let is_alone = command.is_none();
        self.review.enter(typed, command.unwrap_or(&mut Command::new()), |line, command| {
            let metered = Metered::new(self.stack.list());
            let history: &dyn History =
                if self.search_work.is_some() { &metered } else { self.stack.list() };
            let outcome = match is_alone {
                true => self.expander.expand_line(line, history),
                false => self.expander.expand_next(command, line, history),
            };
            let referred = outcome.is_ok().then(|| self.expander.referred_events(history));
            self.search_work = self.search_work.map(|work| work.saturating_add(metered.work()));
            for number in referred.into_iter().flatten().flatten() {
                self.stack.list_mut().refer(number);
            }
            // The command has taken a line that the host cannot be given.
            checked::<T>(outcome?).inspect_err(|_| *command = Command::new())
        })
    }

    fn prepare_review(&mut self, typed: &[u8]) {
        let [verifies, reedits] = [Flag::HistVerify, Flag::HistReedit].map(|flag| {
            // The review would copy the whole command for each line that it might have to take back.
            self.has_editor
                && self.stack.options().is_on(flag)
                && self.expander.syntax().could_expand(typed)
        });
        (self.review.verifies, self.review.reedits) = (verifies, reedits);
    }

    fn event<'a>(&self, text: &'a [u8], typed: &'a [u8]) -> Event<'a> {
        Event::new(text).with_literal(typed).with_time((self.clock)().unwrap_or(0))
    }

    pub(super) fn record_typed(&mut self, text: &[u8], typed: &[u8]) {
        self.reruns = 0;
        self.record(self.event(text, typed), Keep::Usual, false);
    }

    /// `is_one_command` is the word of the shell's own parser.
    fn record(&mut self, event: Event<'_>, keep: Keep, is_one_command: bool) {
        let (options, text) = (self.stack.options(), event.command());
        let syntax = options.syntax();
        let mut parts = as_recorded_with_aliases(text, syntax, &self.aliases);
        if !options.is_on(Flag::History) {
            parts.clear();
        } else if is_one_command && parts.len() > 1 && syntax.is_on(Switch::CmdHist) {
            // No part of it may be run alone.
            parts = vec![text.into()];
        }
        let keep = if self.has_private_alias(text) { Keep::Lingering } else { keep };
        // A file that fails must not stop the command. `before_prompt` tries again, and reports it.
        // zsh reads now and not at the prompt, so that Up gives this shell's own last command.
        _ = self.stack.read_shared();
        _ = self.stack.record_in_parts(&event, parts, keep);
    }

    pub(super) fn has_private_alias(&self, command: &[u8]) -> bool {
        let options = self.stack.options();
        !self.aliases.is_empty()
            && options.syntax().dialect() == Dialect::Zsh
            && options.is_on(Flag::HistIgnoreSpace)
            && brings_leading_blank(command, &self.aliases)
    }
}
