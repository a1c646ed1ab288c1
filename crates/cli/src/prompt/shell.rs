//! The arguments of `histx shell`.

use std::{ffi::OsString, process::ExitCode};

use histx_fc::{Concern, Variable};
use histx_shell::{Binding, Error, Shell};
use histx_store::Notice;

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
        let mut options = settings.options.in_dialect(settings.dialect).map_err(Failure::usage)?;
        if let Some(path) = &settings.file {
            let name = path.as_os_str().as_encoded_bytes();
            options.set_variable(Variable::HistFile, Some(name)).map_err(Failure::usage)?;
        }
        // For a shell, to write its file is no news.
        let file = settings.history_file()?.with_listener(|notice| {
            if matches!(notice, Notice::FormatAssumed(..)) {
                notices::tell(notice);
            }
        });
        let shell = Shell::new(options, ["shell-builtin", "--"]).with_file(file);
        finished(shell.with_bindings(self.bindings).with_start_up_files(self.rc).run())
    }
}

impl BuiltinCall {
    pub fn run(self) -> Result<ExitCode, Failure> {
        finished(histx_shell::run_builtin(&self.words))
    }
}

fn finished(result: Result<u8, Error>) -> Result<ExitCode, Failure> {
    result.map(ExitCode::from).map_err(|error| match error {
        Error::Io(error) => error.into(),
        _ => Failure::failed(error),
    })
}
