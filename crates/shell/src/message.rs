//! Output that a person may be looking at. It may quote a history file.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
};

use histx_editors::{Escaping, colour_is_wanted, escape_controls};
use histx_fc::Entered;

pub fn warn(message: impl Display) {
    for line in escape_controls(message.to_string().as_bytes()).lines() {
        // With stderr closed there is nowhere left to complain.
        _ = writeln!(io::stderr(), "histx: {line}");
    }
}

/// Shows a command that was not typed as it is.
pub fn echo(command: &[u8]) {
    _ = show(io::stderr(), &[command, b"\n"].concat());
}

/// Shows what the line `typed` has become, or why it failed.
pub fn report(entered: &Entered<[u8]>, typed: &[u8]) {
    entered.echo().into_iter().for_each(echo);
    if let Some(error) = entered.error() {
        let has_colour = io::stderr().is_terminal() && colour_is_wanted();
        _ = write!(io::stderr(), "{}", error.diagnostic().with_colour(has_colour).render(typed));
    }
}

pub fn show(stream: impl Write + IsTerminal, bytes: &[u8]) -> io::Result<()> {
    let mut stream = Escaping::new(stream);
    stream.write_all(bytes).and_then(|()| stream.flush())
}
