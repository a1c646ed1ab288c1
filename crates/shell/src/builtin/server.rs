//! Takes the calls of the builtins, beside the prompt, and finds the history that each is to work on.

use std::{
    io,
    os::unix::net::{UnixListener, UnixStream},
    path::{Path, PathBuf},
    thread,
};

use bstr::ByteSlice;
use histx_fc::{Builtin, Concern, Event, Request};

use super::{
    caller::Caller,
    subshells::Subshells,
    wire::{Call, Channel},
};
use crate::state::{Shared, State};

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
    /// The file for code that the shell is to run once the client has ended.
    rest: PathBuf,
}

impl Server {
    fn answer(&self, stream: UnixStream) -> io::Result<()> {
        let mut channel = Channel::new(stream);
        let call: Call = channel.receive()?;
        let Some((name, arguments)) = call.words.split_first() else { return Ok(()) };
        let mut caller = Caller::new(channel, &call, self.main.lock().family);
        let owner = caller.seen.number("subshell");
        let mut shared = match caller.is_subshell {
            true => self.subshells.history_of(call.parent, owner, &self.main),
            false => self.main.clone(),
        };
        // While the shell reads a line, its variables are not the user's.
        let is_hidden = caller.seen.get("hidden") == Some(b"yes");
        let mut code = match is_hidden {
            true => Vec::new(),
            false => shared.lock().take_in(caller.seen.clone(), call.depth),
        };

        let syntax = shared.lock().syntax();
        let parse = |builtin| Request::parse(syntax, builtin, arguments).ok();
        let request = Builtin::named(name).and_then(parse);
        let is_read_only = request.as_ref().is_some_and(Request::is_read_only);
        if caller.is_subshell && owner != Some(call.parent) && !is_read_only {
            self.subshells.keep(call.parent, shared.clone());
            code.extend(format!("__histx_subshell={}\n", call.parent).bytes());
        }
        if let Some(request) = request.as_ref().filter(|_| call.is_in_hook) {
            shared = without_own_line(shared, request);
        }

        let old = shared.options();
        let old_newest = newest(&shared.lock());
        let ending = caller.run(name, arguments, request.as_ref(), &shared)?;
        let mut state = shared.lock();
        // `fc -p` gives the variable the name as it was typed.
        let typed =
            arguments.iter().find(|word| Some(caller.seen.locate(word)) == state.options().path());
        state.file_names.extend(typed.cloned());
        code.extend(state.code_for_changes(&old));
        // A function that pushes a list for a moment is not worth two copies of the whole history.
        let is_pushing = arguments
            .first()
            .is_some_and(|flags| flags.starts_with(b"-") && flags.find_byteset("pP").is_some());
        let has_changed = newest(&state) != old_newest && !is_pushing;
        if has_changed && state.family.has_hooks() && !caller.is_subshell && !is_hidden {
            code.extend(b"__histx_changed\n");
        }
        drop(state);
        caller.finish(name, ending, code, syntax, &self.rest)
    }
}

fn newest(state: &State) -> Option<(u64, Event<'static>)> {
    state.list().iter().next_back().map(|(number, event)| (number, event.into_owned()))
}

/// To a hook, the newest event is not its own line: `fc -l` lists it, and `history -s` leaves it.
/// A trap's listing comes before that line has run, so it gets a copy.
fn without_own_line(mut shared: Shared, request: &Request) -> Shared {
    let is_storing = request.concerns().contains(&Concern::Recording) && !request.reruns();
    if request.is_read_only() {
        shared = shared.forked();
    }
    if request.is_read_only() || is_storing {
        // A failure to write is reported at the prompt.
        _ = shared.lock().session.before_prompt();
    }
    shared
}
