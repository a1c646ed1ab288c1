//! Asking before a change that cannot be undone.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, IsTerminal, Write},
    os::fd::AsFd,
};

use histx_search::Change;

use super::line_of;
use crate::{
    failure::Failure,
    terminal::{Guarded, conversation},
};

/// Someone at a terminal.
pub struct User {
    keys: BufReader<File>,
    screen: Guarded<File>,
}

pub enum Answer {
    All,
    Each,
    None,
}

impl User {
    /// stdin tells whether there is one. If stdin has the text to delete, stderr does.
    pub fn at_terminal(stdin_has_text: bool) -> io::Result<Option<Self>> {
        let keys = match io::stdin().is_terminal() {
            true => io::stdin().as_fd().try_clone_to_owned()?.into(),
            false if stdin_has_text && io::stderr().is_terminal() => conversation()?,
            false => return Ok(None),
        };
        Ok(Some(Self { keys: BufReader::new(keys), screen: Guarded::new(conversation()?) }))
    }

    pub fn screen(&mut self) -> &mut Guarded<File> {
        &mut self.screen
    }

    pub fn ask_about_all(&mut self, question: &str) -> Result<Answer, Failure> {
        Ok(match self.ask(&format!("{question} [y/N, or e for each in turn]"))?.as_str() {
            "y" | "yes" | "a" | "all" => Answer::All,
            "e" | "each" => Answer::Each,
            _ => Answer::None,
        })
    }

    pub fn ask_about(&mut self, change: &Change<'_>) -> Result<bool, Failure> {
        self.screen.write_line(&line_of(change))?;
        let answer =
            self.ask(if change.is_removal() { "Remove it? [y/N]" } else { "Mask it? [y/N]" })?;
        Ok(matches!(answer.as_str(), "y" | "yes"))
    }

    fn ask(&mut self, question: &str) -> Result<String, Failure> {
        write!(self.screen, "{question} ")?;
        let mut answer = Vec::new();
        if self.keys.read_until(b'\n', &mut answer)? == 0 {
            writeln!(self.screen)?;
            return Err(Failure::failed("nothing was changed"));
        }
        Ok(String::from_utf8_lossy(&answer).trim().to_lowercase())
    }
}
