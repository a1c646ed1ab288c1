//! `completions` and `man`, generated from the argument definitions.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::ValueEnum;
use clap_complete::{Generator, shells};
use clap_complete_nushell::Nushell;
use clap_mangen::{
    Man,
    roff::{Roff, roman},
};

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
        /// The command whose page to print [default: the page of histx itself]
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
            Self::Man { command: None } => write_page(histx, &mut text)?,
            Self::Man { command: Some(name) } => {
                histx.build();
                let command = histx
                    .find_subcommand(&name)
                    .ok_or_else(|| Failure::usage(format!("there is no command {name:?}")))?;
                write_page(command.clone(), &mut text)?;
            }
        }
        io::stdout().write_all(&text)?;
        Ok(ExitCode::SUCCESS)
    }
}

/// The text that ends a command's help is laid out in columns, so it is not filled like the rest.
fn write_page(command: clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    let ending = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let source = concat!("histx ", env!("CARGO_PKG_VERSION"));
    Man::new(command.after_help(None::<&str>)).source(source).render(page)?;

    let (heading, body) = match ending.split_once('\n') {
        Some(("Example:" | "Examples:", examples)) => ("EXAMPLES", examples),
        _ if ending.is_empty() => return Ok(()),
        _ => ("USAGE", &ending[..]),
    };
    let mut roff = Roff::new();
    roff.control("SH", [heading]).control("nf", []);
    for line in body.lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []).to_writer(page)
}

#[test]
fn examples_keep_their_columns() {
    let mut page = Vec::new();
    write_page(clap::Command::new("a").after_help("Examples:\n  a b    c"), &mut page).unwrap();
    let page = String::from_utf8(page).unwrap();
    assert!(page.ends_with(".SH EXAMPLES\n.nf\n  a b    c\n.fi\n") && !page.contains("EXTRA"));
}
