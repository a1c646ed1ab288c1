//! `histx shell`: read a command, expand it, record it, and run it in one lasting POSIX shell.

mod builtin;
mod display;
mod hang_up;
mod input;
mod keys;
mod posix;
mod session;
mod terminal_owner;

use std::{
    io,
    process::ExitCode,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Instant,
};

use bstr::ByteSlice;
use histx_expand::{Environment, Expander, Outcome, Switch, editor::Editor};
use histx_fc::{Event, Stack};
use histx_store::{List, LiveHistory};

pub use self::builtin::BuiltinCall;
use self::{
    input::{Input, Line},
    keys::Binding,
    posix::Posix,
    session::{Finished, Session},
};
use crate::{
    failure::{Failure, warn},
    settings::{Flag, Settings},
    signals,
    terminal::Guarded,
};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Bind a key to an editor command, such as space=magic-space or ctrl-o=expand-line
    #[arg(long = "bind", value_name = "KEY=COMMAND")]
    bindings: Vec<Binding>,
}

/// What the prompt, its keys and the builtins all work on.
struct State {
    stack: Stack,
    expander: Expander,
    editor: Editor,
    /// The earlier lines of an unfinished command, expanded, each with its newline.
    earlier: Vec<u8>,
    /// Those lines, and any expansion that was put back for checking. It is not expanded again.
    settled: Vec<u8>,
}

impl State {
    fn save(&mut self) -> Result<(), Failure> {
        signals::forget();
        let losses = self.stack.save().map_err(Failure::failed)?;
        warn(losses.commands_only());
        Ok(())
    }
}

#[derive(Clone)]
struct Shared(Arc<Mutex<State>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A whole command, as typed and as expanded.
#[derive(Default)]
struct Typed {
    literal: Vec<u8>,
    expanded: Vec<u8>,
    print_only: bool,
}

pub fn run(args: &Args, settings: &Settings) -> Result<ExitCode, Failure> {
    let (file, list) = (settings.history_file()?, List::with_policy(settings.policy()?));
    let live =
        if settings.saves()? { LiveHistory::load(list, file)? } else { unsaved(list, &file)? };
    let live = live
        .with_saving(settings.saving())
        .with_file_size(settings.file_size()?)
        .with_literal_saving(settings.options.is_on(Flag::HistLit));
    let (posix, mut expander) = (Posix::find(), settings.expander()?);
    if !posix.is_zsh {
        let syntax = expander.syntax().with(Switch::PosixCommands, true);
        expander.modifiers().set_syntax(syntax.with(Switch::InteractiveComments, true));
    }
    let stack = Stack::new(live, settings.usual_format());
    let state =
        State { stack, expander, editor: Editor::new(), earlier: Vec::new(), settled: Vec::new() };
    let state = Shared(Arc::new(Mutex::new(state)));

    signals::defer()?;
    let input = Input::new(state.clone(), &args.bindings, settings)?;
    let session = Session::start(posix, input.is_terminal())?;
    hang_up::save_and_exit_on_signal(state.clone(), session.remains())?;
    let mut shell = Shell { settings, state, input, session, status: 0 };
    let ended = shell.read_and_run();
    // Whatever ended the shell, the history is saved.
    let saved = shell.state.lock().save();
    shell.session.close();
    saved?;
    ended.map(|()| shell.status.into())
}

fn unsaved(mut list: List, file: &histx_store::HistoryFile) -> Result<LiveHistory, Failure> {
    list.read(&file.open_or_empty()?)?;
    Ok(LiveHistory::new(list))
}

struct Shell<'a> {
    settings: &'a Settings,
    state: Shared,
    input: Input,
    session: Session,
    status: u8,
}

impl Shell<'_> {
    fn read_and_run(&mut self) -> Result<(), Failure> {
        loop {
            self.state.lock().stack.current_mut().refresh().unwrap_or_else(warn);
            let Some(typed) = self.read_command()? else { return Ok(()) };
            if typed.expanded.trim_ascii().is_empty() {
                continue;
            }
            let event = Event::now(&typed.expanded).with_literal(&typed.literal);
            let number = self.state.lock().stack.record(event).unwrap_or_else(|error| {
                warn(error);
                None
            });
            if !typed.print_only && !self.run_command(&typed.expanded, number)? {
                return Ok(());
            }
        }
    }

    /// Reads lines until they make a whole command. An empty one was given up; `None` is the end of input.
    fn read_command(&mut self) -> Result<Option<Typed>, Failure> {
        let (mut typed, mut put_back) = (Typed::default(), Vec::new());
        // The line as it was typed before its expansion was put back for checking.
        let mut unchecked = None;
        self.state.lock().settled.clear();
        loop {
            let prompt = self.prepare_line(&typed);
            let line = match self.input.read(&prompt, &std::mem::take(&mut put_back))? {
                Line::Text(line) => line,
                Line::Interrupted => return Ok(Some(Typed::default())),
                // The terminal may have gone in the middle of a command.
                Line::End if typed.expanded.is_empty() || self.input.is_terminal() => {
                    return Ok(None);
                }
                // The shell says what is missing.
                Line::End => return Ok(Some(typed)),
            };
            let (whole, earlier) = ([&typed.expanded[..], &line].concat(), typed.expanded.len());
            let state = &mut *self.state.lock();
            let outcome = match state.expander.expand_changes(
                &whole,
                &state.settled,
                state.stack.current().list(),
            ) {
                Ok(outcome) => outcome,
                Err(error) => {
                    Failure::drawn(error.diagnostic(), &whole).report();
                    self.status = 1;
                    if !self.edits_again(Flag::HistReedit) {
                        return Ok(Some(Typed::default()));
                    }
                    put_back = line;
                    continue;
                }
            };
            let text = outcome.text();
            let new_line =
                text.strip_prefix(&typed.expanded[..]).unwrap_or(&text[earlier.min(text.len())..]);
            state.settled = text.to_vec();
            match outcome {
                Outcome::Unchanged(_) => {}
                Outcome::Expanded(_)
                    if self.edits_again(Flag::HistVerify) && new_line.is_utf8() =>
                {
                    put_back = new_line.to_vec();
                    unchecked = Some((put_back.clone(), line));
                    continue;
                }
                _ => Guarded::new(io::stderr()).write_line(new_line)?,
            }
            typed.print_only |= matches!(outcome, Outcome::Print(_));
            typed.literal.extend(
                unchecked
                    .take()
                    .filter(|(offered, _)| *offered == line)
                    .map_or(line, |(_, original)| original),
            );
            typed.expanded = text.to_vec();
            if !self.session.shell().is_unfinished(&typed.expanded) {
                return Ok(Some(typed));
            }
            [&mut typed.literal, &mut typed.expanded, &mut state.settled]
                .into_iter()
                .for_each(|text| text.push(b'\n'));
        }
    }

    /// Gives the prompt.
    fn prepare_line(&self, typed: &Typed) -> String {
        let mut state = self.state.lock();
        state.editor = Editor::new().with_literal(self.settings.options.is_on(Flag::HistLit));
        state.earlier.clone_from(&typed.expanded);
        if typed.expanded.is_empty() {
            format!("{}$ ", state.stack.current().list().next_number())
        } else {
            "> ".to_owned()
        }
    }

    fn edits_again(&self, option: Flag) -> bool {
        self.input.is_terminal() && self.settings.options.is_on(option)
    }

    /// False if the shell has exited.
    fn run_command(&mut self, command: &[u8], number: Option<u64>) -> Result<bool, Failure> {
        let (started, mut server) =
            (Instant::now(), builtin::Server::new(self.state.clone(), self.settings));
        let finished =
            self.session.run(command, self.status, |call, script| server.serve(call, script))?;
        let mut state = self.state.lock();
        let list = state.stack.current_mut().list_mut();
        // A builtin may have put another event, or another list, in its place.
        if let Some(number) = number
            .filter(|&number| list.get(number).is_some_and(|event| event.command() == command))
        {
            list.set_duration(number, started.elapsed().as_secs().try_into().unwrap_or(u32::MAX));
        }
        let (Finished::Ready { status, .. } | Finished::Exited(status)) = finished;
        self.status = status;
        let Finished::Ready { directory, path, .. } = finished else { return Ok(false) };
        state.expander.modifiers().set_environment(Environment::new(directory, path));
        self.input.keep_partial_line();
        Ok(true)
    }
}
