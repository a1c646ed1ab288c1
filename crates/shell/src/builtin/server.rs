//! Answers the builtins, beside the prompt.

use std::{
    fs,
    io::{self, Write},
    os::unix::net::{UnixListener, UnixStream},
    path::{Path, PathBuf},
    thread,
};

use histx_editors::Assistant;
use histx_fc::{Builtin, Error, ErrorKind, Event, Expander, Host, Request};

use super::wire::{Call, Channel, Edited, Reply};
use crate::{
    quote::{assignment, quoted},
    snapshot::Snapshot,
    state::{Shared, State},
};

/// The status that has the shell run the file `rest`. common.sh knows it too.
const RUN_THE_REST: u8 = 125;
/// A line that reruns this often is taken for a loop.
const MOST_RERUNS: u32 = 100;

/// Answers calls on `socket` from now on. A prompt, or a job in the background, may make one too.
pub fn serve(socket: &Path, shared: Shared, assistant: Assistant) -> io::Result<()> {
    let (calls, rest) = (UnixListener::bind(socket)?, socket.with_file_name("rest"));
    thread::spawn(move || {
        for stream in calls.incoming().flatten() {
            // A caller that has gone, as after Ctrl-C, is no reason to stop.
            _ = answer(stream, &shared, &assistant, &rest);
        }
    });
    Ok(())
}

fn answer(
    stream: UnixStream,
    shared: &Shared,
    assistant: &Assistant,
    rest_file: &Path,
) -> io::Result<()> {
    let mut channel = Channel::new(stream);
    let call: Call = channel.receive()?;
    let Some((name, arguments)) = call.words.split_first() else { return Ok(()) };
    let mut expander = assistant.with_expander(|expander| expander.clone());

    let mut state = shared.lock();
    state.absorb(Snapshot::new(&call.state));
    expander.set_syntax(state.syntax());
    let old = state.stack.options().clone();
    let mut host = Remote::new(&mut channel, &state, call.depth);
    let result = run(name, arguments, &mut state, &mut expander, &mut host);
    let Remote { output, mut messages, command, .. } = host;
    let mut status = result.unwrap_or_else(|error| {
        messages.push(format!("{}: {error}", name.escape_ascii()));
        if error.kind() == ErrorKind::Usage { 2 } else { 1 }
    });
    state.reruns += u32::from(command.is_some());
    let settings = state.express(&old);
    drop(state);
    assistant.with_expander(|own| *own = expander);

    if command.is_some() || !settings.is_empty() {
        let ending = match &command {
            Some(command) => {
                [br#"__histx_return "$__histx_before" && :; eval "#, &quoted(command)[..]].concat()
            }
            None => format!("return {status}").into_bytes(),
        };
        fs::write(rest_file, assignment("__histx_rest", &[settings, ending].concat()))?;
        status = RUN_THE_REST;
    }
    channel.send(&Reply::Done { status, messages, echo: command })?;
    channel.send_bytes(&output)
}

fn run(
    name: &[u8],
    arguments: &[Vec<u8>],
    state: &mut State,
    expander: &mut Expander,
    host: &mut Remote<'_>,
) -> Result<u8, Error> {
    // Only zsh tells when a function returns. A call from outside it shows that it has.
    state.stack.leave_scope(host.depth + 1)?;
    let builtin = match (name, arguments) {
        (b"leave", _) => return Ok(0),
        (b"print", [text]) => {
            return state
                .stack
                .current_mut()
                .record(Event::now(text))
                .map(|_| 0)
                .map_err(Into::into);
        }
        (b"history", _) => Builtin::History,
        (b"r", _) => Builtin::R,
        _ => Builtin::Fc,
    };
    Request::parse(expander.syntax(), builtin, arguments)?.run(&mut state.stack, expander, host)
}

/// The client, as the host of a builtin.
struct Remote<'a> {
    channel: &'a mut Channel,
    seen: Snapshot,
    depth: usize,
    may_run: bool,
    output: Vec<u8>,
    messages: Vec<String>,
    command: Option<Vec<u8>>,
}

impl<'a> Remote<'a> {
    fn new(channel: &'a mut Channel, state: &State, depth: usize) -> Self {
        let (output, messages, command) = Default::default();
        let (seen, may_run) = (state.seen.clone(), state.reruns < MOST_RERUNS);
        Self { channel, seen, depth, may_run, output, messages, command }
    }
}

impl Host for Remote<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        self.seen.get(name).filter(|value| !value.is_empty()).map(<[u8]>::to_vec)
    }

    fn edit(&mut self, editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
        self.channel.send(&Reply::Edit { editor: editor.to_vec(), text: text.to_vec() })?;
        self.channel.receive::<Edited>()?.map_err(io::Error::other)
    }

    fn run(&mut self, command: &[u8]) -> io::Result<u8> {
        if !self.may_run {
            return Err(io::Error::other("the command only reruns itself, so it was stopped"));
        }
        self.command = Some(command.to_vec());
        Ok(0)
    }

    fn warn(&mut self, message: &str) {
        self.messages.push(message.to_owned());
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        self.seen.locate(name)
    }

    fn scope(&self) -> usize {
        self.depth
    }
}
