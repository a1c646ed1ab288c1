//! What a format could not hold.

use std::fmt;

/// Counts of what a format could not hold. `Display` words them, one kind a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Losses {
    pub(crate) changed: u64,
    pub(crate) split: u64,
    pub(crate) times: u64,
    pub(crate) durations: u64,
    pub(crate) extras: u64,
}

impl Losses {
    /// Whether everything was kept.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Commands that will not read back byte for byte.
    pub fn changed(&self) -> u64 {
        self.changed
    }

    /// Multi-line commands that bash will read back as one event for each line.
    pub fn split(&self) -> u64 {
        self.split
    }

    /// Times that were dropped.
    pub fn times(&self) -> u64 {
        self.times
    }

    /// Durations of a second or more that were dropped.
    pub fn durations(&self) -> u64 {
        self.durations
    }

    /// Events that lost fields of their own format, such as fish's `paths`.
    pub fn extras(&self) -> u64 {
        self.extras
    }

    /// Counts commands that the caller changed before it wrote them.
    pub fn add_changed(&mut self, count: u64) {
        self.changed += count;
    }

    /// Counts times that the caller dropped before it wrote their events.
    pub fn add_times(&mut self, count: u64) {
        self.times += count;
    }

    /// Counts events whose fields the caller dropped.
    pub fn add_extras(&mut self, count: u64) {
        self.extras += count;
    }

    /// Only what happened to the commands themselves.
    #[must_use]
    pub fn commands_only(self) -> Self {
        Self { changed: self.changed, split: self.split, ..Self::default() }
    }
}

impl fmt::Display for Losses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = [
            (
                self.changed,
                "command",
                "had to be changed: the format cannot hold some of the text, or would mistake it for a time stamp",
            ),
            (
                self.split,
                "multi-line command",
                "will read back as separate lines: bash joins them only in a file that starts with a time stamp",
            ),
            (self.times, "time", "dropped: the file does not store times"),
            (self.durations, "duration", "dropped: the format does not store durations"),
            (
                self.extras,
                "event",
                "lost fields that only their own format has, such as fish's paths or a working directory",
            ),
        ];
        let lines = kinds.iter().filter(|(count, ..)| *count > 0);
        let lines: Vec<_> = lines
            .map(|(count, noun, fate)| {
                format!("{count} {noun}{} {fate}", if *count == 1 { "" } else { "s" })
            })
            .collect();
        f.write_str(&lines.join("\n"))
    }
}
