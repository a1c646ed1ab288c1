//! The command line as typed. [`Settings`](crate::settings::Settings) is its checked form.

use std::{
    env,
    ffi::OsString,
    fmt::Write,
    io::{self, Write as _},
    os::unix::ffi::OsStrExt,
    process,
};

use clap::{CommandFactory, FromArgMatches, Parser, builder::StyledStr, error::ErrorKind};
use histx_store::Format;

use crate::{
    builtins, expansion, files,
    global::{Global, command_index},
    manual, prompt,
    terminal::escape_controls,
};

const JOBS: [(&str, &[&str]); 6] = [
    ("Search and clean your histories", &["files", "search", "pick", "stats", "delete"]),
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
        let parsed = refuse_option_as_value(&words)
            .and_then(|()| with_commands_by_job(Self::command()).try_get_matches_from(words))
            .and_then(|mut matches| Self::from_arg_matches_mut(&mut matches));
        parsed.unwrap_or_else(|error| exit(&error))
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
    let option = |word: &str| {
        command.get_arguments().find(|option| match word.strip_prefix("--") {
            Some(long) => option.get_long() == long.split('=').next(),
            None if option.get_action().takes_values() => {
                option.get_short().is_some_and(|short| word[1..].starts_with(short))
            }
            None => option.get_short().is_some_and(|short| word[1..] == short.to_string()),
        })
    };
    let Some([name, value]) = pairs.find(|pair| {
        option(&pair[0]).is_some_and(|it| it.is_allow_hyphen_values_set() && !pair[0].contains('='))
            && (pair[1] == "--" || option(&pair[1]).is_some())
    }) else {
        return Ok(());
    };
    let message = format!(
        "{name} needs a value, and {value} is an option; if that is the value, write {name}={value}"
    );
    Err(command.error(ErrorKind::InvalidValue, message))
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
