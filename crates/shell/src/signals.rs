//! What signals do to the prompt.

use std::{io, process, sync::Arc, thread};

use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ},
    flag,
    iterator::Signals,
};

use crate::{message::warn, state::Shared};

/// Ctrl-C and Ctrl-\ are the running command's affair, and a write past `ulimit -f` fails like any other.
pub fn outlive_interruptions() -> io::Result<()> {
    [SIGINT, SIGQUIT, SIGXFSZ]
        .into_iter()
        .try_for_each(|signal| flag::register(signal, Arc::default()).map(drop))
}

/// Ends the process at once on `SIGHUP` and `SIGTERM`, whatever it is waiting for. `clean_up` runs
/// after the history is saved.
pub fn save_and_exit_on_hang_up(
    shared: Shared,
    clean_up: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGTERM])?;
    let terminal = rustix::io::fcntl_dupfd_cloexec(io::stdin(), 0)?;
    let modes = tcgetattr(&terminal);
    thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        // The lock is kept to the end, so that no other command starts.
        let mut state = shared.lock();
        state.save().unwrap_or_else(warn);
        clean_up();
        _ = modes.and_then(|modes| tcsetattr(&terminal, OptionalActions::Now, &modes));
        process::exit(128 + signal);
    });
    Ok(())
}
