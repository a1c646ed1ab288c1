//! `search`.

mod printer;

use std::{
    ffi::OsString,
    fs::File,
    os::unix::{ffi::OsStrExt, fs::FileTypeExt},
    path::Path,
    process::ExitCode,
};

use histx_search::{Scope, Search, Searched};

use self::printer::{Printer, short_name};
use super::selectors::{Selectors, not_empty};
use crate::{
    failure::{Failure, warn},
    own_call, progress,
    settings::Settings,
};

/// Apple's Terminal alone keeps hundreds of files.
const MOST_NAMED: usize = 12;

pub const REVOKE: &str = "these secrets may have leaked already, so revoke or change them";

pub const HELP: &str = "Examples:
  histx search docker run                   both words, in any order and any case
  histx search 'docker ps' --unique         each command once, with a count
  histx search deploy -C 3 --since 2024-05  with the commands around it
  histx search --regex 'ssh .*prod' --since 30d
  histx search --cwd . --failed --limit 5   needs a history with folders, such as atuin's
  histx search --secrets                    tokens and passwords, never shown whole

The status is 1 if nothing was found.";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Find the commands that have all these words; one with no capital ignores case
    #[arg(value_name = "WORD")]
    words: Vec<OsString>,
    /// Show only the newest N
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    selectors: Selectors,
}

#[derive(Clone, Copy, Debug, clap::Args)]
struct Layout {
    /// Show each command once, at its newest, with a count
    #[arg(long)]
    unique: bool,
    /// Add N commands before and after each match, from the same file
    #[arg(short = 'C', long, value_name = "N")]
    context: Option<u64>,
    /// Print only the commands
    #[arg(long)]
    commands: bool,
    /// Print only the commands, and end each with NUL
    #[arg(short = '0', long)]
    null: bool,
    /// Print one JSON object per line
    #[arg(long, conflicts_with_all = ["commands", "null"])]
    json: bool,
}

pub fn search(settings: &Settings, args: Args) -> Result<ExitCode, Failure> {
    let Args { mut words, limit, layout, mut selectors } = args;
    if words == ["-"] {
        selectors.contains.append(&mut words);
    }
    let words = words.iter().map(|word| not_empty(word.as_bytes(), "search"));
    let (words, finds_secrets) = (words.collect::<Result<Vec<_>, _>>()?, selectors.secrets);
    let selection = selectors.selection(settings)?.words(&words).map_err(Failure::usage)?;
    let mut scope = settings.searched_scope(finds_secrets)?;
    if layout.context.is_some() && settings.file.as_deref().is_some_and(is_pipe) {
        // Context takes a second reading.
        let pipe = settings.history_file()?;
        scope = Scope::of([pipe.clone().with_content(File::open(pipe.path())?)?]);
    }
    // Some shells have saved it already.
    let is_this_call = |command: &[u8]| own_call::is_this_call(command, settings.dialect);
    let search = Search::new(&scope, &selection)
        .except(&is_this_call)
        .with_context(layout.context.unwrap_or(0));
    let search = limit.map_or(search, |limit| search.newest(limit));
    let search = if layout.unique { search.unique() } else { search };
    let mut printer = Printer::new(&scope, layout, finds_secrets);
    progress::start("searching");
    let searched = search.for_each(|found| printer.print(found))?;
    printer.flush()?;
    if finds_secrets && !settings.names_one_file() {
        tell_checked(&scope);
    }
    report(&searched);
    if finds_secrets && searched.matches() > 0 {
        let place = if settings.file.is_some() { "FILE" } else { "--all" };
        warn(format!("{REVOKE}\nto remove them: histx delete --secrets --mask {place}"));
    } else if finds_secrets && !settings.names_one_file() {
        warn("a running shell may hold commands that are in no file yet");
    }
    Ok(if searched.matches() > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn is_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.file_type().is_fifo())
}

pub fn report(searched: &Searched) {
    searched.leftovers().iter().for_each(warn);
    warn(searched.left_out());
}

/// Names the histories that were read, so that their owner can tell if one is missing.
pub fn tell_checked(scope: &Scope) {
    let names: Vec<_> = scope.histories().map(|file| short_name(file.path())).collect();
    let (named, all) = (&names[..names.len().min(MOST_NAMED)], scope.files().count());
    match all - named.len() {
        _ if all == 0 => {}
        0 => warn(format!("checked {}", named.join(", "))),
        _ if named.is_empty() => {
            warn(format!("checked the files with `hist` in their names: {all}"))
        }
        more => warn(format!("checked {} and {more} more", named.join(", "))),
    }
    match scope.unvisited() {
        [] => {}
        [only] => warn(format!("could not look through {}", only.display())),
        [first, rest @ ..] => warn(format!(
            "could not look through {} and {} other folders",
            first.display(),
            rest.len()
        )),
    }
}
