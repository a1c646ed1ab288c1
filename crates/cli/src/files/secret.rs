//! Reading a secret from stdin.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex};
use signal_hook::{consts::SIGINT, low_level::raise};

/// No command is longer.
const LONGEST: u64 = 32 << 20;

/// One line from a terminal, or else all of stdin. The line ending at its end is no part of it.
pub fn read() -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    if io::stdin().is_terminal() {
        text = typed_unseen()?;
    } else {
        io::stdin().take(LONGEST).read_to_end(&mut text)?;
    }
    if text.pop_if(|last| *last == b'\n').is_some() {
        text.pop_if(|last| *last == b'\r');
    }
    Ok(text)
}

fn typed_unseen() -> io::Result<Vec<u8>> {
    let usual = termios::tcgetattr(io::stdin())?;
    let (mut unseen, interrupt) = (usual.clone(), usual.special_codes[SpecialCodeIndex::VINTR]);
    // Ctrl-C only ends the line, so that the terminal is put right before it takes effect.
    unseen.local_modes.remove(LocalModes::ECHO | LocalModes::ISIG);
    unseen.special_codes[SpecialCodeIndex::VEOL] = interrupt;
    termios::tcsetattr(io::stdin(), OptionalActions::Now, &unseen)?;
    _ = write!(io::stderr(), "The text (it is not shown): ");
    let line = io::stdin().lock().fill_buf().map(<[u8]>::to_vec);
    termios::tcsetattr(io::stdin(), OptionalActions::Now, &usual)?;
    _ = writeln!(io::stderr());
    let line = line?;
    if line.last() == Some(&interrupt) {
        raise(SIGINT)?;
        return Err(io::Error::other("interrupted; nothing was changed"));
    }
    io::stdin().lock().consume(line.len());
    Ok(line)
}
