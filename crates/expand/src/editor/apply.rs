//! Carries out a command.

use histx_history::{Direction, Event, History, List, Origin};
use histx_lexer::{Syntax, words};

use super::{
    buffer::Buffer,
    command::Command,
    in_line::{copy_previous_word, current_word, expand},
    lenient::LenientHistory,
    needle::{Kind, Needle},
    refusal::Refusal,
    state::{Carry, Editor},
};
use crate::Expander;

impl Editor {
    /// As [`apply_to`](Self::apply_to), on a [`List`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn apply(
        &mut self,
        command: Command,
        buffer: &Buffer,
        list: &List,
        expander: &mut Expander,
    ) -> Result<Buffer, Refusal> {
        self.apply_to(command, buffer, list, expander)
    }

    /// Carries out a command. Events that are not UTF-8 are passed over, as a buffer cannot hold them.
    ///
    /// The history is only [walked](History::walk), as far as needed, and never copied.
    ///
    /// # Errors
    ///
    /// If there is nothing to show, the line cannot be expanded, or the history cannot be read.
    pub fn apply_to(
        &mut self,
        command: Command,
        buffer: &Buffer,
        history: &(impl History + ?Sized),
        expander: &mut Expander,
    ) -> Result<Buffer, Refusal> {
        let events = LenientHistory::new(&history);
        let result = self.carry_out(command, buffer, &events, expander);
        events.into_failure().map_or(result, |error| Err(Refusal::Unreadable(error)))
    }

    fn carry_out(
        &mut self,
        command: Command,
        buffer: &Buffer,
        events: &LenientHistory<'_>,
        expander: &mut Expander,
    ) -> Result<Buffer, Refusal> {
        use Direction::{Backward, Forward};
        let carry = self.last.take().filter(|(last, _)| last == buffer).map(|(_, carry)| carry);
        let (syntax, cursor) = (expander.syntax(), buffer.cursor());
        // A search from a line that the user has changed starts again from the newest event.
        let is_edited = |event: Event<'static>| {
            ![event.command(), event.literal()].contains(&buffer.text().as_bytes())
        };
        if command.starts_search()
            && self.place.and_then(|number| events.get(number)).is_none_or(is_edited)
        {
            self.place = None;
        }
        if self.place.is_none() {
            self.draft = buffer.clone();
        }
        let done = match command {
            Command::ISearchBack => self.search_again(Kind::Incremental, Backward, buffer, events),
            Command::ISearchFwd => self.search_again(Kind::Incremental, Forward, buffer, events),
            Command::SearchInput(character) => self.edit_search(Some(character), buffer, events),
            Command::SearchErase => self.edit_search(None, buffer, events),
            Command::SearchAccept => self.accept_search(buffer, events, syntax),
            Command::SearchCancel => self.cancel_search(),
            _ if self.search.take().is_some_and(|search| search.kind == Kind::Vi) => None,
            Command::ViSearchBack => self.search_again(Kind::Vi, Backward, buffer, events),
            Command::ViSearchFwd => self.search_again(Kind::Vi, Forward, buffer, events),
            Command::ViRepeatSearchFwd => self.repeat_vi_search(false, events),
            Command::ViRepeatSearchBack => self.repeat_vi_search(true, events),
            Command::UpHistory => self.step(Backward, events, |_, _| true),
            Command::DownHistory => {
                self.step(Forward, events, |_, _| true).or_else(|| self.back_to_draft())
            }
            Command::HistorySearchBackward => {
                self.search_prefix(Backward, carry, buffer, events, syntax)
            }
            Command::HistorySearchForward => {
                self.search_prefix(Forward, carry, buffer, events, syntax)
            }
            Command::CopyPrevWord => copy_previous_word(buffer, syntax),
            Command::InsertLastWord => self.insert_last_word(carry, buffer, events, syntax),
            Command::ViAppendLastWord => {
                let after =
                    cursor + buffer.text()[cursor..].chars().next().map_or(0, char::len_utf8);
                self.insert_last_word(None, &buffer.replacing(after..after, " "), events, syntax)
            }
            Command::ToggleLiteralHistory => self.toggle_literal(buffer, events),
            Command::ExpandHistory => {
                return expand(buffer, current_word(buffer, syntax), events.history(), expander);
            }
            Command::ExpandLine => {
                return expand(buffer, 0..buffer.text().len(), events.history(), expander);
            }
            // A space is still a space if the line is not ready to be expanded.
            Command::MagicSpace => {
                let buffer = expand(buffer, 0..cursor, events.history(), expander)
                    .unwrap_or_else(|_| buffer.clone());
                Some(buffer.replacing(buffer.cursor()..buffer.cursor(), " "))
            }
        };
        done.ok_or(Refusal::Nothing)
    }

    fn search_prefix(
        &mut self,
        direction: Direction,
        carry: Option<Carry>,
        buffer: &Buffer,
        events: &LenientHistory<'_>,
        syntax: Syntax,
    ) -> Option<Buffer> {
        let needle = match carry {
            Some(Carry::Prefix(needle)) => needle,
            _ => Needle::at_start(&buffer.text()[..buffer.cursor()], syntax),
        };
        let found = self.move_to_nearest(direction, events, |text| {
            text != buffer.text() && needle.matches(text)
        });
        let found = found
            .or_else(|| if direction == Direction::Forward { self.back_to_draft() } else { None });
        self.last = Some((found.as_ref().unwrap_or(buffer).clone(), Carry::Prefix(needle)));
        found
    }

    fn insert_last_word(
        &mut self,
        carry: Option<Carry>,
        buffer: &Buffer,
        events: &LenientHistory<'_>,
        syntax: Syntax,
    ) -> Option<Buffer> {
        let (before, replaced) = match &carry {
            Some(Carry::LastWord { number, inserted }) => (Some(*number), inserted.clone()),
            _ => (None, buffer.cursor()..buffer.cursor()),
        };
        self.last = carry.map(|carry| (buffer.clone(), carry));
        let (number, word) = events.nearest(before, Direction::Backward, |_, event| {
            // As in zsh, a command from another terminal is not "the previous command".
            let is_ours = event.origin() != Origin::OtherShell;
            let word = words(event.command(), syntax).last().filter(|_| is_ours)?;
            Some(str::from_utf8(&event.command()[word.range()]).ok()?.to_owned())
        })?;
        let result = buffer.replacing(replaced.clone(), &word);
        self.last = Some((
            result.clone(),
            Carry::LastWord { number, inserted: replaced.start..result.cursor() },
        ));
        Some(result)
    }

    fn toggle_literal(&self, buffer: &Buffer, events: &LenientHistory<'_>) -> Option<Buffer> {
        let event = events.get(self.place?)?;
        let other = if buffer.text().as_bytes() == event.literal() {
            event.command()
        } else {
            event.literal()
        };
        str::from_utf8(other).ok().map(Buffer::at_end)
    }
}
