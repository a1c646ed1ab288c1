//! The global arguments, checked and with their defaults filled in.

use std::{
    env,
    path::{Path, PathBuf},
};

use histx_expand::{Dialect, Environment, Expander, Syntax};

use crate::{args::Global, failure::Failure, files::FormatName, options::Options};

#[derive(Clone, Debug)]
pub struct Settings {
    pub dialect: Dialect,
    /// Only what `--file` named.
    pub file: Option<PathBuf>,
    pub format: Option<FormatName>,
    pub options: Options,
    pub print: bool,
}

impl Settings {
    pub fn new(global: Global) -> Result<Self, Failure> {
        let dialect = global.dialect.or_else(login_dialect).unwrap_or_default();
        let options = Options::default().with(&global.options).map_err(Failure::usage)?;
        Ok(Self { dialect, file: global.file, format: global.format, options, print: global.print })
    }

    pub fn syntax(&self) -> Result<Syntax, Failure> {
        self.options.syntax(self.dialect).map_err(Failure::usage)
    }

    pub fn expander(&self) -> Result<Expander, Failure> {
        Ok(Expander::new(self.syntax()?).with_environment(Environment::of_process()))
    }
}

fn login_dialect() -> Option<Dialect> {
    let shell = env::var_os("SHELL")?;
    let program = Path::new(&shell).file_name()?.to_str()?;
    // Versioned names such as `zsh-5.9` and `bash5` are common.
    program.split(|c: char| !c.is_ascii_alphabetic()).next()?.parse().ok()
}
