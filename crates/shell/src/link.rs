//! The shell and histx's state, kept in step.

use std::io;

use histx_fc::{Options, Variable};

use crate::{
    message::warn,
    process::{Family, Process, Stop},
    settings,
    snapshot::Snapshot,
    state::Shared,
};

pub struct Link {
    pub shell: Process,
    pub shared: Shared,
}

impl Link {
    pub fn family(&self) -> Family {
        self.shell.program().family
    }

    /// Tells the shell how the options differ from `old`, or with `None`, all of them.
    pub fn send_options(&mut self, old: Option<&Options>) -> io::Result<()> {
        self.tell(&settings::code_for_changes(old, &self.shared.options(), self.family()))
    }

    /// Puts options in force that the shell had no part in.
    pub fn set_options(&mut self, options: Options) -> io::Result<()> {
        let old = self.shared.options();
        self.shared.lock().set_options(options);
        self.send_options(Some(&old))
    }

    /// Takes in what has been set in the shell.
    pub fn read_settings(&mut self) -> io::Result<()> {
        let printed = match self.shell.stop() {
            Stop::Exited(_) => self.shell.state_at_exit(),
            _ => self.shell.ask(Snapshot::QUESTION)?,
        };
        // A shell that has said nothing has not unset everything.
        if printed.is_empty() {
            return Ok(());
        }
        let restored = self.shared.lock().take_in(Snapshot::from_printed(&printed), 0);
        if restored.is_empty() { Ok(()) } else { self.tell(&restored) }
    }

    /// A shell that `exec` or a signal has ended cannot say how its settings stood, so they are read
    /// from its last `command`. One that was killed saves nothing, as it would without histx.
    pub fn take_last_settings(&mut self, command: &[u8]) {
        const KILLED: u8 = 128 + 9;
        let Stop::Exited(status) = self.shell.stop() else { return };
        if self.shell.state_at_exit().is_empty() {
            let mut state = self.shared.lock();
            let mut options = settings::after_command(state.options(), command, &state.seen);
            if status == KILLED {
                options.set_variable(Variable::HistFile, None).unwrap_or_else(warn);
            }
            state.set_options(options);
        }
    }

    /// `$?` when the shell was last looked at.
    pub fn status(&self) -> u8 {
        self.shared.lock().seen.status()
    }

    /// Sets `$?` for the next command, if the shell is waiting for one.
    pub fn set_status(&mut self, status: u8) -> io::Result<()> {
        if self.shell.stop() != Stop::Ready {
            return Ok(());
        }
        self.shell.ask(format!("__histx_set_status {status}").as_bytes())?;
        // It has to read a line for that.
        if self.family() == Family::Bash {
            self.shell.go_on()?;
        }
        self.read_settings()
    }

    /// Has the shell run `code`, whose effects are no news to histx.
    fn tell(&mut self, code: &[u8]) -> io::Result<()> {
        let printed = self.shell.ask(&[code, Snapshot::QUESTION].concat())?;
        self.shared.lock().seen = Snapshot::from_printed(&printed);
        Ok(())
    }
}
