//! The options that every command takes.

use std::path::PathBuf;

use clap::{
    Arg, Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use histx_expand::Dialect;
use histx_store::Format;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Global options")]
pub struct Global {
    /// The shell whose rules apply [default: from $SHELL, else zsh]
    #[arg(long, global = true, value_name = "SHELL", value_parser = one_of(Dialect::ALL, Dialect::name))]
    pub dialect: Option<Dialect>,
    /// The history file, or - for stdin [default: $HISTFILE, else the shell's usual file]
    #[arg(long, global = true, value_name = "PATH")]
    pub file: Option<PathBuf>,
    /// The file's format, such as zsh or fish; `histx --help` lists all [default: detected]
    #[arg(long, global = true, value_name = "FORMAT", hide_possible_values = true, value_parser = one_of(Format::READABLE, Format::name))]
    pub format: Option<Format>,
    /// Set a shell option or variable, such as histverify or HISTSIZE=500
    #[arg(short = 'o', global = true, value_name = "OPTION[=VALUE]")]
    pub options: Vec<String>,
    /// Say what would change in a file, and write nothing
    #[arg(long, global = true)]
    pub dry_run: bool,
    /// With fc and r: print the command instead of running it, and record nothing
    #[arg(long)]
    pub print: bool,
}

/// Where the command is among the words of a call, which start with the program's name.
pub fn command_index(words: &[&[u8]]) -> usize {
    let (global, mut index) = (Global::augment_args(clap::Command::new("")), 1);
    while let Some(word) = words.get(index)
        && let Some(option) = global.get_arguments().find(|option| is_named_by(option, word))
    {
        index += if lacks_value(option, word) { 2 } else { 1 };
    }
    index
}

/// Whether `word` is this option, with or without a value joined to it.
pub fn is_named_by(option: &Arg, word: &[u8]) -> bool {
    match word {
        [b'-', b'-', long @ ..] => {
            option.get_long().map(str::as_bytes) == long.split(|&byte| byte == b'=').next()
        }
        [b'-', short, value @ ..] => {
            option.get_short() == Some(char::from(*short))
                && (value.is_empty() || option.get_action().takes_values())
        }
        _ => false,
    }
}

/// Whether the option that `word` names takes the next word as its value.
pub fn lacks_value(option: &Arg, word: &[u8]) -> bool {
    let has_value = if word.starts_with(b"--") { word.contains(&b'=') } else { word.len() > 2 };
    option.get_action().takes_values() && !has_value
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
