//! The command line as typed. [`Settings`](crate::settings::Settings) is its checked form.

use std::{
    env,
    ffi::OsString,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    process,
};

use clap::{CommandFactory, FromArgMatches, Parser, error::ErrorKind};

use crate::{
    builtins, expansion, files,
    global::{Global, command_index, is_named_by, lacks_value},
    help, manual, prompt,
    terminal::escape_controls,
};

/// Expand !! and !$ as your shell does, and search, clean and convert history files
#[derive(Debug, Parser)]
#[command(name = "histx", version, args_override_self = true)]
pub struct Args {
    #[command(flatten)]
    pub global: Global,
    #[command(subcommand)]
    pub command: Command,
}

// Each group has `defer`, so that a call builds the arguments of its own command alone.
#[derive(Debug, clap::Subcommand)]
pub enum Command {
    #[command(flatten)]
    Expansion(expansion::Command),
    #[command(flatten)]
    Builtin(builtins::Command),
    #[command(flatten)]
    File(Box<files::Command>),
    #[command(flatten)]
    Prompt(prompt::Command),
    #[command(flatten)]
    Manual(manual::Command),
}

impl Args {
    pub fn of_process() -> Self {
        let mut words: Vec<OsString> = env::args_os().collect();
        let index = command_index(&words.iter().map(|word| word.as_bytes()).collect::<Vec<_>>());
        match words.get(index).map(|name| name.as_bytes()) {
            // Their arguments are the shell's own: none of them is ours, not even a `--`.
            Some(b"fc" | b"history" | b"r") => words.insert(index + 1, "--".into()),
            // A `-o` after the command would replace those before it, so the command goes first.
            Some(command)
                if command != b"help" && !words[..index].iter().any(|word| word == "--print") =>
            {
                words[1..=index].rotate_right(1)
            }
            _ => {}
        }
        let parse = |program: clap::Command| program.try_get_matches_from(&words);
        let parsed = refuse_option_as_value(&words)
            .and_then(|()| parse(Self::command()).or_else(|_| parse(Self::described())))
            .and_then(|mut matches| Self::from_arg_matches_mut(&mut matches));
        parsed.unwrap_or_else(|error| exit(&error))
    }

    /// With all that only help and errors show.
    pub fn described() -> clap::Command {
        help::described(Self::command())
    }
}

/// An error may quote an argument, control characters and all.
fn exit(error: &clap::Error) -> ! {
    if !error.use_stderr() {
        error.exit();
    }
    _ = io::stderr().write_all(escape_controls(error.to_string().as_bytes()).as_bytes());
    process::exit(error.exit_code())
}

/// A text to look for may start with a dash. But in `--contains $UNSET --dry-run` the text is missing.
fn refuse_option_as_value(words: &[OsString]) -> Result<(), clap::Error> {
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    let options = words.split(|word| word == "--").next().unwrap_or_default();
    // With the `--`, which is no value either.
    let pairs = words[..words.len().min(options.len() + 1)].windows(2);
    let mut pairs =
        pairs.filter(|pair| pair[0].starts_with("--") && pair[1].starts_with('-')).peekable();
    if pairs.peek().is_none() {
        return Ok(());
    }
    let mut program = Args::command();
    program.build();
    let Some(command) = program.find_subcommand_mut(&*words[1]) else { return Ok(()) };
    let option =
        |word: &str| command.get_arguments().find(|option| is_named_by(option, word.as_bytes()));
    let Some([name, value]) = pairs.find(|pair| {
        let takes_dash =
            |it: &clap::Arg| it.is_allow_hyphen_values_set() && lacks_value(it, pair[0].as_bytes());
        option(&pair[0]).is_some_and(takes_dash) && (pair[1] == "--" || option(&pair[1]).is_some())
    }) else {
        return Ok(());
    };
    let message = format!(
        "{name} needs a value, and {value} is an option; if that is the value, write {name}={value}"
    );
    Err(command.error(ErrorKind::InvalidValue, message))
}
