//! The command line as typed. [`Settings`](crate::settings::Settings) is its checked form.

use std::{env, ffi::OsString, fmt::Write, os::unix::ffi::OsStrExt};

use clap::{CommandFactory, FromArgMatches, Parser, builder::StyledStr};
use histx_store::Format;

use crate::{
    builtins, expansion, files,
    global::{Global, command_index},
    manual, prompt,
};

const JOBS: [(&str, &[&str]); 6] = [
    ("Search and clean your histories", &["files", "search", "stats", "delete"]),
    ("Convert, merge and repair history files", &["export", "merge", "add", "check", "repair"]),
    ("Get history expansion at a prompt", &["init", "shell"]),
    ("Expand a line", &["expand", "explain", "modify", "batch"]),
    ("Use the shells' builtins on a history file", &["fc", "history", "r"]),
    ("Set up", &["completions", "man"]),
];

const EXAMPLES: &str = "Examples:
  histx expand 'cd !$:h'                   the line that your shell would run
  histx explain 'cd !$:h'                  the same, step by step
  histx fc -l -20                          the last 20 commands
  histx files                              where your history files are
  histx search make                        find a command in all of them
  histx export --to fish --output FILE     convert your history
  histx delete --contains -                remove a secret: histx asks for it, and hides your typing
  histx init fish | source                 give fish history expansion

An event is one command in a history.
Exit status: 0 success; 1 failure; 2 bad arguments; 3 the line has :p, so do not run it.";

/// Expand !! and !$ as your shell does, and search, clean and convert history files
#[derive(Debug, Parser)]
#[command(name = "histx", version, after_help = ending(), args_override_self = true)]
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
        let mut matches = with_commands_by_job(Self::command()).get_matches_from(words);
        Self::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit())
    }
}

/// The formats are listed here, and not in the help of every command.
fn ending() -> String {
    let rows = Format::READABLE.chunks(9).map(|row| row.iter().map(|format| format.name()));
    let rows: Vec<_> = rows.map(|names| names.collect::<Vec<_>>().join(", ")).collect();
    format!("{EXAMPLES}\n\nFormats:\n  {}", rows.join(",\n  "))
}

/// clap itself lists all commands under one heading.
fn with_commands_by_job(program: clap::Command) -> clap::Command {
    let (heading, literal) =
        (program.get_styles().get_header(), program.get_styles().get_literal());
    let mut help = StyledStr::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (job, names) in JOBS {
        _ = writeln!(help, "\n{heading}{job}:{heading:#}");
        for command in names.iter().filter_map(|name| program.find_subcommand(name)) {
            let (name, about) =
                (command.get_name(), command.get_about().cloned().unwrap_or_default());
            _ = writeln!(help, "  {literal}{name:11}{literal:#}  {about}");
        }
    }
    _ = write!(help, "\n{heading}Options:{heading:#}\n{{options}}{{after-help}}");
    program.help_template(help)
}
