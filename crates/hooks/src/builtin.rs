//! `fc` and `r`. The script prints their output and runs their command.

use std::{
    env,
    io::{self, Write},
};

use histx_editors::escape_controls;
use histx_expand::Expander;
use histx_fc::{Builtin, ErrorKind, Host, Request, Step};

use crate::{
    call_history::CallHistory,
    editor,
    memory::Memory,
    past::Past,
    protocol::{Question, Reply, Verdict},
};

pub fn run(
    builtin: Builtin,
    args: &[Vec<u8>],
    past: &Past<'_>,
    memory: &mut Memory,
    warnings: &mut Vec<String>,
) -> Reply {
    if args == [b"--help"] {
        return Reply::new(Verdict::List, include_str!("fc_help.txt"));
    }
    let mut host = Captured::default();
    let result = Request::parse(past.options.syntax(), builtin, args)
        .map_err(Failure::from)
        .and_then(|request| {
            let mut events = events_for(&request, args, past, memory, warnings)?;
            Ok(match request.start(&mut events, &mut Expander::default(), &mut host)? {
                Step::Done => None,
                Step::Run(command) => Some(command),
                Step::Edit(edit) => {
                    let edited = editor::edit(edit.editor(), edit.text())?;
                    Some(edit.finish(&edited, &mut events, &mut host)?)
                }
            })
        });
    match result {
        Err(Failure { verdict, message }) => {
            warnings.push(format!("{}: {message}", builtin.name()));
            Reply::new(verdict, host.output)
        }
        Ok(None) => Reply::new(Verdict::List, host.output),
        Ok(Some(command)) => {
            let Question { session, private, .. } = past.question;
            let is_private = command.starts_with(b" ")
                || session.iter().any(|event| private.contains(&event.command()));
            let echo = escape_controls(&command);
            Reply::new(Verdict::Run { is_private }, command).with_message(echo)
        }
    }
}

struct Failure {
    verdict: Verdict,
    message: String,
}

impl From<histx_fc::Error> for Failure {
    fn from(error: histx_fc::Error) -> Self {
        let is_usage = error.kind() == ErrorKind::Usage;
        let verdict = if is_usage { Verdict::Usage } else { Verdict::Failed };
        Self { verdict, message: error.to_string() }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self { verdict: Verdict::Failed, message: error.to_string() }
    }
}

fn events_for<'a>(
    request: &Request,
    args: &[Vec<u8>],
    past: &Past<'a>,
    memory: &mut Memory,
    warnings: &mut Vec<String>,
) -> io::Result<CallHistory<'a>> {
    if !request.is_read_only() && !request.reruns() {
        let shell = past.options.syntax().dialect();
        return Err(io::Error::other(format!(
            "{shell} keeps its own list and file, so -p, -P, -R, -W and -A do nothing here"
        )));
    }
    let only_replaces = args.iter().all(|arg| arg.contains(&b'=') && !arg.starts_with(b"-"));
    let reruns_previous = request.reruns() && only_replaces && past.question.session.len() > 1;
    let whole = if reruns_previous { None } else { Some(past.whole(memory)?) };
    if let Some(whole) = &whole {
        warnings.extend(past.keep_numbers(whole, memory).err());
    }

    let list = whole.unwrap_or_else(|| past.latest()).into_list();
    let own_line = past.question.session.last().map(|_| list.next_number() - 1);
    Ok(CallHistory { list, own_line, options: past.options })
}

#[derive(Default)]
struct Captured {
    output: Vec<u8>,
}

impl Host for Captured {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn var(&self, name: &str) -> Option<String> {
        let stand_in = || env::var_os("VISUAL").filter(|_| name == "EDITOR");
        env::var_os(name).or_else(stand_in).map(|value| value.to_string_lossy().into_owned())
    }
}
