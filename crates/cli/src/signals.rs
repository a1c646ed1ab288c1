//! Puts off the signals that end a process, so that no lock or temporary file is left behind.

use std::{
    io,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering},
    },
};

use signal_hook::{consts::*, flag};

static CAUGHT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static RELEASED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Set once a signal has been put off. The store watches it, and gives up cleanly.
pub fn caught() -> Arc<AtomicBool> {
    Arc::clone(&CAUGHT)
}

/// For a process that goes on after an interruption.
pub fn forget() {
    CAUGHT.store(false, Ordering::SeqCst);
}

pub fn defer() -> io::Result<()> {
    for signal in [SIGTERM, SIGHUP] {
        flag::register_conditional_default(signal, Arc::clone(&RELEASED))?;
    }
    for signal in [SIGTERM, SIGHUP, SIGINT, SIGQUIT] {
        flag::register(signal, caught())?;
    }
    // With a handler, a write past `ulimit -f` fails like any other.
    flag::register(SIGXFSZ, Arc::default()).map(drop)
}

/// For the time of waiting on a command: the keyboard's signals are then the command's affair,
/// and the others end us as usual.
pub fn while_waiting<T>(wait: impl FnOnce() -> T) -> T {
    RELEASED.store(true, Ordering::SeqCst);
    let result = wait();
    RELEASED.store(false, Ordering::SeqCst);
    forget();
    result
}
