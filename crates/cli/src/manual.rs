//! `completions` and `man`, generated from the argument definitions.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::ValueEnum;
use clap_complete::{Generator, shells};
use clap_complete_nushell::Nushell;
use clap_mangen::Man;

use crate::failure::Failure;

#[derive(Debug, clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print a completion script
    #[command(after_help = "Examples:
  histx completions fish > ~/.config/fish/completions/histx.fish
  histx completions nu | save -f ~/histx-completions.nu    then `source` it in config.nu")]
    Completions { shell: Shell },
    /// Print the manual page, in roff
    #[command(after_help = "Examples:\n  histx man | man -l -\n  histx man expand | man -l -")]
    Man {
        /// The page of one command [default: that of histx itself]
        command: Option<String>,
    },
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Shell {
    Bash,
    Elvish,
    Fish,
    #[value(alias = "nushell")]
    Nu,
    Powershell,
    Zsh,
}

impl Shell {
    fn generator(self) -> &'static dyn Generator {
        match self {
            Self::Bash => &shells::Bash,
            Self::Elvish => &shells::Elvish,
            Self::Fish => &shells::Fish,
            Self::Nu => &Nushell,
            Self::Powershell => &shells::PowerShell,
            Self::Zsh => &shells::Zsh,
        }
    }
}

impl Command {
    pub fn run(self, mut histx: clap::Command) -> Result<ExitCode, Failure> {
        let mut text = Vec::new();
        match self {
            Self::Completions { shell } => {
                histx.set_bin_name("histx");
                histx.build();
                shell.generator().try_generate(&histx, &mut text)?;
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
