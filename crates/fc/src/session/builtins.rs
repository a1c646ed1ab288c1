//! `fc`, `history` and `r` in a session.

use std::fmt;

use histx_expand::Dialect;

use super::{state::Session, text::Text};
use crate::{
    Builtin, Error, Event, HistoryMut, Host, Keep, Request,
    error::Cause,
    execute::Chosen,
    host::seconds_now,
    rerun::{Source, record_rerun, to_run},
};

/// A line that reruns this often is taken for a loop.
const MOST_RERUNS: u32 = 100;

/// What is left for the shell to do after a [builtin](Session::builtin). It borrows nothing, so it
/// can be held across an `await`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Reply<T = String> {
    /// Nothing: the status is 0.
    Done,
    /// Echo and run this command, which has been recorded. Its status is the builtin's.
    Run(T),
    /// Let the user edit `text`, and give the result to [`Session::finish_edit`] unless the editor fails.
    Edit {
        /// A command line, such as `code -w`, that takes the name of a file.
        editor: T,
        /// What the file should hold.
        text: T,
    },
}

/// A builtin that failed. `Display` gives the shell's own words, which may take several lines.
#[derive(Debug)]
pub struct Failure {
    error: Error,
    dialect: Dialect,
    builtin: Builtin,
}

impl<H: HistoryMut, T: Text + ?Sized> Session<H, T> {
    /// Runs a builtin with the words that follow its name. It prints and finds variables through the
    /// `host`, which may be [`std::io::stdout()`].
    ///
    /// # Errors
    ///
    /// For a bad argument, if the arguments select nothing, or if a file or the host fails.
    pub fn builtin(
        &mut self,
        builtin: Builtin,
        args: &[impl AsRef<T>],
        host: &mut dyn Host,
    ) -> Result<Reply<T::Owned>, Failure> {
        let args: Vec<&[u8]> = args.iter().map(|arg| arg.as_ref().as_ref()).collect();
        let reply = self.in_step(|session| session.call(builtin, &args, host));
        reply.map_err(|error| self.failure(builtin, error))
    }

    /// Records what the editor of a [`Reply::Edit`] has left, and gives the command to echo and run.
    /// As in bash and zsh, its references are expanded.
    ///
    /// # Errors
    ///
    /// If the text is empty, or a reference fails or has `:p`.
    pub fn finish_edit(&mut self, edited: &T, host: &mut dyn Host) -> Result<T::Owned, Failure> {
        let command = self.in_step(|session| session.rerun(edited.as_ref(), Source::Editor, host));
        command.map_err(|error| self.failure(Builtin::Fc, error))
    }

    fn call(
        &mut self,
        builtin: Builtin,
        args: &[&[u8]],
        host: &mut dyn Host,
    ) -> Result<Reply<T::Owned>, Error> {
        let core = &mut self.core;
        let request = Request::parse(core.expander.syntax(), builtin, args)?;
        core.reruns = core.reruns.saturating_add(request.reruns().into());
        if request.reruns() && core.reruns > MOST_RERUNS {
            return Err(Cause::EndlessRerun.into());
        }
        if let Some(known) = &mut self.host_history
            && request.clears
            && !core.stack.has_pushed()
        {
            known.note_clearing();
        }
        Ok(match request.carry_out(&mut core.stack, &mut core.expander, host)? {
            None if request.is_read_only() => Reply::Done,
            None => self.catch_up().map(|()| Reply::Done)?,
            Some(Chosen { text, editor: Some(editor) }) => {
                Reply::Edit { editor: as_text::<T>(&editor)?, text: as_text::<T>(&text)? }
            }
            Some(Chosen { text, editor: None }) => {
                Reply::Run(self.rerun(&text, Source::History, host)?)
            }
        })
    }

    fn rerun(
        &mut self,
        text: &[u8],
        source: Source,
        host: &mut dyn Host,
    ) -> Result<T::Owned, Error> {
        let (syntax, core) = (self.expander().syntax(), &mut self.core);
        let text = core.reread(to_run(text, source, syntax)?, source)?;
        let command = as_text::<T>(&text)?;
        match (core.has_hook, core.has_private_alias(&text)) {
            (true, _) => {}
            (false, true) => {
                self.record(Event::new(&text).with_time(seconds_now(host)), Keep::Usual)
            }
            (false, false) => record_rerun(&text, source, syntax, &mut core.stack, host),
        }
        Ok(command)
    }

    fn failure(&self, builtin: Builtin, error: Error) -> Failure {
        Failure { error, dialect: self.expander().syntax().dialect(), builtin }
    }
}

fn as_text<T: Text + ?Sized>(bytes: &[u8]) -> Result<T::Owned, Cause> {
    T::from_bytes(bytes).map(T::to_owned).ok_or(Cause::NotUtf8)
}

impl Failure {
    /// The builtin's exit status.
    pub fn status(&self) -> u8 {
        self.error.status(self.dialect)
    }

    /// All that the shell prints on stderr, with its newlines, if its name is `shell`. bash puts
    /// its name before each message.
    pub fn report(&self, shell: &str) -> String {
        self.error.shell_report(self.dialect, self.builtin, shell)
    }

    /// The cause, with its kind and in histx's own words.
    pub fn error(&self) -> &Error {
        &self.error
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.report("").trim_end_matches('\n'))
    }
}

impl std::error::Error for Failure {}
