//! The rules for finding an event and selecting its words.

/// How an event is found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lookup {
    /// With no event, the one of the previous reference on the line.
    pub implicit_event_follows_line: bool,
    /// The number that this line will get means the line so far.
    pub own_number_is_current_line: bool,
    /// Searches look inside single words.
    pub search_within_words: bool,
    /// An event that is used stays in the list for as long as a new one would.
    pub renews_events: bool,
    /// A line that is in the history is not expanded. Its escapes were removed when it first ran.
    pub spares_recalled_lines: bool,
    /// What `!??` does.
    pub empty_search: EmptySearch,
    /// What `%` is.
    pub matched_word: MatchedWord,
    /// What `!#` is.
    pub current_line: CurrentLine,
    /// How many `!#` a line may hold.
    pub most_current_lines: usize,
}

/// What `!??` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptySearch {
    /// It finds the previous command.
    MatchesAnything,
    /// It searches for the same text again.
    RepeatsLast,
}

/// What `%` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchedWord {
    /// A place in the event last searched for, at the first match. Naming another event is an error.
    PlaceInSearchedEvent,
    /// The text of the word at the last match, whatever the event; empty before any search.
    RememberedText,
    /// A place, known only within the reference that searched.
    PlaceInThisReference,
}

/// What `!#` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CurrentLine {
    /// All text so far; the unfinished word is not one of its words.
    AllText,
    /// The physical line so far.
    PhysicalLine,
    /// The finished words of the physical line.
    FinishedWords,
}

/// What a word designator gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Designators {
    /// How the words are put together.
    pub joining: Joining,
    /// When `*` and `x*` may select nothing.
    pub empty_star: EmptyStar,
    /// What `x-` gives when `x` is the last word.
    pub empty_dash: EmptyDash,
    /// `$` of an event with no words, such as a comment, is the whole event.
    pub wordless_last_is_whole: bool,
    /// Selecting every word gives the whole event, with any text before the first and after the last.
    pub all_words_are_whole_event: bool,
}

/// How selected words are put together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joining {
    /// The event's own text from the first word to the last.
    AsTyped,
    /// Selected words get single blanks; a whole event stays as it is.
    SingleBlanks,
    /// The whole expanded line is rebuilt from its words.
    WholeLine,
}

/// When `*` and `x*` may select nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyStar {
    /// It is always an error.
    Never,
    /// `*` may, and `x*` is an error.
    BareStarOnly,
    /// Both may.
    Always,
}

/// What `x-` gives when `x` is the last word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyDash {
    /// An error.
    Error,
    /// An error, except that an event of one word gives that word.
    OnlyWord,
    /// No words.
    Nothing,
}
