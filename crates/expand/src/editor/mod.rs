//! The history commands of a line editor, under tcsh's names: a buffer and a cursor in, a buffer
//! and a cursor out. Any editor can bind them.
//!
//! ```
//! use histx_expand::{Expander, editor::{Buffer, Command, Editor}};
//! use histx_store::{Event, List};
//!
//! let list: List = ["vim a.c", "make"].iter().map(Event::new).collect();
//! let (mut editor, mut expander) = (Editor::new(), Expander::default());
//! let once = editor.apply(Command::InsertLastWord, &Buffer::at_end("cc "), &list, &mut expander).unwrap();
//! let twice = editor.apply(Command::InsertLastWord, &once, &list, &mut expander).unwrap();
//! assert_eq!((once.text(), twice.text()), ("cc make", "cc a.c"));
//! ```

mod buffer;
mod command;
mod search;

use std::{fmt, ops::Range};

use histx_lexer::{Syntax, words};
use histx_store::{Direction, Event, List};

use self::search::{Kind, Needle, Search};
pub use self::{buffer::Buffer, command::Command};
use crate::{Error, Expander, Outcome};

/// Where the user is in the history, and what the last command did. Make a new one for each prompt.
#[derive(Clone, Debug, Default)]
pub struct Editor {
    prefers_literal: bool,
    /// The event on show; `None` on the line being typed.
    place: Option<u64>,
    /// The line being typed, while an event is on show.
    draft: Buffer,
    search: Option<Search>,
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

    /// While a search is being typed: what to show for it. Keys should then become the `Search` commands.
    pub fn search_prompt(&self) -> Option<String> {
        self.search.as_ref().map(Search::prompt)
    }

    /// Whether a search is being typed that does nothing until it is accepted, as vi's does.
    pub fn awaits_pattern(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.kind == Kind::Vi)
    }

    /// Carries out a command. Events that are not UTF-8 are passed over, as a buffer cannot hold them.
    pub fn apply(
        &mut self,
        command: Command,
        buffer: &Buffer,
        list: &List,
        expander: &mut Expander,
    ) -> Result<Buffer, Refusal> {
        use Direction::{Backward, Forward};
        let carry = self.last.take().filter(|(last, _)| last == buffer).map(|(_, carry)| carry);
        let (syntax, cursor) = (expander.syntax(), buffer.cursor());
        // A search from a line that the user has changed starts again from the newest event.
        let is_edited = |event: Event<'_>| {
            ![event.command(), event.literal()].contains(&buffer.text().as_bytes())
        };
        if command.starts_search()
            && self.place.and_then(|number| list.get(number)).is_none_or(is_edited)
        {
            self.place = None;
        }
        if self.place.is_none() {
            self.draft = buffer.clone();
        }
        let done = match command {
            Command::ISearchBack => self.search_again(Kind::Incremental, Backward, buffer, list),
            Command::ISearchFwd => self.search_again(Kind::Incremental, Forward, buffer, list),
            Command::SearchInput(character) => self.edit_search(Some(character), buffer, list),
            Command::SearchErase => self.edit_search(None, buffer, list),
            Command::SearchAccept => self.accept_search(buffer, list, syntax),
            Command::SearchCancel => self.cancel_search(),
            _ if self.search.take().is_some_and(|search| search.kind == Kind::Vi) => None,
            Command::ViSearchBack => self.search_again(Kind::Vi, Backward, buffer, list),
            Command::ViSearchFwd => self.search_again(Kind::Vi, Forward, buffer, list),
            Command::ViRepeatSearchFwd => self.repeat_vi_search(false, list),
            Command::ViRepeatSearchBack => self.repeat_vi_search(true, list),
            Command::UpHistory => self.go(Backward, list, |_| true),
            Command::DownHistory => {
                self.go(Forward, list, |_| true).or_else(|| self.back_to_draft())
            }
            Command::HistorySearchBackward => {
                self.search_prefix(Backward, carry, buffer, list, syntax)
            }
            Command::HistorySearchForward => {
                self.search_prefix(Forward, carry, buffer, list, syntax)
            }
            Command::CopyPrevWord => copy_previous_word(buffer, syntax),
            Command::InsertLastWord => self.insert_last_word(carry, buffer, list, syntax),
            Command::ToggleLiteralHistory => self.toggle_literal(buffer, list),
            Command::ExpandHistory => {
                return expand(buffer, current_word(buffer, syntax), list, expander);
            }
            Command::ExpandLine => return expand(buffer, 0..buffer.text().len(), list, expander),
            // A space is still a space if the line is not ready to be expanded.
            Command::MagicSpace => {
                let buffer =
                    expand(buffer, 0..cursor, list, expander).unwrap_or_else(|_| buffer.clone());
                Some(buffer.replacing(buffer.cursor()..buffer.cursor(), " "))
            }
        };
        done.ok_or(Refusal::Nothing)
    }

    fn text<'e>(&self, event: &'e Event<'_>) -> Option<&'e str> {
        str::from_utf8(if self.prefers_literal { event.literal() } else { event.command() }).ok()
    }

    /// Moves to the nearest event in `direction` that is `wanted`.
    fn go(
        &mut self,
        direction: Direction,
        list: &List,
        wanted: impl Fn(&str) -> bool,
    ) -> Option<Buffer> {
        let here = self.place.unwrap_or(list.next_number());
        let shown = |(number, event): (u64, Event<'_>)| {
            Some((number, Buffer::at_end(self.text(&event).filter(|text| wanted(text))?)))
        };
        let (number, buffer) = match direction {
            Direction::Backward => list.range(..here).rev().find_map(shown),
            Direction::Forward => list.range(here + 1..).find_map(shown),
        }?;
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
        list: &List,
        syntax: Syntax,
    ) -> Option<Buffer> {
        let needle = match carry {
            Some(Carry::Prefix(needle)) => needle,
            _ => Needle::at_start(&buffer.text()[..buffer.cursor()], syntax),
        };
        let found = self.go(direction, list, |text| text != buffer.text() && needle.matches(text));
        let found = found
            .or_else(|| if direction == Direction::Forward { self.back_to_draft() } else { None });
        self.last = Some((found.as_ref().unwrap_or(buffer).clone(), Carry::Prefix(needle)));
        found
    }

    fn insert_last_word(
        &mut self,
        carry: Option<Carry>,
        buffer: &Buffer,
        list: &List,
        syntax: Syntax,
    ) -> Option<Buffer> {
        let (before, replaced) = match &carry {
            Some(Carry::LastWord { number, inserted }) => (*number, inserted.clone()),
            _ => (list.next_number(), buffer.cursor()..buffer.cursor()),
        };
        self.last = carry.map(|carry| (buffer.clone(), carry));
        let (number, word) = list.range(..before).rev().find_map(|(number, event)| {
            let word = words(event.command(), syntax).last()?;
            Some((number, str::from_utf8(&event.command()[word.range()]).ok()?.to_owned()))
        })?;
        let result = buffer.replacing(replaced.clone(), &word);
        self.last = Some((
            result.clone(),
            Carry::LastWord { number, inserted: replaced.start..result.cursor() },
        ));
        Some(result)
    }

    fn toggle_literal(&self, buffer: &Buffer, list: &List) -> Option<Buffer> {
        let event = list.get(self.place?)?;
        let other = if buffer.text().as_bytes() == event.literal() {
            event.command()
        } else {
            event.literal()
        };
        str::from_utf8(other).ok().map(Buffer::at_end)
    }
}

/// From the start of the last word before the cursor, up to the cursor.
fn copy_previous_word(buffer: &Buffer, syntax: Syntax) -> Option<Buffer> {
    let before = &buffer.text()[..buffer.cursor()];
    let copied = before.get(words(before, syntax).last()?.start()..)?;
    Some(buffer.replacing(before.len()..before.len(), copied))
}

/// The word that the cursor is in or just after, or else the last one before it.
fn current_word(buffer: &Buffer, syntax: Syntax) -> Range<usize> {
    words(buffer.text(), syntax)
        .take_while(|word| word.start() <= buffer.cursor())
        .last()
        .map_or(0..0, |word| word.range())
}

/// The cursor stays with the text that it was at.
fn expand(
    buffer: &Buffer,
    part: Range<usize>,
    list: &List,
    expander: &mut Expander,
) -> Result<Buffer, Refusal> {
    let expansion = match expander
        .expand_part(buffer.text().as_bytes(), part, list)
        .map_err(Refusal::Expansion)?
    {
        Outcome::Unchanged(_) => return Ok(buffer.clone()),
        Outcome::Expanded(expansion) | Outcome::Print(expansion) => expansion,
    };
    // From right to left, so that the spans still hold. tcsh's tidying of blanks would lose the cursor.
    let mut result = buffer.clone();
    for (span, text) in expansion.replacements().collect::<Vec<_>>().into_iter().rev() {
        result = result
            .splicing(span.range(), str::from_utf8(text).map_err(|_| Refusal::Nothing)?)
            .ok_or(Refusal::Nothing)?;
    }
    Ok(result)
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => write!(f, "nothing found"),
            Self::Expansion(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Refusal {}
