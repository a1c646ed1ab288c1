//! The `histx` command: arguments, the terminal and processes. History logic is in the libraries.

mod args;
mod builtins;
mod expansion;
mod failure;
mod files;
mod options;
mod prompt;
mod settings;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::{
    args::{Args, Command},
    failure::Failure,
    settings::Settings,
};

fn main() -> ExitCode {
    run(Args::parse()).unwrap_or_else(Failure::report)
}

fn run(Args { global, command }: Args) -> Result<ExitCode, Failure> {
    let settings = Settings::new(global)?;
    match command {
        Command::Expansion(command) => command.run(&settings),
        Command::Builtin(command) => command.run(&settings),
        Command::File(command) => command.run(&settings),
        Command::Prompt(command) => command.run(&settings),
    }
}
