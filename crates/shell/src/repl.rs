//! The loop: read a line, expand it, hand it to the shell, and record the command once that has it whole.

use std::{collections::VecDeque, io};

use bstr::ByteSlice;
use histx_editors::Assistant;
use histx_expand::Command;
use histx_fc::{Dialect, Flag};

use crate::{
    aliases, edit, escapes,
    input::Line,
    link::Link,
    message::{echo, report, warn},
    own_list::OwnList,
    process::{Family, Stop},
    prompt,
    reader::Reader,
    recording::{record, record_start, starts_with_syntax_error},
    settings,
};

/// The status after Ctrl-C.
const INTERRUPTED: u8 = 130;

pub struct Repl {
    link: Link,
    reader: Reader,
    own_list: OwnList,
    /// Lines that were entered together with an earlier one.
    pasted: VecDeque<Vec<u8>>,
    /// The lines that the shell has of an unfinished command, each with its newline.
    open: Vec<u8>,
    /// The last command was `exit`, and the shell has stayed because of its stopped jobs.
    has_warned: bool,
}

impl Repl {
    pub fn new(link: Link, assistant: Assistant) -> io::Result<Self> {
        let reader = Reader::new(assistant, &link)?;
        let (own_list, pasted, open) = Default::default();
        Ok(Self { link, reader, own_list, pasted, open, has_warned: false })
    }

    /// Gives the shell's exit status.
    pub fn run(&mut self) -> io::Result<u8> {
        loop {
            match self.link.shell.stop() {
                Stop::Exited(status) => return Ok(status),
                Stop::Ready => self.before_command()?,
                _ => {}
            }
            let line = match self.pasted.pop_front() {
                Some(text) => Line::Text(text),
                None => self.reader.read(&mut self.link)?,
            };
            self.act_on(line)?;
        }
    }

    fn before_command(&mut self) -> io::Result<()> {
        self.open.clear();
        let mut state = self.link.shared.lock();
        state.prompts += 1;
        state.session.before_prompt().unwrap_or_else(warn);
        self.pasted.extend(state.edited.take());
        drop(state);
        self.own_list.update(&mut self.link)?;
        self.reader.prepare(&mut self.link)
    }

    fn act_on(&mut self, line: Line) -> io::Result<()> {
        let is_open = self.link.shell.stop() == Stop::More;
        match line {
            Line::Text(text) => self.enter(&text),
            Line::ToEdit(text) => self.edit_in_editor(&text),
            Line::Leave if !is_open => self.hand_over(b"exit $?"),
            // A terminal may have gone in the middle of a command. A pipe ends as it would for the shell.
            Line::End
                if !is_open || (self.reader.is_piped() && !self.command(Command::only_prints)) =>
            {
                record(&mut self.link)?;
                self.link.shell.end_input()?;
                self.link.read_settings()
            }
            // As in bash and zsh, the lines so far can be called back.
            Line::Leave | Line::Interrupted | Line::End => match self.drop_open_command()? {
                true => record(&mut self.link),
                false => Ok(()),
            },
        }
    }

    fn dialect(&self) -> Dialect {
        self.link.shared.lock().syntax().dialect()
    }

    fn command<T>(&self, read: impl FnOnce(&Command) -> T) -> T {
        read(self.link.shared.lock().session.command())
    }

    /// As in their own shells, bash runs the result and the others put it back on the line.
    fn edit_in_editor(&mut self, text: &[u8]) -> io::Result<()> {
        match edit::as_in_shell(&mut self.link, &[text, b"\n"].concat()) {
            Ok(edited) if self.dialect() == Dialect::Bash => {
                echo(edited.trim_ascii_end());
                return self.enter(edited.trim_ascii_end());
            }
            Ok(edited) => self.reader.put_back(edited.trim_ascii_end()),
            Err(error) => {
                warn(error);
                self.reader.put_back(text);
            }
        }
        Ok(())
    }

    /// bash takes each line of a pasted text by itself. One that may be put back stays whole.
    fn first_line_for_bash<'a>(&mut self, typed: &'a [u8]) -> &'a [u8] {
        let Some((first, rest)) = typed.split_once_str("\n") else { return typed };
        let options = self.link.shared.options();
        if self.dialect() != Dialect::Bash
            || options.is_on(Flag::HistVerify)
            || options.is_on(Flag::HistReedit)
        {
            return typed;
        }
        self.pasted.extend(rest.split_str("\n").map(<[u8]>::to_vec));
        first
    }

    fn enter(&mut self, typed: &[u8]) -> io::Result<()> {
        let typed = self.first_line_for_bash(typed);
        let length = |command: &Command| (!command.is_empty()).then(|| command.text().len());
        let before = self.command(length);
        let could_expand = self.link.shared.lock().syntax().could_expand(typed);
        if could_expand {
            aliases::update(&mut self.link)?;
        }
        let entered = self.link.shared.lock().session.add_line(typed);
        report(&entered, typed);
        self.reader.hand_back(&entered);
        // The dialect may have dropped this line, or the whole command.
        let after = self.command(length);
        match entered.error() {
            Some(_) if after.is_none() => self.after_failed_reference(entered.cut_short()),
            // It is a first line with `:p`, which bash's dialect keeps from the shell.
            None if after.is_none() => record(&mut self.link),
            None if after != before => self.hand_over(entered.echo().unwrap_or(typed)),
            _ => Ok(()),
        }
    }

    fn after_failed_reference(&mut self, cut_short: Option<&[u8]>) -> io::Result<()> {
        let (dialect, was_open, old) = (self.dialect(), !self.open.is_empty(), self.link.status());
        if was_open {
            self.drop_open_command()?;
        }
        // Over the other shells, the session has recorded it.
        if let Some(text) = cut_short.filter(|_| self.link.family() == Family::Zsh) {
            record_start(&mut self.link, text)?;
        }
        let status = match dialect {
            Dialect::Bash => old,
            Dialect::Tcsh | Dialect::Csh => 1,
            _ => old.max(1),
        };
        if was_open || status != old { self.link.set_status(status) } else { Ok(()) }
    }

    /// Gives the shell an expanded text, line by line. It may hold several commands, but is one event.
    fn hand_over(&mut self, text: &[u8]) -> io::Result<()> {
        let (only_prints, syntax) =
            (self.command(Command::only_prints), self.link.shared.lock().syntax());
        let family = self.link.family();
        if self.link.shell.stop() == Stop::Ready {
            self.take_in_shared_events()?;
        }
        for line in text.split_str("\n") {
            let is_first = self.link.shell.stop() == Stop::Ready && !only_prints;
            let setting = is_first
                .then(|| settings::after_foreign_setting(&self.link.shared.options(), line, family))
                .flatten();
            let line = match setting {
                Some(_) => b":".to_vec(),
                None if is_first => self.with_second_exit(line),
                None => line.to_vec(),
            };
            let fed = escapes::for_parser(&line, &self.open, syntax, family);
            if self.feed(&fed)? == Stop::More {
                self.open.extend(line.iter().chain(b"\n"));
                continue;
            }
            let command = [&self.open, &line[..]].concat();
            let is_interrupted = self.complete(only_prints, &command)?;
            setting.map(|options| self.link.set_options(options)).transpose()?;
            if is_interrupted || matches!(self.link.shell.stop(), Stop::Exited(_)) {
                self.pasted.clear();
                break;
            }
        }
        Ok(())
    }

    /// Gives the shell a line, and takes it past any prompt that an alias has brought about.
    fn feed(&mut self, line: &[u8]) -> io::Result<Stop> {
        let shell = &mut self.link.shell;
        if shell.feed(line)? == Stop::More && shell.program().family == Family::Ash {
            let aliases = aliases::of(shell)?;
            if aliases.values().any(|text| text.contains(&b'\n')) {
                shell.pass_prompts(aliases::inner_newlines(
                    &[&self.open, line].concat(),
                    &aliases,
                ))?;
            }
        }
        Ok(shell.stop())
    }

    /// The session would do this as it records. By then the shell has numbered the line, and would need a whole new list.
    fn take_in_shared_events(&mut self) -> io::Result<()> {
        if !self.link.shared.options().is_on(Flag::ShareHistory) {
            return Ok(());
        }
        self.link.shared.lock().session.read_shared().unwrap_or_else(warn);
        self.own_list.update(&mut self.link)
    }

    /// Records and runs the command that the shell has read. True if Ctrl-C ended it.
    fn complete(&mut self, only_prints: bool, command: &[u8]) -> io::Result<bool> {
        let is_understood = self.link.shell.stop() == Stop::Started;
        self.open.clear();
        let is_kept = is_understood
            || self.dialect() != Dialect::Zsh
            || !self.command(starts_with_syntax_error);
        if is_kept {
            record(&mut self.link)?;
        }
        self.link.shared.lock().session.cancel_command();
        if is_understood && only_prints {
            let status = self.link.status();
            self.link.shell.drop_command()?;
            return self.link.set_status(status).map(|()| false);
        } else if is_understood {
            self.own_list.update(&mut self.link)?;
            prompt::show_before_command(&mut self.link)?;
        }
        while matches!(self.link.shell.stop(), Stop::Started | Stop::Skipped | Stop::Changed) {
            if self.link.shell.go_on()? == Stop::Changed {
                self.own_list.update(&mut self.link)?;
            }
        }
        self.link.read_settings()?;
        if is_understood {
            self.link.take_last_settings(command);
        }
        Ok(is_understood && self.link.status() == INTERRUPTED)
    }

    /// With stopped jobs, a shell leaves only at two `exit`s in a row. In one with no hooks, our own
    /// lines come between the user's two, so the second is doubled.
    fn with_second_exit(&mut self, line: &[u8]) -> Vec<u8> {
        let is_exit = line.fields_with(char::is_whitespace).next() == Some(b"exit");
        let is_second = std::mem::replace(&mut self.has_warned, is_exit) && is_exit;
        let has_hooks = self.link.family().has_hooks();
        [if is_second && !has_hooks { &br#"exit 2>>"$__histx_null"; "#[..] } else { b"" }, line]
            .concat()
    }

    /// Has the shell drop an unfinished command, as Ctrl-C does. False if it will not.
    fn drop_open_command(&mut self) -> io::Result<bool> {
        self.pasted.clear();
        let shell = &mut self.link.shell;
        let is_dropped = shell.stop() != Stop::More || shell.interrupt()? != Stop::More;
        if !is_dropped {
            warn("the shell ignores Ctrl-C, so it still waits for the rest of the command");
        }
        Ok(is_dropped)
    }
}
