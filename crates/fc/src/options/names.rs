//! Every option and variable, with its name in each shell that has it, and what it bears on.

use histx_expand::Dialect;

/// What an option or a variable bears on. A program that does only some of these things can tell
/// its user which settings it has no use for: see [`Options::outside`](crate::Options::outside).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Concern {
    /// How a line is expanded.
    Expansion,
    /// How a pattern is read, or a modifier applied.
    Patterns,
    /// Whether and in which form a command is recorded.
    Recording,
    /// How many events the list holds.
    ListSize,
    /// Which file is the history file, and how it is read, locked and replaced.
    File,
    /// How a file is written, and how large it may grow.
    Writing,
    /// Which events are left out of a file that is written.
    Sifting,
    /// When a running shell writes its file.
    Saving,
    /// What `fc` and `history` print, and the editor that they start.
    Builtins,
    /// What Enter does with a line that has a reference.
    Verifying,
    /// The keys of a line editor.
    Editing,
    /// Where a reference may stand at the prompt of fish or nushell.
    Hooks,
}

macro_rules! names {
    ($(#[$meta:meta])* $kind:ident {
        $($(#[$doc:meta])* $variant:ident: $($shell:ident $name:literal),+ => $($concern:ident)|+;)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$doc])* $variant,)*
        }

        impl $kind {
            /// All of them.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Each shell that has it, with its name there.
            pub fn names(self) -> &'static [(Dialect, &'static str)] {
                match self {
                    $(Self::$variant => &[$((Dialect::$shell, $name)),+],)*
                }
            }

            /// Its name in the first shell that has it.
            pub fn name(self) -> &'static str {
                self.names()[0].1
            }

            pub(super) fn concerns(self) -> &'static [Concern] {
                match self {
                    $(Self::$variant => &[$(Concern::$concern),+],)*
                }
            }
        }
    };
}

names! {
    /// A shell option that is on or off.
    Flag {
        /// Lines are expanded at all.
        BangHist: Zsh "BANG_HIST", Bash "histexpand" => Expansion;
        /// A reference with no event always means the previous command.
        CshJunkieHistory: Zsh "CSH_JUNKIE_HISTORY" => Expansion;
        /// `#` starts a comment.
        InteractiveComments: Zsh "INTERACTIVE_COMMENTS", Bash "interactive_comments" => Expansion | Recording;
        /// `''` inside single quotes stands for one quote.
        RcQuotes: Zsh "RC_QUOTES" => Expansion | Patterns;
        /// A backslash quotes inside quotes too.
        BackslashQuote: Tcsh "backslash_quote" => Expansion;
        /// Double quotes protect a `!`.
        Posix: Bash "posix" => Expansion | Builtins;
        /// Events from a file are split into words as the shell reads them. On by default.
        HistLexWords: Zsh "HIST_LEX_WORDS" => Expansion;
        /// The left side of `:s` is a pattern.
        HistSubstPattern: Zsh "HIST_SUBST_PATTERN" => Expansion | Patterns;
        /// `#`, `^` and `~` are special in patterns.
        ExtendedGlob: Zsh "EXTENDED_GLOB" => Patterns;
        /// `@(...)`, `*(...)`, `+(...)`, `?(...)` and `!(...)` are patterns.
        KshGlob: Zsh "KSH_GLOB" => Patterns;
        /// The same in bash, where `!(` is then no reference.
        ExtGlob: Bash "extglob" => Expansion | Patterns;
        /// A `!` inside a word starts a reference. This name is histx's own.
        BangAnywhere: Fish "BANG_ANYWHERE", Nu "BANG_ANYWHERE" => Hooks;
        /// References work in double quotes. This name is histx's own.
        BangInQuotes: Fish "BANG_IN_QUOTES", Nu "BANG_IN_QUOTES" => Hooks;

        /// Commands are recorded at all.
        History: Bash "history" => Recording;
        /// A command of several lines is one event.
        CmdHist: Bash "cmdhist" => Recording;
        /// That event keeps its newlines.
        LitHist: Bash "lithist" => Recording;
        /// A command is not recorded twice in a row.
        HistIgnoreDups: Zsh "HIST_IGNORE_DUPS" => Recording;
        /// Only the newest copy of a command is kept.
        HistIgnoreAllDups: Zsh "HIST_IGNORE_ALL_DUPS" => Recording | ListSize | Sifting;
        /// A command that starts with a space goes when the next one comes.
        HistIgnoreSpace: Zsh "HIST_IGNORE_SPACE" => Recording;
        /// So does the definition of a function.
        HistNoFunctions: Zsh "HIST_NO_FUNCTIONS" => Recording;
        /// So do `history`, `fc -l` and `r`.
        HistNoStore: Zsh "HIST_NO_STORE" => Recording;
        /// Blanks that mean nothing are left out of an event.
        HistReduceBlanks: Zsh "HIST_REDUCE_BLANKS" => Recording;
        /// `>` is recorded as `>|`.
        HistAllowClobber: Zsh "HIST_ALLOW_CLOBBER" => Recording;
        /// A full list drops an older copy of a command before any other event.
        HistExpireDupsFirst: Zsh "HIST_EXPIRE_DUPS_FIRST" => ListSize | Sifting;

        /// Events are written with their times.
        ExtendedHistory: Zsh "EXTENDED_HISTORY" => Writing;
        /// Only the newest copy of a command is written.
        HistSaveNoDups: Zsh "HIST_SAVE_NO_DUPS" => Sifting;
        /// The file is locked with `fcntl`.
        HistFcntlLock: Zsh "HIST_FCNTL_LOCK" => File;
        /// The file is written anew under another name, and then renamed.
        HistSaveByCopy: Zsh "HIST_SAVE_BY_COPY" => File;
        /// The list is appended to the file at exit, and does not replace it.
        AppendHistory: Zsh "APPEND_HISTORY", Bash "histappend" => Saving;
        /// Each command is appended as it starts.
        IncAppendHistory: Zsh "INC_APPEND_HISTORY" => Saving;
        /// Each command is appended as it ends, with its duration.
        IncAppendHistoryTime: Zsh "INC_APPEND_HISTORY_TIME" => Saving;
        /// Each command is appended with its time, and other shells' commands join the list.
        ShareHistory: Zsh "SHARE_HISTORY" => Saving | Writing;

        /// Events are listed, recalled and saved as they were typed.
        HistLit: Tcsh "histlit" => Builtins | Saving;
        /// Listings use a clock of 12 hours.
        AmPm: Tcsh "ampm" => Builtins;
        /// Listings write hours with two digits.
        PadHour: Tcsh "padhour" => Builtins;

        /// An expanded line goes back into the editor.
        HistVerify: Zsh "HIST_VERIFY", Bash "histverify" => Verifying;
        /// A line that could not be expanded goes back into the editor.
        HistReedit: Bash "histreedit" => Verifying;
        /// The editor beeps at either end of the history.
        HistBeep: Zsh "HIST_BEEP" => Editing;
        /// A search in the editor shows each command once.
        HistFindNoDups: Zsh "HIST_FIND_NO_DUPS" => Editing;
        /// The editor has vi's keys.
        Vi: Zsh "vi", Bash "vi" => Editing;
        /// The editor has emacs's keys.
        Emacs: Zsh "emacs", Bash "emacs" => Editing;
    }
}

names! {
    /// A shell variable that bears on history.
    Variable {
        /// The characters that stand for `!`, `^` and `#`.
        HistChars: Zsh "histchars", Zsh "HISTCHARS", Bash "histchars", Tcsh "histchars" => Expansion | File | Writing;
        /// The release of bash whose rules apply.
        BashVersion: Bash "BASH_VERSION" => Expansion;
        /// The release of zsh whose rules apply.
        ZshVersion: Zsh "ZSH_VERSION" => Expansion | Patterns;
        /// The history file.
        HistFile: Zsh "HISTFILE", Bash "HISTFILE", Tcsh "histfile" => File;
        /// How many events the list holds.
        HistSize: Zsh "HISTSIZE", Bash "HISTSIZE" => ListSize;
        /// The same in tcsh, and perhaps a format for listings after a blank.
        TcshHistory: Tcsh "history" => ListSize | Builtins;
        /// How many events the file holds.
        SaveHist: Zsh "SAVEHIST" => Writing;
        /// The same in tcsh, and perhaps `merge` and `lock`.
        TcshSaveHist: Tcsh "savehist" => Writing | Saving;
        /// How many lines the file holds.
        HistFileSize: Bash "HISTFILESIZE" => Writing;
        /// `ignorespace`, `ignoredups`, `ignoreboth` and `erasedups`, with colons between them.
        HistControl: Bash "HISTCONTROL" => Recording;
        /// `prev`, `all` or `erase`.
        HistDup: Tcsh "histdup" => Recording;
        /// Patterns of commands that are not recorded.
        HistIgnore: Bash "HISTIGNORE" => Recording;
        /// A pattern of commands that are not written to a file.
        HistoryIgnore: Zsh "HISTORY_IGNORE" => Sifting;
        /// How `history` shows times. Events are then written with theirs.
        HistTimeFormat: Bash "HISTTIMEFORMAT" => Builtins | Writing;
        /// The editor that `fc` starts.
        FcEdit: Zsh "FCEDIT", Bash "FCEDIT" => Builtins;
    }
}

/// Either kind of name.
#[derive(Clone, Copy)]
pub(crate) enum Setting {
    Flag(Flag),
    Variable(Variable),
}

impl Setting {
    /// tcsh's options are variables too, which count as on while they are set.
    pub fn is_variable(self) -> bool {
        match self {
            Self::Flag(flag) => flag.names().iter().any(|&(shell, _)| shell == Dialect::Tcsh),
            Self::Variable(_) => true,
        }
    }
}

impl Flag {
    /// The option of this name, and false if `no` stands before it. As in zsh, case and underscores
    /// do not count.
    pub fn named(name: &str) -> Option<(Self, bool)> {
        let find = |name: &str| {
            let has_name = |flag: &Self| flag.names().iter().any(|(_, own)| folded(own) == name);
            Self::ALL.iter().copied().find(has_name)
        };
        let name = folded(name);
        find(&name)
            .map(|flag| (flag, true))
            .or_else(|| Some((find(name.strip_prefix("no")?)?, false)))
    }
}

impl Variable {
    /// The variable of exactly this name: `SAVEHIST` is zsh's, and `savehist` is tcsh's.
    pub fn named(name: &str) -> Option<Self> {
        let has_name = |variable: &Self| variable.names().iter().any(|(_, own)| *own == name);
        Self::ALL.iter().copied().find(has_name)
    }
}

/// A known name that `name` may be a slip for.
pub(super) fn near(name: &str) -> Option<&'static str> {
    let flags = Flag::ALL.iter().flat_map(|flag| flag.names());
    let variables = Variable::ALL.iter().flat_map(|variable| variable.names());
    let typed = folded(name);
    let distance = |known: &str| {
        let spellings = [&typed[..], typed.strip_prefix("no").unwrap_or(&typed)];
        spellings.map(|typed| strsim::osa_distance(&folded(known), typed)).into_iter().min()
    };
    // No known name is this long, and the distance takes quadratic time.
    let known = flags.chain(variables).filter(|_| typed.len() < 64).map(|(_, known)| *known);
    known
        .filter(|known| distance(known) <= Some(known.len().min(typed.len()) / 4))
        .min_by_key(|known| distance(known))
}

fn folded(name: &str) -> String {
    name.replace(['_', '-'], "").to_ascii_lowercase()
}
