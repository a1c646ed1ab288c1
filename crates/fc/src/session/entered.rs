//! What became of a line.

use std::borrow::Borrow;

use histx_expand::{Error, Outcome};

use super::text::Text;

/// What to do about a line that was entered: print its [`message`](Self::message), run what there is
/// [to run](Self::to_run), and start the next line with what there is [to edit](Self::to_edit).
///
/// | The line | `echo` | `error` | `to_run` | `to_edit` |
/// |---|---|---|---|---|
/// | has no reference | | | the line | |
/// | expands | the result | | the result | |
/// | has `:p` | the result | | | |
/// | expands under `histverify` | | | | the result |
/// | fails | | why | | the line, under `histreedit` |
#[derive(Debug)]
#[must_use]
pub struct Entered<T: Text + ?Sized = str> {
    pub(super) line: LineResult<T::Owned>,
    pub(super) to_run: Option<T::Owned>,
}

#[derive(Debug)]
pub(super) enum LineResult<T> {
    Unchanged,
    Expanded(T),
    Printed(T),
    ToVerify(T),
    Failed { error: Error, to_edit: Option<T> },
}

impl<O> LineResult<O> {
    pub fn of<T: Text<Owned = O> + ?Sized>(outcome: Outcome<'_, [u8]>) -> Result<Self, Error> {
        match outcome {
            Outcome::Unchanged(_) => Ok(Self::Unchanged),
            Outcome::Expanded(expansion) => T::from_expansion(expansion).map(Self::Expanded),
            Outcome::Print(expansion) => T::from_expansion(expansion).map(Self::Printed),
        }
    }

    pub fn to_record<'a, T: ?Sized>(&'a self, typed: &'a T) -> Option<&'a T>
    where
        O: Borrow<T>,
    {
        match self {
            Self::Unchanged => Some(typed),
            Self::Expanded(text) | Self::Printed(text) => Some(text.borrow()),
            Self::ToVerify(_) | Self::Failed { .. } => None,
        }
    }
}

impl<T: Text + ?Sized> Entered<T> {
    /// For a line that is a whole command.
    pub(super) fn of_command(typed: &T, line: LineResult<T::Owned>) -> Self {
        let to_run = line.to_record(typed).filter(|_| !matches!(line, LineResult::Printed(_)));
        Self { to_run: to_run.map(T::to_owned), line }
    }

    /// The command to run. It has been recorded.
    pub fn to_run(&self) -> Option<&T> {
        self.to_run.as_ref().map(Borrow::borrow)
    }

    /// The text that the line editor should start with. When that line is entered, only what the
    /// user has changed is expanded, so that a `!` from the history is not expanded in its turn.
    pub fn to_edit(&self) -> Option<&T> {
        match &self.line {
            LineResult::ToVerify(text) | LineResult::Failed { to_edit: Some(text), .. } => {
                Some(text.borrow())
            }
            _ => None,
        }
    }

    /// What the shell prints on stderr, with its newline: the [`echo`](Self::echo), the
    /// [`error`](Self::error) in the shell's own words, or nothing. bash would put its name before an error.
    pub fn message(&self) -> String {
        match (self.echo(), self.error()) {
            (Some(echo), _) => format!("{}\n", String::from_utf8_lossy(echo.as_ref())),
            (None, Some(error)) => error.shell_message() + "\n",
            (None, None) => String::new(),
        }
    }

    /// The line after expansion, which a shell shows if it differs from what was typed.
    pub fn echo(&self) -> Option<&T> {
        match &self.line {
            LineResult::Expanded(text) | LineResult::Printed(text) => Some(text.borrow()),
            _ => None,
        }
    }

    /// Why the line could not be expanded.
    pub fn error(&self) -> Option<&Error> {
        match &self.line {
            LineResult::Failed { error, .. } => Some(error),
            _ => None,
        }
    }
}
