//! The scripts that `histx init` prints.

mod call;

use std::{
    env,
    io::{self, Write},
};

use histx_expand::Dialect;

pub use self::call::Call;
use crate::{failure::Failure, settings::Settings};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Shell {
    Fish,
    Nu,
}

pub fn init(shell: Shell, settings: &Settings) -> Result<(), Failure> {
    let (script, dialect) = match shell {
        Shell::Fish => (include_str!("histx.fish"), Dialect::Fish),
        Shell::Nu => (include_str!("histx.nu"), Dialect::Nu),
    };
    let syntax = settings.options.syntax(dialect).map_err(Failure::usage)?;
    let program = program()?;
    let options = settings.options.typed().iter().flat_map(|option| ["-o", option]);
    let call = [&program, "--dialect", dialect.name()].into_iter().chain(options).chain(["hook"]);
    let call: Vec<_> = call.map(|word| quoted(word, shell)).collect();
    // A regular expression that finds the history characters. `(?!)` finds nothing.
    let bang = syntax.bang().map_or("(?!)".to_owned(), |bang| format!(r"\x{bang:02x}"));
    let trigger = syntax.caret().map_or(bang.clone(), |caret| format!(r"{bang}|^ *\x{caret:02x}"));
    let script = script.replace("@TRIGGER@", &trigger).replace("@CALL@", &call.join(" "));
    Ok(io::stdout().write_all(script.as_bytes())?)
}

/// By name if that will do, so that the hook outlives a move of the program.
fn program() -> Result<String, Failure> {
    if env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join("histx").is_file())
    {
        return Ok("histx".to_owned());
    }
    env::current_exe()?
        .into_os_string()
        .into_string()
        .map_err(|_| Failure::failed("the path of histx is not UTF-8: put it on PATH"))
}

fn quoted(word: &str, shell: Shell) -> String {
    let quote = match shell {
        Shell::Fish => '\'',
        Shell::Nu => '"',
    };
    format!("{quote}{}{quote}", word.replace('\\', r"\\").replace(quote, &format!("\\{quote}")))
}
