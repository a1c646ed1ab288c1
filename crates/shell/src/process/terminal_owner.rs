//! Passes the terminal back and forth: an interactive shell takes it for a process group of its own.

use std::{fs::File, io, os::fd::AsFd, process::Child, sync::Arc};

use nix::sys::signal::{SigSet, Signal};
use rustix::{
    process::{Pid, getpgid, getpgrp},
    termios::{tcgetpgrp, tcsetpgrp},
};

#[derive(Clone)]
pub struct TerminalOwner {
    /// `None` if there is no terminal, or it is not ours to lend.
    terminal: Option<Arc<File>>,
}

impl TerminalOwner {
    pub fn new() -> Self {
        let stdin = || io::stdin().as_fd().try_clone_to_owned().map(File::from);
        let terminal = File::open("/dev/tty")
            .or_else(|_| stdin())
            .ok()
            .filter(|terminal| tcgetpgrp(terminal) == Ok(getpgrp()));
        Self { terminal: terminal.map(Arc::new) }
    }

    pub fn lend(&self, shell: &Child) {
        if let Ok(group) = getpgid(Some(Pid::from_child(shell))) {
            self.give_to(group);
        }
    }

    pub fn owner(&self) -> Option<Pid> {
        tcgetpgrp(self.terminal.as_ref()?).ok()
    }

    pub fn take_back(&self) {
        self.give_to(getpgrp());
    }

    /// From the background, this would stop us unless `SIGTTOU` is blocked.
    pub fn give_to(&self, group: Pid) {
        let stop = SigSet::from(Signal::SIGTTOU);
        if let (Some(terminal), Ok(())) = (&self.terminal, stop.thread_block()) {
            _ = tcsetpgrp(terminal, group);
            _ = stop.thread_unblock();
        }
    }
}
