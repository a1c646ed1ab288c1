//! The `-o` arguments, as they were typed and as the library reads them.

use std::ops::Deref;

use histx_expand::{Dialect, Syntax};
use histx_fc::{Concern, OptionErrorKind};

/// They are kept as typed, since `batch`, `init` and `modify` read them in a dialect of their own.
#[derive(Clone, Debug)]
pub struct Options {
    typed: Vec<String>,
    /// In the dialect of the command line, without the rules of expansion that it lacks.
    read: histx_fc::Options,
    /// The settings that named a rule of expansion which that dialect lacks.
    foreign: Vec<String>,
}

impl Options {
    pub fn new(dialect: Dialect) -> Self {
        Self { typed: Vec::new(), read: histx_fc::Options::new(dialect), foreign: Vec::new() }
    }

    /// Adds settings such as `nobanghist` and `HISTSIZE=500`.
    pub fn with(mut self, settings: &[String]) -> Result<Self, String> {
        for setting in settings {
            match self.read.set(setting) {
                Ok(()) => {}
                Err(error) if error.kind() == OptionErrorKind::OtherDialect => {
                    self.foreign.push(setting.clone());
                }
                Err(error) => return Err(error.to_string()),
            }
            self.typed.push(setting.clone());
        }
        Ok(self)
    }

    /// What has no effect on a command with only these `concerns`.
    pub fn without_effect(&self, concerns: &[Concern]) -> Vec<&str> {
        // A command that reads lines or patterns takes another dialect's rule, or refuses it.
        let reads = concerns.contains(&Concern::Expansion) || concerns.contains(&Concern::Patterns);
        let foreign = self.foreign.iter().filter(|_| !reads).map(String::as_str);
        self.read.outside(concerns).into_iter().chain(foreign).collect()
    }

    pub fn read(&self) -> &histx_fc::Options {
        &self.read
    }

    pub fn typed(&self) -> &[String] {
        &self.typed
    }

    /// Fails on a rule of expansion that `dialect` lacks.
    pub fn in_dialect(&self, dialect: Dialect) -> Result<histx_fc::Options, String> {
        let mut options = histx_fc::Options::new(dialect);
        match self.typed.iter().try_for_each(|setting| options.set(setting)) {
            Ok(()) => Ok(options),
            Err(error) if error.kind() == OptionErrorKind::OtherDialect => {
                Err(format!("{error}: choose its shell with --dialect"))
            }
            Err(error) => Err(error.to_string()),
        }
    }

    pub fn syntax(&self, dialect: Dialect) -> Result<Syntax, String> {
        self.in_dialect(dialect).map(|options| options.syntax())
    }
}

impl Deref for Options {
    type Target = histx_fc::Options;

    fn deref(&self) -> &Self::Target {
        &self.read
    }
}
