//! `histverify` and `histreedit`: a line that goes back into the editor instead of being run.

use std::mem;

use crate::{Command, Error, Line, Outcome};

/// Decides which lines go back into the editor, and remembers the expansion that is there. When that
/// is entered, only what the user has changed is expanded, so that a `!` from the history stays text.
///
/// ```
/// use histx_expand::{Command, Expander, Review, Reviewed};
///
/// let (mut review, mut expander) = (Review::default(), Expander::default());
/// review.verifies = true;
/// let mut enter = |typed: &[u8]| {
///     review.enter(typed, &mut Command::new(), |line, command| {
///         Ok(expander.expand_next(command, line, &["echo a!b"])?.into())
///     })
/// };
/// assert!(matches!(enter(b"!!"), Reviewed::ToVerify(text) if text == b"echo a!b"));
/// assert!(matches!(enter(b"echo a!b"), Reviewed::Unchanged));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Review {
    /// `histverify`: an expanded line goes back.
    pub verifies: bool,
    /// `histreedit`: a line that failed goes back.
    pub reedits: bool,
    offer: Option<Offer>,
}

/// An expansion that is in the editor.
#[derive(Clone, Debug)]
struct Offer {
    text: Vec<u8>,
    /// The line that it came from.
    typed: Vec<u8>,
    /// The command as it will be if the text is entered unchanged. It is empty if that is not known.
    command: Command,
}

/// What became of a line that was [entered](Review::enter).
#[derive(Debug)]
#[must_use]
pub enum Reviewed {
    /// There was nothing to expand: run the line as it is.
    Unchanged,
    /// Echo this, record it and run it.
    Expanded(Vec<u8>),
    /// It had `:p`: echo this and record it, but do not run it.
    Printed(Vec<u8>),
    /// Put this expansion in the editor.
    ToVerify(Vec<u8>),
    /// It cannot be expanded.
    Failed {
        /// Why.
        error: Error,
        /// The line, if it is to go back into the editor.
        to_edit: Option<Vec<u8>>,
    },
}

impl From<Outcome<'_, [u8]>> for Reviewed {
    fn from(outcome: Outcome<'_, [u8]>) -> Self {
        match outcome {
            Outcome::Unchanged(_) => Self::Unchanged,
            Outcome::Expanded(expansion) => Self::Expanded(expansion.into_text()),
            Outcome::Print(expansion) => Self::Printed(expansion.into_text()),
        }
    }
}

impl Review {
    /// Has `expand` expand a line, which it may add to `command`. A line that goes back into the editor
    /// is taken out of the command again.
    pub fn enter<'a>(
        &mut self,
        typed: &'a [u8],
        command: &mut Command,
        expand: impl FnOnce(Line<'a>, &mut Command) -> Result<Reviewed, Error>,
    ) -> Reviewed {
        if let Some(offer) =
            self.offer.take_if(|offer| offer.text == typed && !offer.command.is_empty())
        {
            *command = offer.command;
            return Reviewed::Unchanged;
        }
        let before = (self.verifies || self.reedits).then(|| command.clone());
        let result = expand(self.line(typed), command);
        let undo = || mem::replace(command, before.unwrap_or_default());
        match result {
            Ok(Reviewed::Expanded(text)) if self.verifies => {
                self.offer =
                    Some(Offer { text: text.clone(), typed: typed.into(), command: undo() });
                Reviewed::ToVerify(text)
            }
            Err(error) if self.reedits => {
                undo();
                Reviewed::Failed { error, to_edit: Some(typed.into()) }
            }
            result => {
                self.forget();
                result.unwrap_or_else(|error| Reviewed::Failed { error, to_edit: None })
            }
        }
    }

    /// `text` as it would be expanded, for a preview.
    pub fn line<'a>(&self, text: &'a [u8]) -> Line<'a> {
        match &self.offer {
            Some(offer) => Line::new(text).changed_since(&offer.text),
            None => Line::new(text),
        }
    }

    /// The expansion that is in the editor, and the line that it came from.
    pub fn offered(&self) -> Option<(&[u8], &[u8])> {
        self.offer.as_ref().map(|offer| (&offer.text[..], &offer.typed[..]))
    }

    /// Notes that the editor has an expansion that was made elsewhere.
    pub fn offer(&mut self, text: &[u8]) {
        self.offer = Some(Offer { text: text.into(), typed: text.into(), command: Command::new() });
    }

    /// Notes that the editor has been emptied, as by Ctrl-C.
    pub fn forget(&mut self) {
        self.offer = None;
    }
}
