//! A program on a pseudo-terminal, inside a sandbox.

mod screen;

use std::{env, path::Path};

use portable_pty::CommandBuilder;

pub use self::screen::Terminal;
use crate::sandbox::{HISTX, Sandbox};

impl Terminal {
    /// With `histx` first on `PATH`, after the sandbox's own `bin`.
    pub fn start(sandbox: &Sandbox, words: &[&str], variables: &[(&str, &str)]) -> Self {
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        let path = format!(
            "{}:{}:{}",
            sandbox.path("bin").display(),
            Path::new(HISTX).parent().unwrap().display(),
            env::var("PATH").unwrap()
        );
        command.env_clear();
        command.cwd(sandbox.root());
        let usual = [
            ("HOME", sandbox.root().to_str().unwrap()),
            ("PATH", &path),
            ("TERM", "xterm"),
            ("LC_ALL", "C.UTF-8"),
            ("SHELL", "/bin/sh"),
        ];
        usual.iter().chain(variables).for_each(|(name, value)| command.env(name, value));
        Self::of(command)
    }
}
