//! Reading a secret from stdin.

use std::{
    io::{self, IsTerminal, Read, Write},
    time::Duration,
};

use bstr::ByteSlice;
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios},
};
use signal_hook::{consts::SIGINT, low_level::raise};

use crate::terminal::conversation;

/// No command is longer.
const LONGEST: u64 = 32 << 20;
/// The lines of one paste follow each other sooner than this.
const PAUSE: Duration = Duration::from_millis(150);
/// Most terminals can be asked to put these two around a paste.
const PASTE_MARKS: [&str; 2] = ["\x1b[200~", "\x1b[201~"];
const MARK_PASTES: [&str; 2] = ["\x1b[?2004h", "\x1b[?2004l"];

/// What is typed or pasted at a terminal, or else all of stdin, without the line ending at its end.
pub fn read() -> io::Result<Vec<u8>> {
    if io::stdin().is_terminal() {
        return typed_unseen();
    }
    let mut text = Vec::new();
    io::stdin().take(LONGEST).read_to_end(&mut text)?;
    if text.pop_if(|last| *last == b'\n').is_some() {
        text.pop_if(|last| *last == b'\r');
    }
    Ok(text)
}

fn typed_unseen() -> io::Result<Vec<u8>> {
    let (usual, mut screen) = (termios::tcgetattr(io::stdin())?, conversation()?);
    let mut unseen = usual.clone();
    // The terminal's own editing would cut a long line short. Ctrl-C waits until it is put right.
    unseen.local_modes.remove(LocalModes::ECHO | LocalModes::ICANON | LocalModes::ISIG);
    unseen.input_modes.remove(InputModes::ICRNL);
    unseen.special_codes[SpecialCodeIndex::VMIN] = 1;
    unseen.special_codes[SpecialCodeIndex::VTIME] = 0;
    let is_dumb = std::env::var_os("TERM").is_none_or(|term| term == "dumb");
    let [start_marking, stop_marking] = if is_dumb { [""; 2] } else { MARK_PASTES };

    termios::tcsetattr(io::stdin(), OptionalActions::Now, &unseen)?;
    _ = screen.write_all(format!("{start_marking}The text (it is not shown): ").as_bytes());
    let typed = read_keys(&usual);
    // This also drops any input that is left, which the shell would run.
    termios::tcsetattr(io::stdin(), OptionalActions::Flush, &usual)?;
    _ = writeln!(screen, "{stop_marking}");
    let Some(text) = typed? else {
        raise(SIGINT)?;
        return Err(io::Error::other("interrupted; nothing was changed"));
    };
    let text = text.replace("\r\n", "\n").replace("\r", "\n");
    Ok(text.trim_with(|letter| letter == '\n').to_vec())
}

/// Up to an Enter that is not inside a paste, and that nothing follows. `None` after Ctrl-C.
fn read_keys(usual: &Termios) -> io::Result<Option<Vec<u8>>> {
    use SpecialCodeIndex as Key;
    let (mut text, mut is_in_paste, mut keys) = (Vec::new(), false, [0; 4096]);
    loop {
        let count = rustix::io::retry_on_intr(|| rustix::io::read(io::stdin(), &mut keys))?;
        for &key in &keys[..count] {
            let is = |index| key == usual.special_codes[index];
            match key {
                _ if is(Key::VINTR) || is(Key::VQUIT) => return Ok(None),
                _ if is(Key::VEOF) => return Ok(Some(text)),
                _ if is(Key::VKILL) => text.clear(),
                _ if is(Key::VERASE) => text.truncate(text.len() - bstr::decode_last_utf8(&text).1),
                _ => text.push(key),
            }
            if let Some(mark) = PASTE_MARKS.into_iter().find(|mark| text.ends_with_str(mark)) {
                text.truncate(text.len() - mark.len());
                is_in_paste = mark == PASTE_MARKS[0];
            }
        }
        let is_entered = matches!(keys[..count], [.., b'\r' | b'\n']) && !is_in_paste;
        if count == 0 || (is_entered && !more_follows()?) {
            return Ok(Some(text));
        }
    }
}

fn more_follows() -> io::Result<bool> {
    let pause = Timespec::try_from(PAUSE).ok();
    Ok(poll(&mut [PollFd::new(&io::stdin(), PollFlags::IN)], pause.as_ref())? > 0)
}
