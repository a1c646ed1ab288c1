//! Runs one builtin, with the client as its host.

use std::{
    fmt::Display,
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use histx_fc::{Builtin, Dialect, Event, Host, Reply, Request, Syntax};
use tempfile::NamedTempFile;

use super::wire::{Call, Channel, Edited, Task};
use crate::{
    escapes,
    process::Family,
    quote::{assignment, quoted},
    recording::keep_after,
    snapshot::Snapshot,
    state::Shared,
    system,
};

/// The status that has the shell run the file `rest`. common.sh knows it too.
const RUN_THE_REST: u8 = 125;

pub struct Caller {
    channel: Channel,
    pub seen: Snapshot,
    depth: usize,
    pub is_subshell: bool,
    family: Family,
    output: Vec<u8>,
    messages: Vec<String>,
    /// What the builtin gets in place of a file that only the client can open.
    stand_in: Option<PathBuf>,
}

/// How a builtin ends: perhaps with a command to run, or with a message and a status.
pub type Ending = Result<Option<Vec<u8>>, (String, u8)>;

fn failed(message: impl Display, status: u8) -> Ending {
    Err((message.to_string(), status))
}

impl Caller {
    pub fn new(channel: Channel, call: &Call, family: Family) -> Self {
        let (seen, depth) = (Snapshot::new(&call.state), call.depth);
        let is_subshell = seen.number("shell") != Some(call.parent);
        let (output, messages, stand_in) = Default::default();
        Self { channel, seen, depth, is_subshell, family, output, messages, stand_in }
    }

    /// `request` is what the `arguments` ask for, if they are valid.
    pub fn run(
        &mut self,
        name: &[u8],
        arguments: &[Vec<u8>],
        request: Option<&Request>,
        shared: &Shared,
    ) -> io::Result<Ending> {
        let Some(builtin) = Builtin::named(name) else {
            return Ok(run_own(name, arguments, shared));
        };
        let [to_read, to_write] = [Request::file_to_read, Request::file_to_write].map(|file| {
            request.and_then(file).filter(|name| self.seen.is_stream(name)).map(<[u8]>::to_vec)
        });
        if to_read.is_none() && to_write.is_none() {
            return self.run_builtin(builtin, arguments, shared);
        }
        let mut stand_in = NamedTempFile::new_in(system::scratch_folder()?)?;
        self.stand_in = Some(stand_in.path().into());
        let is_bash = shared.lock().syntax().dialect() == Dialect::Bash;
        match to_read.map(|name| self.channel.ask::<Vec<u8>>(&Task::Read { name })).transpose()? {
            Some(Err(reason)) => return Ok(failed(reason, is_bash.into())),
            Some(Ok(content)) => stand_in.write_all(&content)?,
            None => {}
        }
        let ending = self.run_builtin(builtin, arguments, shared)?;
        let Some(name) = to_write else { return Ok(ending) };
        let content = fs::read(stand_in.path())?;
        Ok(self
            .channel
            .ask(&Task::Write { name, content })?
            .map_or_else(|why| failed(why, 1), |()| ending))
    }

    /// Ends the client. `code` tells the shell of settings that have changed, and goes into the file `rest`.
    pub fn finish(
        mut self,
        name: &[u8],
        ending: Ending,
        mut code: Vec<u8>,
        syntax: Syntax,
        rest: &Path,
    ) -> io::Result<()> {
        // zsh's hooks must see a command before it is recorded.
        if let (Ok(Some(command)), Family::Zsh) = (&ending, self.family) {
            code.extend([b"__histx_record ", &quoted(command)[..], b"\n"].concat());
        }
        let mut status = 0;
        let echo = ending.unwrap_or_else(|(message, failure)| {
            self.messages.push(format!("{}: {message}", name.escape_ascii()));
            status = failure;
            None
        });
        if let Some(command) = &echo {
            let command = quoted(&escapes::for_parser(command, b"", syntax, self.family));
            code.extend(
                [br#"__histx_return "$__histx_before" && $__histx_real true; eval "#, &command[..]]
                    .concat(),
            );
        } else if !code.is_empty() {
            code.extend(format!("return {status}").bytes());
        }
        if !code.is_empty() {
            fs::write(rest, assignment("__histx_rest", &code))?;
            status = RUN_THE_REST;
        }
        self.channel.send(&Task::Done { status, messages: self.messages, echo })?;
        self.channel.send_bytes(&self.output)
    }

    fn run_builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Vec<u8>],
        shared: &Shared,
    ) -> io::Result<Ending> {
        let prompts = shared.lock().prompts;
        let reply = shared.lock().session.builtin(builtin, arguments, self);
        let command = match reply {
            Ok(Reply::Done) => Ok(None),
            Ok(Reply::Run(command)) => Ok(Some(command)),
            // No lock is held meanwhile, since the editor may be stopped with Ctrl-Z.
            Ok(Reply::Edit { editor, text }) => match self
                .channel
                .ask(&Task::Edit { editor, text })?
            {
                Err(message) => return Ok(failed(message, 1)),
                Ok(edited) if !self.is_subshell && shared.lock().prompts != prompts => {
                    return Ok(self.leave_to_prompt(edited, shared));
                }
                Ok(Edited { text, .. }) => shared.lock().session.finish_edit(&text, self).map(Some),
            },
            Err(failure) => Err(failure),
        };
        Ok(command.or_else(|failure| failed(failure.error(), failure.status())))
    }

    /// After Ctrl-Z the shell has gone on without this builtin, so the prompt runs the edited text.
    fn leave_to_prompt(&mut self, edited: Edited, shared: &Shared) -> Ending {
        if !edited.is_in_foreground {
            return failed("the editor ended in the background, so nothing was run", 1);
        }
        let text = edited.text.trim_ascii_end();
        (self.output, shared.lock().edited) = ([text, b"\n"].concat(), Some(text.to_vec()));
        Ok(None)
    }
}

/// The calls that zsh.sh makes for itself. `leave` only shows that a function has returned.
fn run_own(name: &[u8], arguments: &[Vec<u8>], shared: &Shared) -> Ending {
    let session = &mut shared.lock().session;
    let result = match (name, arguments) {
        (b"print", [text]) => session.stack_mut().add(Event::now(text)).map(drop),
        (b"record", [status, text, aliases @ ..]) => {
            let aliases = aliases.as_chunks().0.iter().cloned().map(|[name, value]| (name, value));
            session.set_aliases(aliases.collect());
            session.record(Event::now(text), keep_after(status));
            Ok(())
        }
        _ => Ok(()),
    };
    result.map_or_else(|error| failed(error, 1), |()| Ok(None))
}

impl Host for Caller {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn var(&self, name: &str) -> Option<String> {
        let value = self.seen.get(name).filter(|value| !value.is_empty())?;
        Some(String::from_utf8_lossy(value).into_owned())
    }

    fn warn(&mut self, message: &str) {
        self.messages.push(message.to_owned());
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        self.stand_in.clone().unwrap_or_else(|| self.seen.locate(name))
    }

    fn scope(&self) -> usize {
        self.depth
    }
}
