//! Gives the line editor its keys one at a time.
//!
//! Left to itself it reads all that is waiting, and so takes what was typed ahead for a command.
//! So it reads from a terminal of its own, into which nothing is passed after the Enter that ends a line.

use std::{
    fs::File,
    io::{self, PipeReader, Read, Write},
    os::fd::AsFd,
    sync::mpsc::{Receiver, Sender, channel},
    thread,
    time::Duration,
};

use rustix::{
    event::{PollFd, PollFlags, poll},
    fs::{Mode, OFlags},
    io::{FdFlags, fcntl_setfd, ioctl_fionread},
    pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt},
    stdio::dup2_stdin,
    termios::{
        InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr,
    },
};

use super::raw_bytes::Encoder;

/// How long to wait for a [`KeyEffect`]. None comes for a key that is part of another, as after Ctrl-V.
const PATIENCE: Duration = Duration::from_millis(400);
const PASTE: [&[u8; 6]; 2] = [b"\x1b[200~", b"\x1b[201~"];

/// What the editor has made of Enter, or of `_`.
pub enum KeyEffect {
    GoesOn,
    /// It should be in vi's insert mode, which only a key can bring about.
    WantsInsertMode,
    EndsLine,
}

pub struct Keyboard {
    real: File,
    /// Our end of the editor's terminal, which is closed when the real terminal goes.
    passed: Option<File>,
    editors_end: File,
    effects: Receiver<KeyEffect>,
    reclaim_terminal: Box<dyn Fn() + Send>,
}

impl Keyboard {
    pub fn new(reclaim_terminal: Box<dyn Fn() + Send>) -> io::Result<(Self, Sender<KeyEffect>)> {
        let real = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        let passed = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        fcntl_setfd(&passed, FdFlags::CLOEXEC)?;
        grantpt(&passed).and_then(|()| unlockpt(&passed))?;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let editors = rustix::fs::open(ptsname(&passed, Vec::new())?, flags, Mode::empty())?;
        // It has the user's keys for interrupt and end of input, but changes no byte.
        let mut modes = tcgetattr(&real)?;
        modes.make_raw();
        tcsetattr(&editors, OptionalActions::Now, &modes)?;
        let (sender, effects) = channel();
        Ok((
            Self {
                real,
                passed: Some(passed.into()),
                editors_end: editors.into(),
                effects,
                reclaim_terminal,
            },
            sender,
        ))
    }

    pub fn is_gone(&self) -> bool {
        self.passed.is_none()
    }

    /// Passes keys to stdin for as long as `edit` takes.
    pub fn lend<T>(&mut self, edit: impl FnOnce() -> T) -> io::Result<T> {
        let usual = tcgetattr(&self.real)?;
        // Enter still becomes a newline, for a command that is to read it.
        let mut modes = usual.clone();
        modes.local_modes -=
            LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG | LocalModes::IEXTEN;
        modes.input_modes -= InputModes::IXON;
        modes.special_codes[SpecialCodeIndex::VMIN] = 1;
        modes.special_codes[SpecialCodeIndex::VTIME] = 0;
        let (done, is_editing) = io::pipe()?;
        let mut raw = Some(modes);
        go_raw_when_drained(&self.real, &mut raw)?;
        dup2_stdin(&self.editors_end)?;
        let result = thread::scope(|scope| {
            scope.spawn(|| {
                if self.pass_keys(&done, raw).is_err() {
                    self.passed = None;
                }
            });
            let _until_edited = is_editing;
            edit()
        });
        _ = tcsetattr(&self.real, OptionalActions::Now, &usual);
        dup2_stdin(&self.real)?;
        Ok(result)
    }

    fn pass_keys(&mut self, done: &PipeReader, mut raw: Option<Termios>) -> io::Result<()> {
        let Some(passed) = &mut self.passed else { return Ok(()) };
        let (mut latest, mut is_paste) = ([0; 6], false);
        let mut encoder = Encoder::default();
        loop {
            go_raw_when_drained(&self.real, &mut raw)?;
            let mut sources =
                [PollFd::new(done, PollFlags::IN), PollFd::new(&self.real, PollFlags::IN)];
            if poll(&mut sources, None).is_err() {
                continue;
            } else if !sources[0].revents().is_empty() {
                return Ok(());
            }
            (self.reclaim_terminal)();
            latest.rotate_left(1);
            self.real.read_exact(&mut latest[5..])?;
            is_paste = &latest == PASTE[0] || (is_paste && &latest != PASTE[1]);
            self.effects.try_iter().for_each(drop);
            passed.write_all(encoder.push(latest[5]).as_bytes())?;
            if !is_paste && b"\n\r_".contains(&latest[5]) {
                match self.effects.recv_timeout(PATIENCE) {
                    Ok(KeyEffect::EndsLine) => return Ok(()),
                    Ok(KeyEffect::WantsInsertMode) => passed.write_all(b"i")?,
                    Ok(KeyEffect::GoesOn) | Err(_) => {}
                }
            }
        }
    }
}

/// Whole lines that were typed ahead are read first. A change of mode would run them together, and
/// a command that reads one would get them all.
fn go_raw_when_drained(terminal: &File, raw: &mut Option<Termios>) -> io::Result<()> {
    match raw.take_if(|_| !matches!(ioctl_fionread(terminal), Ok(1..))) {
        Some(modes) => Ok(tcsetattr(terminal, OptionalActions::Now, &modes)?),
        None => Ok(()),
    }
}
