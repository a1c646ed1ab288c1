use std::fmt;

use crate::{Dialect, rules::Rules};

/// A dialect, with the options that change how a line is read.
///
/// A bare [`Dialect`] converts into one, with that shell's defaults.
///
/// ```
/// use histx_lexer::{Dialect, Switch, Syntax};
///
/// let syntax = Syntax::new(Dialect::Zsh).with(Switch::InteractiveComments, true).with_histchars("@=#")?;
/// assert_eq!(syntax.bang(), Some(b'@'));
/// # Ok::<(), histx_lexer::BadHistchars>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    dialect: Dialect,
    bang: Option<u8>,
    caret: Option<u8>,
    comment: Option<u8>,
    switches: u8,
}

/// A shell option that bears on expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// zsh's `BANG_HIST`, bash's `histexpand`: expansion happens at all. On by default.
    BangHist,
    /// zsh's `INTERACTIVE_COMMENTS`: `#` starts a comment.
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
}

impl Switch {
    const fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl Syntax {
    /// The dialect's defaults.
    pub fn new(dialect: Dialect) -> Self {
        let caret = dialect.rules().references.quick_form_by_default.then_some(b'^');
        Self {
            dialect,
            bang: Some(b'!'),
            caret,
            comment: Some(b'#'),
            switches: Switch::BangHist.bit(),
        }
    }

    /// Turns an option on or off. One that the dialect [lacks](Self::has) changes nothing.
    #[must_use]
    pub fn with(mut self, switch: Switch, on: bool) -> Self {
        self.switches &= !switch.bit();
        if on && self.has(switch) {
            self.switches |= switch.bit();
        }
        self
    }

    /// Sets `histchars`: the characters that stand for `!`, `^` and `#`, in that order.
    pub fn with_histchars(mut self, histchars: &str) -> Result<Self, BadHistchars> {
        if !histchars.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(BadHistchars(histchars.to_owned()));
        }
        let keeps = self.rules().references.short_histchars_keep_the_rest;
        let mut given = histchars.bytes();
        self.bang = given.next();
        self.caret = given.next().or(self.caret.filter(|_| keeps));
        self.comment = given
            .next()
            .or(self.comment.filter(|_| keeps || !self.has(Switch::InteractiveComments)));
        Ok(self)
    }

    /// The dialect.
    #[inline]
    pub fn dialect(self) -> Dialect {
        self.dialect
    }

    /// Whether the dialect has this option.
    pub fn has(self, switch: Switch) -> bool {
        switch == Switch::BangHist || self.rules().switches.contains(&switch)
    }

    /// Whether the option is on.
    #[inline]
    pub fn is_on(self, switch: Switch) -> bool {
        self.switches & switch.bit() != 0
    }

    /// The character that starts a reference, unless expansion is off.
    #[inline]
    pub fn bang(self) -> Option<u8> {
        self.bang.filter(|_| self.is_on(Switch::BangHist))
    }

    /// The character that starts a quick substitution, if there is one.
    #[inline]
    pub fn caret(self) -> Option<u8> {
        self.caret.filter(|_| self.bang().is_some())
    }

    /// Whether `line` has either of those characters. If not, there is nothing in it to expand.
    #[inline]
    #[doc(hidden)]
    pub fn could_expand(self, line: &[u8]) -> bool {
        self.bang()
            .is_some_and(|bang| memchr::memchr2(bang, self.caret.unwrap_or(bang), line).is_some())
    }

    /// The character that starts a comment, if there is one.
    #[inline]
    pub fn comment(self) -> Option<u8> {
        self.comment
            .filter(|_| self.rules().quoting.comments || self.is_on(Switch::InteractiveComments))
    }

    #[doc(hidden)]
    #[inline]
    pub fn rules(self) -> &'static Rules {
        self.dialect.rules()
    }
}

impl Default for Syntax {
    fn default() -> Self {
        Self::new(Dialect::default())
    }
}

impl From<Dialect> for Syntax {
    fn from(dialect: Dialect) -> Self {
        Self::new(dialect)
    }
}

/// A value of `histchars` with a blank, a control character or a character outside ASCII.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadHistchars(String);

impl fmt::Display for BadHistchars {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "histchars takes visible ASCII characters only, not {:?}", self.0)
    }
}

impl std::error::Error for BadHistchars {}
