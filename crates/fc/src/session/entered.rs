//! What became of a line.

use std::borrow::Borrow;

use histx_expand::{Error, Reviewed};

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
    pub(super) line: Reviewed,
    pub(super) to_run: Option<T::Owned>,
    /// What to echo of a text that bash reads a line at a time.
    pub(super) changed_lines: Option<Vec<u8>>,
    pub(super) cut_short: Option<Vec<u8>>,
}

/// What is recorded of the line `typed`.
pub(super) fn to_record<'a>(line: &'a Reviewed, typed: &'a [u8]) -> Option<&'a [u8]> {
    match line {
        Reviewed::Unchanged => Some(typed),
        Reviewed::Expanded(text) | Reviewed::Printed(text) => Some(text),
        Reviewed::ToVerify(_) | Reviewed::Failed { .. } => None,
    }
}

impl<T: Text + ?Sized> Entered<T> {
    /// For a line that is a part of a command.
    pub(super) fn of_line(line: Reviewed) -> Self {
        Self { line, to_run: None, changed_lines: None, cut_short: None }
    }

    /// For a line that is a whole command.
    pub(super) fn of_command(typed: &[u8], line: Reviewed) -> Self {
        let to_run = to_record(&line, typed).filter(|_| !matches!(line, Reviewed::Printed(_)));
        Self { to_run: to_run.and_then(T::from_bytes).map(T::to_owned), ..Self::of_line(line) }
    }

    /// The command to run. It has been recorded.
    pub fn to_run(&self) -> Option<&T> {
        self.to_run.as_ref().map(Borrow::borrow)
    }

    /// The text that the line editor should start with. When that line is entered, only what the
    /// user has changed is expanded, so that a `!` from the history is not expanded in its turn.
    pub fn to_edit(&self) -> Option<&T> {
        match &self.line {
            Reviewed::ToVerify(text) | Reviewed::Failed { to_edit: Some(text), .. } => {
                T::from_bytes(text)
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

    /// The line after expansion, which a shell shows if it differs from what was typed. Of a whole
    /// command of several lines, bash shows only those that changed.
    pub fn echo(&self) -> Option<&T> {
        let (Reviewed::Expanded(text) | Reviewed::Printed(text)) = &self.line else { return None };
        T::from_bytes(self.changed_lines.as_ref().unwrap_or(text))
    }

    /// Why the line could not be expanded.
    pub fn error(&self) -> Option<&Error> {
        match &self.line {
            Reviewed::Failed { error, .. } => Some(error),
            _ => None,
        }
    }

    /// What zsh records when a later line of a command fails: all that comes before the reference.
    pub fn cut_short(&self) -> Option<&T> {
        T::from_bytes(self.cut_short.as_ref()?)
    }
}
