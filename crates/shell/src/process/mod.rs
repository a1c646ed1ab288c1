//! One lasting shell, which reads the lines itself.
//!
//! It is an ordinary interactive shell with the real stdout and stderr, but its lines come from a
//! named pipe. So it alone decides where a command ends. It stops at these places, says so with a
//! word on a second pipe, and follows orders from a third until it is told to go on:
//!
//! | Word | Where |
//! |---|---|
//! | `ready` | before its primary prompt |
//! | `more` | in its secondary prompt |
//! | `started` | between reading a whole command and running it |
//! | `skipped` | in bash and zsh: after a line with nothing to run, before the prompt's hooks |
//! | `changed` | in bash and zsh: in the middle of a command, after a builtin that has changed the list |
//!
//! While it is stopped, the terminal is ours. The `.sh` files are the shell's side.

mod folder;
mod program;
mod start;
mod terminal_owner;
mod twin;

use std::{
    collections::VecDeque,
    fs::{self, File},
    io::{self, Read, Write},
    os::unix::process::ExitStatusExt,
    process::Child,
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    io::ioctl_fionread,
    process::{Pid, Signal, kill_process},
};

use self::terminal_owner::TerminalOwner;
pub use self::{
    folder::Folder,
    program::{Family, Program},
    start::NO_FILE,
};
use crate::{message::warn, quote::quoted};

/// How often it is checked that the shell is still there.
const CHECK_INTERVAL: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
const PATIENCE: Timespec = Timespec { tv_sec: 3, tv_nsec: 0 };
/// A line that makes the shell ask for another, whatever came before.
const CONTINUED_LINE: &[u8] = b"\\\n";
/// For posix.sh. All leave `$?` and `$_` as they were, and show nothing under `set -x`.
const BEGIN: &[u8] =
    br#"{ __histx_begin "$__histx_last" && : "$__histx_last"; } 2>>"$__histx_null"; "#;
const READY: &[u8] = b"{ __histx_ready \"$?\" \"${_-}\" && :; } 2>>\"$__histx_null\"\n";
const GIVE_LAST: &[u8] =
    b"{ __histx_give_last \"$__histx_last\" && : \"$__histx_last\"; } 2>>\"$__histx_null\"\n";
const TAKE_LAST: &[u8] = br#"{ __histx_take_last "$?" "${_-}" && :; } 2>>"$__histx_null""#;

/// Where the shell has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Ready,
    More,
    Started,
    Skipped,
    Changed,
    Exited(u8),
}

/// What a shell with no hooks is doing. It must be sent [`READY`] after each command, and never inside one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// It is on its way to the prompt for a line that has been sent.
    Prompting,
    Reading,
    /// The next thing that it reads is a new command.
    Running,
}

pub struct Process {
    program: Program,
    child: Child,
    folder: Folder,
    /// `None` once the input has ended.
    lines: Option<File>,
    /// What the pipe of lines has had no room for yet.
    unsent: VecDeque<u8>,
    signals: File,
    orders: File,
    terminal: TerminalOwner,
    /// Who had the terminal when the shell stopped in the middle of a command.
    job: Option<Pid>,
    stop: Stop,
    phase: Phase,
    /// For [`Family::Other`]: the lines of a command that only its twin has read so far.
    held: Vec<u8>,
}

impl Process {
    /// Gives a shell that is [`Stop::Ready`].
    pub fn start(program: Program, folder: Folder, definitions: &[u8]) -> io::Result<Self> {
        let set_up = start::set_up(&program, &folder, definitions)?;
        let mut shell = Self {
            lines: Some(folder.pipe(&program.name)?),
            unsent: [&set_up[..], b"\n"].concat().into(),
            signals: folder.pipe("signals")?,
            orders: folder.pipe("orders")?,
            terminal: TerminalOwner::new(),
            child: start::spawn(&program, &folder)?,
            job: None,
            stop: Stop::Started,
            phase: Phase::Running,
            held: Vec::new(),
            program,
            folder,
        };
        match shell.wait()? {
            Stop::Exited(status) => Err(io::Error::other(format!(
                "cannot start {}: status {status}",
                shell.program.path.display()
            ))),
            _ => Ok(shell),
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn folder(&self) -> &Folder {
        &self.folder
    }

    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// Has the stopped shell run some of our own code, and gives its output.
    pub fn ask(&mut self, code: &[u8]) -> io::Result<Vec<u8>> {
        self.folder.write("order", &[code, b"\n"].concat())?;
        self.orders.write_all(b"do\n")?;
        let answered = self.next_word()?.is_some();
        self.terminal.take_back();
        if answered { fs::read(self.folder.path("answer")) } else { Ok(Vec::new()) }
    }

    /// Gives the shell one line, which has no newline, and waits for its next stop.
    pub fn feed(&mut self, line: &[u8]) -> io::Result<Stop> {
        if self.program.family == Family::Other {
            self.held.extend(line.iter().chain(b"\n"));
            let wants_more = twin::wants_more(&self.program, &self.held)?;
            self.terminal.take_back();
            self.stop = if wants_more { Stop::More } else { Stop::Started };
            return Ok(self.stop);
        }
        self.send(line)
    }

    fn send(&mut self, line: &[u8]) -> io::Result<Stop> {
        if self.stop == Stop::Ready && !self.program.family.has_hooks() {
            self.phase = Phase::Prompting;
            self.unsent.extend(BEGIN);
        }
        self.unsent.extend(line.iter().chain(b"\n"));
        self.go_on()
    }

    /// Lets the shell go on from where it has stopped.
    pub fn go_on(&mut self) -> io::Result<Stop> {
        // At the end of input, the command may be unfinished.
        let end = if self.stop == Stop::Started { TAKE_LAST } else { b"" };
        let command = quoted(&[GIVE_LAST, &self.held, end].concat());
        if self.forget_held_lines() {
            return self.send(&[b"eval ", &command[..], b" <&7 7<&-"].concat());
        } else if self.stop == Stop::Started {
            self.phase = Phase::Running;
        }
        self.order("go")?;
        self.wait()
    }

    /// Lets it go on from as many as `count` second prompts at which it will read nothing.
    pub fn pass_prompts(&mut self, count: usize) -> io::Result<()> {
        for _ in 0..count {
            if self.stop == Stop::More {
                self.go_on()?;
            }
        }
        Ok(())
    }

    /// Lets it run what it has read, and its hooks, until it wants another line.
    pub fn finish(&mut self) -> io::Result<Stop> {
        while matches!(self.stop, Stop::Started | Stop::Skipped | Stop::Changed) {
            self.go_on()?;
        }
        Ok(self.stop)
    }

    /// Makes it drop an unfinished command, as Ctrl-C does. One that ignores that stops for more again.
    pub fn interrupt(&mut self) -> io::Result<Stop> {
        if self.forget_held_lines() {
            return Ok(self.stop);
        }
        self.order("interrupt")?;
        // zsh notices once it has read a line, and one that ignores it must stop again to say so.
        let patience = if self.program.family == Family::Zsh { CHECK_INTERVAL } else { PATIENCE };
        if poll(&mut [PollFd::new(&self.signals, PollFlags::IN)], Some(&patience)) == Ok(0) {
            self.unsent.extend(CONTINUED_LINE);
        }
        self.wait()?;
        self.finish()
    }

    /// Has it not run the command that it has just read.
    pub fn drop_command(&mut self) -> io::Result<Stop> {
        if self.forget_held_lines() {
            return Ok(self.stop);
        }
        self.phase = Phase::Running;
        self.order("drop")?;
        self.wait()?;
        self.finish()
    }

    /// The shell finds the end of its input wherever it reads next, and is waited for.
    pub fn end_input(&mut self) -> io::Result<()> {
        if self.program.family == Family::Other && self.stop == Stop::Ready {
            // Left to find the end, it would exit with the status of its own prompt.
            self.held.extend(b"exit $?\n");
        }
        while !self.held.is_empty() || self.stop == Stop::Started {
            self.go_on()?;
        }
        // bash and zsh open the pipe for each command, which would wait for a writer.
        let ended = self.folder.write("ended", b"")?;
        fs::rename(ended, self.folder.path(&self.program.name))?;
        self.lines = None;
        while !matches!(self.go_on()?, Stop::Exited(_)) {}
        Ok(())
    }

    /// What `__histx_state` printed as the shell exited, unless the user's own trap took its place.
    pub fn state_at_exit(&self) -> Vec<u8> {
        fs::read(self.folder.path("last")).unwrap_or_default()
    }

    /// Gives a function that hangs up on the shell and removes its folder, for a signal handler.
    pub fn clean_up(&self) -> impl FnOnce() + Send + use<> {
        let (shell, folder) = (Pid::from_child(&self.child), self.folder.root().to_owned());
        let terminal = self.terminal.clone();
        move || {
            _ = kill_process(shell, Signal::HUP);
            _ = fs::remove_dir_all(folder);
            terminal.take_back();
        }
    }

    /// Gives a function that takes the terminal back if the stopped shell has it, as it does after
    /// a trap has run a program.
    pub fn terminal_reclaimer(&self) -> impl Fn() + Send + use<> {
        let (shell, terminal) = (Pid::from_child(&self.child), self.terminal.clone());
        move || {
            if terminal.owner() == Some(shell) {
                terminal.take_back();
            }
        }
    }

    /// True if there were any.
    fn forget_held_lines(&mut self) -> bool {
        let had_any = !std::mem::take(&mut self.held).is_empty();
        if had_any {
            self.stop = Stop::Ready;
        }
        had_any
    }

    fn order(&mut self, word: &str) -> io::Result<()> {
        match self.job.take() {
            Some(job) => self.terminal.give_to(job),
            None => self.terminal.lend(&self.child),
        }
        self.orders.write_all(format!("{word}\n").as_bytes())
    }

    fn wait(&mut self) -> io::Result<Stop> {
        while let Some(word) = self.next_word()? {
            match (&word[..], self.phase) {
                (b"ready", _) => self.stop = Stop::Ready,
                // The last prompt was for a newline in an alias, so the line is for this one.
                (b"more", Phase::Reading) if self.stop == Stop::More && self.has_unread_lines() => {
                    self.order("go")?;
                    continue;
                }
                (b"more", _) => self.stop = Stop::More,
                (b"started", _) => self.stop = Stop::Started,
                (b"skipped", _) => self.stop = Stop::Skipped,
                (b"changed", _) => (self.stop, self.job) = (Stop::Changed, self.terminal.owner()),
                (b"idle", Phase::Prompting) => {
                    self.phase = Phase::Reading;
                    continue;
                }
                // It is back at its prompt with nothing run, as after a syntax error.
                (b"idle", _) => {
                    self.phase = Phase::Running;
                    continue;
                }
                _ => {
                    if let Some(name) = word.strip_prefix(b"readonly ") {
                        let name = name.escape_ascii();
                        warn(format!(
                            "{name} is read-only, and histx shell cannot work without setting it"
                        ));
                    }
                    continue;
                }
            }
            self.phase = Phase::Reading;
            self.discard_unread_lines();
            break;
        }
        self.terminal.take_back();
        Ok(self.stop)
    }

    /// Keeps the shell supplied with lines until it says something. `None` if it has exited.
    fn next_word(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut word = Vec::new();
        while !matches!(self.stop, Stop::Exited(_)) {
            let mut byte = [0];
            match self.signals.read(&mut byte) {
                Ok(1) if byte == *b"\n" => return Ok(Some(word)),
                Ok(1) => word.extend(byte),
                _ => self.send_lines_and_wait()?,
            }
        }
        Ok(None)
    }

    fn send_lines_and_wait(&mut self) -> io::Result<()> {
        let has_hooks = self.program.family.has_hooks();
        let mut sources = vec![PollFd::new(&self.signals, PollFlags::IN)];
        if let Some(mut lines) = self.lines.as_ref()
            && (has_hooks || self.phase != Phase::Prompting)
        {
            // An error or Ctrl-C makes the shell drop what it has read ahead. So this goes only
            // into an empty pipe, and again if it is taken without an answer.
            let is_due = !has_hooks && self.phase == Phase::Running && self.unsent.is_empty();
            if is_due && ioctl_fionread(lines)? == 0 {
                self.unsent.extend(READY);
            }
            let written = lines.write(self.unsent.make_contiguous()).unwrap_or(0);
            self.unsent.drain(..written);
            if !self.unsent.is_empty() {
                sources.push(PollFd::new(lines, PollFlags::OUT));
            }
        }
        if poll(&mut sources, Some(&CHECK_INTERVAL)) == Ok(0)
            && let Some(status) = self.child.try_wait()?
        {
            let code = status.code().or(status.signal().map(|signal| 128 + signal));
            self.stop = Stop::Exited(code.and_then(|code| code.try_into().ok()).unwrap_or(1));
        }
        Ok(())
    }

    fn has_unread_lines(&self) -> bool {
        self.program.family == Family::Ash
            && matches!(self.lines.as_ref().map(ioctl_fionread), Some(Ok(1..)))
    }

    /// Whatever a stopped shell has not read is not meant for its next prompt.
    fn discard_unread_lines(&mut self) {
        self.unsent.clear();
        if let Some(lines) = &mut self.lines {
            _ = io::copy(lines, &mut io::sink());
        }
    }
}
