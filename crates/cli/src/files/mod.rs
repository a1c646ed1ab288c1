//! The commands that work on history files.

mod add;
mod convert;
mod delete;
mod list;
mod mend;
mod moment;
mod pick;
mod search;
mod secret;
mod selectors;
mod stats;

use std::{ffi::OsString, os::unix::ffi::OsStrExt, path::PathBuf, process::ExitCode};

use histx_store::Format;

use self::{convert::Destination, selectors::Selectors};
use crate::{
    failure::Failure,
    global::one_of,
    hooked,
    settings::{Concern, Settings},
};

#[derive(Debug, clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// List the history files of all your shells and REPLs
    #[command(after_help = "Examples:\n  histx files\n  histx files --json")]
    Files {
        /// Print one JSON object per line: path, format, events, newest, default, reason, error
        #[arg(long)]
        json: bool,
    },
    /// Find commands in all your histories, by words, date, folder or secret
    #[command(after_help = search::HELP)]
    Search(search::Args),
    /// Choose a command from all your shells' histories, in a fuzzy finder
    #[command(after_help = pick::HELP)]
    Pick(pick::Args),
    /// Show the commands that you use most, and when you work
    #[command(after_help = "Examples:\n  histx stats\n  histx stats --since 1y --json")]
    Stats {
        /// Show the N most used commands [default: 10, or all with --json]
        #[arg(long, value_name = "N")]
        limit: Option<usize>,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        selectors: Selectors,
    },
    /// Add a command to the history file, safely even while shells run
    #[command(after_help = "Example:\n  histx add -- 'git commit --amend'")]
    Add {
        /// The command's text
        command: OsString,
    },
    /// Remove secrets, chosen commands or duplicates
    #[command(after_help = "Examples:
  histx delete --contains -                 asks for the secret, and does not show it
  histx delete --secrets --mask --all       masks the tokens and passwords in every history
  histx delete --match 'cd *' --dry-run
  histx delete --duplicates --until 1y

--contains and --secrets keep no backup, so they ask first. With no terminal, --secrets needs --yes.
The status is 1 if a secret may be left.")]
    Delete {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        how: delete::How,
        #[command(flatten)]
        selectors: Selectors,
    },
    /// Convert a history file to another format
    #[command(
        after_help = "Example:\n  histx export ~/.zsh_history --to fish --output fish_history"
    )]
    Export {
        #[command(flatten)]
        input: Input,
        /// The format to write
        #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::WRITABLE, Format::name))]
        to: Format,
        #[command(flatten)]
        output: Destination,
    },
    /// Merge history files in time order, keeping the commands they share once
    #[command(
        after_help = "Example:\n  histx merge ~/.zsh_history laptop.hist --output ~/.zsh_history"
    )]
    Merge {
        /// The files, in any formats; - is stdin
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The format to write [default: that of the output, else of the first file]
        #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::WRITABLE, Format::name))]
        to: Option<Format>,
        #[command(flatten)]
        output: Destination,
    },
    /// Report where a history file is damaged
    #[command(after_help = "Example:\n  histx check ~/.zsh_history")]
    Check(Input),
    /// Repair a history file, and keep a backup
    #[command(after_help = "Example:\n  histx repair ~/.zsh_history")]
    Repair(Input),
}

#[derive(Debug, clap::Args)]
pub struct Input {
    /// The history file, as with --file
    #[arg(id = "input", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl Input {
    /// `search` takes words in this place. With `--all`, such a word would narrow nothing.
    fn refuse_loose_word(&self) -> Result<(), Failure> {
        let is_word = |path: &&PathBuf| {
            *path != "-" && (path.is_dir() || path.try_exists().is_ok_and(|exists| !exists))
        };
        self.path.iter().find(is_word).map_or(Ok(()), |path| {
            Err(Failure::usage(format!(
                "there is no file {}, and delete takes no words; for a text, use --contains",
                path.display()
            )))
        })
    }

    fn named_in(self, settings: &Settings) -> Result<Settings, Failure> {
        match (self.path, &settings.file) {
            (Some(one), Some(other)) if one != *other => {
                Err(Failure::usage("name the file once: with --file, or after the command"))
            }
            (path, file) => Ok(Settings { file: path.or(file.clone()), ..settings.clone() }),
        }
    }
}

impl Command {
    pub fn lacks_output(&self) -> bool {
        matches!(self, Self::Export { output, .. } | Self::Merge { output, .. } if output.is_unnamed())
    }

    fn writes(&self) -> bool {
        match self {
            Self::Add { .. } | Self::Delete { .. } | Self::Repair(_) => true,
            Self::Export { output, .. } | Self::Merge { output, .. } => !output.is_unnamed(),
            _ => false,
        }
    }

    /// Its name, and what the options that apply to it are about.
    fn concerns(&self) -> (&'static str, &'static [Concern]) {
        use Concern::{File, Patterns, Recording, Sifting, Writing};
        match self {
            Self::Files { .. } => ("files", &[File]),
            Self::Add { .. } => ("add", &[File, Writing, Recording, Patterns]),
            Self::Search(_) => ("search", &[File, Patterns]),
            Self::Pick(_) => ("pick", &[File]),
            Self::Stats { .. } => ("stats", &[File, Patterns]),
            Self::Delete { .. } => ("delete", &[File, Patterns]),
            Self::Export { .. } => ("export", &[File, Writing, Sifting, Patterns]),
            Self::Merge { .. } => ("merge", &[File, Writing, Sifting, Patterns]),
            Self::Check(_) => ("check", &[File]),
            Self::Repair(_) => ("repair", &[File]),
        }
    }

    pub fn run(self, settings: &Settings) -> Result<ExitCode, Failure> {
        if self.writes() && !settings.dry_run {
            hooked::have_list_saved()?;
        }
        let (name, concerns) = self.concerns();
        settings.note_idle_options(name, concerns);
        match self {
            Self::Files { json } => list::list(settings, json),
            Self::Add { command } => add::add(settings, command.as_bytes()),
            Self::Search(args) => return search::search(settings, args),
            Self::Pick(args) => pick::pick(settings, &args),
            Self::Stats { limit, json, selectors } => {
                stats::stats(settings, selectors, limit, json)
            }
            Self::Delete { input, how, selectors } => {
                input.refuse_loose_word()?;
                selectors.tell_moments();
                delete::delete(&input.named_in(settings)?, selectors, how)
            }
            Self::Export { input, to, output } => {
                convert::export(&input.named_in(settings)?, to, output)
            }
            Self::Merge { files, to, output } => convert::merge(settings, &files, to, output),
            Self::Check(input) => mend::check(&input.named_in(settings)?),
            Self::Repair(input) => mend::repair(&input.named_in(settings)?),
        }?;
        Ok(ExitCode::SUCCESS)
    }
}
