//! Puts off the signals that end a process, so that no lock or temporary file is left behind.

use std::{
    ffi::c_int,
    io,
    mem::MaybeUninit,
    process::ExitCode,
    ptr,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
};

use nix::sys::signal::{SigSet, SigmaskHow};
use signal_hook::{consts::*, flag, low_level::emulate_default_handler};

static CAUGHT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static LATEST: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static WAITING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static ENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Set once a signal has been put off. The store watches it, and gives up cleanly.
pub fn caught() -> Arc<AtomicBool> {
    Arc::clone(&CAUGHT)
}

/// For a process that goes on after an interruption.
pub fn forget() {
    CAUGHT.store(false, SeqCst);
}

/// A signal that is ignored, as under `nohup`, stays so.
pub fn defer() -> io::Result<()> {
    // One that came between the steps below would be lost.
    let usual = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let registered = register();
    usual.thread_set_mask()?;
    registered
}

fn register() -> io::Result<()> {
    for signal in
        [SIGTERM, SIGHUP, SIGINT, SIGQUIT].into_iter().filter(|&signal| !is_ignored(signal))
    {
        flag::register_conditional_default(signal, Arc::clone(&ENDING))?;
        if [SIGTERM, SIGHUP].contains(&signal) {
            flag::register_conditional_default(signal, Arc::clone(&WAITING))?;
        }
        flag::register_usize(signal, Arc::clone(&LATEST), signal.unsigned_abs() as usize)?;
        flag::register(signal, caught())?;
    }
    // With a handler, a write past `ulimit -f` fails like any other.
    if !is_ignored(SIGXFSZ) {
        flag::register(SIGXFSZ, Arc::default())?;
    }
    Ok(())
}

/// For the time of waiting on a command: the keyboard's signals are then the command's affair,
/// and the others end us as usual.
pub fn while_waiting<T>(wait: impl FnOnce() -> T) -> T {
    WAITING.store(true, SeqCst);
    let result = wait();
    WAITING.store(false, SeqCst);
    forget();
    result
}

/// Ends by the signal that was put off, or that ended the command we ran: only so does a shell know
/// to stop the loop that we are in.
pub fn end(status: ExitCode) -> ExitCode {
    ENDING.store(true, SeqCst);
    if let Ok(signal @ 1..128) = u8::try_from(LATEST.load(SeqCst))
        && (CAUGHT.load(SeqCst) || status == ExitCode::from(128 + signal))
    {
        _ = emulate_default_handler(signal.into());
    }
    status
}

#[allow(unsafe_code, reason = "no safe call reads a signal's action without changing it")]
fn is_ignored(signal: c_int) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: with no new action, `sigaction` only writes to `action`, for which zeroes are valid too.
    unsafe {
        libc::sigaction(signal, ptr::null(), action.as_mut_ptr());
        action.assume_init().sa_sigaction == libc::SIG_IGN
    }
}
