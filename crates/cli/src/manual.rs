//! `completions` and `man`, generated from the argument definitions.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::CommandFactory;
use clap_mangen::Man;

use crate::{args::Args, failure::Failure};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Print a completion script
    #[command(
        after_help = "Example:\n  histx completions fish > ~/.config/fish/completions/histx.fish"
    )]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    #[command(after_help = "Examples:\n  histx man | man -l -\n  histx man expand | man -l -")]
    Man {
        /// The page of one command [default: that of histx itself]
        command: Option<String>,
    },
}

impl Command {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let (mut histx, mut text) = (Args::command(), Vec::new());
        match self {
            Self::Completions { shell } => {
                clap_complete::generate(shell, &mut histx, "histx", &mut text)
            }
            Self::Man { command: None } => Man::new(histx).render(&mut text)?,
            Self::Man { command: Some(name) } => {
                histx.build();
                let command = histx
                    .find_subcommand(&name)
                    .ok_or_else(|| Failure::usage(format!("there is no command {name:?}")))?;
                Man::new(command.clone()).render(&mut text)?;
            }
        }
        io::stdout().write_all(&text)?;
        Ok(ExitCode::SUCCESS)
    }
}
