use std::num::NonZeroU8;

use crate::{
    BadVersion, Dialect, Quotes, Switch,
    rules::{Modifiers, Protection, Rules, Shell},
    search::contains_either,
    switch::Switches,
    version,
};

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
    // Kept to eight bytes, since nearly every function takes a copy.
    shell: Shell,
    bang: Option<NonZeroU8>,
    caret: Option<NonZeroU8>,
    comment: Option<NonZeroU8>,
    switches: Switches,
}

impl Syntax {
    /// The dialect's defaults.
    pub fn new(dialect: Dialect) -> Self {
        let shell = Shell::of(dialect, &[]);
        let rules = shell.rules();
        let caret = rules.references.quick_form_by_default.then_some(b'^').and_then(NonZeroU8::new);
        Self {
            shell,
            bang: NonZeroU8::new(b'!'),
            caret,
            comment: NonZeroU8::new(b'#'),
            switches: rules.on_by_default,
        }
    }

    /// Turns an option on or off. One that the dialect [lacks](Self::has) changes nothing.
    #[must_use]
    pub fn with(mut self, switch: Switch, on: bool) -> Self {
        self.switches = self.switches.with(switch, on && self.has(switch));
        self
    }

    /// Takes the rules of the shell's version, in any form that it prints: `5.3`, `$BASH_VERSION`,
    /// or the line of `zsh --version`.
    ///
    /// bash from 5.3 on, and zsh from 5.10 and its test releases on, have rules of their own. Any
    /// other version has those that [`Dialect`] names.
    ///
    /// # Errors
    ///
    /// If the text holds no version number.
    pub fn with_version(mut self, version: &str) -> Result<Self, BadVersion> {
        self.shell = Shell::of(self.dialect(), &version::numbers(version)?);
        Ok(self)
    }

    /// Sets `histchars`: the characters that stand for `!`, `^` and `#`, in that order.
    ///
    /// # Errors
    ///
    /// If one of them is not a visible ASCII character.
    pub fn with_histchars(mut self, histchars: &str) -> Result<Self, BadHistchars> {
        if !histchars.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(BadHistchars(histchars.to_owned()));
        }
        let keeps = self.rules().references.short_histchars_keep_the_rest;
        let mut given = histchars.bytes().filter_map(NonZeroU8::new);
        self.bang = given.next();
        self.caret = given.next().or(self.caret.filter(|_| keeps));
        self.comment = given
            .next()
            .or(self.comment.filter(|_| keeps || !self.has(Switch::InteractiveComments)));
        Ok(self)
    }

    /// The dialect.
    pub fn dialect(self) -> Dialect {
        self.shell.dialect()
    }

    /// Whether the dialect has this option.
    pub fn has(self, switch: Switch) -> bool {
        switch == Switch::BangHist || self.rules().switches.contains(switch)
    }

    /// Whether the option is on.
    pub fn is_on(self, switch: Switch) -> bool {
        self.switches.contains(switch)
    }

    /// The character that starts a reference, unless expansion is off.
    pub fn bang(self) -> Option<u8> {
        self.bang.filter(|_| self.is_on(Switch::BangHist)).map(NonZeroU8::get)
    }

    /// The character that starts a quick substitution, if there is one.
    pub fn caret(self) -> Option<u8> {
        self.caret.filter(|_| self.bang().is_some()).map(NonZeroU8::get)
    }

    /// Whether `line` has either of those characters. If not, there is nothing in it to expand.
    pub fn could_expand(self, line: &[u8]) -> bool {
        self.bang().is_some_and(|bang| contains_either(bang, self.caret().unwrap_or(bang), line))
    }

    /// The character that starts a comment, if there is one.
    #[inline]
    pub fn comment(self) -> Option<u8> {
        self.comment
            .filter(|_| self.rules().quoting.comments || self.is_on(Switch::InteractiveComments))
            .map(NonZeroU8::get)
    }

    pub(crate) fn without_comments(self) -> Self {
        Self { comment: None, ..self }
    }

    /// The named rules in which this dialect and version differ from others.
    pub fn rules(self) -> &'static Rules {
        self.shell.rules()
    }

    /// The modifiers of a variable: tcsh's in tcsh and csh, and zsh's in the other dialects.
    pub fn variable_modifiers(self) -> &'static Modifiers {
        self.shell.variable_modifiers()
    }

    /// A sentence of help: how to write a `!` that is plain text, inside these quotes.
    pub fn plain_bang_help(self, quotes: Quotes) -> String {
        let (bang, dialect) = (char::from(self.bang().unwrap_or(b'!')), self.dialect());
        let quoting = &self.rules().quoting;
        let way = match (quoting.protection, quotes) {
            _ if self.rules().references.only_at_word_start => format!("write `\\{bang}`"),
            (Protection::Backslash, _) => {
                format!("write `\\{bang}`: quotes do not protect it in {dialect}")
            }
            (Protection::Readline | Protection::AllQuotes, Quotes::Double)
                if quoting.backslash_escapes =>
            {
                format!(
                    "use single quotes: inside double quotes, {dialect} keeps the backslash of `\\{bang}`"
                )
            }
            _ if quoting.backslash_escapes => format!("write `\\{bang}`, or use single quotes"),
            _ if self.is_on(Switch::BangInDoubleQuotes) => {
                "put the word in single quotes".to_owned()
            }
            _ => "put the word in quotes".to_owned(),
        };
        format!("for a plain `{bang}`, {way}")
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
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("histchars takes visible ASCII characters only, not {0:?}")]
pub struct BadHistchars(String);
