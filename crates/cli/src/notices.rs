//! What the user is told about a history file, on stderr.

use std::sync::{Mutex, PoisonError};

use histx_store::Notice;

use crate::failure::warn;

pub fn tell(notice: Notice<'_>) {
    match notice {
        Notice::FormatAssumed(..) => warn_once(format!("{notice}; if that is wrong, use --format")),
        Notice::Unsure(..) => warn_once(notice.to_string()),
        _ => warn(notice),
    }
    if let Notice::Rewritten(rewritten) = notice
        && let Some(Err(error)) = rewritten.changed_file().map(histx_hooks::announce_rewrite)
    {
        warn(format!("cannot tell the running shells of this change: {error}"));
    }
}

/// One command may open its file several times.
pub fn warn_once(message: String) {
    static SAID: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let mut said = SAID.lock().unwrap_or_else(PoisonError::into_inner);
    if !said.contains(&message) {
        warn(&message);
        said.push(message);
    }
}
