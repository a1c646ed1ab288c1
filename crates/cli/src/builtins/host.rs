//! This process as the host of a builtin.

use std::{
    env,
    io::{self, Write},
    os::unix::ffi::OsStringExt,
    process::Stdio,
};

use histx_fc::Host;

use super::{process, stale};
use crate::{
    failure::warn,
    settings::{Settings, Variable},
    signals,
    terminal::Guarded,
};

pub struct Console<'a> {
    settings: &'a Settings,
    output: Guarded<io::StdoutLock<'static>>,
    /// Why the user must still be asked before anything is edited or run.
    stale_warning: Option<String>,
}

impl<'a> Console<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { settings, output: Guarded::stdout(), stale_warning: None }
    }

    pub fn ask_first(&mut self, stale_warning: Option<String>) {
        self.stale_warning = stale_warning;
    }

    fn only_prints(&self) -> bool {
        self.settings.print || self.settings.dry_run
    }
}

impl Host for Console<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    /// What `-o` has set wins, and the builtin finds that in its options.
    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        let is_set_here =
            Variable::named(name).is_some_and(|it| self.settings.options.value(it).is_some());
        env::var_os(name).filter(|_| !is_set_here).map(OsStringExt::into_vec)
    }

    fn edit(&mut self, editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
        if !self.confirm(text)? {
            return Err(io::Error::other("nothing was run"));
        }
        // With `--print`, stdout is for the command alone.
        process::edit(
            editor,
            text,
            Stdio::inherit(),
            if self.only_prints() { io::stderr().into() } else { io::stdout().into() },
        )
    }

    fn confirm(&mut self, command: &[u8]) -> io::Result<bool> {
        let agrees = self
            .stale_warning
            .take()
            .map_or(Ok(true), |stale_warning| stale::ask(&stale_warning, command))?;
        signals::defer().map(|()| agrees)
    }

    fn run(&mut self, command: &[u8]) -> io::Result<u8> {
        if self.only_prints() {
            return self.output.write_line(command).map(|()| 0);
        }
        Guarded::new(io::stderr()).write_line(command)?;
        process::run(command)
    }

    fn warn(&mut self, message: &str) {
        warn(message);
    }
}
