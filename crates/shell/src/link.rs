//! The shell and histx's state, kept in step.

use std::io;

use histx_fc::Options;

use crate::{
    message::warn,
    mirror,
    session::{Session, Stop},
    snapshot::Snapshot,
    state::Shared,
};

pub struct Link {
    pub session: Session,
    pub shared: Shared,
}

impl Link {
    /// Tells the shell how the options differ from `old`, or with `None`, all of them.
    pub fn impose(&mut self, old: Option<&Options>) -> io::Result<()> {
        let code = mirror::express(old, &self.shared.options(), self.session.program().family);
        let printed = self.session.ask(&[&code, Snapshot::QUESTION].concat())?;
        self.shared.lock().seen = Snapshot::from_printed(&printed);
        Ok(())
    }

    /// Puts options in force that the shell had no part in.
    pub fn set_options(&mut self, options: Options) -> io::Result<()> {
        let old = self.shared.options();
        self.shared.lock().stack.set_options(options).unwrap_or_else(warn);
        self.impose(Some(&old))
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

    /// Runs the command that the shell has read, if it has understood it.
    pub fn finish_command(&mut self) -> io::Result<()> {
        while self.session.stop() == Stop::Started {
            self.session.go_on()?;
        }
        self.look()
    }

    pub fn run_unrecorded(&mut self, command: &[u8]) -> io::Result<()> {
        self.session.feed(command)?;
        self.finish_command()
    }

    /// After a command that was dropped, `$?` is what it was before.
    pub fn restore_status(&mut self) -> io::Result<()> {
        let command = format!("{{ __histx_return {} && :; }} 2>/dev/null", self.status());
        if self.session.stop() == Stop::Ready {
            self.run_unrecorded(command.as_bytes())
        } else {
            Ok(())
        }
    }

    /// `$?` when the shell was last looked at.
    pub fn status(&self) -> u8 {
        self.shared.lock().seen.status()
    }
}
