//! The global arguments, checked, and turned into the libraries' own values.

mod file;
mod options;

use std::{
    env,
    path::{Path, PathBuf},
};

use histx_expand::{Dialect, Environment, Expander, Syntax};
pub use histx_fc::{Concern, Flag, Variable};
use histx_store::Format;

pub use self::options::Options;
use crate::{
    failure::{Failure, warn},
    global::Global,
    hooked,
};

#[derive(Clone, Debug)]
pub struct Settings {
    pub dialect: Dialect,
    /// Only what `--file` named.
    pub file: Option<PathBuf>,
    pub format: Option<Format>,
    pub options: Options,
    pub print: bool,
    pub dry_run: bool,
    /// It was named, or is that of a hook or `$SHELL`.
    pub dialect_is_known: bool,
    /// `--dialect` named it.
    pub dialect_is_named: bool,
}

impl Settings {
    pub fn new(global: Global) -> Result<Self, Failure> {
        let dialect = (global.dialect)
            .or_else(|| Some(hooked::caller()?.dialect()))
            .or_else(|| login_shell()?.parse().ok());
        let (dialect_is_known, dialect) = (dialect.is_some(), dialect.unwrap_or_default());
        let options = Options::new(dialect, global.options).map_err(Failure::usage)?;
        Ok(Self {
            dialect,
            file: global.file,
            format: global.format,
            options,
            print: global.print,
            dry_run: global.dry_run,
            dialect_is_known,
            dialect_is_named: global.dialect.is_some(),
        })
    }

    pub fn syntax(&self) -> Result<Syntax, Failure> {
        Ok(self.options.for_expansion().map_err(Failure::usage)?.syntax())
    }

    /// For a command that has a dialect of its own.
    pub fn in_dialect(&self, dialect: Dialect) -> Result<Self, Failure> {
        let options = Options::new(dialect, self.options.typed().into()).map_err(Failure::usage)?;
        Ok(Self { dialect, options, ..self.clone() })
    }

    /// Says on stderr which options have no effect on `command`, which has only these `concerns`.
    pub fn note_idle_options(&self, command: &str, concerns: &[Concern]) {
        match &self.options.without_effect(concerns)[..] {
            [] => {}
            [name] => warn(format!("{name} does not apply to `{command}`")),
            names => warn(format!("{} do not apply to `{command}`", names.join(", "))),
        }
    }

    pub fn expander(&self) -> Result<Expander, Failure> {
        Ok(Expander::new(self.syntax()?).with_environment(Environment::of_process()))
    }
}

/// The name of `$SHELL`, without a version such as that of `zsh-5.9` or `bash5`.
fn login_shell() -> Option<String> {
    let shell = env::var_os("SHELL")?;
    Path::new(&shell)
        .file_name()?
        .to_str()?
        .split(|c: char| !c.is_ascii_alphabetic())
        .next()
        .map(str::to_owned)
}
