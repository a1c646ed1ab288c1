//! How a session hears of its shell's options, variables, aliases and directory.

use std::{path::PathBuf, sync::Arc};

use histx_expand::{Switch, Syntax};
use histx_lexer::Aliases;

use super::{state::Session, text::Text};
use crate::{
    Error, Flag, HistoryMut, Host, OptionError, OptionErrorKind, Options, error::Cause,
    options::Setting,
};

impl<H: HistoryMut, T: Text + ?Sized> Session<H, T> {
    /// Takes a setting of any shell, as the user typed it: `histverify`, `HISTSIZE=500`,
    /// `setopt sharehistory`, `shopt -u histappend` or `unset HISTFILE`. See [`Options::set`].
    ///
    /// # Errors
    ///
    /// If a value is refused, or a new `HISTFILE` cannot be read. For a name that has nothing to do with
    /// history the kind is [`UnknownOption`](crate::ErrorKind::UnknownOption), so you can hand over
    /// every `setopt` and ignore that.
    pub fn set(&mut self, setting: &T) -> Result<(), Error> {
        let mut options = self.options().clone();
        let taken = options.set(setting);
        // The other names of a command take effect even if one is refused.
        self.set_options(options).and(taken.map_err(refused))
    }

    /// Sets or unsets one of the history variables of the session's own shell, such as `HISTSIZE`.
    /// It ignores every other name, so you can call it for each assignment. A dialect with zsh's
    /// builtins has zsh's variables.
    ///
    /// # Errors
    ///
    /// If the value is refused, or a new `HISTFILE` cannot be read.
    pub fn set_variable(&mut self, name: &str, value: Option<&T>) -> Result<(), Error> {
        let mut own = self.options().own_settings();
        let setting = own.find(|(own, setting)| *own == name && setting.is_variable());
        setting.map_or(Ok(()), |(_, setting)| self.change(setting, value.map(AsRef::as_ref)))
    }

    /// Asks `host` for its directory, and for each history [variable](Host::var) and
    /// [option](Host::option) of the session's shell. What has changed since the last call takes effect.
    ///
    /// A shell with no hook on assignments calls this before `load`, before each prompt and builtin,
    /// and before `save`.
    ///
    /// # Errors
    ///
    /// The first value that is refused, or file that cannot be read. The others still take effect.
    pub fn read_settings(&mut self, host: &dyn Host) -> Result<(), Error> {
        let mut result = host.directory().map_or(Ok(()), |folder| self.set_directory(folder));
        for (name, setting) in self.options().own_settings() {
            let answer = match setting.is_variable() {
                true => Some(host.var(name)),
                false => host.option(name).map(|is_on| is_on.then(String::new)),
            };
            let Some(value) = answer else { continue };
            let old = self.core.host_settings.insert(name, value.clone());
            // A variable that the host has never had undoes nothing that `set` has done.
            if old.or(setting.is_variable().then_some(None)).as_ref() != Some(&value) {
                result = result.and(self.change(setting, value.as_deref().map(str::as_bytes)));
            }
        }
        result
    }

    /// Puts these options in force.
    ///
    /// # Errors
    ///
    /// If a new `HISTFILE` cannot be read. The options apply all the same, but with no file.
    pub fn set_options(&mut self, options: Options) -> Result<(), Error> {
        self.core.expander.set_syntax(syntax_in_force(&options));
        self.in_step(|session| session.core.stack.set_options(options))
    }

    /// The options in force.
    pub fn options(&self) -> &Options {
        self.core.stack.options()
    }

    /// Tells the shell's working directory, in which a relative `HISTFILE` is. A builtin and
    /// [`read_settings`](Self::read_settings) take it from their [host](Host::directory).
    ///
    /// # Errors
    ///
    /// If the file of that name there cannot be read.
    pub fn set_directory(&mut self, directory: impl Into<PathBuf>) -> Result<(), Error> {
        self.core.stack.move_to(directory.into())
    }

    /// Tells the shell's aliases. One may open a quote or a compound command, or start with the blank
    /// that makes a command private under `HIST_IGNORE_SPACE`.
    pub fn set_aliases(&mut self, aliases: Aliases) {
        self.core.aliases = Arc::new(aliases);
    }

    /// Tells whether a line can be handed back for editing, which by default it can. If not, as when
    /// the input is a pipe, `histverify` and `histreedit` have no effect.
    pub fn set_has_editor(&mut self, has_editor: bool) {
        self.core.has_editor = has_editor;
    }

    /// Tells that a hook such as `zshaddhistory` must see each command before it is recorded. The
    /// session then leaves it to you to [`record`](Self::record) what a builtin runs again, and a
    /// command that was [cut short](crate::Entered::cut_short).
    pub fn set_has_hook(&mut self, has_hook: bool) {
        self.core.has_hook = has_hook;
    }

    /// Times the commands that are entered with this clock, in seconds since 1970, and not the system's.
    /// What a builtin records is timed by its [`Host`].
    pub fn set_clock(&mut self, clock: fn() -> Option<u64>) {
        self.core.clock = clock;
    }

    /// An option is on if it has a `value`.
    fn change(&mut self, setting: Setting, value: Option<&[u8]>) -> Result<(), Error> {
        let mut options = self.options().clone();
        match setting {
            Setting::Variable(variable) if options.value(variable) == value => return Ok(()),
            Setting::Variable(variable) => options.set_variable(variable, value)?,
            Setting::Flag(flag) => options.set_flag(flag, value.is_some())?,
        }
        self.set_options(options)
    }
}

/// A bash that keeps no history expands nothing either.
pub(super) fn syntax_in_force(options: &Options) -> Syntax {
    let syntax = options.syntax();
    if options.is_on(Flag::History) { syntax } else { syntax.with(Switch::BangHist, false) }
}

fn refused(error: OptionError) -> Error {
    match error.kind() {
        OptionErrorKind::Unknown => Cause::UnknownOption(error).into(),
        _ => error.into(),
    }
}
