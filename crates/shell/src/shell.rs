//! Sets the prompt up, and takes it down.

use std::{env, ffi::OsString, os::unix::ffi::OsStrExt};

use histx_editors::{Assistant, Binding};
use histx_fc::{Flag, HistoryFile, Options, Variable};

use crate::{
    Error, builtin,
    link::Link,
    message::warn,
    process::{Family, Folder, NO_FILE, Process, Program, Stop},
    quote::quoted,
    repl::Repl,
    settings, signals,
    snapshot::{OTHER_VARIABLES, Snapshot},
    state::{Shared, State},
    system,
};

/// A prompt over `$SHELL`, or over `/bin/sh` if that is no POSIX shell or zsh.
#[derive(Clone, Debug)]
#[must_use]
pub struct Shell {
    options: Options,
    builtin_arguments: Vec<OsString>,
    file: Option<HistoryFile>,
    bindings: Vec<Binding>,
    reads_start_up_files: bool,
}

impl Shell {
    /// The shell runs `fc`, `history` and `r` by starting this same program with
    /// `builtin_arguments`, and more. It must then call [`run_builtin`](crate::run_builtin).
    pub fn new(
        options: Options,
        builtin_arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Self {
        let builtin_arguments = builtin_arguments.into_iter().map(Into::into).collect();
        let (file, bindings) = Default::default();
        Self { options, builtin_arguments, file, bindings, reads_start_up_files: false }
    }

    /// Sets the history file, for when neither the options nor a start-up file have a `HISTFILE`.
    /// Any other file is treated as this one is.
    pub fn with_file(self, file: HistoryFile) -> Self {
        Self { file: Some(file), ..self }
    }

    /// Binds keys to editor commands.
    pub fn with_bindings(self, bindings: impl IntoIterator<Item = Binding>) -> Self {
        Self { bindings: bindings.into_iter().collect(), ..self }
    }

    /// Has the shell read the user's `.bashrc` or `.zshrc`. The options win over what that sets.
    pub fn with_start_up_files(self, reads_start_up_files: bool) -> Self {
        Self { reads_start_up_files, ..self }
    }

    /// Reads and runs commands until the shell exits, and gives its status.
    ///
    /// It is meant to be all that the process does. It takes over the terminal, and on `SIGHUP` or
    /// `SIGTERM` it saves the history and exits.
    ///
    /// # Errors
    ///
    /// If the shell cannot be started, or the history file cannot be read or saved, or is another shell's.
    pub fn run(self) -> Result<u8, Error> {
        signals::outlive_interruptions()?;
        let (program, folder) = (Program::find(env::var_os("SHELL")), Folder::new()?);
        // No file is opened until the start-up files have had their say.
        let mut options = self.options.clone();
        options.set_variable(Variable::HistFile, None).unwrap_or_else(warn);
        let shared = Shared::new(State::new(options, program.family));
        let assistant = Assistant::new(self.options.syntax());
        assistant.set_history(shared.clone());
        self.bindings.iter().for_each(|&binding| _ = assistant.bind(binding));

        let socket = folder.path("calls");
        builtin::serve(&socket, shared.clone())?;
        let definitions = self.definitions(socket.into())?;
        let start_up = program.start_up_command(self.reads_start_up_files);
        let shell = Process::start(program, folder, &definitions)?;
        signals::save_and_exit_on_hang_up(shared.clone(), shell.clean_up())?;
        let mut link = Link { shell, shared: shared.clone() };
        link.send_options(None)?;
        if let Some(command) = start_up {
            link.shell.feed(command.as_bytes())?;
            while link.shell.go_on()? == Stop::Changed {}
            link.read_settings()?;
        }
        let old = shared.options();
        let state = self.open(&old, &shared.lock().seen, link.family())?;
        *shared.lock() = state;
        link.send_options(Some(&old))?;
        link.shell.finish()?;
        link.read_settings()?;

        let mut repl = Repl::new(link, assistant)?;
        let ended = repl.run();
        // Whatever ended the shell, the history is saved.
        shared.lock().save()?;
        Ok(ended?)
    }

    /// The two functions that common.sh leaves to us.
    fn definitions(&self, socket: OsString) -> Result<Vec<u8>, Error> {
        let words =
            [&[system::own_program()?.into()], &self.builtin_arguments[..], &[socket]].concat();
        let client = bstr::join(" ", words.iter().map(|word| quoted(word.as_bytes())));
        let variables = Snapshot::definition(
            settings::variables().map(|(_, name)| name).chain(OTHER_VARIABLES),
        );
        Ok([variables.as_bytes(), b"__histx_client() { ", &client, b" \"$@\"; }\n"].concat())
    }

    /// `started` are the options after the start-up files.
    fn open(&self, started: &Options, seen: &Snapshot, family: Family) -> Result<State, Error> {
        let mut options = started.clone();
        for &flag in Flag::ALL {
            if let Some(on) = self.options.flag(flag) {
                options.set_flag(flag, on).unwrap_or_else(warn);
            }
        }
        for &variable in Variable::ALL {
            if let Some(value) = self.options.value(variable) {
                options.set_variable(variable, Some(value)).unwrap_or_else(warn);
            }
        }
        let is_left_alone = seen.get("HISTFILE") == Some(NO_FILE.as_bytes());
        let path = options
            .path()
            .or_else(|| Some(self.file.as_ref().filter(|_| is_left_alone)?.path().into()));
        path.as_deref().map(crate::owner::ensure_takes_sh).transpose()?;
        let file = path.map(std::path::absolute).transpose()?.map(|path| match &self.file {
            Some(file) => file.sibling(path),
            None => HistoryFile::new(path, options.format()),
        });
        options.set_variable(Variable::HistFile, None).unwrap_or_else(warn);
        let mut state = State::new(options, family);
        file.map(|file| state.session.load_from(file)).transpose()?;
        Ok(state)
    }
}
