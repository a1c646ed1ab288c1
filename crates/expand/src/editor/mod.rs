//! The history commands of a line editor, under tcsh's names: a buffer and a cursor in, a buffer
//! and a cursor out. Any editor can bind them, over any [`History`].
//!
//! ```
//! use histx_expand::{Expander, editor::{Buffer, Command, Editor}};
//!
//! let history = ["vim a.c", "make"];
//! let (mut editor, mut expander) = (Editor::new(), Expander::default());
//! let once = editor.apply_to(Command::InsertLastWord, &Buffer::at_end("cc "), &history, &mut expander).unwrap();
//! let twice = editor.apply_to(Command::InsertLastWord, &once, &history, &mut expander).unwrap();
//! assert_eq!((once.text(), twice.text()), ("cc make", "cc a.c"));
//! ```

mod buffer;
mod command;
mod events;
mod in_line;
mod search;

use std::{collections::HashMap, fmt, io, ops::Range};

use histx_lexer::{Syntax, words};
use histx_store::{Direction, Event, History, List};

pub use self::{buffer::Buffer, command::Command};
use self::{
    events::Events,
    in_line::{copy_previous_word, current_word, expand},
    search::{Kind, Needle, Search},
};
use crate::{Error, Expander};

/// Where the user is in the history, and what the last command did. Make a new one for each prompt.
#[derive(Clone, Debug, Default)]
pub struct Editor {
    prefers_literal: bool,
    /// The event on show; `None` on the line being typed.
    place: Option<u64>,
    /// The line being typed, while an event is on show.
    draft: Buffer,
    search: Option<Search>,
    /// If searches skip duplicates: each command that they have found, and its event.
    found: Option<HashMap<String, u64>>,
    last_vi_search: Option<(Needle, Direction)>,
    /// What the last command gave. If the buffer is still that, the next one may carry on from it.
    last: Option<(Buffer, Carry)>,
}

#[derive(Clone, Debug)]
enum Carry {
    Prefix(Needle),
    LastWord { number: u64, inserted: Range<usize> },
}

/// Why a command left the buffer as it was.
#[derive(Debug)]
#[non_exhaustive]
pub enum Refusal {
    /// There is no such event or word; editors ring the bell.
    Nothing,
    /// The line cannot be expanded.
    Expansion(Error),
    /// The history gave an error.
    Unreadable(io::Error),
}

impl Editor {
    /// On a fresh line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shows events as they were typed, before expansion: tcsh's `histlit`.
    #[must_use]
    pub fn with_literal(self, prefers_literal: bool) -> Self {
        Self { prefers_literal, ..self }
    }

    /// Has searches pass over a command that they have found before: zsh's `HIST_FIND_NO_DUPS`.
    #[must_use]
    pub fn with_unique_finds(self, skips_duplicates: bool) -> Self {
        Self { found: skips_duplicates.then(HashMap::new), ..self }
    }

    /// While a search is being typed: what to show for it. Keys should then become the `Search` commands.
    pub fn search_prompt(&self) -> Option<String> {
        self.search.as_ref().map(Search::prompt)
    }

    /// Whether a search is being typed that does nothing until it is accepted, as vi's does.
    pub fn awaits_pattern(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.kind == Kind::Vi)
    }

    /// Ends a search at what it has found so far, for a key that has other work to do.
    pub fn end_search(&mut self) {
        self.search = None;
    }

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
        let events = Events::new(&history);
        let result = self.carry_out(command, buffer, &events, expander);
        events.into_failure().map_or(result, |error| Err(Refusal::Unreadable(error)))
    }

    fn carry_out(
        &mut self,
        command: Command,
        buffer: &Buffer,
        events: &Events<'_>,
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

    fn text<'e>(&self, event: &'e Event<'_>) -> Option<&'e str> {
        str::from_utf8(if self.prefers_literal { event.literal() } else { event.command() }).ok()
    }

    /// Moves to the nearest event in `direction` that a search wants.
    fn go(
        &mut self,
        direction: Direction,
        events: &Events<'_>,
        wanted: impl Fn(&str) -> bool,
    ) -> Option<Buffer> {
        let mut found = self.found.take();
        let buffer = self.step(direction, events, |number, text| {
            wanted(text)
                && found
                    .as_mut()
                    .is_none_or(|found| *found.entry(text.to_owned()).or_insert(number) == number)
        });
        self.found = found;
        buffer
    }

    fn step(
        &mut self,
        direction: Direction,
        events: &Events<'_>,
        mut wanted: impl FnMut(u64, &str) -> bool,
    ) -> Option<Buffer> {
        let (number, buffer) = events.nearest(self.place, direction, |number, event| {
            self.text(event).filter(|text| wanted(number, text)).map(Buffer::at_end)
        })?;
        self.place = Some(number);
        Some(buffer)
    }

    fn back_to_draft(&mut self) -> Option<Buffer> {
        self.place.take().map(|_| self.draft.clone())
    }

    fn search_prefix(
        &mut self,
        direction: Direction,
        carry: Option<Carry>,
        buffer: &Buffer,
        events: &Events<'_>,
        syntax: Syntax,
    ) -> Option<Buffer> {
        let needle = match carry {
            Some(Carry::Prefix(needle)) => needle,
            _ => Needle::at_start(&buffer.text()[..buffer.cursor()], syntax),
        };
        let found =
            self.go(direction, events, |text| text != buffer.text() && needle.matches(text));
        let found = found
            .or_else(|| if direction == Direction::Forward { self.back_to_draft() } else { None });
        self.last = Some((found.as_ref().unwrap_or(buffer).clone(), Carry::Prefix(needle)));
        found
    }

    fn insert_last_word(
        &mut self,
        carry: Option<Carry>,
        buffer: &Buffer,
        events: &Events<'_>,
        syntax: Syntax,
    ) -> Option<Buffer> {
        let (before, replaced) = match &carry {
            Some(Carry::LastWord { number, inserted }) => (Some(*number), inserted.clone()),
            _ => (None, buffer.cursor()..buffer.cursor()),
        };
        self.last = carry.map(|carry| (buffer.clone(), carry));
        let (number, word) = events.nearest(before, Direction::Backward, |_, event| {
            let word = words(event.command(), syntax).last()?;
            Some(str::from_utf8(&event.command()[word.range()]).ok()?.to_owned())
        })?;
        let result = buffer.replacing(replaced.clone(), &word);
        self.last = Some((
            result.clone(),
            Carry::LastWord { number, inserted: replaced.start..result.cursor() },
        ));
        Some(result)
    }

    fn toggle_literal(&self, buffer: &Buffer, events: &Events<'_>) -> Option<Buffer> {
        let event = events.get(self.place?)?;
        let other = if buffer.text().as_bytes() == event.literal() {
            event.command()
        } else {
            event.literal()
        };
        str::from_utf8(other).ok().map(Buffer::at_end)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => write!(f, "nothing found"),
            Self::Expansion(error) => error.fmt(f),
            Self::Unreadable(error) => write!(f, "cannot read the history: {error}"),
        }
    }
}

impl std::error::Error for Refusal {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Nothing => None,
            Self::Expansion(error) => error.source(),
            Self::Unreadable(error) => Some(error),
        }
    }
}
