//! Output that a person may be looking at. It may quote a history file.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
};

use histx_editors::harmless;

pub fn warn(message: impl Display) {
    for line in harmless(message.to_string().as_bytes()).lines() {
        // With stderr closed there is nowhere left to complain.
        _ = writeln!(io::stderr(), "histx: {line}");
    }
}

/// Passes exact bytes into a pipe or a file, and their harmless form to a terminal.
pub fn show(mut stream: impl Write + IsTerminal, bytes: &[u8]) -> io::Result<()> {
    if stream.is_terminal() {
        stream.write_all(harmless(bytes).as_bytes())?;
    } else {
        stream.write_all(bytes)?;
    }
    stream.flush()
}
