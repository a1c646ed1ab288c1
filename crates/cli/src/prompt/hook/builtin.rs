//! `fc` and `r`. The hook prints their output and runs their command.

use std::{
    env,
    ffi::OsString,
    io::{self, Write},
    os::unix::ffi::{OsStrExt, OsStringExt},
};

use histx_expand::Expander;
use histx_fc::{Builtin, ErrorKind, Host, Request};

use super::{
    editor,
    events::Events,
    memory::Memory,
    past::Past,
    protocol::{Question, Reply, Verdict},
};
use crate::{
    failure::{Failure, warn},
    terminal,
};

pub fn run(
    builtin: Builtin,
    args: &[OsString],
    past: &Past<'_>,
    memory: &mut Memory,
) -> Result<Reply, Failure> {
    let (settings, name) = (past.settings, builtin.name());
    let failed = |error: histx_fc::Error, output| {
        warn(format!("{name}: {error}"));
        let is_usage = error.kind() == ErrorKind::Usage;
        Reply::new(if is_usage { Verdict::Usage } else { Verdict::Failed }, output)
    };
    let args: Vec<_> = args.iter().map(|arg| arg.as_bytes()).collect();
    let request = match Request::parse(settings.syntax()?, builtin, &args) {
        Ok(request) => request,
        Err(error) => return Ok(failed(error, Vec::new())),
    };
    let mut events = match events_for(&request, &args, past, memory) {
        Ok(events) => events,
        Err(error) => {
            warn(format!("{name}: {error}"));
            return Ok(Reply::new(Verdict::Failed, ""));
        }
    };

    let mut host = Captured::default();
    Ok(match (request.run_on(&mut events, &mut Expander::default(), &mut host), host.command) {
        (Err(error), _) => failed(error, host.output),
        (Ok(_), None) => Reply::new(Verdict::List, host.output),
        (Ok(_), Some(command)) => {
            let Question { session, private, .. } = past.question;
            let is_private = command.starts_with(b" ")
                || session.iter().any(|event| private.contains(&event.command()));
            let echo = terminal::harmless(&command);
            Reply::new(Verdict::Run { is_private }, command).with_message(echo)
        }
    })
}

fn events_for<'a>(
    request: &Request,
    args: &[&[u8]],
    past: &Past<'a>,
    memory: &mut Memory,
) -> io::Result<Events<'a>> {
    if !request.is_read_only() && !request.reruns() {
        let shell = past.settings.dialect;
        return Err(io::Error::other(format!(
            "{shell} keeps its own list and file, so -p, -P, -R, -W and -A do nothing here"
        )));
    }
    let only_replaces = args.iter().all(|arg| arg.contains(&b'=') && !arg.starts_with(b"-"));
    let reruns_previous = request.reruns() && only_replaces && past.question.session.len() > 1;
    let whole = if reruns_previous { None } else { past.whole(memory)? };
    if let Some(whole) = &whole {
        past.keep_numbers(whole, memory);
    }

    let list = whole.unwrap_or_else(|| past.latest()).into_list();
    let own_line = past.question.session.last().map(|_| list.next_number() - 1);
    Ok(Events { list, own_line, options: &past.settings.options })
}

#[derive(Default)]
struct Captured {
    output: Vec<u8>,
    command: Option<Vec<u8>>,
}

impl Host for Captured {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        let stand_in = || env::var_os("VISUAL").filter(|_| name == "EDITOR");
        env::var_os(name).or_else(stand_in).map(OsStringExt::into_vec)
    }

    fn edit(&mut self, editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
        editor::edit(editor, text)
    }

    fn run(&mut self, command: &[u8]) -> io::Result<u8> {
        self.command = Some(command.to_vec());
        Ok(0)
    }
}
