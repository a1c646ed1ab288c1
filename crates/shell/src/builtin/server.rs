//! Answers the builtins, beside the prompt.

use std::{
    fmt::Display,
    fs, io,
    os::unix::net::{UnixListener, UnixStream},
    path::{Path, PathBuf},
    thread,
};

use histx_fc::{Builtin, Concern, Dialect, Event, Host, Reply as Next, Request};

use super::{
    caller::Caller,
    subshells::Subshells,
    wire::{Call, Channel, Edited, Reply},
};
use crate::{
    escapes,
    process::Family,
    quote::{assignment, quoted},
    recording::keep_after,
    snapshot::Snapshot,
    state::Shared,
};

/// The status that has the shell run the file `rest`. common.sh knows it too.
const RUN_THE_REST: u8 = 125;

/// Answers calls on `socket` from now on. A prompt, or a job in the background, may make one too.
pub fn serve(socket: &Path, main: Shared) -> io::Result<()> {
    let calls = UnixListener::bind(socket)?;
    let rest = socket.with_file_name("rest");
    let server = Server { main, subshells: Subshells::default(), rest };
    thread::spawn(move || {
        thread::scope(|scope| {
            // A caller that has gone, as after Ctrl-C, is no reason to stop.
            calls.incoming().flatten().for_each(|stream| _ = scope.spawn(|| server.answer(stream)));
        });
    });
    Ok(())
}

struct Server {
    main: Shared,
    subshells: Subshells,
    rest: PathBuf,
}

/// How a builtin ends.
enum Ending {
    Done,
    Failed { message: String, status: u8 },
    Run(Vec<u8>),
}

impl Ending {
    fn failed(message: impl Display, status: u8) -> Self {
        Self::Failed { message: message.to_string(), status }
    }
}

impl Server {
    fn answer(&self, stream: UnixStream) -> io::Result<()> {
        let mut channel = Channel::new(stream);
        let call: Call = channel.receive()?;
        let Some((name, arguments)) = call.words.split_first() else { return Ok(()) };
        let seen = Snapshot::new(&call.state);
        let is_subshell = seen.number("shell") != Some(call.parent);
        let mut shared = match is_subshell {
            true => self.subshells.history_of(call.parent, seen.number("subshell"), &self.main),
            false => self.main.clone(),
        };

        let mut state = shared.lock();
        // While the shell reads a line, its variables are not the user's.
        let is_hidden = seen.get("hidden").is_some_and(|hidden| !hidden.is_empty());
        let mut settings = if is_hidden { vec![] } else { state.absorb(seen.clone(), call.depth) };
        let (old, syntax, family) = (state.options().clone(), state.syntax(), state.family);
        drop(state);

        let builtin = Builtin::named(name);
        let request = builtin.and_then(|builtin| Request::parse(syntax, builtin, arguments).ok());
        let is_read_only = request.as_ref().is_some_and(Request::is_read_only);
        if is_subshell && !is_read_only && seen.number("subshell") != Some(call.parent) {
            self.subshells.keep(call.parent, shared.clone());
            settings.extend(format!("__histx_subshell={}\n", call.parent).bytes());
        }
        if let Some(request) = request.as_ref().filter(|_| call.is_in_hook) {
            shared = without_own_line(shared, request);
        }

        let mut caller = Caller {
            channel,
            seen,
            depth: call.depth,
            output: Vec::new(),
            messages: Vec::new(),
            vets: family == Family::Zsh,
            to_vet: None,
            stand_in: None,
        };
        let unreadable = request.as_ref().map(|it| caller.open_stream(it)).transpose()?.flatten();
        let mut ending = match (unreadable, builtin) {
            (Some(reason), _) => Ending::failed(reason, (syntax.dialect() == Dialect::Bash).into()),
            (None, Some(builtin)) => run(builtin, arguments, &shared, is_subshell, &mut caller)?,
            (None, None) => run_own(name, arguments, &shared),
        };
        if let Some(Err(reason)) = request.map(|it| caller.close_stream(&it)).transpose()? {
            ending = Ending::failed(reason, 1);
        }

        if !is_read_only {
            let mut state = shared.lock();
            let file = state.options().path();
            // `fc -p` gives the variable the name as it was typed.
            let typed = arguments.iter().find(|word| Some(caller.locate(word)) == file);
            state.file_names.extend(typed.cloned());
            settings.extend(state.express(&old));
        }
        if let Some(command) = caller.to_vet.take() {
            settings.extend([b"__histx_record ", &quoted(&command)[..], b"\n"].concat());
            ending = Ending::Run(command);
        }

        let (mut status, echo) = match ending {
            Ending::Done => (0, None),
            Ending::Run(command) => (0, Some(command)),
            Ending::Failed { message, status } => {
                caller.messages.push(format!("{}: {message}", name.escape_ascii()));
                (status, None)
            }
        };
        if echo.is_some() || !settings.is_empty() {
            settings.extend(match &echo {
                Some(command) => {
                    let command = quoted(&escapes::for_parser(command, b"", syntax, family));
                    [br#"__histx_return "$__histx_before" && :; eval "#, &command[..]].concat()
                }
                None => format!("return {status}").into_bytes(),
            });
            fs::write(&self.rest, assignment("__histx_rest", &settings))?;
            status = RUN_THE_REST;
        }
        caller.channel.send(&Reply::Done { status, messages: caller.messages, echo })?;
        caller.channel.send_bytes(&caller.output)
    }
}

/// To a hook, the newest event is not its own line: `fc -l` lists it, and `history -s` leaves it.
/// A trap's listing comes before that line has run, so it gets a copy.
fn without_own_line(mut shared: Shared, request: &Request) -> Shared {
    let is_storing = request.concerns().contains(&Concern::Recording) && !request.reruns();
    if request.is_read_only() {
        let copy = shared.lock().forked();
        shared = Shared::new(copy);
    }
    if request.is_read_only() || is_storing {
        // A failure to write is reported at the prompt.
        _ = shared.lock().session.before_prompt();
    }
    shared
}

fn run(
    builtin: Builtin,
    arguments: &[Vec<u8>],
    shared: &Shared,
    is_subshell: bool,
    caller: &mut Caller,
) -> io::Result<Ending> {
    let prompts = shared.lock().prompts;
    let next = shared.lock().session.builtin(builtin, arguments, caller);
    let command = match next {
        Ok(Next::Done) => return Ok(Ending::Done),
        Ok(Next::Run(command)) => Ok(command),
        Ok(Next::Edit { editor, text }) => {
            // No lock is held meanwhile, since the editor may be stopped with Ctrl-Z.
            caller.channel.send(&Reply::Edit { editor, text })?;
            let edited = match caller.channel.receive::<Result<Edited, String>>()? {
                Ok(edited) => edited,
                Err(message) => return Ok(Ending::failed(message, 1)),
            };
            let mut state = shared.lock();
            // After Ctrl-Z the shell has gone on without this builtin, so the prompt takes its place.
            if state.prompts != prompts && !is_subshell {
                if !edited.is_in_foreground {
                    return Ok(Ending::failed(
                        "the editor ended in the background, so nothing was run",
                        1,
                    ));
                }
                state.edited = Some(edited.text.trim_ascii_end().to_vec());
                caller.output = [edited.text.trim_ascii_end(), b"\n"].concat();
                return Ok(Ending::Done);
            }
            state.session.finish_edit(&edited.text, caller)
        }
        Err(failure) => Err(failure),
    };
    Ok(command
        .map_or_else(|failure| Ending::failed(failure.error(), failure.status()), Ending::Run))
}

/// The calls that zsh.sh makes for itself. `leave` only shows that a function has returned.
fn run_own(name: &[u8], arguments: &[Vec<u8>], shared: &Shared) -> Ending {
    let mut state = shared.lock();
    let stack = state.session.stack_mut();
    let result = match (name, arguments) {
        (b"print", [text]) => stack.add(Event::now(text)).map(drop),
        (b"record", [status, text]) => {
            stack.record_as(Event::now(text), keep_after(status)).map(drop)
        }
        _ => Ok(()),
    };
    result.map_or_else(|error| Ending::failed(error, 1), |()| Ending::Done)
}
