//! What a builtin needs from its shell.

use std::{
    io::{self, Write},
    path::PathBuf,
    time::{Duration, SystemTime},
};

use bstr::ByteSlice;
use histx_store::Event;

use crate::{Flag, Options, Variable};

/// The shell that a builtin runs in.
///
/// Pass [`io::stdout()`] if the process's own output, variables and folder are your shell's.
/// Otherwise write [`output`](Self::output), [`var`](Self::var) and perhaps [`directory`](Self::directory).
pub trait Host {
    /// Standard output. bash's listings and tcsh's `history -h` hold control characters as they are,
    /// so a host should spell those out on a terminal.
    fn output(&mut self) -> &mut dyn Write;

    /// The value of a variable. The builtins ask for `FCEDIT`, `EDITOR`, `TZ`, `TZDIR` and `HISTTIMEFORMAT`,
    /// and for those that tcsh's listing may show. Where this gives none, the history's [`Options`] are asked.
    fn var(&self, _name: &str) -> Option<String> {
        None
    }

    /// Whether an option is on, for [`Session::read_settings`](crate::Session::read_settings). `name` is
    /// spelled as in the shell's manual: `histappend`, `HIST_VERIFY`. `None` leaves it as it is.
    fn option(&self, _name: &str) -> Option<bool> {
        None
    }

    /// The shell's working directory, if it is not the process's.
    fn directory(&self) -> Option<PathBuf> {
        None
    }

    /// Tells the user of something that does not stop the builtin.
    fn warn(&mut self, _message: &str) {}

    /// The clock. On a target that has none, it stands at 1970, and events get no time.
    fn now(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(Event::now("").time().unwrap_or(0))
    }

    /// The file that an argument names. By default a relative name starts at [`directory`](Self::directory).
    fn locate(&self, name: &[u8]) -> PathBuf {
        self.directory().unwrap_or_default().join(name.to_path_lossy())
    }

    /// How many functions deep the call is, for `fc -p -a`. See `Stack::leave_scope`.
    fn scope(&self) -> usize {
        0
    }

    /// How many jobs the shell has, for `%j` in tcsh's listing.
    fn jobs(&self) -> usize {
        0
    }
}

/// This process as the host: it has the environment's variables, and warns on stderr.
impl Host for io::Stdout {
    fn output(&mut self) -> &mut dyn Write {
        self
    }

    fn var(&self, name: &str) -> Option<String> {
        Some(std::env::var_os(name)?.to_string_lossy().into_owned())
    }

    fn warn(&mut self, message: &str) {
        // With stderr closed there is nowhere left to tell.
        _ = writeln!(io::stderr(), "{message}");
    }
}

/// The host's variables, and behind them those of the history's options.
#[derive(Clone, Copy)]
pub(crate) struct Variables<'a> {
    pub host: &'a dyn Host,
    pub options: Option<&'a Options>,
}

impl Variables<'_> {
    pub fn get(self, name: &str) -> Option<Vec<u8>> {
        self.host
            .var(name)
            .map(String::into_bytes)
            .or_else(|| self.options?.value(Variable::named(name)?).map(Vec::from))
    }

    /// For tcsh's options, which are variables too.
    pub fn is_set(self, flag: Flag) -> bool {
        self.host.var(flag.name()).is_some() || self.options.is_some_and(|it| it.is_on(flag))
    }
}

pub(crate) fn report(host: &mut dyn Host, remarks: &str) {
    remarks.lines().filter(|line| !line.is_empty()).for_each(|line| host.warn(line));
}

pub(crate) fn seconds_now(host: &dyn Host) -> u64 {
    host.now().duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs())
}
