//! The other end of the hooks.
//!
//! Stdin has fields that end in NUL: the line, the settled buffer and the memory; then four lists,
//! with an empty field between them. They are the session's commands, the private ones, the shell's
//! latest events and its whole list; the last two are newest first, each as `TIME COMMAND`.
//! Stdout gets three fields: a verdict, a text, and the memory or the text to echo.

use std::{
    collections::HashMap,
    ffi::OsString,
    fs::File,
    io::{self, Read, Write},
    os::unix::ffi::OsStrExt,
    process::Stdio,
};

use bstr::ByteSlice;
use histx_expand::{Expander, Outcome, Recall};
use histx_fc::{Builtin, ErrorKind, Host, Request, Stack};
use histx_store::{Event, Format, LiveHistory};

use crate::{
    builtins::{self, process},
    failure::{Failure, warn},
    settings::{Flag, Settings},
    terminal,
};

const LONGEST_INPUT: u64 = 512 << 20;

#[derive(Debug, clap::Args)]
pub struct Call {
    /// The whole list is given, from when the session had this many commands
    #[arg(long)]
    whole_after: Option<usize>,
    work: Work,
    args: Vec<OsString>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Work {
    Expand,
    Fc,
    R,
}

type Reply = (&'static str, Vec<u8>, String);

impl Call {
    pub fn run(self, settings: &Settings) -> Result<(), Failure> {
        let mut input = Vec::new();
        io::stdin().take(LONGEST_INPUT).read_to_end(&mut input)?;
        let fields: Vec<_> = input.split_str("\0").collect();
        let [line, settled, memory, lists @ ..] = &fields[..] else {
            return Err(Failure::usage("this is for the scripts of `histx init`"));
        };
        let mut lists = lists.split(|field| field.is_empty());
        let [session, private, latest, whole] =
            std::array::from_fn(|_| lists.next().unwrap_or_default());

        let times: HashMap<_, _> = latest.iter().map(|field| timed(field)).collect();
        let session: Vec<_> = session
            .iter()
            .map(|&command| Event::new(command).with_time(times.get(command).copied().unwrap_or(0)))
            .collect();
        let listed = if self.whole_after.is_some() { whole } else { latest };
        let listed: Vec<_> = listed
            .iter()
            .rev()
            .map(|field| timed(field))
            .map(|(command, time)| Event::new(command).with_time(time))
            .collect();
        let recall = Recall::new(
            &listed,
            self.whole_after.is_some(),
            &session,
            self.whole_after.unwrap_or(usize::MAX),
        )
        .with_private(private);

        let (verdict, text, third) = match self.work {
            Work::Expand => expand(settings, line, settled, &memory.to_str_lossy(), &recall)?,
            Work::Fc => self.builtin(Builtin::Fc, settings, recall, &session, private)?,
            Work::R => self.builtin(Builtin::R, settings, recall, &session, private)?,
        };
        Ok(io::stdout().write_all(&[verdict.as_bytes(), &text, third.as_bytes(), b""].join(&0))?)
    }

    fn builtin(
        &self,
        builtin: Builtin,
        settings: &Settings,
        recall: Recall,
        session: &[Event<'_>],
        private: &[&[u8]],
    ) -> Result<Reply, Failure> {
        let has_private = session.iter().any(|event| private.contains(&event.command()));
        let mut stack = Stack::new(LiveHistory::new(recall.into_list()), Format::Fish);
        // The newest command is the one that called us.
        if let Some(own_line) = session.last() {
            let list = stack.current_mut().list_mut();
            list.delete(list.next_number() - 1..list.next_number());
            stack.record(own_line.clone()).map_err(Failure::failed)?;
        }
        let mut host = Captured { settings, output: Vec::new(), command: None };
        let args: Vec<_> = self.args.iter().map(|arg| arg.as_bytes()).collect();
        let result = match Request::parse(settings.syntax()?, builtin, &args) {
            Ok(request) if !request.is_read_only() && !request.reruns() => {
                warn(
                    "fc: fish keeps its own list and file, so -p, -P, -R, -W and -A do nothing here",
                );
                return Ok(("failed", Vec::new(), String::new()));
            }
            request => request
                .and_then(|request| request.run(&mut stack, &mut Expander::default(), &mut host)),
        };
        Ok(match (result, host.command) {
            (Ok(_), Some(command)) => (
                if has_private { "run-private" } else { "run" },
                command.clone(),
                terminal::harmless(&command),
            ),
            (Ok(_), None) => ("list", host.output, String::new()),
            (Err(error), _) => {
                warn(format!("{}: {error}", builtin.name()));
                (
                    if error.kind() == ErrorKind::Usage { "usage" } else { "failed" },
                    host.output,
                    String::new(),
                )
            }
        })
    }
}

fn timed(field: &[u8]) -> (&[u8], u64) {
    let (time, command) = field.split_once_str(" ").unwrap_or((b"", field));
    (command, time.to_str_lossy().parse().unwrap_or(0))
}

fn expand(
    settings: &Settings,
    line: &[u8],
    settled: &[u8],
    memory: &str,
    recall: &Recall,
) -> Result<Reply, Failure> {
    let mut expander = settings.expander()?.remembering(memory);
    let (verdict, text) = match expander.expand_changes(line, settled, recall) {
        _ if recall.wanted_more() => ("more", Vec::new()),
        Err(error) => (
            "error",
            error.diagnostic().with_colour(terminal::colour_is_wanted()).render(line).into_bytes(),
        ),
        Ok(Outcome::Unchanged(_)) => ("run", line.to_vec()),
        Ok(outcome) => {
            let stays =
                matches!(outcome, Outcome::Print(_)) || settings.options.is_on(Flag::HistVerify);
            let space: &[u8] =
                if recall.gave_private() && !outcome.text().starts_with(b" ") { b" " } else { b"" };
            let verdict = match (stays, recall.gave_private()) {
                (false, false) => "run",
                (false, true) => "run-private",
                (true, false) => "edit",
                (true, true) => "edit-private",
            };
            (verdict, [space, outcome.text()].concat())
        }
    };
    Ok((verdict, text, expander.remembered()))
}

/// The hook prints the output and runs the command.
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
        crate::signals::defer()?;
        process::edit(
            editor,
            text,
            File::open("/dev/tty").map_or(Stdio::null(), Stdio::from),
            io::stderr().into(),
        )
    }

    fn run(&mut self, command: &[u8]) -> io::Result<u8> {
        self.command = Some(command.to_vec());
        Ok(0)
    }
}
