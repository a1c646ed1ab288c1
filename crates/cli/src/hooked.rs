//! The zsh or bash that has called through the hook of `histx init`, if any.

use std::sync::LazyLock;

use histx_hooks::Caller;

use crate::failure::Failure;

pub fn caller() -> Option<&'static Caller> {
    static CALLER: LazyLock<Option<Caller>> = LazyLock::new(Caller::of_process);
    CALLER.as_ref()
}

/// A command that writes a history, or runs commands, starts with this, before it reads stdin.
pub fn have_list_saved() -> Result<(), Failure> {
    caller().and_then(Caller::status_before_writing).map(Failure::CallAgain).map_or(Ok(()), Err)
}
