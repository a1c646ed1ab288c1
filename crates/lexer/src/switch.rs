/// A shell option that bears on how a line is read, expanded or recorded.
///
/// Each is off by default, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// zsh's `BANG_HIST`, bash's `histexpand`: expansion happens at all. On by default.
    BangHist,
    /// zsh's `INTERACTIVE_COMMENTS`, bash's `interactive_comments`: `#` starts a comment. On by
    /// default in bash.
    InteractiveComments,
    /// zsh's `CSH_JUNKIE_HISTORY`: a reference with no event always means the previous command.
    CshJunkieHistory,
    /// zsh's `HIST_SUBST_PATTERN`: the left side of `:s` is a pattern.
    HistSubstPattern,
    /// zsh's `EXTENDED_GLOB`: `#`, `^`, `~` and `(#...)` are special in patterns.
    ExtendedGlob,
    /// bash's `extglob`: `!(` starts a pattern.
    ExtGlob,
    /// No option of zsh's own: its references are typed into commands for a POSIX shell. There
    /// `"hi!"`, `$!`, `${!name}` and `[!a]` are that shell's syntax.
    PosixCommands,
    /// For fish and nu: a reference starts only at the start of a word, or straight after another
    /// reference. So `wow!!.txt` and `-g!*.js` stay as they are. `!!`, `!$`, `!^`, `!*`, `!:`, `!-2`,
    /// `!#` and `!?` also work after `=` or `/`, where `/keep/!d` is text.
    BangAtWordStart,
    /// For fish and nu: references work inside double quotes, as they do in bash.
    BangInDoubleQuotes,
    /// bash's `posix`: nothing is expanded inside double quotes.
    Posix,
    /// bash's `cmdhist`: a command of several lines is recorded as one event. On by default.
    CmdHist,
    /// bash's `lithist`: that event keeps its newlines, and gets no semicolons for them.
    LitHist,
    /// zsh's `RC_QUOTES`: inside single quotes, `''` is a quote.
    RcQuotes,
    /// zsh's `KSH_GLOB`: patterns have `@(...)`, `*(...)`, `+(...)`, `?(...)` and `!(...)`.
    KshGlob,
    /// zsh's `HIST_LEX_WORDS`: an event from a file is split into words as a typed one is, and not at
    /// every blank. On by default, which it is not in zsh.
    HistLexWords,
    /// zsh's `HIST_REDUCE_BLANKS`: a command is recorded with one blank between its words.
    HistReduceBlanks,
    /// zsh's `HIST_ALLOW_CLOBBER`: `>` is recorded as `>|`.
    HistAllowClobber,
    /// tcsh's `backslash_quote`: even inside quotes, a backslash quotes `\`, `'` and `"`.
    BackslashQuote,
}

/// A set of switches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Switches(u32);

impl Switches {
    pub const fn of(members: &[Switch]) -> Self {
        let (mut set, mut index) = (Self(0), 0);
        while index < members.len() {
            set = set.with(members[index], true);
            index += 1;
        }
        set
    }

    pub const fn contains(self, switch: Switch) -> bool {
        self.0 & (1 << switch as u32) != 0
    }

    pub const fn with(self, switch: Switch, on: bool) -> Self {
        Self(self.0 & !(1 << switch as u32) | (on as u32) << switch as u32)
    }
}
