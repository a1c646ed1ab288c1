//! `pick`: the interactive finder.
//!
//! nucleo's engine holds the commands and matches them as they arrive. Its ready-made screen,
//! nucleo-picker, matches all that a row shows, so `ssh` would find every row labelled `zsh`. The
//! rows are therefore drawn here.

mod commands;
mod keys;
mod rows;
mod screen;
mod view;

use std::{
    ffi::OsString,
    io::Write,
    sync::atomic::Ordering,
    time::{Duration, Instant},
};

use tui_input::{Input, InputRequest};

use self::{commands::Commands, keys::Action, screen::Screen, view::View};
use crate::{
    failure::{Failure, warn},
    settings::Settings,
    signals,
    terminal::Guarded,
};

pub const HELP: &str = "Examples:
  histx pick
  histx pick --repls -- 'select from'

The chosen command goes to stdout as it is, followed by a newline, and is not run.
The finder draws on /dev/tty. If nothing is chosen, nothing is printed and the status is 1.

Words match fuzzily and in any order. A word with no capital ignores case.
  'word  exactly     ^word  at the start     word$  at the end     !word  not there

Keys:
  Enter                      choose
  Esc, Ctrl-C, Ctrl-G        give up
  Up, Ctrl-P, Ctrl-K         the next match; PageUp for a screen of them
  Down, Ctrl-N, Ctrl-J       the previous match; PageDown for a screen
  Ctrl-R                     switch between best first and newest first
  Shift-Up, Shift-Down       scroll a command that is taller than the screen
  Ctrl-A, -E, -U, -W, ...    edit the query, as at a prompt";

/// How soon a new size of the terminal, or a signal, is noticed.
const LONGEST_PAUSE: Duration = Duration::from_millis(50);

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The words to start with
    query: Vec<OsString>,
    /// Offer the commands of REPLs too, such as python and psql
    #[arg(long)]
    repls: bool,
    /// End the command with NUL instead of a newline
    #[arg(short = '0', long)]
    null: bool,
}

pub fn pick(settings: &Settings, args: &Args) -> Result<(), Failure> {
    let scope = settings.searched_scope(false)?;
    let commands =
        Commands::load(scope, args.repls || settings.names_one_file(), settings.dialect)?;
    let mut finder = Finder { commands, query: Input::default(), view: View::default() };
    finder.insert(&args.query.join(" ".as_ref()).to_string_lossy());
    let chosen = match finder.commands.is_empty() {
        true => Err(Failure::failed("there is no command to pick from")),
        false => finder.run(),
    };
    finder.commands.leftovers().iter().for_each(warn);
    let mut out = Guarded::stdout();
    out.write_all(&[chosen?, vec![if args.null { 0 } else { b'\n' }]].concat())?;
    Ok(out.flush()?)
}

struct Finder {
    commands: Commands,
    query: Input,
    view: View,
}

impl Finder {
    fn run(&mut self) -> Result<Vec<u8>, Failure> {
        signals::defer()?;
        let mut screen = Screen::open()?;
        let mut last_key = Instant::now();
        while !signals::caught().load(Ordering::SeqCst) {
            let size = screen.size();
            if self.commands.update(self.query.value()) || screen.is_stale(size) {
                screen.draw(size, &self.view.frame(&mut self.commands, &self.query, size))?;
            }
            // The first matches come at once, and long work is not held up by drawing.
            let pause = match self.commands.is_complete() {
                true => LONGEST_PAUSE,
                false => (last_key.elapsed() / 4).min(LONGEST_PAUSE),
            };
            for event in screen.events(pause)? {
                last_key = Instant::now();
                if let Some(command) = self.handle(keys::action(event))? {
                    return Ok(command);
                }
            }
        }
        Err(Failure::Told)
    }

    /// Gives the command, once one is chosen.
    fn handle(&mut self, action: Action) -> Result<Option<Vec<u8>>, Failure> {
        if matches!(action, Action::Choose | Action::Move(_) | Action::Page(_)) {
            self.commands.catch_up(self.query.value(), self.view.reach());
        }
        let before = self.query.value().to_owned();
        match action {
            Action::Choose => {
                let entry = self.commands.get(self.view.selected(&self.commands));
                return Ok(Some(entry.ok_or(Failure::Told)?.command()));
            }
            Action::DeleteOrQuit if !before.is_empty() => {
                self.query.handle(InputRequest::DeleteNextChar);
            }
            Action::Quit | Action::DeleteOrQuit => return Err(Failure::Told),
            Action::Edit(request) => _ = self.query.handle(request),
            Action::DeleteToBlank => {
                let typed: String = self.query.value().chars().take(self.query.cursor()).collect();
                let kept = typed.trim_end().trim_end_matches(|it| it != ' ').chars().count();
                while self.query.cursor() > kept {
                    self.query.handle(InputRequest::DeletePrevChar);
                }
            }
            Action::Type(text) => self.insert(&text),
            Action::Move(steps) => self.view.move_by(steps, &self.commands),
            Action::Page(pages) => self.view.turn(pages, &self.commands),
            Action::Scroll(lines) => self.view.scroll(lines),
            Action::SwitchOrder => {
                self.commands.switch_order();
                self.view.reset();
            }
            Action::Nothing => {}
        }
        if self.query.value() != before {
            self.view.reset();
        }
        Ok(None)
    }

    /// The query is one line, and holds nothing that a terminal would obey.
    fn insert(&mut self, text: &str) {
        let (value, cursor) = (self.query.value(), self.query.cursor());
        let harmless = text.chars().map(|it| if it.is_control() { ' ' } else { it });
        let joined = value.chars().take(cursor).chain(harmless).chain(value.chars().skip(cursor));
        self.query = Input::new(joined.collect()).with_cursor(cursor + text.chars().count());
    }
}
