//! The end of `fc` and `r`: editing the chosen commands, and recording the result.

use bstr::ByteSlice;
use histx_lexer::{Syntax, as_recorded, rules::Builtins};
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
    pub(crate) syntax: Syntax,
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
    /// If the text is empty.
    pub fn finish<'a>(
        self,
        edited: &[u8],
        history: impl Into<Target<'a>>,
        host: &mut dyn Host,
    ) -> Result<Vec<u8>, Error> {
        let command = to_run(edited, Source::Editor, self.syntax)?;
        record_rerun(command, Source::Editor, self.syntax, history.into().subject(), host);
        Ok(command.to_vec())
    }
}

/// Where the text to run again comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    History,
    Editor,
}

/// The command in `text`, whose every line has a newline.
pub(crate) fn to_run(text: &[u8], source: Source, syntax: Syntax) -> Result<&[u8], Cause> {
    match (source, syntax.rules().builtins) {
        _ if text.trim_ascii().is_empty() => Err(Cause::NothingToRun),
        // bash's event of a here-document ends in a newline of its own, which `fc -s` echoes.
        (Source::History, Builtins::Bash) => Ok(text.strip_suffix(b"\n").unwrap_or(text)),
        _ => Ok(without_last_newlines(text)),
    }
}

/// A file that cannot be written is no reason not to run the command, so this only warns.
pub(crate) fn record_rerun(
    command: &[u8],
    source: Source,
    syntax: Syntax,
    subject: &mut dyn Subject,
    host: &mut dyn Host,
) {
    let (is_bash, now) = (syntax.rules().builtins == Builtins::Bash, seconds_now(host));
    let commands = match is_bash && source == Source::Editor {
        true => as_recorded(command, syntax),
        false => vec![without_last_newlines(command).into()],
    };
    for command in &commands {
        let event = Event::new(command).with_time(now);
        match if is_bash { subject.store(event) } else { subject.record(event) } {
            Ok(remarks) => report(host, &remarks.0),
            Err(error) => return host.warn(&format!("the command was not recorded: {error}")),
        }
    }
}

fn without_last_newlines(text: &[u8]) -> &[u8] {
    text.trim_end_with(|character| character == '\n')
}
