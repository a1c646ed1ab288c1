//! The loop: read a line, expand it, hand it to the shell, and record the command once that has it whole.

use std::{
    collections::VecDeque,
    ffi::OsStr,
    io::{self, IsTerminal, Write},
    os::unix::ffi::OsStrExt,
    time::Instant,
};

use bstr::ByteSlice;
use histx_editors::{Assistant, Verdict};
use histx_expand::{Command, Environment};
use histx_fc::{Dialect, Event, Flag, Options};

use crate::{
    edit::edit,
    input::{Line, Plain, Terminal},
    message::warn,
    mirror,
    prompt::Prompts,
    session::{Session, Stop},
    snapshot::Snapshot,
    state::Shared,
};

/// The status after Ctrl-C.
const INTERRUPTED: u8 = 130;

enum Input {
    Editor(Box<Terminal>),
    /// A terminal that no editor can draw on.
    Dumb(Plain),
    Piped(Plain),
}

pub struct Repl {
    session: Session,
    shared: Shared,
    assistant: Assistant,
    input: Input,
    prompts: Prompts,
    /// Lines that were entered together with an earlier one.
    pasted: VecDeque<Vec<u8>>,
    /// The last command was `exit`, and the shell has stayed because of its stopped jobs.
    has_warned: bool,
}

impl Repl {
    pub fn new(session: Session, shared: Shared, assistant: Assistant) -> io::Result<Self> {
        let input = match io::stdin().is_terminal() {
            true if Terminal::is_capable() => {
                Input::Editor(Box::new(Terminal::new(assistant.clone())?))
            }
            true => Input::Dumb(Plain::new()?),
            false => Input::Piped(Plain::new()?),
        };
        let (prompts, pasted) = (Prompts::new(session.program()), VecDeque::new());
        let mut repl =
            Self { session, shared, assistant, input, prompts, pasted, has_warned: false };
        repl.impose(None).map(|()| repl)
    }

    /// Gives the shell's exit status.
    pub fn run(&mut self) -> io::Result<u8> {
        loop {
            match self.session.stop() {
                Stop::Exited(status) => return Ok(status),
                Stop::Ready => self.before_prompt()?,
                Stop::More | Stop::Started => {}
            }
            let line = self.read()?;
            self.act_on(line)?;
        }
    }

    /// Tells the shell how the options differ from `old`, or with `None`, all of them.
    pub fn impose(&mut self, old: Option<&Options>) -> io::Result<()> {
        let code =
            mirror::express(old, self.shared.lock().stack.options(), self.session.program().family);
        let printed = self.session.ask(&[&code, Snapshot::QUESTION].concat())?;
        self.shared.lock().seen = Snapshot::from_printed(&printed);
        Ok(())
    }

    /// Takes in what has been set in the shell.
    pub fn look(&mut self) -> io::Result<()> {
        let printed = match self.session.stop() {
            Stop::Exited(_) => self.session.last_words(),
            _ => self.session.ask(Snapshot::QUESTION)?,
        };
        // A shell that has said nothing has not unset everything.
        if !printed.is_empty() {
            self.shared.lock().absorb(Snapshot::from_printed(&printed));
        }
        Ok(())
    }

    pub fn run_unrecorded(&mut self, command: &[u8]) -> io::Result<()> {
        self.session.feed(command)?;
        while self.session.stop() == Stop::Started {
            self.session.go_on()?;
        }
        self.look()
    }

    fn before_prompt(&mut self) -> io::Result<()> {
        let mut state = self.shared.lock();
        let (old, family) = (state.stack.options().clone(), state.family);
        state.reruns = 0;
        state.stack.leave_scope(1).unwrap_or_else(warn);
        state.stack.current_mut().refresh().unwrap_or_else(warn);
        let (mut code, seen) = (state.express(&old), state.seen.clone());
        let (options, syntax) = (state.stack.options().clone(), state.syntax());
        drop(state);

        let new_prompt = if family.has_hooks() { None } else { self.prompts.take_over(&seen) };
        code.extend(new_prompt.iter().flatten());
        let names = self.session.ask(&[&code[..], b"__histx_names"].concat())?;
        let has_editor = matches!(self.input, Input::Editor(_));
        self.assistant
            .set_verify(has_editor && options.is_on(Flag::HistVerify))
            .set_reedit(has_editor && options.is_on(Flag::HistReedit))
            .set_literal(options.is_on(Flag::HistLit))
            .set_unique_finds(options.is_on(Flag::HistFindNoDups))
            .set_bell(options.is_on(Flag::HistBeep));
        self.assistant.with_expander(|expander| {
            let path = OsStr::from_bytes(seen.get("PATH").unwrap_or_default());
            expander.set_syntax(syntax);
            expander
                .set_environment(Environment::new(seen.locate(b"").components().as_path(), path));
        });
        if let Input::Editor(terminal) = &mut self.input {
            terminal.follow(seen, names, options.is_on(Flag::Vi));
            // The shell has printed a prompt that was just set, which is to be drawn over.
            if new_prompt.is_none() {
                terminal.keep_partial_line();
            }
        }
        Ok(())
    }

    fn read(&mut self) -> io::Result<Line> {
        let (seen, number) = Some(self.shared.lock())
            .map(|state| (state.seen.clone(), state.list().next_number()))
            .unwrap_or_default();
        if self.session.stop() == Stop::Ready {
            self.session.ask(format!("__histx_number {number}").as_bytes())?;
        }
        if let Some(line) = self.pasted.pop_front() {
            return Ok(Line::Text(line));
        }
        match &mut self.input {
            Input::Editor(terminal) => {
                Ok(terminal.read(&self.prompts.render(&mut self.session, &seen, number)?))
            }
            Input::Dumb(plain) => {
                io::stdout().write_all(&self.prompts.render(
                    &mut self.session,
                    &seen,
                    number,
                )?)?;
                io::stdout().flush().and_then(|()| plain.read())
            }
            Input::Piped(plain) => plain.read(),
        }
    }

    fn act_on(&mut self, line: Line) -> io::Result<()> {
        let is_open = self.session.stop() == Stop::More;
        match line {
            Line::Text(text) => self.enter(&text),
            Line::ToEdit(text) => self.edit_in_editor(&text),
            Line::Leave if !is_open => self.hand_over(b"exit", false),
            Line::Leave | Line::Interrupted => self.give_up(),
            // A terminal may have gone in the middle of a command. A pipe ends as it would for the shell.
            Line::End if is_open && !matches!(self.input, Input::Piped(_)) => self.give_up(),
            Line::End => {
                self.record(&self.assistant.end_command());
                self.session.end_input()?;
                self.look()
            }
        }
    }

    fn is_on(&self, flag: Flag) -> bool {
        self.shared.lock().stack.options().is_on(flag)
    }

    fn dialect(&self) -> Dialect {
        self.shared.lock().syntax().dialect()
    }

    /// As in their own shells, bash runs the result and the others put it back on the line.
    fn edit_in_editor(&mut self, text: &[u8]) -> io::Result<()> {
        let seen = self.shared.lock().seen.clone();
        let editor = ["VISUAL", "EDITOR"]
            .iter()
            .filter_map(|name| seen.get(name))
            .find(|name| !name.is_empty());
        match edit(editor.unwrap_or(b"vi"), &[text, b"\n"].concat()) {
            Ok(edited) if self.dialect() == Dialect::Bash => {
                let edited = edited.trim_ascii_end();
                Verdict::Expanded(edited.to_vec()).report(text);
                return self.enter(edited);
            }
            Ok(edited) => self.assistant.put_back(edited.trim_ascii_end().to_str_lossy()),
            Err(error) => {
                warn(error);
                self.assistant.put_back(text.to_str_lossy());
            }
        }
        Ok(())
    }

    fn enter(&mut self, mut typed: &[u8]) -> io::Result<()> {
        // bash takes each line of a pasted text by itself. One that may be put back stays whole.
        if let Some((first, rest)) = typed.split_once_str("\n")
            && self.dialect() == Dialect::Bash
            && !(self.is_on(Flag::HistVerify) || self.is_on(Flag::HistReedit))
        {
            self.pasted.extend(rest.split_str("\n").map(<[u8]>::to_vec));
            typed = first;
        }
        let length = |command: &Command| (!command.is_empty()).then(|| command.text().len());
        let before = self.assistant.with_command(length);
        let verdict = self.assistant.accept(typed, &self.shared);
        verdict.report(typed);
        let (after, only_prints) =
            self.assistant.with_command(|command| (length(command), command.only_prints()));
        match verdict {
            // The dialect may drop this line alone, or the whole command.
            Verdict::Failed(_) if before.is_some() && after.is_none() => {
                self.give_up()?;
                self.restore_status()
            }
            Verdict::Print(_) if after.is_none() => {
                self.record(&self.assistant.end_command());
                Ok(())
            }
            Verdict::Unchanged(text) | Verdict::Expanded(text) | Verdict::Print(text)
                if after != before =>
            {
                self.hand_over(&text, only_prints)
            }
            _ => Ok(()),
        }
    }

    /// Gives the shell an expanded text, line by line.
    fn hand_over(&mut self, text: &[u8], only_prints: bool) -> io::Result<()> {
        for line in text.split_str("\n") {
            let is_first = self.session.stop() == Stop::Ready && !only_prints;
            let setting = self.shared.lock().after_foreign_setting(line).filter(|_| is_first);
            let line = match setting {
                Some(_) => b":".to_vec(),
                None if is_first => self.first_line(line),
                None => line.to_vec(),
            };
            if self.session.feed(&line)? == Stop::More {
                continue;
            }
            let command = self.assistant.end_command();
            let is_understood = self.session.stop() == Stop::Started;
            let is_kept =
                is_understood || self.dialect() != Dialect::Zsh || !starts_amiss(&command);
            let (recorded, started) =
                (is_kept.then(|| self.record(&command)).flatten(), Instant::now());
            while self.session.stop() == Stop::Started {
                if only_prints {
                    self.session.drop_command()?
                } else {
                    self.session.go_on()?
                };
            }
            if is_understood && only_prints {
                self.restore_status()?;
            }
            self.note_duration(recorded, started);
            self.look()?;
            if let Some(options) = setting {
                let old = self.shared.lock().stack.options().clone();
                self.shared.lock().stack.set_options(options).unwrap_or_else(warn);
                self.impose(Some(&old))?;
            }
            if self.shared.lock().seen.status() == INTERRUPTED && is_understood {
                self.pasted.clear();
                break;
            }
        }
        Ok(())
    }

    /// What the shell is to read in place of the first line of a command.
    fn first_line(&mut self, line: &[u8]) -> Vec<u8> {
        let family = self.session.program().family;
        let is_exit = line.fields_with(char::is_whitespace).next() == Some(b"exit");
        // Such a shell insists on two in a row, and our own lines come between them.
        if std::mem::replace(&mut self.has_warned, is_exit) && is_exit && !family.has_hooks() {
            return [b"exit 2>/dev/null; ", line].concat();
        }
        line.to_vec()
    }

    /// Drops the unfinished command, as Ctrl-C does.
    fn give_up(&mut self) -> io::Result<()> {
        self.pasted.clear();
        if self.session.stop() == Stop::More && self.session.interrupt()? == Stop::More {
            warn("the shell ignores interrupts, so the command is still open");
        } else {
            self.assistant.end_command();
        }
        Ok(())
    }

    /// After a command that was dropped, `$?` is what it was before.
    fn restore_status(&mut self) -> io::Result<()> {
        let status = self.shared.lock().seen.status();
        match self.session.stop() {
            Stop::Ready => self.run_unrecorded(format!("__histx_return {status} && :").as_bytes()),
            _ => Ok(()),
        }
    }

    /// Gives the number and the text of the last event that it made.
    fn record(&self, command: &Command) -> Option<(u64, Vec<u8>)> {
        let mut state = self.shared.lock();
        let (events, mut last) = (command.events(state.syntax()), None);
        for text in &events {
            let is_expanded = events.len() == 1 && command.typed() != command.text();
            let event =
                Event::now(text).with_literal(if is_expanded { command.typed() } else { text });
            last = state.stack.record(event).map_err(warn).ok().flatten();
        }
        last.and_then(|number| Some((number, state.list().get(number)?.command().to_vec())))
    }

    fn note_duration(&self, recorded: Option<(u64, Vec<u8>)>, started: Instant) {
        let mut state = self.shared.lock();
        let list = state.stack.current_mut().list_mut();
        // A builtin may have put another event, or another list, in its place.
        if let Some((number, text)) = recorded
            && list.get(number).is_some_and(|event| event.command() == text)
        {
            list.set_duration(number, started.elapsed().as_secs().try_into().unwrap_or(u32::MAX));
        }
    }
}

/// zsh does not record a command whose very first word is a syntax error.
fn starts_amiss(command: &Command) -> bool {
    const CLOSERS: [&str; 10] =
        [")", ";;", "do", "done", "elif", "else", "esac", "fi", "then", "}"];
    let first = command.text().fields_with(char::is_whitespace).next().unwrap_or_default();
    CLOSERS.iter().any(|closer| {
        first
            .strip_prefix(closer.as_bytes())
            .is_some_and(|rest| !rest.first().is_some_and(u8::is_ascii_alphanumeric))
    })
}
