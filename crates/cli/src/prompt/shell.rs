//! The arguments of `histx shell`.

use std::{ffi::OsString, process::ExitCode};

use histx_fc::{Concern, Dialect, Flag, HistoryFile, Variable};
use histx_shell::{Binding, Error, Shell};
use histx_store::{Choice, Notice};

use crate::{failure::Failure, notices, settings::Settings};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Bind a key to an editor command, such as space=magic-space or ctrl-o=expand-line
    #[arg(long = "bind", value_name = "KEY=COMMAND")]
    bindings: Vec<Binding>,
    /// Read your .bashrc or .zshrc first
    #[arg(long)]
    rc: bool,
}

#[derive(Debug, clap::Args)]
pub struct BuiltinCall {
    words: Vec<OsString>,
}

const CANNOT_RUN_SH: [Dialect; 4] = [Dialect::Fish, Dialect::Nu, Dialect::Tcsh, Dialect::Csh];

const CONCERNS: &[Concern] = &[
    Concern::Expansion,
    Concern::Patterns,
    Concern::Recording,
    Concern::ListSize,
    Concern::File,
    Concern::Writing,
    Concern::Sifting,
    Concern::Saving,
    Concern::Builtins,
    Concern::Verifying,
    Concern::Editing,
];

impl Args {
    pub fn run(self, settings: &Settings) -> Result<ExitCode, Failure> {
        settings.note_idle_options("shell", CONCERNS);
        let options = settings.in_dialect(dialect(settings))?.options;
        let mut options = options.for_expansion().map_err(Failure::usage)?.clone();
        // To those who come from these shells, a leading space keeps a command private.
        if matches!(settings.dialect, Dialect::Fish | Dialect::Nu)
            && options.flag(Flag::HistIgnoreSpace).is_none()
        {
            options.set_flag(Flag::HistIgnoreSpace, true).map_err(Failure::usage)?;
        }
        if let Some(path) = &settings.file {
            let name = path.as_os_str().as_encoded_bytes();
            options.set_variable(Variable::HistFile, Some(name)).map_err(Failure::usage)?;
        }
        // For a shell, to write its file is no news.
        let file = history_file(settings)?.with_listener(|notice| {
            if matches!(notice, Notice::FormatAssumed(..)) {
                notices::tell(notice);
            }
        });
        let shell = Shell::new(options, ["shell-builtin", "--"]).with_file(file);
        finished(shell.with_bindings(self.bindings).with_start_up_files(self.rc).run())
    }
}

/// No shell of theirs runs the lines, so their quoting would be wrong. tcsh's is translated, on request.
fn dialect(settings: &Settings) -> Dialect {
    match settings.dialect {
        Dialect::Tcsh | Dialect::Csh if settings.dialect_is_named => settings.dialect,
        dialect if CANNOT_RUN_SH.contains(&dialect) => Dialect::Zsh,
        dialect => dialect,
    }
}

/// The dialect's own file, but zsh's in the place of one whose shell could not run the lines.
fn history_file(settings: &Settings) -> Result<HistoryFile, Failure> {
    let keeps_none = settings.default_file().is_ok_and(|file| file.choice() == Choice::Disabled);
    let owner = match settings.dialect {
        _ if settings.named_file().is_some() => dialect(settings),
        own if CANNOT_RUN_SH.contains(&own) && !keeps_none => Dialect::Zsh,
        own => own,
    };
    settings.in_dialect(owner)?.history_file()
}

impl BuiltinCall {
    pub fn run(self) -> Result<ExitCode, Failure> {
        finished(histx_shell::run_builtin(&self.words))
    }
}

fn finished(result: Result<u8, Error>) -> Result<ExitCode, Failure> {
    result.map(ExitCode::from).map_err(|error| match error {
        Error::Io(error) => error.into(),
        Error::OtherShellsFile { .. } => {
            Failure::usage(format!("{error}: name another with --file"))
        }
        _ => Failure::failed(error),
    })
}
