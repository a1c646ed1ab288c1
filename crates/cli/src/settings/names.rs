//! Every name that `-o` takes, in the spelling of the shell that it comes from.

/// An option that is on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    BangHist,
    CshJunkieHistory,
    InteractiveComments,
    HistSubstPattern,
    ExtendedGlob,
    ExtGlob,
    HistVerify,
    HistReedit,
    ExtendedHistory,
    AppendHistory,
    IncAppendHistory,
    ShareHistory,
    HistIgnoreDups,
    HistIgnoreAllDups,
    HistIgnoreSpace,
    HistLit,
    Vi,
    Emacs,
}

/// A variable with a value. Its user checks the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    HistChars,
    HistFile,
    HistSize,
    SaveHist,
    HistFileSize,
    HistControl,
    HistIgnore,
    HistTimeFormat,
    /// tcsh's `history`: a size, and perhaps a listing format.
    TcshHistory,
    /// tcsh's `savehist`: a size, and perhaps `merge` and `lock`.
    TcshSaveHist,
    HistDup,
    FcEdit,
}

/// zsh's options ignore case and underscores; the other shells' names are taken as leniently.
pub const FLAGS: &[(&str, Flag)] = &[
    ("BANG_HIST", Flag::BangHist),
    ("histexpand", Flag::BangHist),
    ("CSH_JUNKIE_HISTORY", Flag::CshJunkieHistory),
    ("INTERACTIVE_COMMENTS", Flag::InteractiveComments),
    ("HIST_SUBST_PATTERN", Flag::HistSubstPattern),
    ("EXTENDED_GLOB", Flag::ExtendedGlob),
    ("extglob", Flag::ExtGlob),
    ("HIST_VERIFY", Flag::HistVerify),
    ("histreedit", Flag::HistReedit),
    ("EXTENDED_HISTORY", Flag::ExtendedHistory),
    ("APPEND_HISTORY", Flag::AppendHistory),
    ("histappend", Flag::AppendHistory),
    ("INC_APPEND_HISTORY", Flag::IncAppendHistory),
    ("SHARE_HISTORY", Flag::ShareHistory),
    ("HIST_IGNORE_DUPS", Flag::HistIgnoreDups),
    ("HIST_IGNORE_ALL_DUPS", Flag::HistIgnoreAllDups),
    ("HIST_IGNORE_SPACE", Flag::HistIgnoreSpace),
    ("histlit", Flag::HistLit),
    ("vi", Flag::Vi),
    ("emacs", Flag::Emacs),
];

/// Variables are matched exactly: `SAVEHIST` is zsh's and `savehist` is tcsh's.
pub const VARIABLES: &[(&str, Variable)] = &[
    ("histchars", Variable::HistChars),
    ("HISTCHARS", Variable::HistChars),
    ("HISTFILE", Variable::HistFile),
    ("histfile", Variable::HistFile),
    ("HISTSIZE", Variable::HistSize),
    ("SAVEHIST", Variable::SaveHist),
    ("HISTFILESIZE", Variable::HistFileSize),
    ("HISTCONTROL", Variable::HistControl),
    ("HISTIGNORE", Variable::HistIgnore),
    ("HISTTIMEFORMAT", Variable::HistTimeFormat),
    ("history", Variable::TcshHistory),
    ("savehist", Variable::TcshSaveHist),
    ("histdup", Variable::HistDup),
    ("FCEDIT", Variable::FcEdit),
];

impl Flag {
    pub fn name(self) -> &'static str {
        FLAGS.iter().find(|(_, flag)| *flag == self).map_or("", |(name, _)| name)
    }
}

impl Variable {
    pub fn name(self) -> &'static str {
        VARIABLES.iter().find(|(_, variable)| *variable == self).map_or("", |(name, _)| name)
    }
}
