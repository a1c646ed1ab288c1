//! The command line as typed. [`Settings`](crate::settings::Settings) is its checked form.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use histx_expand::Dialect;

use crate::{builtins, expansion, files, prompt};

/// Shell history: expansion, fc, and the history files of zsh, bash, tcsh, fish and nushell
#[derive(Debug, clap::Parser)]
#[command(name = "histx", version)]
pub struct Args {
    #[command(flatten)]
    pub global: Global,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Global options")]
pub struct Global {
    /// The shell whose rules apply [default: from $SHELL, else zsh]
    #[arg(long, global = true, value_name = "D", value_parser = dialect_parser())]
    pub dialect: Option<Dialect>,
    /// The history file [default: $HISTFILE, else the shell's usual file]
    #[arg(long, global = true, value_name = "PATH")]
    pub file: Option<PathBuf>,
    /// The file's format [default: detected from its content]
    #[arg(long, global = true, value_name = "F")]
    pub format: Option<files::FormatName>,
    /// Set an option or variable, under the shell's own name
    #[arg(short = 'o', global = true, value_name = "OPTION[=VALUE]")]
    pub options: Vec<String>,
    /// With fc and r: print the command instead of running it
    #[arg(long)]
    pub print: bool,
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name()))
        .try_map(|name| name.parse())
}

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    #[command(flatten)]
    Expansion(expansion::Command),
    #[command(flatten)]
    Builtin(builtins::Command),
    #[command(flatten)]
    File(files::Command),
    #[command(flatten)]
    Prompt(prompt::Command),
}
