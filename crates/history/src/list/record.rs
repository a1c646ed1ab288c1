//! The three ways in which a shell adds a command to its list.

use std::borrow::Cow;

use super::{Duplicates, Keep, List, ListDialect, table::State};
use crate::{Event, Origin};

impl List {
    /// Adds a command that was typed, in the form that the policy [gives it](crate::Policy::rewriting),
    /// if the policy wants it. Gives its number.
    pub fn record(&mut self, event: Event<'_>) -> Option<u64> {
        self.record_as(event, Keep::Usual)
    }

    /// As [`record`](Self::record), for a command that is to be kept less than the policy would keep it.
    pub fn record_as(&mut self, event: Event<'_>, keep: Keep) -> Option<u64> {
        self.record_in_parts(&event, self.policy.rewritten(event.command()), keep)
    }

    /// As [`record_as`](Self::record_as), with these `commands` in place of the form that the policy gives it.
    pub fn record_in_parts(
        &mut self,
        event: &Event<'_>,
        commands: Vec<Cow<'_, [u8]>>,
        keep: Keep,
    ) -> Option<u64> {
        if event.command().trim_ascii().is_empty() {
            return None;
        }
        self.drop_lingering();
        let mut forms = event.in_parts(commands).into_iter();
        let first = forms.next()?;
        if keep == Keep::Lingering || self.policy.lingers(event) {
            self.last_number += 1;
            self.table.push(self.last_number, first, State::Lingering);
            return Some(self.last_number);
        }
        // bash decides for the whole command when it has read the first line.
        let judged = match event.command().split(|&byte| byte == b'\n').next() {
            Some(line) if self.policy.dialect == ListDialect::Bash => {
                Event { command: line.into(), ..event.clone() }
            }
            _ => Event { command: first.command.clone(), ..event.clone() },
        };
        let first_number = self.admit(first, &judged)?;
        let number = forms.fold(first_number, |_, form| self.push(form));
        if keep == Keep::NeverSaved {
            let indexes = self.indexes(first_number..);
            self.table.rows_mut()[indexes].iter_mut().for_each(|row| row.state = State::NeverSaved);
        }
        Some(number)
    }

    /// Adds a command as it stands, if the policy wants it, as bash's `history -s` does. Gives its number.
    pub fn store(&mut self, event: Event<'_>) -> Option<u64> {
        self.drop_lingering();
        self.admit(event.clone(), &event)
    }

    /// Adds any command as it stands, as zsh's `print -s` does. Unlike [`push`](Self::push), it makes
    /// room as a typed command would. Gives its number.
    pub fn add(&mut self, event: Event<'_>) -> u64 {
        self.drop_lingering();
        if self.policy.is_unique {
            self.erase_copies(event.command());
        }
        self.make_room();
        self.push(event)
    }

    fn admit(&mut self, event: Event<'_>, judged: &Event<'_>) -> Option<u64> {
        if self.repeats_in_zsh(judged) {
            return self.table.replace_newest(event);
        }
        if self.policy.duplicates == Duplicates::IgnoreAny {
            self.spend_quick_pass();
        }
        if !self.policy.wants(judged, self).unwrap_or(true) {
            return None;
        }
        if self.policy.erases_older() {
            self.erase_copies(judged.command());
        }
        self.make_room();
        Some(self.push(event))
    }

    fn repeats_in_zsh(&self, event: &Event<'_>) -> bool {
        let dialect = self.policy.dialect;
        let newest = self.len().checked_sub(1).filter(|&index| self.is_local(index));
        dialect == ListDialect::Zsh
            && self.policy.ignores_repeat()
            && newest
                .is_some_and(|index| dialect.is_same(self.table.command(index), event.command()))
    }

    fn erase_copies(&mut self, command: &[u8]) {
        let dialect = self.policy.dialect;
        let mut copies = Vec::new();
        self.spend_quick_pass();
        self.table.retain(|row, other| {
            let is_copy = dialect.is_same(other, command);
            copies.extend(is_copy.then_some(row.number));
            !is_copy
        });
        if dialect == ListDialect::Bash {
            self.table
                .renumber(|number| number - copies.partition_point(|&copy| copy < number) as u64);
            self.last_number -= copies.len() as u64;
        }
    }

    /// Removes the last typed event if it was only lingering. The next event takes its number,
    /// unless another shell's events have come in after it.
    fn drop_lingering(&mut self) {
        let index = self.table.rows().iter().rposition(|row| row.origin == Origin::Typed);
        self.spend(self.len() - index.unwrap_or(0));
        let newest_typed = index.map(|index| &self.table.rows()[index]);
        match newest_typed.filter(|row| row.state == State::Lingering).map(|row| row.number) {
            Some(number) if number == self.last_number => {
                self.table.pop();
                self.last_number -= 1;
            }
            Some(number) => self.remove(number..=number),
            None => {}
        }
    }
}
