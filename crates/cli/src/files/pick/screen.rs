//! The terminal, for as long as the finder has it. Stdin and stdout are left alone.

use std::{
    fs::File,
    io::{self, BufWriter},
    os::fd::{AsFd, OwnedFd},
    time::Duration,
};

use ratatui::{
    Terminal, TerminalOptions, Viewport,
    backend::CrosstermBackend,
    crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers},
    layout::Rect,
};
use rustix::{io::ioctl_fionread, stdio::dup2_stderr, termios::tcgetwinsize};
use skim::tui::{Size, Tui};

use crate::failure::Failure;

pub struct Screen {
    pub tui: Tui,
    /// At most so many of the next keys are from before the terminal was raw.
    typed_ahead: u64,
    /// After `tui`, which gives the terminal back when it is dropped.
    _errors: UsualStderr,
}

/// skim draws on stderr, which a key binding may have redirected.
struct UsualStderr(OwnedFd);

impl Drop for UsualStderr {
    fn drop(&mut self) {
        _ = dup2_stderr(&self.0);
    }
}

impl Screen {
    pub fn open() -> Result<Self, Failure> {
        let terminal = File::options().read(true).write(true).open("/dev/tty").map_err(|error| {
            Failure::failed(format!(
                "the finder needs a terminal: /dev/tty: {error}\nin a script, use `histx search`"
            ))
        })?;
        Ok(Self::take(&terminal)?)
    }

    fn take(terminal: &File) -> io::Result<Self> {
        let size = tcgetwinsize(terminal)?;
        let errors = UsualStderr(io::stderr().as_fd().try_clone_to_owned()?);
        dup2_stderr(terminal)?;
        let mut tui = Tui::new_with_height(Size::Percent(100)).map_err(io::Error::other)?;
        // A serial line or a container's terminal may have no size.
        if size.ws_row == 0 || size.ws_col == 0 {
            let usual = TerminalOptions { viewport: Viewport::Fixed(Rect::new(0, 0, 80, 24)) };
            let backend = CrosstermBackend::new(BufWriter::new(io::stderr()));
            tui.terminal = Terminal::with_options(backend, usual)?;
        }
        tui.disable_mouse().enter_terminal().map_err(io::Error::other)?;
        Ok(Self { tui, typed_ahead: ioctl_fionread(terminal)?, _errors: errors })
    }

    /// The usual way to clear would ask on stdout where the cursor is.
    pub fn clear(&mut self) -> io::Result<()> {
        let area = self.tui.get_frame().area();
        self.tui.resize(area)
    }

    /// Waits up to `pause` for a key, a paste or a new size.
    pub fn input(&mut self, pause: Duration) -> io::Result<Option<Event>> {
        if !event::poll(pause)? {
            // This fails if the terminal has gone, and no signal has told of it.
            return Ok(tcgetwinsize(io::stderr()).map(|_| None)?);
        }
        let input = event::read()?;
        // Until the terminal was raw, it turned Enter into Ctrl-J.
        let ctrl_j = Event::Key(KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL));
        let is_enter = self.typed_ahead > 0 && input == ctrl_j;
        self.typed_ahead = self.typed_ahead.saturating_sub(1);
        Ok(Some(if is_enter { Event::Key(KeyCode::Enter.into()) } else { input }))
    }
}
