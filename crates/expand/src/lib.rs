//! History expansion for shells and REPLs, exactly as zsh, bash and tcsh do it.
//!
//! ```
//! use histx_expand::{Dialect, Expander, Outcome};
//!
//! let history = vec!["cp a.c /srv/b.c".to_owned()];
//! let mut expander = Expander::new(Dialect::Zsh);
//! match expander.expand("cd !$:h", &history) {
//!     Ok(Outcome::Print(line)) => println!("{}", line.text()), // `:p`: record it, do not run it
//!     Ok(outcome) => assert_eq!(outcome.text(), "cd /srv"),
//!     Err(error) => eprintln!("{error}"),
//! }
//! ```
//!
//! Most users need only that: an [`Expander`], which remembers the last substitution and search, and
//! a `Vec` or any other [`History`]. Expansion runs nothing, records nothing, and looks at files only
//! for `:a`, `:A`, `:P` and `:c`. To record commands and run `fc` too, start from `histx-fc`.
//!
//! | To | Use |
//! |---|---|
//! | Expand at a prompt that is not a shell's | [`Dialect::Plain`] |
//! | Set options | [`Syntax`] |
//! | Read a command of several lines | [`Command`] |
//! | Leave parts of a line alone | [`Line`] |
//! | Bind history keys in a line editor | [`editor`] |

mod command;
pub mod editor;
mod error;
mod evaluate;
mod expander;
mod explain;
mod line;
mod memory;
mod outcome;
mod referred;
mod review;
mod shell_wording;

pub use command::Command;
pub use error::{Error, ErrorKind};
pub use expander::Expander;
pub use explain::{Explanation, Step, StepKind};
pub use histx_history::{History, Query};
pub use histx_lexer::{
    BadHistchars, BadVersion, BashReader, Dialect, Span, Switch, Syntax, Unfinished,
    UnknownDialect, as_recorded,
};
pub use histx_modifiers::{Environment, Modifiers};
pub use histx_parser::{Diagnostic, excerpt};
pub use line::Line;
pub use memory::Memory;
pub use outcome::{Expansion, Outcome};
pub use review::{Review, Reviewed};

/// The most bytes that a line, or its expansion, may have.
pub const LONGEST_LINE: usize = histx_modifiers::Limit::Length.most();

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
