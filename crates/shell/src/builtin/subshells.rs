//! The histories of subshells. As in a real shell, each works on a copy of its parent's.

use std::{collections::HashMap, sync::Mutex};

use rustix::process::{Pid, test_kill_process};

use crate::state::{Shared, locked};

/// The copies that have been changed, by process id.
#[derive(Default)]
pub struct Subshells(Mutex<HashMap<i32, Shared>>);

impl Subshells {
    /// The history of the subshell `pid`. `owner` is the nearest process, from itself upwards, that
    /// has [kept](Self::keep) one. With none, it gets a copy of `main`.
    pub fn history_of(&self, pid: i32, owner: Option<i32>, main: &Shared) -> Shared {
        match owner.and_then(|owner| locked(&self.0).get(&owner).cloned()) {
            Some(own) if owner == Some(pid) => own,
            inherited => inherited.as_ref().unwrap_or(main).forked(),
        }
    }

    /// Keeps a history until its process has gone.
    pub fn keep(&self, pid: i32, history: Shared) {
        let mut kept = locked(&self.0);
        kept.retain(|&pid, _| Pid::from_raw(pid).is_some_and(|pid| test_kill_process(pid).is_ok()));
        kept.insert(pid, history);
    }
}
