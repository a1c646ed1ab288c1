//! Why a command stopped, and the exit status that says so.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

use histx_expand::Diagnostic;

use crate::{progress, terminal};

#[derive(Debug)]
pub enum Failure {
    /// The arguments make no sense: status 2.
    Usage(String),
    /// The work could not be done: status 1.
    Failed(String),
    /// A line or a modifier is at fault, and this is drawn already: status 1.
    Drawn(String),
    /// What went wrong has been said: status 1.
    Told,
    /// The reader of our output has gone, as `head` does: not an error.
    ClosedPipe,
    /// Nothing has been done yet, and this status tells the shell's hook what must come first.
    CallAgain(u8),
}

impl Failure {
    pub fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    pub fn failed(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }

    pub fn drawn(diagnostic: Diagnostic, line: &[u8]) -> Self {
        Self::Drawn(diagnostic.with_colour(terminal::takes_colour(&io::stderr())).render(line))
    }

    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Usage(message) => (message, 2),
            Self::Failed(message) => (message, 1),
            Self::Drawn(drawing) => {
                _ = io::stderr().write_all(drawing.as_bytes());
                return ExitCode::FAILURE;
            }
            Self::Told => return ExitCode::FAILURE,
            Self::ClosedPipe => return ExitCode::SUCCESS,
            Self::CallAgain(status) => return ExitCode::from(status),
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

impl From<histx_store::Error> for Failure {
    fn from(error: histx_store::Error) -> Self {
        io::Error::from(error).into()
    }
}

/// Prints a message on stderr, with its control characters spelled out: it may quote a history file.
pub fn warn(message: impl Display) {
    progress::suspended(|| {
        for line in terminal::escape_controls(message.to_string().as_bytes()).lines() {
            // With stderr closed there is nowhere left to complain.
            _ = writeln!(io::stderr(), "histx: {line}");
        }
    });
}
