//! The command line as typed. [`Settings`](crate::settings::Settings) is its checked form.

use std::{env, ffi::OsString, os::unix::ffi::OsStrExt, path::PathBuf};

use clap::{
    Parser,
    builder::{PossibleValuesParser, TypedValueParser},
};
use histx_expand::Dialect;
use histx_store::Format;

use crate::{builtins, expansion, files, manual, prompt};

const EXAMPLES: &str = "Examples:
  histx expand 'cd !$:h'                   the line that your shell would run
  histx explain 'ls !?conf?:$:h'           the same, step by step
  histx fc -l -i -20                       the last 20 events, with their times
  histx export --to fish --output FILE     convert your history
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

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Global options")]
pub struct Global {
    /// The shell whose rules apply [default: from $SHELL, else zsh]
    #[arg(long, global = true, value_name = "D", value_parser = one_of(Dialect::ALL, Dialect::name))]
    pub dialect: Option<Dialect>,
    /// The history file [default: $HISTFILE, else the shell's usual file]
    #[arg(long, global = true, value_name = "PATH")]
    pub file: Option<PathBuf>,
    /// The file's format [default: detected from its content]
    #[arg(long, global = true, value_name = "F", value_parser = one_of(Format::ALL, Format::name))]
    pub format: Option<Format>,
    /// Set an option or variable, under the shell's own name
    #[arg(short = 'o', global = true, value_name = "OPTION[=VALUE]")]
    pub options: Vec<String>,
    /// With fc and r: print the command instead of running it, and record nothing
    #[arg(long)]
    pub print: bool,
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
    #[command(flatten)]
    Manual(manual::Command),
}

impl Args {
    pub fn of_process() -> Self {
        let mut words: Vec<OsString> = env::args_os().collect();
        let index = command_index(&words.iter().map(|word| word.as_bytes()).collect::<Vec<_>>());
        let wants_help = words.get(index + 1..).is_some_and(|rest| rest == ["--help"]);
        match words.get(index).map(|word| word.as_bytes()) {
            // Their arguments are the shell's own: none of them is ours, not even a `--`.
            Some(b"fc" | b"history" | b"r") if !wants_help => words.insert(index + 1, "--".into()),
            // clap would let a `-o` after the command replace those before it.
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

/// Where the command is among the words of a call, which start with the program's name.
pub fn command_index(words: &[&[u8]]) -> usize {
    let mut index = 1;
    loop {
        index += match words.get(index).copied() {
            Some(b"--dialect" | b"--file" | b"--format" | b"-o") => 2,
            Some([b'-', b'o', ..] | b"--print") => 1,
            Some(word @ [b'-', b'-', ..]) if word.contains(&b'=') => 1,
            _ => return index,
        };
    }
}

pub fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |wanted: String| {
        all.iter().copied().find(|&value| name(value) == wanted).ok_or("unknown name")
    };
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(named)
}
