//! A builtin's arguments in typed form. Each shell has a parser; what they ask for is shared.

mod action;
mod bash;
mod flags;
mod tcsh;
mod zsh;

use histx_expand::Syntax;
use histx_lexer::rules::Builtins;

pub(crate) use self::action::{Action, Editing, Origins, Position, WantedEvents, Word};
use crate::{Builtin, Concern, Error, error::Cause};

/// One call of a builtin, checked and ready to run.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) syntax: Syntax,
    /// `history -c`, which can come with another action.
    pub(crate) clears: bool,
    pub(crate) action: Option<Action>,
}

impl Request {
    /// Reads the words after the builtin's name as this dialect's shell does.
    ///
    /// # Errors
    ///
    /// For a bad flag, operand or pattern, or a builtin that the shell does not have.
    pub fn parse(
        syntax: impl Into<Syntax>,
        builtin: Builtin,
        args: &[impl AsRef<[u8]>],
    ) -> Result<Self, Error> {
        let (syntax, args) = (syntax.into(), args.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        let (clears, action) = match (syntax.rules().builtins, builtin) {
            (Builtins::Zsh, _) => (false, Some(zsh::parse(syntax, builtin, &args)?)),
            (Builtins::Bash, Builtin::History) => bash::history(&args)?,
            (Builtins::Bash, _) => (false, Some(bash::fc(builtin, &args)?)),
            (Builtins::Tcsh, Builtin::History) => tcsh::history(&args)?,
            (Builtins::Tcsh, _) => {
                return Err(Cause::NoSuchBuiltin {
                    dialect: syntax.dialect(),
                    name: builtin.name(),
                }
                .into());
            }
        };
        Ok(Self { syntax, clears, action })
    }

    /// Whether it only prints.
    pub fn is_read_only(&self) -> bool {
        !self.clears && matches!(self.action, None | Some(Action::List(..) | Action::Expand(_)))
    }

    /// Which kinds of [option](crate::Options::outside) can have an effect on it.
    pub fn concerns(&self) -> &'static [Concern] {
        use Concern::*;
        match self.action {
            None | Some(Action::List(..)) => &[File, ListSize, Patterns, Builtins],
            Some(Action::Expand(_)) => &[File, ListSize, Patterns, Expansion],
            Some(Action::Delete(..)) => &[File, ListSize, Writing],
            Some(Action::Store(_)) => &[File, ListSize, Patterns, Recording, Writing],
            Some(Action::Rerun(..)) => {
                &[File, ListSize, Patterns, Builtins, Recording, Writing, Sifting]
            }
            Some(_) => &[File, ListSize, Patterns, Writing, Sifting],
        }
    }

    /// The file that it reads, as `fc -R FILE` does, if the arguments name one.
    pub fn file_to_read(&self) -> Option<&[u8]> {
        let Some(Action::Read(file, _)) = &self.action else { return None };
        file.as_deref()
    }

    /// The file that it writes, as `fc -W FILE` does, if the arguments name one.
    pub fn file_to_write(&self) -> Option<&[u8]> {
        let Some(Action::Write(file, _)) = &self.action else { return None };
        file.as_deref()
    }

    /// Whether it ends in running a command.
    pub fn reruns(&self) -> bool {
        matches!(self.action, Some(Action::Rerun(..)))
    }
}
