//! Finds the tokens and passwords in a shell command.
//!
//! ```
//! let command = r#"ssh db "mysql -u app -p'blue moon' shop""#;
//! let secrets = histx_secrets::find(command);
//! assert_eq!(&command[secrets[0].span().range()], "blue moon");
//! assert_eq!(secrets[0].kind().to_string(), "secret in an option");
//!
//! assert!(histx_secrets::find("mkdir -p build && export API_TOKEN=$(pass show api)").is_empty());
//! ```
//!
//! A token is known by its *shape*, such as the prefix and length of GitHub's. A password has no
//! shape, so it is known by its *place*: the variable, option, URL or header that it stands in.
//! Scanners for source code know few of those places, since most depend on the program that is run.
//! A program's rule holds only where it is the command that runs, also behind `sudo`, `ssh HOST` or
//! `docker exec`, and only for its own arguments.
//!
//! [`find`] needs no dialect, for a history has commands of many shells, some inside others. It
//! reads the syntax of sh, zsh, fish, tcsh, nushell and PowerShell at once. It does no I/O, and so
//! cannot tell whether a secret is still valid.

mod argument;
mod command;
mod cues;
mod dollars;
mod finder;
mod input;
mod invocation;
mod kind;
mod name;
mod pair;
mod pattern;
mod programs;
mod rule;
mod rules;
mod tool;
mod value;
mod vocabulary;

pub use histx_lexer::Span;
pub use kind::{Kind, Secret};

/// The secrets in `command`, in order. No two overlap.
///
/// A value that only refers to a secret is none, such as `$TOKEN`, `$(pass show db)` or a file's
/// name. Nor is the mask `***`.
pub fn find(command: &(impl AsRef<[u8]> + ?Sized)) -> Vec<Secret> {
    finder::find(command.as_ref())
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
