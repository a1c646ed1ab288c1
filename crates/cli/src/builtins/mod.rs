//! `fc`, `history` and `r` on the history file.

mod help;
mod host;
mod process;
mod stale;

use std::{
    ffi::OsString,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    process::ExitCode,
};

use bstr::ByteSlice;
use histx_fc::{Builtin, ErrorKind, FileTarget, History, Request, Step};
use histx_hooks::Caller;

use self::host::Console;
use crate::{failure::Failure, hooked, own_call, settings::Settings, signals, terminal::Guarded};

#[derive(Debug, clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// List, edit and rerun past commands, as your shell's fc does
    #[command(after_help = help::of_all(Builtin::Fc))]
    Fc(Arguments),
    /// List and change past commands, as your shell's history does
    #[command(after_help = help::of_all(Builtin::History))]
    History(Arguments),
    /// Run a past command again, with OLD=NEW replacements
    #[command(after_help = help::of_all(Builtin::R))]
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
        if words == [b"--help"] {
            io::stdout().write_all(help::of_dialect(builtin, settings.dialect).as_bytes())?;
            return Ok(ExitCode::SUCCESS);
        }
        if let Some(option) = misplaced_option(builtin, &words) {
            return Err(Failure::usage(format!(
                "{0}: bad option: {1} is an option of histx, so put it before `{0}`",
                builtin.name(),
                option.as_bstr()
            )));
        }
        let request = Request::parse(settings.syntax()?, builtin, &words)
            .map_err(|error| failure(builtin, &error))?;
        settings.note_idle_options(builtin.name(), request.concerns());
        run(&request, settings)?.map(ExitCode::from).map_err(|error| failure(builtin, &error))
    }
}

fn run(request: &Request, settings: &Settings) -> Result<Result<u8, histx_fc::Error>, Failure> {
    if !request.is_read_only() && !settings.print && !settings.dry_run {
        hooked::have_list_saved()?;
    }
    let (file, mut expander) = (settings.history_file()?, settings.expander()?);
    let only_adds = !request.is_read_only() && !request.reruns() && !file.path().exists();
    let reader = if only_adds { file.open_or_empty()? } else { settings.past()? };
    let only_prints = settings.print || (settings.dry_run && request.reruns());
    let caller = hooked::caller().filter(|caller| caller.follows(&file));
    let stale_warning = match caller.and_then(Caller::previous) {
        _ if !request.reruns() || only_prints => None,
        Some(previous) => stale::warning_after(previous, &reader)?,
        None if has_this_call(settings)? => None,
        None => stale::warning(file.path(), settings.dialect),
    };
    // If we wrote to a stale file, the next call would think that the shell had written it.
    let writes = !only_prints && stale_warning.is_none();
    let mut target = FileTarget::new(file, reader, settings.options.read().clone())
        .skipping_reruns(own_call::is_rerun);
    if request.is_read_only() {
        target = target.without_copies().map_err(Failure::failed)?;
    } else if writes {
        signals::defer()?;
    } else {
        target = target.dry_run();
    }
    let mut console = Console { settings, output: Guarded::stdout() };
    Ok(request.start(&mut target, &mut expander, &mut console).and_then(|step| {
        let command = match step {
            Step::Done => return Ok(0),
            Step::Run(command) => confirm(stale_warning, &command).map(|()| command)?,
            Step::Edit(edit) => {
                confirm(stale_warning, edit.text())?;
                // With `--print`, stdout is for the command alone.
                let output = if only_prints { io::stderr().into() } else { io::stdout().into() };
                let edited = process::edit(edit.editor(), edit.text(), output)?;
                edit.finish(&edited, &mut target, &mut console)?
            }
        };
        if only_prints {
            return Ok(console.output.write_line(&command).map(|()| 0)?);
        }
        Guarded::new(io::stderr()).write_line(&command)?;
        Ok(process::run(&command)?)
    }))
}

/// Signals are deferred only after the question, since Ctrl-C must end that.
fn confirm(stale_warning: Option<String>, command: &[u8]) -> io::Result<()> {
    match stale_warning {
        Some(warning) if !stale::ask(&warning, command)? => {
            Err(io::Error::other("nothing was run"))
        }
        _ => signals::defer(),
    }
}

/// Whether the file ends with this very call, which shows that the shell writes each command at once.
fn has_this_call(settings: &Settings) -> Result<bool, Failure> {
    let reader = settings.open()?;
    Ok(reader.recent(1)?.is_some_and(|newest| own_call::is_this_call(&newest, settings.dialect)))
}

/// The shells ignore some extra words, so `history -w out --dry-run` would write.
fn misplaced_option<'a>(builtin: Builtin, words: &[&'a [u8]]) -> Option<&'a [u8]> {
    const OURS: [&[u8]; 6] =
        [b"--dialect", b"--file", b"--format", b"--dry-run", b"--print", b"-o"];
    let mut before: &[u8] = b"";
    for &word in words {
        let is_flag = word.starts_with(b"-") && !word.starts_with(b"--");
        let text_follows =
            builtin == Builtin::History && is_flag && word.find_byteset(b"sp").is_some();
        if word == b"--" || text_follows {
            return None;
        }
        let (name, value) = word.split_once_str("=").unwrap_or((word, b""));
        let is_replacement = !value.is_empty() && before.contains(&b'=');
        if OURS.contains(&name)
            && !is_replacement
            && !matches!(before, [b'-', .., b'm' | b't' | b'e'])
        {
            return Some(name);
        }
        before = word;
    }
    None
}

fn failure(builtin: Builtin, error: &histx_fc::Error) -> Failure {
    let message = format!("{}: {error}", builtin.name());
    match error.kind() {
        ErrorKind::Usage => Failure::Usage(message),
        ErrorKind::Io(io::ErrorKind::BrokenPipe) => Failure::ClosedPipe,
        _ => Failure::Failed(message),
    }
}
