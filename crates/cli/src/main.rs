//! The `histx` command: arguments, the terminal and processes. History logic is in the libraries.

mod args;
mod builtins;
mod expansion;
mod failure;
mod files;
mod global;
mod help;
mod hooked;
mod manual;
mod notices;
mod own_call;
mod progress;
mod prompt;
mod settings;
mod signals;
mod terminal;

use std::process::ExitCode;

use crate::{
    args::{Args, Command},
    failure::Failure,
    settings::Settings,
};

fn main() -> ExitCode {
    let result = run(Args::of_process());
    progress::stop();
    signals::end(result.unwrap_or_else(Failure::report))
}

fn run(Args { global, command }: Args) -> Result<ExitCode, Failure> {
    let may_mean_output = matches!(&command, Command::File(command) if command.lacks_output())
        && !global.options.is_empty();
    let settings = Settings::new(global).map_err(|failure| match failure {
        Failure::Usage(message) if may_mean_output => Failure::Usage(
            message + "\n-o sets a shell's option; the file to write goes after --output",
        ),
        failure => failure,
    })?;
    match command {
        Command::Builtin(command) => command.run(&settings),
        _ if settings.print => Err(Failure::usage("--print works only with fc, history and r")),
        Command::File(command) => command.run(&settings),
        _ if settings.dry_run => {
            Err(Failure::usage("--dry-run works only with the commands that change a file"))
        }
        Command::Expansion(command) => command.run(&settings),
        Command::Prompt(command) => command.run(&settings),
        Command::Manual(command) => command.run(Args::described()),
    }
}
