//! A line on the terminal that shows how work goes, once that has taken a second.

use std::{
    io::{self, IsTerminal, Write},
    sync::{
        Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use rustix::{process::getpgrp, termios::tcgetpgrp};

const DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

static BYTES_READ: LazyLock<Arc<AtomicU64>> = LazyLock::new(Arc::default);
static LINE: Mutex<Line> = Mutex::new(Line { work: None, is_drawn: false });

/// While this is held, the line is not on the screen.
pub struct Line {
    /// What is being done, and since when.
    work: Option<(&'static str, Instant)>,
    is_drawn: bool,
}

/// The store counts here.
pub fn bytes_read() -> Arc<AtomicU64> {
    Arc::clone(&BYTES_READ)
}

pub fn start(work: &'static str) {
    static DRAWER: Once = Once::new();
    if io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
        erased().work = Some((work, Instant::now()));
        DRAWER.call_once(|| _ = thread::Builder::new().spawn(keep_drawing));
    }
}

/// Call it before anything else uses the terminal, or a pager may.
pub fn stop() {
    erased().work = None;
}

pub fn erased() -> MutexGuard<'static, Line> {
    let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::take(&mut line.is_drawn) {
        _ = io::stderr().write_all(ERASE_LINE.as_bytes());
    }
    line
}

fn keep_drawing() {
    loop {
        thread::sleep(REDRAW);
        let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
        let is_in_background = || tcgetpgrp(io::stderr()).is_ok_and(|group| group != getpgrp());
        if let Some((work, started)) =
            line.work.filter(|(_, at)| at.elapsed() >= DELAY && !is_in_background())
        {
            let (seconds, megabytes) =
                (started.elapsed().as_secs(), BYTES_READ.load(Ordering::Relaxed) >> 20);
            let read =
                if megabytes > 0 { format!(", {megabytes} MiB read") } else { String::new() };
            _ = io::stderr()
                .write_all(format!("{ERASE_LINE}histx: {work}: {seconds} s{read}").as_bytes());
            line.is_drawn = true;
        }
    }
}
