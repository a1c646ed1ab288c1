//! A line on the terminal that shows how work goes, once that has taken a second.

use std::{
    fmt, io,
    sync::{
        Arc, LazyLock, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use rustix::{process::getpgrp, termios::tcgetpgrp};

const DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);

static BYTES_READ: LazyLock<Arc<AtomicU64>> = LazyLock::new(Arc::default);
/// Dropping it erases it.
static LINE: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// The store counts here.
pub fn bytes_read() -> Arc<AtomicU64> {
    Arc::clone(&BYTES_READ)
}

pub fn start(work: &'static str) {
    let (line, Ok(style)) = (ProgressBar::new_spinner(), ProgressStyle::with_template("{all}"))
    else {
        return;
    };
    if !line.is_hidden() {
        line.set_style(style.with_key(
            "all",
            move |state: &ProgressState, out: &mut dyn fmt::Write| {
                _ = describe(work, state.elapsed(), out);
            },
        ));
        line.enable_steady_tick(REDRAW);
        *LINE.lock().unwrap_or_else(PoisonError::into_inner) = Some(line);
    }
}

/// Call it before anything else uses the terminal, or a pager may.
pub fn stop() {
    *LINE.lock().unwrap_or_else(PoisonError::into_inner) = None;
}

/// Runs `print` with the line off the screen.
pub fn suspended(print: impl FnOnce()) {
    match &*LINE.lock().unwrap_or_else(PoisonError::into_inner) {
        Some(line) => line.suspend(print),
        None => print(),
    }
}

fn describe(work: &str, elapsed: Duration, out: &mut dyn fmt::Write) -> fmt::Result {
    let is_in_background = tcgetpgrp(io::stderr()).is_ok_and(|group| group != getpgrp());
    if elapsed < DELAY || is_in_background {
        return Ok(());
    }
    write!(out, "histx: {work}: {} s", elapsed.as_secs())?;
    match BYTES_READ.load(Ordering::Relaxed) >> 20 {
        0 => Ok(()),
        megabytes => write!(out, ", {megabytes} MiB read"),
    }
}
