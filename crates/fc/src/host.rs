//! What a builtin needs from its shell.

use std::{
    io::{self, Write},
    path::PathBuf,
    time::SystemTime,
};

use bstr::ByteSlice;

/// The shell that a builtin runs in.
pub trait Host {
    /// Standard output. bash's listings and tcsh's `history -h` hold control characters as they are,
    /// so a host should spell those out on a terminal.
    fn output(&mut self) -> &mut dyn Write;

    /// The value of `FCEDIT`, `EDITOR`, `TZ`, `HISTTIMEFORMAT`, or tcsh's `history` and `histlit`.
    fn variable(&self, name: &str) -> Option<Vec<u8>>;

    /// Lets the user edit `text`. `editor` is a command line, such as `code -w`. An editor that fails is an error.
    fn edit(&mut self, editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>>;

    /// Echoes and runs a command, and gives its status. It has been recorded already.
    ///
    /// This is the last thing that a builtin does. A shell whose commands need the history may
    /// therefore only note the command here, and run it once the request has returned.
    fn run(&mut self, command: &[u8]) -> io::Result<u8>;

    /// Tells the user of something that does not stop the builtin.
    fn warn(&mut self, _message: &str) {}

    /// The clock.
    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    /// The file that an argument names. Override it if the shell's working directory is not the process's.
    fn locate(&self, name: &[u8]) -> PathBuf {
        name.to_path_lossy().into_owned()
    }

    /// How many functions deep the call is, for `fc -p -a`. See [`Stack::leave_scope`](crate::Stack::leave_scope).
    fn scope(&self) -> usize {
        0
    }
}

pub(crate) fn seconds_now(host: &dyn Host) -> u64 {
    host.now().duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs())
}
