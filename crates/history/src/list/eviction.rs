//! Which events go when a list is full, or is written to a file.

use std::collections::HashSet;

use super::{List, ListDialect, Policy};

impl List {
    /// Changes its rules. A smaller size takes effect at once, and so does [uniqueness](Policy::with_unique_events).
    pub fn set_policy(&mut self, policy: Policy) {
        self.policy = policy;
        if self.policy.is_unique {
            self.drop_older_copies(usize::MAX, usize::MAX, self.policy.dialect);
        }
        let before = self.len();
        self.expire_copies(0);
        self.enforce_size();
        // bash numbers the oldest event that stays by how many have gone.
        if self.policy.dialect == ListDialect::Bash && self.len() < before {
            let gap = self.table.rows()[0].number - (before - self.len()) as u64;
            self.table.renumber(|number| number - gap);
            self.last_number -= gap;
        }
    }

    /// Notes that the line about to be recorded refers to this event. As in tcsh, the event then
    /// stays for as long as the newest one does, beyond the size of the list.
    pub fn refer(&mut self, number: u64) {
        if self.policy.size.is_some() {
            self.referred.insert(number, self.last_number);
        }
    }

    /// Runs `load`, which pushes many events, and only then looks for copies among them.
    pub fn loading<T>(&mut self, load: impl FnOnce(&mut Self) -> T) -> T {
        if !self.policy.is_unique && self.policy.expiry_reach.is_none() {
            return load(self);
        }
        let policy = std::mem::take(&mut self.policy);
        let loaded = load(self);
        self.set_policy(policy);
        loaded
    }

    /// Under `HIST_EXPIRE_DUPS_FIRST`, drops an older copy if one more event would not fit.
    pub(super) fn make_room(&mut self) {
        self.expire_copies(1);
    }

    #[inline]
    pub(super) fn enforce_size(&mut self) {
        let Some(size) = self.policy.size.map(|size| size.max(1)) else { return };
        if self.referred.is_empty() {
            self.table.keep_newest(size);
        } else {
            self.keep_newest_and_referred(size);
        }
    }

    /// In tcsh an event may go once `size` numbers have been given out since it was typed or referred to.
    /// The oldest go first. While one that was referred to holds them up, the list may grow by a
    /// sixteenth, and then the newest of those that may go are taken.
    #[cold]
    fn keep_newest_and_referred(&mut self, size: usize) {
        self.spend(self.referred.len());
        let newest = self.last_number;
        let is_recent = |number: u64| newest.saturating_sub(number) < size as u64;
        self.referred.retain(|_, referred_at| is_recent(*referred_at));
        let may_go = |number: &u64| !is_recent(*number) && !self.referred.contains_key(number);

        let excess = self.len().saturating_sub(size);
        let numbers = self.table.rows().iter().map(|row| row.number);
        let oldest = numbers.clone().take(excess).take_while(may_go).count();
        let held_up = excess - oldest;
        let others: Vec<_> = match held_up > size / 16 {
            true => numbers.rev().filter(may_go).take(held_up).collect(),
            false => Vec::new(),
        };
        self.table.keep_newest(self.len() - oldest);
        if !others.is_empty() {
            self.spend_quick_pass();
            // They are newest first.
            self.table.retain(|row, _| others.binary_search_by(|it| row.number.cmp(it)).is_err());
        }
    }

    fn expire_copies(&mut self, coming: usize) {
        if let Some((reach, size)) = self.policy.expiry_reach.zip(self.policy.size) {
            self.drop_older_copies(
                (self.len() + coming).saturating_sub(size),
                reach,
                self.policy.dialect,
            );
        }
    }

    /// Drops at most `count`, oldest first, and passes at most `reach` other events to find them.
    fn drop_older_copies(&mut self, count: usize, reach: usize, dialect: ListDialect) {
        if count == 0 {
            return;
        }
        self.spend(self.weight());
        let mut seen = HashSet::new();
        let mut copies: Vec<_> = (0..self.len())
            .rev()
            .filter(|&index| !seen.insert(dialect.key(self.table.command(index))))
            .collect();
        copies.reverse();
        let within_reach =
            copies.iter().enumerate().take_while(|&(nth, index)| index - nth <= reach);
        let numbers: Vec<_> =
            within_reach.take(count).map(|(_, &index)| self.table.rows()[index].number).collect();
        self.table.retain(|row, _| numbers.binary_search(&row.number).is_err());
    }
}

impl Policy {
    /// Whether [`sift`](Self::sift) can drop anything.
    pub fn sifts(&self) -> bool {
        self.is_unique || self.saves_unique || self.unsaved.is_some() || self.expiry_reach.is_some()
    }

    /// Takes out of `list`, which holds the events of a file, those that this policy keeps out of files.
    pub fn sift(&self, list: &mut List) {
        list.table.retain(|_, command| self.saves(command));
        let excess = match self.expiry_reach {
            _ if self.is_unique || self.saves_unique => usize::MAX,
            Some(file_size) => list.len().saturating_sub(file_size),
            None => 0,
        };
        list.drop_older_copies(excess, usize::MAX, self.dialect);
    }
}
