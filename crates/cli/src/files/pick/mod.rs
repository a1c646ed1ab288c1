//! `pick`: the interactive finder. skim matches the commands and draws them.

mod entry;
mod finder;
mod loader;
mod query;
mod screen;
mod view;

use std::{ffi::OsString, io::Write};

use self::{finder::Finder, loader::Loader};
use crate::{
    failure::{Failure, warn},
    settings::Settings,
    terminal::Guarded,
};

pub const HELP: &str = "Examples:
  histx pick
  histx pick --repls -- 'select from'

The chosen command goes to stdout as it is, followed by a newline, and is not run.
The finder draws on /dev/tty. If nothing is chosen, nothing is printed and the status is 1.

Words match fuzzily and in any order. A word with no capital ignores case.
  'word  exactly     ^word  at the start     word$  at the end     !word  not there
  one | other  either

Keys:
  Enter                      choose
  Esc, Ctrl-C, Ctrl-G        give up
  Up, Ctrl-P, Ctrl-K         the next match; PageUp for a screen of them
  Down, Ctrl-N, Ctrl-J       the previous match; PageDown for a screen
  Ctrl-R                     switch between best first and newest first
  Shift-Up, Shift-Down       scroll a command that is taller than the screen
  Ctrl-A, -E, -U, -W, ...    edit the query, as at a prompt";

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
    let (scope, app) = (settings.searched_scope(false)?, view::app());
    let has_repls = args.repls || settings.names_one_file();
    let loader = Loader::start(scope, has_repls, settings.dialect, app.item_pool.clone())?;
    let chosen = match app.item_pool.is_empty() {
        true => Err(Failure::failed("there is no command to pick from")),
        false => Finder::choose(app, &loader, &args.query.join(" ".as_ref()).to_string_lossy()),
    };
    loader.leftovers().iter().for_each(warn);
    let mut out = Guarded::stdout();
    out.write_all(&[chosen?, vec![if args.null { 0 } else { b'\n' }]].concat())?;
    Ok(out.flush()?)
}
