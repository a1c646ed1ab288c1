//! Answers the builtins, beside the prompt.

use std::{
    fs,
    io::{self, Write},
    os::unix::net::{UnixListener, UnixStream},
    path::{Path, PathBuf},
    thread,
};

use histx_editors::Assistant;
use histx_fc::{Builtin, Error, Event, Host, Request, Step};

use super::wire::{Call, Channel, Edited, Reply};
use crate::{
    escapes,
    quote::{assignment, quoted},
    session::Family,
    snapshot::Snapshot,
    state::Shared,
};

/// The status that has the shell run the file `rest`. common.sh knows it too.
const RUN_THE_REST: u8 = 125;
/// A line that reruns this often is taken for a loop.
const MOST_RERUNS: u32 = 100;

/// Answers calls on `socket` from now on. A prompt, or a job in the background, may make one too.
pub fn serve(socket: &Path, shared: Shared, assistant: Assistant) -> io::Result<()> {
    let calls = UnixListener::bind(socket)?;
    let server = Server { shared, assistant, rest: socket.with_file_name("rest") };
    thread::spawn(move || {
        thread::scope(|scope| {
            // A caller that has gone, as after Ctrl-C, is no reason to stop.
            calls.incoming().flatten().for_each(|stream| _ = scope.spawn(|| server.answer(stream)));
        });
    });
    Ok(())
}

struct Server {
    shared: Shared,
    assistant: Assistant,
    rest: PathBuf,
}

impl Server {
    fn answer(&self, stream: UnixStream) -> io::Result<()> {
        let mut channel = Channel::new(stream);
        let call: Call = channel.receive()?;
        let Some((name, arguments)) = call.words.split_first() else { return Ok(()) };
        let mut host =
            Remote { seen: Snapshot::new(&call.state), depth: call.depth, ..Remote::default() };
        self.shared.lock().absorb(host.seen.clone());
        let old = self.shared.options();

        let mut step = self.start(name, arguments, &mut host);
        // No lock is held meanwhile, since the editor may be stopped with Ctrl-Z.
        while let Ok(Step::Edit(edit)) = step {
            channel.send(&Reply::Edit {
                editor: edit.editor().to_vec(),
                text: edit.text().to_vec(),
            })?;
            step = match channel.receive::<Edited>()? {
                Ok(edited) => {
                    edit.finish(&edited, &mut self.shared.lock().stack, &mut host).map(Step::Run)
                }
                Err(message) => Err(io::Error::other(message).into()),
            };
        }
        let mut state = self.shared.lock();
        let mut fail = |message: &dyn std::fmt::Display, status| {
            host.messages.push(format!("{}: {message}", name.escape_ascii()));
            (status, None)
        };
        let (mut status, command) = match step {
            Ok(Step::Run(_)) if state.reruns >= MOST_RERUNS => {
                fail(&"the command only reruns itself, so it was stopped", 1)
            }
            Ok(Step::Run(command)) => (0, Some(command)),
            Ok(_) => (0, None),
            Err(error) => fail(&error, error.status(state.syntax().dialect())),
        };
        state.reruns += u32::from(command.is_some());
        let mut settings = state.express(&old);
        // `fc -p` gives the variable the name as it was typed.
        let file = state.stack.options().path().filter(|file| Some(file) != old.path().as_ref());
        if let Some(typed) = arguments.iter().find(|word| Some(host.locate(word)) == file)
            && state.family != Family::Other
        {
            settings.extend(assignment("HISTFILE", typed));
        }
        let (syntax, family) = (state.syntax(), state.family);
        drop(state);

        if command.is_some() || !settings.is_empty() {
            let ending = match &command {
                Some(command) => {
                    let command = quoted(&escapes::for_parser(command, b"", syntax, family));
                    [br#"__histx_return "$__histx_before" && :; eval "#, &command[..]].concat()
                }
                None => format!("return {status}").into_bytes(),
            };
            fs::write(&self.rest, assignment("__histx_rest", &[settings, ending].concat()))?;
            status = RUN_THE_REST;
        }
        channel.send(&Reply::Done { status, messages: host.messages, echo: command })?;
        channel.send_bytes(&host.output)
    }

    fn start(&self, name: &[u8], arguments: &[Vec<u8>], host: &mut Remote) -> Result<Step, Error> {
        self.assistant.with_expander(|expander| {
            let mut state = self.shared.lock();
            expander.set_syntax(state.syntax());
            // A call from outside a function shows that it has returned. zsh.sh makes one just for that.
            state.stack.leave_scope(host.depth + 1)?;
            match (Builtin::named(name), arguments) {
                (Some(builtin), _) => Request::parse(expander.syntax(), builtin, arguments)?.start(
                    &mut state.stack,
                    expander,
                    host,
                ),
                (None, [text]) if name == b"print" => {
                    state.stack.add(Event::now(text)).map(|_| Step::Done)
                }
                (None, _) => Ok(Step::Done),
            }
        })
    }
}

/// The client, as the host of a builtin.
#[derive(Default)]
struct Remote {
    seen: Snapshot,
    depth: usize,
    output: Vec<u8>,
    messages: Vec<String>,
}

impl Host for Remote {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        self.seen.get(name).filter(|value| !value.is_empty()).map(<[u8]>::to_vec)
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
