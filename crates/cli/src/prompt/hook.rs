//! The arguments of `init`, and of the calls that its scripts make.

use std::{
    ffi::OsString,
    io::{self, Read, Write},
    os::unix::ffi::OsStringExt,
};

use histx_hooks::{Call, Reach, Shell, Work, names_of_this_program};

use crate::{
    failure::{Failure, warn},
    global::one_of,
    settings::{Concern, Settings},
    terminal,
};

const LONGEST_QUESTION: u64 = 512 << 20;
const CONCERNS: &[Concern] =
    &[Concern::Expansion, Concern::Patterns, Concern::Verifying, Concern::Hooks, Concern::Builtins];

#[derive(Debug, clap::Args)]
pub struct InitArgs {
    #[arg(value_parser = one_of(Shell::ALL, |shell| shell.dialect().name()))]
    shell: Shell,
}

#[derive(Debug, clap::Args)]
pub struct CallArgs {
    /// The shell's process. Its older events are in the file that --file names, if any
    #[arg(long, conflicts_with = "whole_after")]
    shell_pid: Option<i32>,
    /// The whole list is given, from when the session had this many commands
    #[arg(long)]
    whole_after: Option<usize>,
    #[arg(value_parser = one_of(Work::ALL, Work::name))]
    work: Work,
    args: Vec<OsString>,
}

impl InitArgs {
    pub fn run(self, settings: &Settings) -> Result<(), Failure> {
        settings.note_idle_options("init", CONCERNS);
        let syntax = settings.options.syntax(self.shell.dialect()).map_err(Failure::usage)?;
        let programs = names_of_this_program("histx")?;
        let script = self.shell.script(&programs, settings.options.typed(), syntax);
        Ok(io::stdout().write_all(script.as_bytes())?)
    }
}

impl CallArgs {
    pub fn run(self, settings: &Settings) -> Result<(), Failure> {
        let reach = match (self.shell_pid, self.whole_after) {
            (Some(shell_pid), _) => Reach::File { shell_pid },
            (None, Some(after)) => Reach::Whole { after },
            (None, None) => Reach::Latest,
        };
        let options = settings.options.in_dialect(settings.dialect).map_err(Failure::usage)?;
        let call = Call::new(self.work, options)
            .with_arguments(self.args.into_iter().map(OsString::into_vec).collect())
            .with_older_events(reach, settings.file.as_ref().map(|path| settings.file_at(path)))
            .with_colour(terminal::colour_is_wanted());

        let mut question = Vec::new();
        io::stdin().take(LONGEST_QUESTION).read_to_end(&mut question)?;
        let answer = call.answer(&question).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput => {
                Failure::usage("this is for the scripts of `histx init`")
            }
            _ => error.into(),
        })?;
        answer.warnings().iter().for_each(warn);
        Ok(io::stdout().write_all(answer.output())?)
    }
}
