//! The shells' history options and variables, by name.

mod commands;
mod error;
#[cfg(feature = "files")]
pub(crate) mod file;
mod histignore;
mod list;
mod names;
mod syntax;
mod values;

use histx_expand::{Dialect, Syntax};
use histx_lexer::rules::Builtins;
use histx_store::{Policy, Saving, Size};

pub(crate) use self::names::Setting;
use self::{commands::Change, values::Values};
pub use self::{
    error::{OptionError, OptionErrorKind},
    names::{Concern, Flag, Variable},
};

/// A shell's history settings, taken as its user typed them, and what follows from them.
///
/// ```
/// use histx_fc::{Dialect, Event, List, Options};
///
/// let mut options = Options::new(Dialect::Bash);
/// options.set("HISTCONTROL=ignoreboth")?;
/// options.set("set +H")?;
/// assert_eq!(options.syntax().bang(), None);
///
/// let mut list = List::with_policy(options.policy().clone());
/// assert_eq!(list.record(Event::new(" echo secret")), None);
///
/// let error = options.set("shopt -s histapend").unwrap_err();
/// assert_eq!(error.to_string(), "unknown option histapend: did you mean histappend?");
/// # Ok::<(), histx_fc::OptionError>(())
/// ```
///
/// The options of the list and the file work in every dialect, whichever shell they are from.
/// Nothing limits a size until it is set.
#[derive(Clone, Debug)]
pub struct Options {
    values: Values,
    syntax: Syntax,
    policy: Policy,
    saving: Saving,
    file_size: Option<Size>,
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Dialect::default())
    }
}

impl Options {
    /// With nothing set.
    pub fn new(dialect: Dialect) -> Self {
        let (values, syntax) = (Values::default(), Syntax::new(dialect));
        Self {
            policy: list::policy(&values, syntax).unwrap_or_default(),
            values,
            syntax,
            saving: Saving::default(),
            file_size: None,
        }
    }

    /// Takes one setting: `histverify`, `nobanghist`, or `HISTSIZE=500`, whose value is all that
    /// follows the `=`, quotes included. It also takes a whole `setopt`, `unsetopt`, `shopt`, `set`,
    /// `unset`, `export` or `typeset` with its quoting, such as `export HISTTIMEFORMAT='%F '`.
    ///
    /// # Errors
    ///
    /// The first name or value that was refused. As in the shells, the others still take effect.
    /// Nothing is evaluated, so a command with `$HOME` or `~` is refused.
    pub fn set(&mut self, setting: impl AsRef<[u8]>) -> Result<(), OptionError> {
        let changes = commands::setting(setting.as_ref());
        let results: Vec<_> = changes.into_iter().map(|change| self.change(change?)).collect();
        results.into_iter().collect()
    }

    /// Turns an option on or off.
    ///
    /// # Errors
    ///
    /// If it is a rule of expansion that the dialect lacks. Nothing changes then.
    pub fn set_flag(&mut self, flag: Flag, on: bool) -> Result<(), OptionError> {
        self.change(Change::Flag(flag, on))
    }

    /// Sets a variable, or unsets it if there is no `value`.
    ///
    /// # Errors
    ///
    /// If the variable does not take this value. Nothing changes then.
    pub fn set_variable(
        &mut self,
        variable: Variable,
        value: Option<&[u8]>,
    ) -> Result<(), OptionError> {
        self.change(Change::Variable(variable, value.map(<[u8]>::to_vec)))
    }

    /// Whether an option is on, by the user's choice or by default.
    pub fn is_on(&self, flag: Flag) -> bool {
        match flag {
            Flag::InteractiveComments => self.flag(flag).unwrap_or(self.syntax.comment().is_some()),
            _ => self.values.is_on(flag),
        }
    }

    /// What the user chose for an option, or `None` if they left it alone.
    pub fn flag(&self, flag: Flag) -> Option<bool> {
        self.values.flag(flag)
    }

    /// The value of a variable. One of tcsh's lists gives its words, with a blank between them.
    pub fn value(&self, variable: Variable) -> Option<&[u8]> {
        self.values.value(variable)
    }

    /// The names of what has been set, but bears on none of these `concerns`.
    pub fn outside(&self, concerns: &[Concern]) -> Vec<&'static str> {
        let flags = self.values.flags.keys().map(|flag| (flag.names(), flag.concerns()));
        let variables = self.values.variables.keys().map(|name| (name.names(), name.concerns()));
        let name_here = |names: &[(Dialect, &'static str)]| {
            names.iter().find(|(shell, _)| *shell == self.syntax.dialect()).unwrap_or(&names[0]).1
        };
        flags
            .chain(variables)
            .filter(|(_, own)| !own.iter().any(|concern| concerns.contains(concern)))
            .map(|(names, _)| name_here(names))
            .collect()
    }

    /// How lines are read: for an [`Expander`](crate::Expander) and a [`Request`](crate::Request).
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// What a [`List`](crate::List) keeps.
    pub fn policy(&self) -> &Policy {
        &self.policy
    }

    /// When and how a running shell writes its file.
    pub fn saving(&self) -> Saving {
        self.saving
    }

    /// How much the file may hold.
    pub fn file_size(&self) -> Option<Size> {
        self.file_size
    }

    /// The settings of the shell whose builtins the dialect has, by their names there.
    pub(crate) fn own_settings(&self) -> impl Iterator<Item = (&'static str, Setting)> + use<> {
        let shell = match self.syntax.rules().builtins {
            Builtins::Zsh => Dialect::Zsh,
            Builtins::Bash => Dialect::Bash,
            Builtins::Tcsh => Dialect::Tcsh,
        };
        let flags = Flag::ALL.iter().map(|&flag| (flag.names(), Setting::Flag(flag)));
        let variables = Variable::ALL.iter().map(|&it| (it.names(), Setting::Variable(it)));
        flags.chain(variables).flat_map(move |(names, setting)| {
            names
                .iter()
                .filter(move |(own, _)| *own == shell)
                .map(move |&(_, name)| (name, setting))
        })
    }

    fn change(&mut self, change: Change) -> Result<(), OptionError> {
        let mut values = self.values.clone();
        match change {
            Change::Flag(flag, on) => {
                // Each of the two sets of keys replaces the other.
                if on && matches!(flag, Flag::Vi | Flag::Emacs) {
                    values.flags.retain(|other, _| !matches!(other, Flag::Vi | Flag::Emacs));
                }
                values.flags.insert(flag, on);
            }
            Change::Variable(variable, None) => _ = values.variables.remove(&variable),
            Change::Variable(variable, Some(mut value)) => {
                if matches!(variable, Variable::TcshHistory | Variable::TcshSaveHist) {
                    value = commands::without_list_syntax(&value)?;
                }
                values.variables.insert(variable, value);
            }
        }
        let syntax = syntax::syntax(&values, self.syntax.dialect())?;
        *self = Self {
            policy: list::policy(&values, syntax)?,
            saving: list::saving(&values)?,
            file_size: list::file_size(&values)?,
            syntax,
            values,
        };
        Ok(())
    }
}
