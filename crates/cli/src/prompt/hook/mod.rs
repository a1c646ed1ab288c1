//! The scripts that `histx init` prints.

mod builtin;
mod call;
mod editor;
mod events;
mod line;
mod memory;
mod numbers;
mod past;
mod protocol;

use std::{
    env,
    io::{self, Write},
};

use histx_expand::Dialect;

pub use self::call::Call;
use crate::{
    failure::Failure,
    settings::{Concern, Settings},
};

const FISH: &str = concat!(
    include_str!("fish/session.fish"),
    include_str!("fish/line.fish"),
    include_str!("fish/builtins.fish"),
    include_str!("fish/keys.fish"),
);
const NU: &str = concat!(
    include_str!("nu/session.nu"),
    include_str!("nu/line.nu"),
    include_str!("nu/builtins.nu"),
    include_str!("nu/menus.nu"),
    include_str!("nu/keys.nu"),
);

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Shell {
    Fish,
    Nu,
}

pub fn init(shell: Shell, settings: &Settings) -> Result<(), Failure> {
    let (script, dialect) = match shell {
        Shell::Fish => (FISH, Dialect::Fish),
        Shell::Nu => (NU, Dialect::Nu),
    };
    let concerns = [
        Concern::Expansion,
        Concern::Patterns,
        Concern::Verifying,
        Concern::Hooks,
        Concern::Builtins,
    ];
    settings.note_idle_options("init", &concerns);
    let syntax = settings.options.syntax(dialect).map_err(Failure::usage)?;
    let options = settings.options.typed().iter().flat_map(|option| ["-o", option]);
    let arguments = ["--dialect", dialect.name()].into_iter().chain(options);
    // A regular expression that finds the history characters. `(?!)` finds nothing.
    let bang = syntax.bang().map_or("(?!)".to_owned(), |bang| format!(r"\x{bang:02x}"));
    let trigger = syntax.caret().map_or(bang.clone(), |caret| format!(r"{bang}|^ *\x{caret:02x}"));
    let programs = programs()?;
    let programs = quoted(programs.iter().map(String::as_str), shell);
    let arguments = quoted(arguments, shell);
    // In one pass, so that a path or an option is never taken for a placeholder.
    let filled = script.split("@@").map(|piece| match piece {
        "PROGRAMS" => &programs,
        "ARGUMENTS" => &arguments,
        "TRIGGER" => &trigger,
        _ => piece,
    });
    let script: String = filled.collect();
    Ok(io::stdout().write_all(script.as_bytes())?)
}

/// What the hook tries to run, in turn. The bare name lets it outlive a move of the program.
fn programs() -> Result<Vec<String>, Failure> {
    let name = "histx".to_owned();
    let folders = env::var_os("PATH").unwrap_or_default();
    if env::split_paths(&folders).any(|folder| folder.is_absolute() && folder.join(&name).is_file())
    {
        return Ok(vec![name]);
    }
    let path = env::current_exe()?
        .into_os_string()
        .into_string()
        .map_err(|_| Failure::failed("the path of histx is not UTF-8: put it on PATH"))?;
    Ok(vec![path, name])
}

fn quoted<'a>(words: impl Iterator<Item = &'a str>, shell: Shell) -> String {
    let quote = match shell {
        Shell::Fish => '\'',
        Shell::Nu => '"',
    };
    let escaped = |word: &str| word.replace('\\', r"\\").replace(quote, &format!("\\{quote}"));
    words.map(|word| format!("{quote}{}{quote}", escaped(word))).collect::<Vec<_>>().join(" ")
}
