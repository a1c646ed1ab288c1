//! The terminal, for as long as the finder has it. Stdin and stdout are left alone.

use std::{
    fs::File,
    io::{self, Read, Write},
    iter,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::Duration,
};

use bstr::ByteSlice;
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetwinsize, tcsetattr};
use termina::{Event, Parser};

use crate::failure::Failure;

/// The other screen, with bracketed paste and no wrapping.
const ENTER: &str = "\x1b[?1049h\x1b[?2004h\x1b[?7l";
const LEAVE: &str = "\x1b[?7h\x1b[?2004l\x1b[?1049l";
const HIDE_CURSOR: &str = "\x1b[?25l";
const SHOW_CURSOR: &str = "\x1b[?25h";
const ERASE_REST_OF_ROW: &str = "\x1b[K";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Size {
    pub rows: usize,
    pub columns: usize,
}

/// All that is on the screen.
pub struct Frame {
    /// From the bottom up.
    pub rows: Vec<String>,
    /// Its column in the bottom row.
    pub cursor: usize,
}

pub struct Screen {
    terminal: File,
    usual_mode: Termios,
    events: Receiver<Vec<Event>>,
    /// The size of the last frame, unless a key has come since.
    drawn: Option<Size>,
}

impl Screen {
    pub fn open() -> Result<Self, Failure> {
        let terminal = File::options().read(true).write(true).open("/dev/tty").map_err(|error| {
            Failure::failed(format!(
                "the finder needs a terminal: /dev/tty: {error}\nin a script, use `histx search`"
            ))
        })?;
        Ok(Self::take(terminal)?)
    }

    fn take(terminal: File) -> io::Result<Self> {
        let (usual_mode, (sender, events)) = (tcgetattr(&terminal)?, mpsc::channel());
        let mut raw_mode = usual_mode.clone();
        raw_mode.make_raw();
        let mut screen = Self { terminal, usual_mode, events, drawn: None };
        tcsetattr(&screen.terminal, OptionalActions::Now, &raw_mode)?;
        let typed_ahead = rustix::io::ioctl_fionread(&screen.terminal)?;
        let keyboard = screen.terminal.try_clone()?;
        thread::Builder::new().spawn(move || read_keys(keyboard, typed_ahead, &sender))?;
        screen.terminal.write_all(ENTER.as_bytes())?;
        Ok(screen)
    }

    /// A serial line or a container's terminal may have none.
    pub fn size(&self) -> Size {
        match tcgetwinsize(&self.terminal) {
            Ok(size) if size.ws_row > 0 && size.ws_col > 0 => {
                Size { rows: size.ws_row.into(), columns: size.ws_col.into() }
            }
            _ => Size { rows: 24, columns: 80 },
        }
    }

    pub fn is_stale(&self, size: Size) -> bool {
        self.drawn != Some(size)
    }

    pub fn draw(&mut self, size: Size, frame: &Frame) -> io::Result<()> {
        let mut text = HIDE_CURSOR.to_owned();
        for row in 1..=size.rows {
            let content = frame.rows.get(size.rows - row).map_or("", String::as_str);
            text += &format!("\x1b[{row};1H{content}{ERASE_REST_OF_ROW}");
        }
        text += &format!("\x1b[{};{}H{SHOW_CURSOR}", size.rows, frame.cursor + 1);
        self.drawn = Some(size);
        self.terminal.write_all(text.as_bytes())
    }

    /// Waits up to `pause` for keys, and gives all that have come.
    pub fn events(&mut self, pause: Duration) -> Result<Vec<Event>, Failure> {
        match self.events.recv_timeout(pause) {
            Ok(first) => {
                self.drawn = None;
                Ok(iter::once(first).chain(self.events.try_iter()).flatten().collect())
            }
            Err(RecvTimeoutError::Timeout) => Ok(Vec::new()),
            Err(RecvTimeoutError::Disconnected) => Err(Failure::failed("the terminal has gone")),
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // These fail only if the terminal has gone.
        _ = self.terminal.write_all(LEAVE.as_bytes());
        _ = tcsetattr(&self.terminal, OptionalActions::Now, &self.usual_mode);
    }
}

fn read_keys(mut keyboard: File, mut typed_ahead: u64, events: &Sender<Vec<Event>>) {
    let (mut parser, mut buffer) = (Parser::default(), [0; 4096]);
    while let Ok(length @ 1..) = keyboard.read(&mut buffer) {
        // Until the terminal was raw, it turned Enter into Ctrl-J.
        for byte in buffer[..length].iter_mut().take(typed_ahead as usize) {
            *byte = if *byte == b'\n' { b'\r' } else { *byte };
        }
        typed_ahead = typed_ahead.saturating_sub(length as u64);
        // These are Alt-P and Alt-]. As the start of a terminal's reply, they would swallow every later key.
        let keys = buffer[..length].replace("\x1bP", "").replace("\x1b]", "");
        parser.parse(&keys, length == buffer.len());
        if events.send(iter::from_fn(|| parser.pop()).collect()).is_err() {
            return;
        }
    }
}
