//! The end of `fc` and `r`: editing the chosen commands, and recording the result.

use bstr::ByteSlice;
use histx_lexer::rules::Builtins;
use histx_store::Event;

use crate::{
    Error, Host, Target,
    error::Cause,
    host::{report, seconds_now},
    subject::Subject,
};

/// What is left for the shell to do after [`Request::start`](crate::Request::start). It borrows
/// nothing and is `Send`, so it can be held across an `await`.
#[derive(Debug)]
#[must_use]
pub enum Step {
    /// Nothing: the builtin succeeded.
    Done,
    /// Let the user edit, and then call [`Edit::finish`].
    Edit(Edit),
    /// Echo and run this command, which has been recorded. Its status is the builtin's.
    Run(Vec<u8>),
}

/// Commands that wait for the user's editor.
#[derive(Debug)]
pub struct Edit {
    pub(crate) editor: Vec<u8>,
    pub(crate) text: Vec<u8>,
    pub(crate) builtins: Builtins,
}

impl Edit {
    /// A command line, such as `code -w`, that takes the name of a file.
    pub fn editor(&self) -> &[u8] {
        &self.editor
    }

    /// What the file should hold.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Records what the editor left, and gives the command to echo and run.
    /// If the editor failed, drop this instead.
    ///
    /// # Errors
    ///
    /// If the text is empty, or [`Host::confirm`] says no.
    pub fn finish<'a>(
        self,
        edited: &[u8],
        history: impl Into<Target<'a>>,
        host: &mut dyn Host,
    ) -> Result<Vec<u8>, Error> {
        record_to_run(edited, self.builtins, history.into().subject(), host)
    }
}

/// Records `text` as a command if the host confirms it, and gives the command without its last newlines.
pub(crate) fn record_to_run(
    text: &[u8],
    builtins: Builtins,
    subject: &mut dyn Subject,
    host: &mut dyn Host,
) -> Result<Vec<u8>, Error> {
    if text.trim_ascii().is_empty() {
        return Err(Cause::NothingToRun.into());
    }
    let command = text.trim_end_with(|character| character == '\n');
    if !host.confirm(command)? {
        return Err(Cause::Declined.into());
    }
    let event = Event::new(command).with_time(seconds_now(host));
    // A file that cannot be written is no reason not to run the command.
    match if builtins == Builtins::Bash { subject.store(event) } else { subject.record(event) } {
        Ok(remarks) => report(host, &remarks.0),
        Err(error) => host.warn(&format!("the command was not recorded: {error}")),
    }
    Ok(command.to_vec())
}
