//! The rules that only the lexer consults.

use super::ByteSet;

/// Quotes, and which of them keep a `!` from expanding.
#[derive(Debug)]
pub(crate) struct Quoting {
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
pub(crate) enum Quote {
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
pub(crate) enum HereDocuments {
    None,
    /// `<<'E'` ends at the line `E`.
    EndUnquoted,
    /// `<<'E'` ends at the line `'E'`.
    EndAsWritten,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Protection {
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
pub(crate) struct References {
    /// A `!` before one of these is text.
    pub literal_before: ByteSet,
    /// A `!` on the end of a word belongs to a cell path, and one after `[` to a glob.
    pub literal_in_cell_paths: bool,
    /// A reference must start a word, and `!str` the command. No shell reads the line afterwards, so
    /// a backslash that stops a reference is removed.
    pub only_at_word_start: bool,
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
pub(crate) enum Ranges {
    /// Any of `n ^ $ %` at either end.
    AnyWord,
    /// As `AnyWord`, and `*` too.
    AnyWordOrStar,
    /// From `n` or `^` to `n`, `^` or `$`; `n^` is `n-^`.
    FromNumber,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordSplitting {
    Zsh,
    /// It `skips_group_start` if it overlooks the character after `$(`, and so ends `$((1))` early.
    Readline {
        skips_group_start: bool,
    },
    Tcsh,
    Fish,
    Nu,
    Blanks,
}

/// What becomes of a command of several lines in the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recording {
    AsTyped,
    /// Semicolons stand in for its newlines.
    Folded,
    FromWords,
}
