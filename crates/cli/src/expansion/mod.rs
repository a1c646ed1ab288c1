//! `expand`, `explain`, `modify` and `batch`.

mod batch;
mod explain;

use std::{
    env,
    ffi::OsString,
    io::{self, Read, Write},
    os::unix::ffi::{OsStrExt, OsStringExt},
    process::ExitCode,
};

use histx_expand::{Dialect, Environment, Expander, History, LONGEST_LINE, Outcome};
use histx_store::{Event, List, Origin};

use crate::{
    failure::{Failure, warn},
    settings::{Concern, Settings},
    terminal::Guarded,
};

const ON_A_FILE: &[Concern] =
    &[Concern::Expansion, Concern::Patterns, Concern::ListSize, Concern::File];

/// The exit status that says: expanded with `:p`, do not run.
pub const PRINT_ONLY: u8 = 3;

#[derive(Debug, clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print a line with its history references expanded
    #[command(after_help = "Examples:
  histx expand 'cd !$:h'
  histx --dialect bash expand --event 'make tset' '^tset^test'

Exit status: 0 the line can be run; 1 expansion failed; 3 the line has :p, so do not run it.")]
    Expand {
        #[command(flatten)]
        events: InlineEvents,
        /// The line [default: read from stdin]
        line: Option<OsString>,
    },
    /// Show what each part of a history reference does, step by step
    #[command(after_help = "Example:\n  histx explain 'ls !?conf?:$:h'")]
    Explain {
        #[command(flatten)]
        events: InlineEvents,
        /// The line
        line: OsString,
    },
    /// Apply modifiers such as :h and :t to words or file names
    #[command(
        after_help = "Examples:\n  histx modify :t:r src/main.c src/sort.c\n  histx modify --glob :A '**/*.c'"
    )]
    Modify {
        /// Take the words as patterns, and modify the names of the files that they match
        #[arg(long)]
        glob: bool,
        /// End each result with NUL, not a newline
        #[arg(short = '0', long)]
        null: bool,
        /// The modifiers, such as :h:t
        modifiers: OsString,
        /// The words to modify
        #[arg(value_name = "WORD")]
        words: Vec<OsString>,
    },
    /// Answer JSON requests from stdin, one per line
    #[command(after_help = r#"Example:
  echo '{"dialect": "zsh", "history": ["cp a.c /srv/b.c"], "lines": ["cd !$:h"]}' | histx batch"#)]
    Batch,
}

#[derive(Debug, clap::Args)]
pub struct InlineEvents {
    /// Use this command instead of the history file; repeat it for more, oldest first
    #[arg(long = "event", value_name = "TEXT", allow_hyphen_values = true)]
    inline: Vec<OsString>,
}

impl InlineEvents {
    fn history(self, settings: &Settings) -> Result<Box<dyn History>, Failure> {
        if self.inline.is_empty() {
            return settings.history();
        }
        let commands: Vec<_> = self.inline.into_iter().map(OsString::into_vec).collect();
        Ok(Box::new(loaded(&commands).collect::<List>()))
    }
}

/// InlineEvents that stand in for those of a file.
fn loaded(commands: &[impl AsRef<[u8]>]) -> impl Iterator<Item = Event<'_>> {
    commands.iter().map(|command| Event::new(command).with_origin(Origin::File))
}

impl Command {
    pub fn run(self, settings: &Settings) -> Result<ExitCode, Failure> {
        match self {
            Self::Expand { events, line } => return expand(settings, events, line),
            Self::Explain { events, line } => {
                settings.note_idle_options("explain", ON_A_FILE);
                explain::print(line.as_bytes(), &expander(settings)?, &*events.history(settings)?)?;
            }
            Self::Modify { glob, null, modifiers, words } => {
                let results = modify(settings, glob, modifiers.as_bytes(), words)?;
                let mut out = Guarded::stdout();
                for result in results {
                    out.write_all(&[&result[..], if null { b"\0" } else { b"\n" }].concat())?;
                }
                out.flush()?;
            }
            Self::Batch => batch::run(settings)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// The variables of the environment stand in for those of a shell.
fn expander(settings: &Settings) -> Result<Expander, Failure> {
    let variables = env::vars_os().map(|(name, value)| (name.into_vec(), value.into_vec()));
    Ok(settings.expander()?.with_environment(Environment::of_process().with_variables(variables)))
}

fn expand(
    settings: &Settings,
    events: InlineEvents,
    line: Option<OsString>,
) -> Result<ExitCode, Failure> {
    settings.note_idle_options("expand", ON_A_FILE);
    let (mut expander, history) = (expander(settings)?, events.history(settings)?);
    let line = line.map_or_else(read_line, |line| Ok(line.into_vec()))?;
    let outcome = expander
        .expand_bytes(&line, &*history)
        .map_err(|error| Failure::drawn(error.diagnostic(), &line))?;
    Guarded::stdout().write_line(outcome.text())?;
    Ok(if matches!(outcome, Outcome::Print(_)) { PRINT_ONLY.into() } else { ExitCode::SUCCESS })
}

/// All of stdin less one newline, or just enough to be refused as too long.
fn read_line() -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    io::stdin().take(LONGEST_LINE as u64 + 2).read_to_end(&mut line)?;
    line.pop_if(|byte| *byte == b'\n');
    Ok(line)
}

fn modify(
    settings: &Settings,
    glob: bool,
    modifiers: &[u8],
    words: Vec<OsString>,
) -> Result<Vec<Vec<u8>>, Failure> {
    settings.note_idle_options("modify", &[Concern::Patterns]);
    // `$SHELL` does not choose the rules here, so a script gives the same result for every user.
    let names_tcsh =
        settings.dialect_is_named && matches!(settings.dialect, Dialect::Tcsh | Dialect::Csh);
    if names_tcsh && glob {
        warn("tcsh has no modifiers on file names, so --glob follows zsh's rules");
    }
    let dialect = if names_tcsh && !glob { settings.dialect } else { Dialect::Zsh };
    let mut expander = expander(&settings.in_dialect(dialect)?)?;
    let (engine, words) = (expander.modifiers(), words.into_iter().map(OsString::into_vec));
    let results = match glob {
        true => words
            .map(|pattern| engine.apply_to_files(modifiers, &pattern))
            .collect::<Result<Vec<_>, _>>()
            .map(|all| all.concat()),
        false => engine.apply_to_variable(modifiers, words),
    };
    results.map_err(|error| match error.kind() {
        histx_modifiers::ErrorKind::NoMatchingFiles => Failure::failed(error),
        _ => Failure::drawn(error.diagnostic(), modifiers),
    })
}
