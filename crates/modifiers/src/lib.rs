//! The modifiers of zsh, bash and tcsh (`:h`, `:t`, `:r`, `:s/old/new/` and the rest), and zsh's patterns.
//!
//! ```
//! use histx_modifiers::{Modifiers, modify};
//!
//! assert_eq!(modify(":h:t:r", "/srv/site.d/index.html")?, "site");
//! let objects = Modifiers::default().apply(":t:s/.c/.o/", ["src/main.c", "src/sort.c"])?;
//! assert_eq!(objects, ["main.o", "sort.o"]);
//! # Ok::<(), histx_modifiers::Error>(())
//! ```
//!
//! Most users need [`modify`] or [`Pattern`]. [`Modifiers`] adds options, the last substitution, and
//! the [`Environment`] that `:a` and `:c` need. Nothing is global, and nothing is ever run.
//!
//! [`Subject`], [`Memory`] and [`Budget`] are for `histx-expand`.

mod apply;
mod case;
mod dollar;
mod error;
mod file_names;
mod file_system;
mod limits;
mod match_parameter;
mod memory;
mod modifiers;
mod path;
mod pattern;
mod quote;
mod replace;
mod subject;
mod template;
mod unquote;
mod variables;

pub use error::{Error, ErrorKind};
pub use file_system::Environment;
pub use histx_parser::{Diagnostic, Dialect, Span, Switch, Syntax};
pub use limits::{Budget, Limit};
pub use memory::Memory;
pub use modifiers::{Modifiers, modify};
pub use pattern::{Pattern, PatternError};
pub use subject::Subject;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
