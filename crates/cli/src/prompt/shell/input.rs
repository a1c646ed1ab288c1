//! Where lines come from: the line editor on a terminal, or plain stdin.

use std::{
    fs::File,
    io::{self, IsTerminal, Read, Seek, SeekFrom, Write},
    os::fd::AsFd,
};

use bstr::ByteSlice;
use histx_expand::LONGEST_LINE;
use rustyline::{
    CompletionType, Config, EditMode, Editor, Event, EventHandler, error::ReadlineError,
    history::MemHistory,
};

use super::{
    Shared,
    display::Display,
    keys::{Binding, Keys},
};
use crate::{
    failure::Failure,
    settings::{Flag, Settings},
};

pub enum Input {
    Terminal(Box<Editor<Display, MemHistory>>),
    Plain(File),
}

pub enum Line {
    Text(Vec<u8>),
    Interrupted,
    End,
}

impl Input {
    pub fn new(state: Shared, bindings: &[Binding], settings: &Settings) -> Result<Self, Failure> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Plain(io::stdin().as_fd().try_clone_to_owned()?.into()));
        }
        let is_vi = settings.options.is_on(Flag::Vi) && !settings.options.is_on(Flag::Emacs);
        let mode = if is_vi { EditMode::Vi } else { EditMode::Emacs };
        // The short wait lets a lone Escape end a search.
        let config = Config::builder()
            .edit_mode(mode)
            .keyseq_timeout(Some(100))
            .completion_type(CompletionType::List)
            .build();
        // rustyline's own history stays empty: every key that would use it is ours.
        let mut editor =
            Editor::with_history(config, MemHistory::new()).map_err(Failure::failed)?;
        let display = Display::new(state.clone());
        editor.bind_sequence(
            Event::Any,
            EventHandler::Conditional(Box::new(Keys::new(state, display.mailbox(), bindings))),
        );
        editor.set_helper(Some(display));
        Ok(Self::Terminal(Box::new(editor)))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// The editor would draw its prompt over output that did not end in a newline. A screen's width
    /// of blanks wraps to the next line only if the cursor is not at the start of one.
    pub fn keep_partial_line(&mut self) {
        let has_editor = std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        if let Self::Terminal(editor) = self
            && has_editor
            && let Some((columns, _)) = editor.dimensions()
        {
            _ = write!(io::stdout(), "{:1$}\r", "", columns.into())
                .and_then(|()| io::stdout().flush());
        }
    }

    pub fn read(&mut self, prompt: &str, initial: &[u8]) -> Result<Line, Failure> {
        match self {
            Self::Plain(stdin) => read_plain(stdin),
            Self::Terminal(editor) => {
                match editor.readline_with_initial(prompt, (&initial.to_str_lossy(), "")) {
                    Ok(line) => Ok(Line::Text(line.into_bytes())),
                    Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
                    Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                        Ok(Line::Interrupted)
                    }
                    // Any other error means that the terminal has gone.
                    Err(_) => Ok(Line::End),
                }
            }
        }
    }
}

/// Takes no byte past the newline, as the rest is the input of the command.
fn read_plain(stdin: &mut File) -> Result<Line, Failure> {
    let (mut line, mut chunk) = (Vec::new(), [0; 4096]);
    let step = if stdin.stream_position().is_ok() { chunk.len() } else { 1 };
    while line.len() <= LONGEST_LINE {
        let length = stdin.read(&mut chunk[..step])?;
        match chunk[..length].find_byte(b'\n') {
            None if length == 0 && line.is_empty() => {
                return Ok(Line::End);
            }
            None if length == 0 => return Ok(Line::Text(line)),
            None => line.extend_from_slice(&chunk[..length]),
            Some(end) => {
                line.extend_from_slice(&chunk[..end]);
                if end + 1 < length {
                    stdin.seek(SeekFrom::Current((end + 1) as i64 - length as i64))?;
                }
                return Ok(Line::Text(line));
            }
        }
    }
    Err(Failure::failed(format!("the line is too long: the limit is {} MiB", LONGEST_LINE >> 20)))
}
