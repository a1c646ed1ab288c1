//! The arguments of `init`, and of the calls that its scripts make.

use std::{
    ffi::OsString,
    fs::File,
    io::{self, Read, Write},
    os::unix::ffi::OsStringExt,
};

use histx_hooks::{Answer, Call, Shell, Work, copy_for_reload, names_of_this_program};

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
    /// Also bind Ctrl-R to `histx pick`
    #[arg(long)]
    ctrl_r: bool,
}

#[derive(Debug, clap::Args)]
pub struct CallArgs {
    /// `--shell-pid PID WORK [-- ARGUMENT...]`, or `reload`. clap takes anything, so that an old script gets an answer.
    #[arg(allow_hyphen_values = true, trailing_var_arg = true, required = true)]
    words: Vec<OsString>,
}

impl InitArgs {
    pub fn run(self, settings: &Settings) -> Result<(), Failure> {
        let expands_itself = matches!(self.shell, Shell::Zsh | Shell::Bash);
        settings.note_idle_options("init", if expands_itself { &[] } else { CONCERNS });
        let syntax = settings.in_dialect(self.shell.dialect())?.syntax()?;
        let programs = names_of_this_program("histx")?;
        let script = self.shell.script(&programs, settings.options.typed(), syntax);
        let keys = if self.ctrl_r { self.shell.ctrl_r() } else { "" };
        Ok(write!(io::stdout(), "{script}{keys}")?)
    }
}

impl CallArgs {
    pub fn run(self, settings: &Settings) -> Result<(), Failure> {
        let mut question = Vec::new();
        io::stdin().take(LONGEST_QUESTION).read_to_end(&mut question)?;
        if self.words == ["reload"] {
            let copy = copy_for_reload(&settings.history_file()?, &question)?.unwrap_or_default();
            return Ok(io::stdout().write_all(&copy.into_os_string().into_vec())?);
        }
        let Some((shell_pid, work, arguments)) = self.understood() else {
            return answer_outdated_script(&question);
        };
        let options = settings.options.for_expansion().cloned().map_err(Failure::usage)?;
        let call = Call::new(work, options)
            .with_arguments(arguments.iter().cloned().map(OsString::into_vec).collect())
            .with_shell(shell_pid, settings.file.as_ref().map(|path| settings.file_at(path)))
            .with_colour(terminal::colour_is_wanted());

        let answer = call.answer(&question).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput => {
                Failure::usage("this is for the scripts of `histx init`")
            }
            _ => error.into(),
        })?;
        answer.warnings().iter().for_each(warn);
        Ok(io::stdout().write_all(answer.output())?)
    }

    fn understood(&self) -> Option<(i32, Work, &[OsString])> {
        let [flag, pid, work, rest @ ..] = &self.words[..] else { return None };
        let pid = pid.to_str()?.parse().ok().filter(|_| flag == "--shell-pid")?;
        let work = Work::ALL.iter().find(|known| work == known.name())?;
        Some((pid, *work, rest.strip_prefix(&["--".into()]).unwrap_or(rest)))
    }
}

fn answer_outdated_script(question: &[u8]) -> Result<(), Failure> {
    let answer = Answer::to_outdated_script(question);
    for warning in answer.warnings() {
        match File::options().write(true).open("/dev/tty") {
            // The cursor is still on the typed line.
            Ok(mut terminal) => write!(terminal, "\r\nhistx: {warning}\r\n")?,
            Err(_) => warn(warning),
        }
    }
    Ok(io::stdout().write_all(answer.output())?)
}
