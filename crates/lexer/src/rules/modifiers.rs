//! The rules for modifiers.

/// Which modifiers exist, and how they act.
#[derive(Debug)]
#[non_exhaustive]
pub struct Modifiers {
    /// The characters that name a modifier.
    pub letters: &'static [u8],
    /// The letters that may come before one, and what each means.
    pub prefixes: &'static [(u8, Prefix)],
    /// Where those may stand.
    pub prefix_use: PrefixUse,
    /// `:h2`, `:t2`.
    pub counts: bool,
    /// `:s/l/r/:G`.
    pub(crate) global_suffix: bool,
    /// A reference takes one modifier.
    pub(crate) only_one: bool,
    /// A `:` before anything but a letter or `&` is not part of the reference, as in `if !$:`.
    pub(crate) bare_colon_is_text: bool,
    /// What a modifier is applied to.
    pub target: Target,
    /// How `h t r e` cut.
    pub paths: Paths,
    /// What a modifier with nothing to work on does: an error, or no change.
    pub path_failure_is_error: bool,
    /// The same, for `:s` and `:&`.
    pub substitution_failure_is_error: bool,
    /// What `:q` and `:x` write.
    pub quote_style: QuoteStyle,
    /// `:q` and `:x` act after the other modifiers, and only the last of them counts.
    pub quotes_last: bool,
    /// How `:s` is read.
    pub substitution: Substitution,
}

/// What a letter before a modifier means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// Every match; for a modifier other than a substitution, as often as it applies.
    Global,
    /// Once in each word.
    EachWord,
    /// `W:sep:`.
    EachField,
    /// Until the text stops changing.
    UntilStable,
    /// `F:expr:`.
    Times,
}

/// Where a [`Prefix`] may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrefixUse {
    /// One prefix, before `s` or `&`.
    OneBeforeSubstitution,
    /// One prefix. It waits for the next substitution of the reference.
    OneThatLingers,
    /// Any number, before any modifier.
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

/// What `:q` and `:x` write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuoteStyle {
    /// Single quotes around each word.
    ZshHistory,
    /// A backslash before each special character.
    Backslashes,
    /// Single quotes around the whole.
    Posix,
    /// Single quotes where they are needed, with tcsh's escapes.
    Tcsh,
    /// Single quotes, with fish's escapes.
    Fish,
    /// Single quotes, or double ones around text that holds a single one.
    Nu,
}

/// How `:s` is read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Substitution {
    /// What a backslash does.
    pub backslash: Backslash,
    /// A letter, digit or blank cannot be the delimiter.
    pub(crate) punctuation_delimiter: bool,
    /// `:s` with nothing after it changes nothing, and is no error.
    pub bare_s_is_ignored: bool,
    /// The middle delimiter cannot be left off, and a newline does not end either side.
    pub needs_middle_delimiter: bool,
    /// What an empty left side stands for.
    pub empty_left: EmptyLeft,
    /// `&` is replaced when the right side is typed, not each time that it is used.
    pub ampersand_binds_early: bool,
    /// Variables are read in both sides, even if the left one is no pattern.
    pub reads_variables: bool,
    /// `&` is an ordinary character, and an empty left side matches at the start.
    pub is_verbatim: bool,
}

/// What a backslash does in the two sides of `:s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backslash {
    /// Quotes any character; the right side is then read once more, so `\\&` is a plain `&`.
    QuotesTwice,
    /// Quotes any character.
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
