//! The loop: read a line, expand it, hand it to the shell, and record the command once that has it whole.

use std::{collections::VecDeque, io};

use bstr::ByteSlice;
use histx_editors::{Assistant, Verdict};
use histx_expand::Command;
use histx_fc::{Dialect, Event, Flag};

use crate::{
    edit::edit,
    escapes,
    input::Line,
    link::Link,
    message::warn,
    reader::Reader,
    recording::{record, record_event, record_read, starts_amiss},
    session::Stop,
};

/// The status after Ctrl-C.
const INTERRUPTED: u8 = 130;

pub struct Repl {
    link: Link,
    assistant: Assistant,
    reader: Reader,
    /// Lines that were entered together with an earlier one.
    pasted: VecDeque<Vec<u8>>,
    /// The lines that the shell has of an unfinished command, each with its newline.
    open: Vec<u8>,
    /// The last command was `exit`, and the shell has stayed because of its stopped jobs.
    has_warned: bool,
}

impl Repl {
    pub fn new(link: Link, assistant: Assistant) -> io::Result<Self> {
        let reader = Reader::new(assistant.clone(), link.session.program())?;
        let (pasted, open) = Default::default();
        Ok(Self { link, assistant, reader, pasted, open, has_warned: false })
    }

    /// Gives the shell's exit status.
    pub fn run(&mut self) -> io::Result<u8> {
        loop {
            match self.link.session.stop() {
                Stop::Exited(status) => return Ok(status),
                Stop::Ready => {
                    self.open.clear();
                    self.reader.prepare(&mut self.link)?;
                }
                Stop::More | Stop::Started => {}
            }
            let line = match self.pasted.pop_front() {
                Some(text) => Line::Text(text),
                None => self.reader.read(&mut self.link)?,
            };
            self.act_on(line)?;
        }
    }

    fn act_on(&mut self, line: Line) -> io::Result<()> {
        let is_open = self.link.session.stop() == Stop::More;
        match line {
            Line::Text(text) => self.enter(&text),
            Line::ToEdit(text) => self.edit_in_editor(&text),
            Line::Leave if !is_open => self.hand_over(b"exit $?"),
            Line::Leave | Line::Interrupted => self.give_up(),
            // A terminal may have gone in the middle of a command. A pipe ends as it would for the shell.
            Line::End if is_open && (!self.reader.is_piped() || self.only_prints()) => {
                self.give_up()
            }
            Line::End => {
                let lines = self.open.lines().count();
                record_read(&mut self.link, &self.assistant.end_command(), lines)?;
                self.link.session.end_input()?;
                self.link.look()
            }
        }
    }

    fn dialect(&self) -> Dialect {
        self.link.shared.lock().syntax().dialect()
    }

    fn only_prints(&self) -> bool {
        self.assistant.with_command(Command::only_prints)
    }

    /// As in their own shells, bash runs the result and the others put it back on the line.
    fn edit_in_editor(&mut self, text: &[u8]) -> io::Result<()> {
        let seen = self.link.shared.lock().seen.clone();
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

    /// bash takes each line of a pasted text by itself. One that may be put back stays whole.
    fn first_of<'a>(&mut self, typed: &'a [u8]) -> &'a [u8] {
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
        let typed = self.first_of(typed);
        let length = |command: &Command| (!command.is_empty()).then(|| command.text().len());
        let before = self.assistant.with_command(length);
        let verdict = self.assistant.accept(typed, &self.link.shared);
        verdict.report(typed);
        // The dialect may have dropped this line, or the whole command.
        let after = self.assistant.with_command(length);
        if matches!(verdict, Verdict::Expanded(_) | Verdict::Print(_)) {
            self.keep_referred_events()?;
        }
        match verdict {
            Verdict::Failed(error) if before.is_some() && after.is_none() => {
                // zsh records what it has read by then.
                if self.dialect() == Dialect::Zsh {
                    self.open.extend(typed.get(..error.span().start()).unwrap_or_default());
                    record_event(&self.link.shared, Event::now(&self.open));
                }
                self.give_up()?;
                self.link.restore_status()
            }
            Verdict::Print(_) if after.is_none() => {
                record(&self.link.shared, &self.assistant.end_command());
                Ok(())
            }
            Verdict::Unchanged(text) | Verdict::Expanded(text) | Verdict::Print(text)
                if after != before =>
            {
                self.hand_over(&text)
            }
            _ => Ok(()),
        }
    }

    /// tcsh keeps an event that was referred to, beyond the size of its list.
    fn keep_referred_events(&self) -> io::Result<()> {
        let shared = &self.link.shared;
        for number in self.assistant.with_expander(|expander| expander.referred_events(shared))? {
            shared.lock().stack.current_mut().list_mut().refer(number);
        }
        Ok(())
    }

    /// Gives the shell an expanded text, line by line. It may hold several commands, but is one event.
    fn hand_over(&mut self, text: &[u8]) -> io::Result<()> {
        let (only_prints, syntax) = (self.only_prints(), self.link.shared.lock().syntax());
        let family = self.link.session.program().family;
        for line in text.split_str("\n") {
            let is_first = self.link.session.stop() == Stop::Ready && !only_prints;
            let setting =
                is_first.then(|| self.link.shared.lock().after_foreign_setting(line)).flatten();
            let line = match setting {
                Some(_) => b":".to_vec(),
                None if is_first => self.insisting_on_exit(line),
                None => line.to_vec(),
            };
            let fed = escapes::for_parser(&line, &self.open, syntax, family);
            if self.link.session.feed(&fed)? == Stop::More {
                self.open.extend(line.iter().chain(b"\n"));
                continue;
            }
            let is_interrupted = self.complete(only_prints)?;
            setting.map(|options| self.link.set_options(options)).transpose()?;
            if is_interrupted || matches!(self.link.session.stop(), Stop::Exited(_)) {
                self.pasted.clear();
                break;
            }
        }
        Ok(())
    }

    /// Records and runs the command that the shell has read. True if Ctrl-C ended it.
    fn complete(&mut self, only_prints: bool) -> io::Result<bool> {
        let (command, is_understood) =
            (self.assistant.end_command(), self.link.session.stop() == Stop::Started);
        let is_kept = is_understood || self.dialect() != Dialect::Zsh || !starts_amiss(&command);
        let lines = std::mem::take(&mut self.open).lines().count() + 1;
        let recorded = if is_kept { record_read(&mut self.link, &command, lines)? } else { None };
        if is_understood && only_prints {
            self.link.session.drop_command()?;
            self.link.restore_status()?;
        } else {
            self.link.finish_command()?;
        }
        recorded.into_iter().for_each(|recorded| recorded.note_duration(&self.link.shared));
        Ok(is_understood && self.link.status() == INTERRUPTED)
    }

    /// With stopped jobs a shell wants two in a row, and in one with no hooks our own lines come between.
    fn insisting_on_exit(&mut self, line: &[u8]) -> Vec<u8> {
        let is_exit = line.fields_with(char::is_whitespace).next() == Some(b"exit");
        let is_second = std::mem::replace(&mut self.has_warned, is_exit) && is_exit;
        let has_hooks = self.link.session.program().family.has_hooks();
        [if is_second && !has_hooks { &b"exit 2>/dev/null; "[..] } else { b"" }, line].concat()
    }

    /// Drops the unfinished command, as Ctrl-C does.
    fn give_up(&mut self) -> io::Result<()> {
        self.pasted.clear();
        let session = &mut self.link.session;
        if session.stop() == Stop::More && session.interrupt()? == Stop::More {
            warn("the shell ignores interrupts, so the command is still open");
        } else {
            self.assistant.end_command();
        }
        Ok(())
    }
}
