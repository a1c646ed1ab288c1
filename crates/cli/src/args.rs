//! The command line as typed. [`Settings`](crate::settings::Settings) is its checked form.

use std::{env, ffi::OsString, os::unix::ffi::OsStrExt};

use clap::Parser;

use crate::{
    builtins, expansion, files,
    global::{Global, command_index},
    manual, prompt,
};

const EXAMPLES: &str = "Examples:
  histx expand 'cd !$:h'                   the line that your shell would run
  histx explain 'cd !$:h'                  the same, step by step
  histx fc -l -20                          the last 20 events
  histx files                              where your history files are
  histx export --to fish --output FILE     convert your history
  histx delete --contains -                remove a secret, which you then type unseen
  histx init fish | source                 give fish history expansion

Exit status: 0 done; 1 failed; 2 usage; 3 expanded with :p, so do not run it.";

/// Shell history: expansion, fc, and the history files of zsh, bash, tcsh, fish and nushell
#[derive(Debug, Parser)]
#[command(name = "histx", version, after_help = EXAMPLES, args_override_self = true)]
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
    File(files::Command),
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
        Self::parse_from(words)
    }
}
