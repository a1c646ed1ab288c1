//! Each shell's rules, as observed in zsh 5.9 and 5.10, bash 5.2 and 5.3, and tcsh 6.24.

use super::*;
use crate::{Dialect, Switch, switch::Switches};

/// A dialect, in a version that has rules of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shell {
    Zsh,
    Zsh5_10,
    Bash,
    Bash5_3,
    Tcsh,
    Csh,
    Fish,
    Nu,
    Plain,
}

impl Shell {
    pub fn of(dialect: Dialect, version: &[u32]) -> Self {
        match (dialect, version) {
            // The snapshots and test releases that lead up to 5.10.
            (Dialect::Zsh, [5, 9, 0 | 999, _, ..]) => Self::Zsh5_10,
            (Dialect::Zsh, _) if version >= &[5, 10][..] => Self::Zsh5_10,
            (Dialect::Zsh, _) => Self::Zsh,
            (Dialect::Bash, _) if version >= &[5, 3][..] => Self::Bash5_3,
            (Dialect::Bash, _) => Self::Bash,
            (Dialect::Tcsh, _) => Self::Tcsh,
            (Dialect::Csh, _) => Self::Csh,
            (Dialect::Fish, _) => Self::Fish,
            (Dialect::Nu, _) => Self::Nu,
            (Dialect::Plain, _) => Self::Plain,
        }
    }

    #[inline]
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Zsh | Self::Zsh5_10 => Dialect::Zsh,
            Self::Bash | Self::Bash5_3 => Dialect::Bash,
            Self::Tcsh => Dialect::Tcsh,
            Self::Csh => Dialect::Csh,
            Self::Fish => Dialect::Fish,
            Self::Nu => Dialect::Nu,
            Self::Plain => Dialect::Plain,
        }
    }

    pub fn variable_modifiers(self) -> &'static Modifiers {
        match self {
            Self::Tcsh | Self::Csh => &TCSH_VARIABLES,
            _ => &ZSH_PARAMETERS,
        }
    }

    #[inline]
    pub fn rules(self) -> &'static Rules {
        match self {
            Self::Zsh => &ZSH,
            Self::Zsh5_10 => &ZSH_5_10,
            Self::Bash => &BASH,
            Self::Bash5_3 => &BASH_5_3,
            Self::Tcsh => &TCSH,
            Self::Csh => &CSH,
            Self::Fish => &FISH,
            Self::Nu => &NU,
            Self::Plain => &PLAIN,
        }
    }
}

const ZSH: Rules = Rules {
    switches: Switches::of(&[
        Switch::InteractiveComments,
        Switch::PosixCommands,
        Switch::CshJunkieHistory,
        Switch::HistSubstPattern,
        Switch::ExtendedGlob,
        Switch::KshGlob,
        Switch::RcQuotes,
        Switch::HistLexWords,
        Switch::HistReduceBlanks,
        Switch::HistAllowClobber,
    ]),
    on_by_default: Switches::of(&[Switch::BangHist, Switch::HistLexWords]),
    dropped_on_failure: Dropped::Command,
    quoting: Quoting {
        single: Quote::Plain,
        double: Quote::Nesting,
        backquote: Quote::Nesting,
        dollar_single: true,
        nu_strings: false,
        backslash_escapes: true,
        groups_hold_strings: false,
        comments: false,
        here_documents: HereDocuments::EndUnquoted,
        protection: Protection::SingleQuotes,
    },
    references: References {
        literal_before: ByteSet::of(" \t\n=(;}'`"),
        literal_in_cell_paths: false,
        only_at_word_start: false,
        off_switch: true,
        braces: true,
        quick_form_by_default: true,
        blanks_before_quick_form: ByteSet::of(" "),
        short_histchars_keep_the_rest: false,
        prefix_ends_at: ByteSet::of(" \t\n:^$*%-;}'\"`"),
        zsh_prefixes: true,
        number_ends_at_letter: true,
        backslash_number: false,
        lone_dash_is_text: false,
        word_number_without_colon: true,
        ranges: Ranges::AnyWord,
        bare_colon_selects_all: false,
    },
    lookup: Lookup {
        implicit_event_follows_line: true,
        own_number_is_current_line: true,
        search_within_words: false,
        renews_events: false,
        spares_recalled_lines: false,
        empty_search: EmptySearch::MatchesAnything,
        matched_word: MatchedWord::PlaceInSearchedEvent,
        current_line: CurrentLine::AllText,
        most_current_lines: usize::MAX,
    },
    words: WordSplitting::Zsh,
    recording: Recording::AsTyped,
    builtins: Builtins::Zsh,
    designators: Designators {
        joining: Joining::AsTyped,
        empty_star: EmptyStar::Never,
        empty_dash: EmptyDash::OnlyWord,
        wordless_last_is_whole: false,
        all_words_are_whole_event: true,
    },
    modifiers: Modifiers {
        letters: b"&APQacehlpqrstux",
        prefixes: &[(b'g', Prefix::Global)],
        prefix_use: PrefixUse::OneBeforeSubstitution,
        counts: true,
        global_suffix: true,
        only_one: false,
        bare_colon_is_text: false,
        target: Target::Text,
        paths: Paths::Components,
        path_failure_is_error: true,
        substitution_failure_is_error: true,
        quote_style: QuoteStyle::ZshHistory,
        quotes_last: false,
        substitution: Substitution {
            backslash: Backslash::QuotesTwice,
            punctuation_delimiter: false,
            bare_s_is_ignored: false,
            needs_middle_delimiter: false,
            empty_left: EmptyLeft::Latest,
            ampersand_binds_early: false,
            reads_variables: false,
            is_verbatim: false,
        },
    },
};

const ZSH_5_10: Rules =
    Rules { modifiers: Modifiers { letters: b"&APQSacehlpqrstux", ..ZSH.modifiers }, ..ZSH };

/// zsh's modifiers on parameters and file names.
pub const ZSH_PARAMETERS: Modifiers = Modifiers {
    letters: b"&APQacehlqrstu",
    prefixes: &[
        (b'g', Prefix::Global),
        (b'w', Prefix::EachWord),
        (b'W', Prefix::EachField),
        (b'f', Prefix::UntilStable),
        (b'F', Prefix::Times),
    ],
    prefix_use: PrefixUse::Any,
    global_suffix: false,
    path_failure_is_error: false,
    substitution_failure_is_error: false,
    quote_style: QuoteStyle::Backslashes,
    substitution: Substitution {
        backslash: Backslash::QuotesOnce,
        needs_middle_delimiter: true,
        reads_variables: true,
        ..ZSH.modifiers.substitution
    },
    ..ZSH.modifiers
};

const BASH: Rules = Rules {
    switches: Switches::of(&[
        Switch::ExtGlob,
        Switch::InteractiveComments,
        Switch::Posix,
        Switch::CmdHist,
        Switch::LitHist,
    ]),
    on_by_default: Switches::of(&[Switch::BangHist, Switch::InteractiveComments, Switch::CmdHist]),
    dropped_on_failure: Dropped::Line,
    quoting: Quoting {
        groups_hold_strings: true,
        comments: true,
        protection: Protection::Readline,
        ..ZSH.quoting
    },
    references: References {
        literal_before: ByteSet::of(" \t\n\r="),
        off_switch: false,
        braces: false,
        blanks_before_quick_form: ByteSet::of(""),
        short_histchars_keep_the_rest: true,
        prefix_ends_at: ByteSet::of(" \t\n:^$*%-;&()|<>"),
        zsh_prefixes: false,
        word_number_without_colon: false,
        ranges: Ranges::FromNumber,
        ..ZSH.references
    },
    lookup: Lookup {
        implicit_event_follows_line: false,
        own_number_is_current_line: false,
        empty_search: EmptySearch::RepeatsLast,
        matched_word: MatchedWord::RememberedText,
        current_line: CurrentLine::PhysicalLine,
        ..ZSH.lookup
    },
    words: WordSplitting::Readline { skips_group_start: true },
    recording: Recording::Folded,
    builtins: Builtins::Bash,
    designators: Designators {
        joining: Joining::SingleBlanks,
        empty_star: EmptyStar::BareStarOnly,
        empty_dash: EmptyDash::Nothing,
        wordless_last_is_whole: true,
        all_words_are_whole_event: false,
    },
    modifiers: Modifiers {
        letters: b"&ehpqrstx",
        prefixes: &[(b'g', Prefix::Global), (b'a', Prefix::Global), (b'G', Prefix::EachWord)],
        prefix_use: PrefixUse::OneThatLingers,
        counts: false,
        global_suffix: false,
        paths: Paths::LastCharacter,
        path_failure_is_error: false,
        quote_style: QuoteStyle::Posix,
        quotes_last: true,
        substitution: Substitution {
            backslash: Backslash::Delimiter,
            bare_s_is_ignored: true,
            empty_left: EmptyLeft::LeftBeforeSearch,
            ampersand_binds_early: true,
            ..ZSH.modifiers.substitution
        },
        ..ZSH.modifiers
    },
};

const BASH_5_3: Rules = Rules {
    references: References { literal_before: ByteSet::of(" \t\n\r=;&|<>)"), ..BASH.references },
    words: WordSplitting::Readline { skips_group_start: false },
    ..BASH
};

const TCSH: Rules = Rules {
    switches: Switches::of(&[Switch::BackslashQuote]),
    on_by_default: Switches::of(&[Switch::BangHist]),
    quoting: Quoting {
        double: Quote::Plain,
        backquote: Quote::Plain,
        here_documents: HereDocuments::EndAsWritten,
        protection: Protection::Backslash,
        ..ZSH.quoting
    },
    references: References {
        literal_before: ByteSet::of(" \t\n=~();&|<>{}'\"`\\"),
        off_switch: false,
        blanks_before_quick_form: ByteSet::of(" \t"),
        prefix_ends_at: ByteSet::of(" \t\n:^$*%-#();&|<>{}'\"`\\"),
        zsh_prefixes: false,
        number_ends_at_letter: false,
        backslash_number: true,
        lone_dash_is_text: true,
        word_number_without_colon: false,
        ranges: Ranges::AnyWordOrStar,
        bare_colon_selects_all: true,
        ..ZSH.references
    },
    lookup: Lookup {
        search_within_words: true,
        renews_events: true,
        spares_recalled_lines: false,
        matched_word: MatchedWord::PlaceInThisReference,
        current_line: CurrentLine::FinishedWords,
        most_current_lines: 9,
        ..BASH.lookup
    },
    words: WordSplitting::Tcsh,
    recording: Recording::FromWords,
    builtins: Builtins::Tcsh,
    designators: Designators {
        joining: Joining::WholeLine,
        empty_star: EmptyStar::Always,
        empty_dash: EmptyDash::Error,
        wordless_last_is_whole: false,
        all_words_are_whole_event: false,
    },
    modifiers: Modifiers {
        letters: b"&ehlpqrstux",
        prefixes: &[(b'g', Prefix::EachWord), (b'a', Prefix::Global)],
        prefix_use: PrefixUse::Any,
        counts: false,
        global_suffix: false,
        target: Target::FirstWord,
        paths: Paths::LastInName,
        quote_style: QuoteStyle::Tcsh,
        quotes_last: true,
        substitution: Substitution {
            backslash: Backslash::Pairs,
            punctuation_delimiter: true,
            empty_left: EmptyLeft::LatestName,
            ..ZSH.modifiers.substitution
        },
        ..ZSH.modifiers
    },
    ..ZSH
};

/// tcsh's modifiers on a variable, as in `$name:gh`.
const TCSH_VARIABLES: Modifiers = Modifiers {
    letters: b"Qehlqrstux",
    path_failure_is_error: false,
    substitution_failure_is_error: false,
    substitution: Substitution {
        backslash: Backslash::QuotesOnce,
        needs_middle_delimiter: true,
        empty_left: EmptyLeft::Latest,
        is_verbatim: true,
        ..TCSH.modifiers.substitution
    },
    ..TCSH.modifiers
};

const CSH: Rules = Rules {
    references: References { number_ends_at_letter: true, ..TCSH.references },
    modifiers: Modifiers { only_one: true, ..TCSH.modifiers },
    ..TCSH
};

// fish and nu have no expansion of their own, so a valid command must stay as it is: every kind
// of string protects, and a `!` before an operator is text.
const FISH: Rules = Rules {
    switches: Switches::of(&[
        Switch::PosixCommands,
        Switch::CshJunkieHistory,
        Switch::HistSubstPattern,
        Switch::ExtendedGlob,
        Switch::KshGlob,
        Switch::BangAtWordStart,
        Switch::BangInDoubleQuotes,
    ]),
    quoting: Quoting {
        single: Quote::Escaping,
        backquote: Quote::None,
        dollar_single: false,
        comments: true,
        here_documents: HereDocuments::None,
        protection: Protection::AllQuotes,
        ..ZSH.quoting
    },
    references: References {
        literal_before: ByteSet::of(" \t\n\r=();&|<>]},'\"`\\"),
        off_switch: false,
        prefix_ends_at: ByteSet::of(" \t\n:^$*%-();&|<>}'\"`"),
        ..ZSH.references
    },
    on_by_default: TCSH.on_by_default,
    words: WordSplitting::Fish,
    modifiers: Modifiers { quote_style: QuoteStyle::Fish, ..ZSH.modifiers },
    ..ZSH
};

const NU: Rules = Rules {
    quoting: Quoting {
        single: Quote::Plain,
        double: Quote::Escaping,
        backquote: Quote::Plain,
        nu_strings: true,
        backslash_escapes: false,
        ..FISH.quoting
    },
    references: References {
        literal_before: ByteSet::of(" \t\n\r=~();&|<>]},'\"`\\"),
        literal_in_cell_paths: true,
        // `^git show HEAD^` runs an external command.
        quick_form_by_default: false,
        ..FISH.references
    },
    words: WordSplitting::Nu,
    modifiers: Modifiers { quote_style: QuoteStyle::Nu, ..ZSH.modifiers },
    ..FISH
};

// The line goes to a language that we do not know, so `!` is a reference in few places.
const PLAIN: Rules = Rules {
    switches: Switches::of(&[
        Switch::CshJunkieHistory,
        Switch::HistSubstPattern,
        Switch::ExtendedGlob,
        Switch::KshGlob,
    ]),
    quoting: Quoting {
        double: Quote::Escaping,
        backquote: Quote::Escaping,
        comments: false,
        ..FISH.quoting
    },
    references: References {
        literal_before: ByteSet::of(" \t\n\r=~#%;&|<>()[]{},'\"`"),
        only_at_word_start: true,
        braces: false,
        blanks_before_quick_form: ByteSet::of(""),
        prefix_ends_at: ByteSet::of(" \t\n\r:^$*%-;'\"`"),
        zsh_prefixes: false,
        ..FISH.references
    },
    lookup: Lookup { own_number_is_current_line: false, spares_recalled_lines: true, ..ZSH.lookup },
    words: WordSplitting::Blanks,
    designators: Designators { all_words_are_whole_event: false, ..ZSH.designators },
    modifiers: Modifiers { bare_colon_is_text: true, ..ZSH.modifiers },
    ..FISH
};
