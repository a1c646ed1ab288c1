//! The `-o` arguments, as they were typed and as the library reads them.

use std::ops::Deref;

use histx_expand::Dialect;
use histx_fc::{Concern, OptionErrorKind};

/// The settings of one dialect.
#[derive(Clone, Debug)]
pub struct Options {
    /// For a hook, or a request in another dialect.
    typed: Vec<String>,
    read: histx_fc::Options,
    /// The settings that name a rule of expansion which the dialect lacks, each with its error.
    foreign: Vec<(String, String)>,
}

impl Options {
    /// Reads settings such as `nobanghist` and `HISTSIZE=500`.
    pub fn new(dialect: Dialect, typed: Vec<String>) -> Result<Self, String> {
        let (mut read, mut foreign) = (histx_fc::Options::new(dialect), Vec::new());
        for setting in &typed {
            match read.set(setting) {
                Ok(()) => {}
                Err(error) if error.kind() == OptionErrorKind::OtherDialect => {
                    foreign.push((setting.clone(), error.to_string()));
                }
                Err(error) => return Err(error.to_string()),
            }
        }
        Ok(Self { typed, read, foreign })
    }

    /// What has no effect on a command with only these `concerns`.
    pub fn without_effect(&self, concerns: &[Concern]) -> Vec<&str> {
        // A command that reads lines or patterns takes another dialect's rule, or refuses it.
        let reads = concerns.contains(&Concern::Expansion) || concerns.contains(&Concern::Patterns);
        let foreign = self.foreign.iter().filter(|_| !reads).map(|(setting, _)| &**setting);
        self.read.outside(concerns).into_iter().chain(foreign).collect()
    }

    pub fn read(&self) -> &histx_fc::Options {
        &self.read
    }

    pub fn typed(&self) -> &[String] {
        &self.typed
    }

    /// For a command that expands. It fails on a rule of expansion that the dialect lacks.
    pub fn for_expansion(&self) -> Result<&histx_fc::Options, String> {
        match self.foreign.first() {
            Some((_, error)) => Err(format!("{error}: choose its shell with --dialect")),
            None => Ok(&self.read),
        }
    }
}

impl Deref for Options {
    type Target = histx_fc::Options;

    fn deref(&self) -> &Self::Target {
        &self.read
    }
}
