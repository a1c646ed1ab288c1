//! `fc`, `history` and `r` on the history file.

mod host;
pub mod process;

use std::{ffi::OsString, io, os::unix::ffi::OsStrExt, process::ExitCode};

use histx_fc::{Builtin, ErrorKind, FileTarget, Request};

use self::host::Console;
pub use self::host::{option_named, variable};
use crate::{
    failure::Failure,
    own_call,
    settings::{Concern, Settings},
    signals,
};

const CONCERNS: &[Concern] = {
    use Concern::*;
    &[Expansion, Patterns, Recording, ListSize, File, Writing, Sifting, Builtins]
};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// List, edit and rerun events, as the dialect's fc does
    #[command(after_help = "The arguments are the shell's own, so histx's options go before `fc`.

zsh:   fc [-e ename] [-s] [-LI] [-m match] [old=new ...] [first [last]]
       fc -l [-LI] [-nrdfEiD] [-t timefmt] [-m match] [old=new ...] [first [last]]
       fc -ARWI [filename]
bash:  fc [-e ename] [-lnr] [first] [last]
       fc -s [old=new] [command]

Examples:
  histx fc -l -i -20
  histx fc -e 'code -w' make
  histx --print fc -s test=check")]
    Fc(Arguments),
    /// List and change events, as the dialect's history does
    #[command(
        after_help = "The arguments are the shell's own, so histx's options go before `history`.

zsh:   history is fc -l
bash:  history [n], -d offset, -d start-end, -a -n -r -w [file], -p arg..., -s arg...
tcsh:  history [-hTr] [n], -S -L -M [file]

Example:
  histx --dialect bash history -d 120-125"
    )]
    History(Arguments),
    /// Rerun an event, with replacements
    #[command(after_help = "Example:\n  histx r tset=test make")]
    R(Arguments),
}

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The builtin's own arguments
    #[arg(value_name = "ARG")]
    words: Vec<OsString>,
}

impl Command {
    pub fn run(self, settings: &Settings) -> Result<ExitCode, Failure> {
        let (builtin, arguments) = match self {
            Self::Fc(arguments) => (Builtin::Fc, arguments),
            Self::History(arguments) => (Builtin::History, arguments),
            Self::R(arguments) => (Builtin::R, arguments),
        };
        let words: Vec<_> = arguments.words.iter().map(|word| word.as_bytes()).collect();
        let request = Request::parse(settings.syntax()?, builtin, &words)
            .map_err(|error| failure(builtin, &error))?;
        settings.note_idle_options(builtin.name(), CONCERNS);
        let file = settings.history_file()?;
        let only_adds = !request.is_read_only() && !request.reruns() && !file.path().exists();
        let reader = if only_adds { file.open_or_empty()? } else { settings.past()? };
        let mut target = FileTarget::new(file, reader)
            .passing_over(own_call::is_rerun)
            .with_policy(settings.policy()?)
            .with_file_size(settings.file_size()?);
        if settings.print {
            target = target.dry_run();
        }
        if !request.is_read_only() {
            signals::defer()?;
        }
        let status =
            request.run_on_file(target, &mut settings.expander()?, &mut Console::new(settings));
        status.map(ExitCode::from).map_err(|error| failure(builtin, &error))
    }
}

fn failure(builtin: Builtin, error: &histx_fc::Error) -> Failure {
    let message = format!("{}: {error}", builtin.name());
    match error.kind() {
        ErrorKind::Usage => Failure::Usage(message),
        ErrorKind::Io(io::ErrorKind::BrokenPipe) => Failure::ClosedPipe,
        _ => Failure::Failed(message),
    }
}
