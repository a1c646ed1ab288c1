//! Ends the shell at once on `SIGHUP` and `SIGTERM`, whatever it is waiting for.

use std::{io, process, thread};

use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
use signal_hook::{
    consts::{SIGHUP, SIGTERM},
    iterator::Signals,
};

use super::Shared;

/// `clean_up` runs after the history is saved.
pub fn save_and_exit_on_signal(
    state: Shared,
    clean_up: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    let (mut signals, modes) = (Signals::new([SIGHUP, SIGTERM])?, tcgetattr(io::stdin()));
    thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        // The lock is kept to the end, so that no other command starts.
        let mut state = state.lock();
        if let Err(failure) = state.save() {
            failure.report();
        }
        clean_up();
        _ = modes.and_then(|modes| tcsetattr(io::stdin(), OptionalActions::Now, &modes));
        process::exit(128 + signal);
    });
    Ok(())
}
