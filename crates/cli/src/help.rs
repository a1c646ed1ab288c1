//! How `--help` is laid out.

use std::fmt::Write;

use clap::builder::StyledStr;
use histx_store::Format;

/// The global options that affect a command, by their names in [`Global`](crate::global::Global).
type Globals = &'static [&'static str];

const NONE: Globals = &[];
const OPTIONS: Globals = &["options"];
const EXPANDS: Globals = &["dialect", "options"];
const READS: Globals = &["dialect", "file", "format", "options"];
const CHANGES: Globals = &["dialect", "file", "format", "options", "dry_run"];
const MERGES: Globals = &["dialect", "format", "options", "dry_run"];

const JOBS: [(&str, &[(&str, Globals)]); 6] = [
    (
        "Search and clean your histories",
        &[
            ("files", READS),
            ("search", READS),
            ("pick", READS),
            ("stats", READS),
            ("delete", CHANGES),
        ],
    ),
    (
        "Convert, merge and repair history files",
        &[
            ("export", CHANGES),
            ("merge", MERGES),
            ("add", CHANGES),
            ("check", READS),
            ("repair", CHANGES),
        ],
    ),
    ("Join histx to your prompt", &[("init", OPTIONS), ("shell", READS)]),
    (
        "Expand a line",
        &[("expand", READS), ("explain", READS), ("modify", EXPANDS), ("batch", EXPANDS)],
    ),
    (
        "Use the shells' builtins on a history file",
        &[("fc", CHANGES), ("history", CHANGES), ("r", CHANGES)],
    ),
    ("Set up", &[("completions", NONE), ("man", NONE)]),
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

/// `program` as its help, its manual and its completions show it. That builds every command, which
/// a call has no time for.
pub fn described(program: clap::Command) -> clap::Command {
    let mut program = with_commands_by_job(program).after_help(ending());
    program.build();
    JOBS.iter().flat_map(|(_, commands)| *commands).fold(program, |program, (name, globals)| {
        program.mut_subcommand(name, |command| {
            command.mut_args(|option| {
                let is_idle =
                    option.is_global_set() && !globals.contains(&option.get_id().as_str());
                if is_idle { option.hide(true) } else { option }
            })
        })
    })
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
    for (job, commands) in JOBS {
        _ = writeln!(help, "\n{heading}{job}:{heading:#}");
        for command in commands.iter().filter_map(|(name, _)| program.find_subcommand(name)) {
            let (name, about) =
                (command.get_name(), command.get_about().cloned().unwrap_or_default());
            _ = writeln!(help, "  {literal}{name:11}{literal:#}  {about}");
        }
    }
    _ = write!(help, "\n{heading}Options:{heading:#}\n{{options}}{{after-help}}");
    program.help_template(help)
}
