//! The `histx` command: arguments, the terminal and processes. History logic is in the libraries.

mod args;
mod builtins;
mod expansion;
mod failure;
mod files;
mod manual;
mod own_call;
mod prompt;
mod settings;
mod signals;
mod terminal;

use std::process::ExitCode;

use clap::CommandFactory;

use crate::{
    args::{Args, Command},
    failure::Failure,
    settings::Settings,
};

fn main() -> ExitCode {
    run(Args::of_process()).unwrap_or_else(Failure::report)
}

fn run(Args { global, command }: Args) -> Result<ExitCode, Failure> {
    let settings = Settings::new(global)?;
    match command {
        Command::Builtin(command) => command.run(&settings),
        _ if settings.print => Err(Failure::usage("--print goes with fc, history and r")),
        Command::Expansion(command) => command.run(&settings),
        Command::File(command) => command.run(&settings),
        Command::Prompt(command) => command.run(&settings),
        Command::Manual(command) => command.run(Args::command()),
    }
}
