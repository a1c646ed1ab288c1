//! The conditions on an event's time, folder and exit status.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use histx_store::{Details, Event};

/// All must hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Filters {
    pub since: Option<u64>,
    pub until: Option<u64>,
    /// Names of one folder.
    pub folder: Vec<PathBuf>,
    pub failed: bool,
}

/// How many events did not pass a filter only because they lack its field. `Display` words it, one
/// field a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LeftOut {
    /// By time, folder and exit status.
    counts: [u64; 3],
}

impl Filters {
    pub fn are_set(&self) -> bool {
        *self != Self::default()
    }

    pub fn pass(&self, event: &Event<'_>, left_out: &mut LeftOut) -> bool {
        let in_time = match (self.since, self.until) {
            (None, None) => Some(true),
            (since, until) => event
                .time()
                .map(|time| (since.unwrap_or(0)..=until.unwrap_or(u64::MAX)).contains(&time)),
        };
        let (mut in_folder, mut has_failed) = (Some(true), Some(true));
        if in_time != Some(false) && (self.failed || !self.folder.is_empty()) {
            let Details { folder, exit_status, .. } = Details::of(event);
            if !self.folder.is_empty() {
                let own = folder.as_deref().map(Path::new);
                in_folder = own.map(|own| self.folder.iter().any(|folder| own.starts_with(folder)));
            }
            if self.failed {
                has_failed = exit_status.map(|it| it != 0);
            }
        }
        let answers = [in_time, in_folder, has_failed];
        if !answers.contains(&Some(false)) {
            let missing = answers.iter().position(Option::is_none);
            missing.into_iter().for_each(|field| left_out.counts[field] += 1);
        }
        answers == [Some(true); 3]
    }
}

impl LeftOut {
    /// How many there are in all.
    pub fn count(&self) -> u64 {
        self.counts.iter().sum()
    }
}

impl std::ops::AddAssign for LeftOut {
    fn add_assign(&mut self, other: Self) {
        self.counts.iter_mut().zip(other.counts).for_each(|(count, more)| *count += more);
    }
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = self.counts.iter().zip(["time", "folder", "exit status"]);
        let line = |(&count, field)| match count {
            0 => None,
            1 => Some(format!("1 event was left out because it has no {field}")),
            _ => Some(format!("{count} events were left out because they have no {field}")),
        };
        f.write_str(&fields.filter_map(line).collect::<Vec<_>>().join("\n"))
    }
}
