//! An interactive shell on a pseudo-terminal.

use std::{
    fs::File,
    io::{Read, Write},
    process::Child,
};

use anyhow::{Result, ensure};
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    fs::{Mode, OFlags},
    pty::{self, OpenptFlags},
    termios::{self, LocalModes, OptionalActions, OutputModes},
};

use super::scratch::{Scratch, installed};

const PROMPT: &str = "<prompt>";
const CONTINUATION: &str = "<more>";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Zsh,
    Bash,
    Tcsh,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Zsh => "zsh",
            Self::Bash => "bash",
            Self::Tcsh => "tcsh",
        }
    }

    /// Arguments and start-up lines for a shell with no line editor and no history file.
    fn start_up(self) -> (&'static [&'static str], String) {
        let prompts = format!("PS1='{PROMPT}' PS2='{CONTINUATION}' HISTSIZE=1000");
        match self {
            Self::Zsh => (
                &["--no-globalrcs", "--no-zle", "--no-monitor", "-i"],
                format!("{prompts}; setopt nopromptsp nopromptcr"),
            ),
            Self::Bash => (
                &["--noediting", "--rcfile", ".bashrc", "-i"],
                format!("{prompts}; unset HISTFILE HISTCONTROL"),
            ),
            Self::Tcsh => (
                &["-i"],
                format!(
                    "set prompt='{PROMPT}' prompt2='{CONTINUATION}' history=1000; unset edit filec savehist histdup autologout"
                ),
            ),
        }
    }
}

/// What the shell printed, and what it waits for now.
pub enum Reply {
    Done(String),
    WantsMore(String),
    /// It hangs, floods or has exited.
    Lost,
}

pub struct Shell {
    terminal: File,
    process: Child,
}

impl Shell {
    pub fn start(kind: Kind, scratch: &Scratch, set_up: &str) -> Result<Self> {
        let (args, first_line) = kind.start_up();
        scratch.write(&format!(".{}rc", kind.name()), &format!("{first_line}\n{set_up}\n"))?;

        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC)?;
        pty::unlockpt(&master)?;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let slave =
            File::from(rustix::fs::open(pty::ptsname(&master, Vec::new())?, flags, Mode::empty())?);
        let mut modes = termios::tcgetattr(&slave)?;
        modes.local_modes.remove(LocalModes::ECHO);
        modes.output_modes.remove(OutputModes::OPOST);
        termios::tcsetattr(&slave, OptionalActions::Now, &modes)?;

        let mut command = scratch.unprivileged("setsid")?;
        command.arg("--ctty").arg(installed(kind.name())?).args(args);
        let process =
            command.stdin(slave.try_clone()?).stdout(slave.try_clone()?).stderr(slave).spawn()?;
        drop(command);
        let mut shell = Self { terminal: master.into(), process };
        ensure!(matches!(shell.reply(30), Reply::Done(_)), "{} did not start", kind.name());
        Ok(shell)
    }

    pub fn type_line(&mut self, line: &str) -> Result<Reply> {
        self.terminal.write_all(format!("{line}\n").as_bytes())?;
        Ok(self.reply(2))
    }

    fn reply(&mut self, seconds: i64) -> Reply {
        let (mut output, mut chunk) = (Vec::new(), [0; 4096]);
        let patience = Timespec { tv_sec: seconds, tv_nsec: 0 };
        while output.len() < 1 << 20
            && poll(&mut [PollFd::new(&self.terminal, PollFlags::IN)], Some(&patience)) == Ok(1)
        {
            let Ok(length @ 1..) = self.terminal.read(&mut chunk) else { break };
            output.extend_from_slice(&chunk[..length]);
            let before = |prompt: &str| {
                output
                    .strip_suffix(prompt.as_bytes())
                    .map(|text| String::from_utf8_lossy(text).into_owned())
            };
            if let Some(reply) = before(PROMPT)
                .map(Reply::Done)
                .or_else(|| before(CONTINUATION).map(Reply::WantsMore))
            {
                return reply;
            }
        }
        Reply::Lost
    }
}

impl Drop for Shell {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
