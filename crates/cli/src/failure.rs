//! Why a command stopped, and the exit status that says so.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

#[derive(Debug)]
pub enum Failure {
    /// The arguments make no sense: status 2.
    Usage(String),
    /// The work could not be done: status 1.
    Failed(String),
    /// The reader of our output has gone, as `head` does: not an error.
    ClosedPipe,
}

impl Failure {
    pub fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    pub fn failed(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }

    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Usage(message) => (message, 2),
            Self::Failed(message) => (message, 1),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        warn(message);
        ExitCode::from(status)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::failed(error),
        }
    }
}

/// Prints a message on stderr, with its control characters spelled out: it may quote a history file.
pub fn warn(message: impl Display) {
    let mut line = String::from("histx: ");
    for character in message.to_string().chars() {
        if character.is_control() && character != '\n' {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    // With stderr closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{line}");
}
