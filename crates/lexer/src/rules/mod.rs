//! Everything in which the dialects differ, as named rules. The lexer, the parser and the
//! evaluator consult these and never ask which shell they serve.
//!
//! This file says what each rule means; `shells.rs` gives each shell's values.
//! The module is shared between the histx crates and is not part of the public API.
#![allow(missing_docs, reason = "rules whose names say it all have no comment")]

mod byte_set;
mod shells;

pub use byte_set::ByteSet;
pub use shells::ZSH_PARAMETERS;

use crate::Switch;

#[derive(Debug)]
pub struct Rules {
    pub switches: &'static [Switch],
    pub quoting: Quoting,
    pub references: References,
    pub lookup: Lookup,
    pub words: WordSplitting,
    pub selection: Selection,
    pub modifiers: Modifiers,
    pub builtins: Builtins,
}

/// Whose `fc` and `history` the dialect has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtins {
    Zsh,
    Bash,
    Tcsh,
}

/// Quotes, and which of them keep a `!` from expanding.
#[derive(Debug)]
pub struct Quoting {
    pub single: Quote,
    pub double: Quote,
    pub backquote: Quote,
    /// `$'...'` is a string with escapes.
    pub dollar_single: bool,
    /// `r#'...'#` is a raw string, and `(...)` inside `$"..."` is code.
    pub nu_strings: bool,
    pub backslash_escapes: bool,
    /// A `'` opens a string even in `"${...}"` and `$((...))`, and the first `}` ends any `${`.
    pub groups_hold_strings: bool,
    /// `#` starts a comment whatever the options.
    pub comments: bool,
    pub here_documents: HereDocuments,
    pub protection: Protection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quote {
    /// An ordinary character.
    None,
    /// Runs to the next such character.
    Plain,
    /// As `Plain`, but a backslash hides the character after it.
    Escaping,
    /// As `Escaping`, and holds substitutions with quotes of their own.
    Nesting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HereDocuments {
    None,
    /// `<<'E'` ends at the line `E`.
    EndUnquoted,
    /// `<<'E'` ends at the line `'E'`.
    EndAsWritten,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protection {
    /// Single quotes, and any backslash just before the `!`, even an escaped one.
    SingleQuotes,
    /// Single quotes, as seen by a separate scan of each physical line.
    Readline,
    /// A backslash only.
    Backslash,
    /// Every kind of string.
    AllQuotes,
}

/// The spelling of a reference.
#[derive(Debug)]
pub struct References {
    /// A `!` before one of these is text.
    pub literal_before: ByteSet,
    /// A `!` on the end of a word belongs to a cell path, and one after `[` to a glob.
    pub literal_in_cell_paths: bool,
    /// `!"` turns expansion off.
    pub off_switch: bool,
    /// `!{...}`.
    pub braces: bool,
    pub quick_form_by_default: bool,
    /// Blanks that may come before `^old^new`.
    pub blanks_before_quick_form: ByteSet,
    /// `histchars=@` leaves `^` and `#` as they were.
    pub short_histchars_keep_the_rest: bool,
    /// What ends the `str` of `!str`.
    pub prefix_ends_at: ByteSet,
    /// `str` also ends after a `#` or a `!`; `!0` and `!-` are searches, `!-x` is `!-` and then `x`,
    /// and `!:01` is `!:0` and then `1`.
    pub zsh_prefixes: bool,
    /// `!3d` is event 3 and then `d`, not a search.
    pub number_ends_at_letter: bool,
    /// `!\3d` is event 3 and then `d`.
    pub backslash_number: bool,
    /// `!-` with nothing after it is text.
    pub lone_dash_is_text: bool,
    /// `!!1` is `!!:1`.
    pub word_number_without_colon: bool,
    pub ranges: Ranges,
    /// `!!:` before anything but a letter is the whole event, not an error.
    pub bare_colon_selects_all: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ranges {
    /// Any of `n ^ $ %` at either end.
    AnyWord,
    /// As `AnyWord`, and `*` too.
    AnyWordOrStar,
    /// From `n` or `^` to `n`, `^` or `$`; `n^` is `n-^`.
    FromNumber,
}

/// How an event is found.
#[derive(Debug)]
pub struct Lookup {
    /// With no event, the one of the previous reference on the line.
    pub implicit_event_follows_line: bool,
    /// The number that this line will get means the line so far.
    pub own_number_is_current_line: bool,
    /// Searches look inside single words.
    pub search_within_words: bool,
    pub empty_search: EmptySearch,
    pub matched_word: MatchedWord,
    pub current_line: CurrentLine,
    /// How many `!#` a line may hold.
    pub most_current_lines: usize,
}

/// What `!??` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptySearch {
    MatchesAnything,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordSplitting {
    Zsh,
    Readline,
    Tcsh,
    Fish,
    Nu,
}

/// What a word designator gives.
#[derive(Debug)]
pub struct Selection {
    pub joining: Joining,
    pub empty_star: EmptyStar,
    pub empty_dash: EmptyDash,
    /// `$` of an event with no words, such as a comment, is the whole event.
    pub wordless_last_is_whole: bool,
}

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
    Never,
    BareStarOnly,
    Always,
}

/// What `x-` gives when `x` is the last word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyDash {
    Error,
    /// An error, except that an event of one word gives that word.
    OnlyWord,
    Nothing,
}

/// Which modifiers exist, and how they act.
#[derive(Debug)]
pub struct Modifiers {
    pub letters: ByteSet,
    pub prefixes: &'static [(u8, Prefix)],
    pub prefix_use: PrefixUse,
    /// `:h2`, `:t2`.
    pub counts: bool,
    /// `:s/l/r/:G`.
    pub global_suffix: bool,
    pub only_one: bool,
    pub target: Target,
    pub paths: Paths,
    /// What a modifier with nothing to work on does: an error, or no change.
    pub path_failure_is_error: bool,
    pub substitution_failure_is_error: bool,
    pub quote_style: QuoteStyle,
    /// `:q` and `:x` act after the other modifiers, and only the last of them counts.
    pub quotes_last: bool,
    pub substitution: Substitution,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// Every match; for a modifier other than a substitution, as often as it applies.
    Global,
    EachWord,
    /// `W:sep:`.
    EachField,
    UntilStable,
    /// `F:expr:`.
    Times,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrefixUse {
    /// One prefix, before `s` or `&`.
    OneBeforeSubstitution,
    /// One prefix. It waits for the next substitution of the reference.
    OneThatLingers,
    Any,
}

/// What a modifier is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The selected text as one string.
    Text,
    /// The first word that it can change; `u` and `l` change one letter.
    FirstWord,
}

/// How `h t r e` cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths {
    /// By components: repeated and trailing slashes do not count.
    Components,
    /// At the last slash or dot anywhere; `:e` keeps the dot.
    LastCharacter,
    /// At the last slash, or the last dot after it; with no dot, `:r` and `:e` still succeed.
    LastInName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuoteStyle {
    /// Single quotes around each word.
    ZshHistory,
    Backslashes,
    /// Single quotes around the whole.
    Posix,
    Tcsh,
    Fish,
    Nu,
}

#[derive(Debug)]
pub struct Substitution {
    pub backslash: Backslash,
    /// A letter, digit or blank cannot be the delimiter.
    pub punctuation_delimiter: bool,
    /// `:s` with nothing after it changes nothing, and is no error.
    pub bare_s_is_ignored: bool,
    /// The middle delimiter cannot be left off, and a newline does not end either side.
    pub needs_middle_delimiter: bool,
    pub empty_left: EmptyLeft,
    /// `&` is replaced when the right side is typed, not each time that it is used.
    pub ampersand_binds_early: bool,
}

/// What a backslash does in the two sides of `:s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backslash {
    /// Quotes any character; the right side is then read once more, so `\\&` is a plain `&`.
    QuotesTwice,
    QuotesOnce,
    /// Quotes the delimiter and `&` only, even after another backslash.
    Delimiter,
    /// Pairs with the next character; quotes the delimiter, `&`, and on the left a backslash.
    Pairs,
}

/// What an empty left side stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyLeft {
    /// The last left side or `!?str`, whichever came later.
    Latest,
    /// The last left side; if there is none, the last `!?str` that was found.
    LeftBeforeSearch,
    /// The last left side, `!?str`, `!str` or `!n`. Any modifier hands it on to `:&`.
    LatestName,
}
