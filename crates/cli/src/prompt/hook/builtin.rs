//! `fc` and `r`. The hook prints their output and runs their command.

use std::{
    ffi::OsString,
    fs::File,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    process::Stdio,
};

use histx_expand::Expander;
use histx_fc::{Builtin, ErrorKind, Host, Request, Stack};
use histx_store::{Format, LiveHistory};

use super::{
    memory::Memory,
    past::Past,
    protocol::{Question, Reply, Verdict},
};
use crate::{
    builtins::{self, process},
    failure::{Failure, warn},
    settings::Settings,
    signals, terminal,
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
    let mut stack = match stack_for(&request, past, memory) {
        Ok(stack) => stack,
        Err(error) => {
            warn(format!("{name}: {error}"));
            return Ok(Reply::new(Verdict::Failed, ""));
        }
    };

    let mut host = Captured { settings, output: Vec::new(), command: None };
    Ok(match (request.run(&mut stack, &mut Expander::default(), &mut host), host.command) {
        (Err(error), _) => failed(error, host.output),
        (Ok(_), None) => Reply::new(Verdict::List, host.output),
        (Ok(_), Some(command)) => {
            let Question { session, private, .. } = past.question;
            let is_private = session.iter().any(|event| private.contains(&event.command()));
            let echo = terminal::harmless(&command);
            Reply::new(Verdict::Run { is_private }, command).with_message(echo)
        }
    })
}

fn stack_for(request: &Request, past: &Past<'_>, memory: &mut Memory) -> io::Result<Stack> {
    if !request.is_read_only() && !request.reruns() {
        let shell = past.settings.dialect;
        return Err(io::Error::other(format!(
            "{shell} keeps its own list and file, so -p, -P, -R, -W and -A do nothing here"
        )));
    }
    let recall = past.whole(memory)?.unwrap_or_else(|| past.latest());
    past.keep_numbers(&recall, memory);

    let mut stack = Stack::new(LiveHistory::new(recall.into_list()), Format::Fish);
    // The newest command is the one that called us.
    if let Some(own_line) = past.question.session.last() {
        let list = stack.current_mut().list_mut();
        list.delete(list.next_number() - 1..list.next_number());
        stack.record(own_line.clone()).map_err(io::Error::other)?;
    }
    Ok(stack)
}

struct Captured<'a> {
    settings: &'a Settings,
    output: Vec<u8>,
    command: Option<Vec<u8>>,
}

impl Host for Captured<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        builtins::variable(&self.settings.options, name)
    }

    /// Our own stdin and stdout are the hook's pipes.
    fn edit(&mut self, editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
        signals::defer()?;
        let keyboard = File::open("/dev/tty").map_or(Stdio::null(), Stdio::from);
        process::edit(editor, text, keyboard, io::stderr().into())
    }

    fn run(&mut self, command: &[u8]) -> io::Result<u8> {
        self.command = Some(command.to_vec());
        Ok(0)
    }
}
