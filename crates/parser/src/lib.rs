//! Parses the history references of a typed line into a typed AST with spans, and renders diagnostics.
//!
//! Most users need [`references`], which gives each [`Reference`] in a line. It needs no history, and
//! a broken reference keeps its good parts beside its [`SyntaxError`], so a highlighter can colour a
//! half-typed line.
//!
//! ```
//! use histx_parser::{Action, Dialect, Event, references};
//!
//! let line = "cd !?conf?:$:h:z";
//! let reference = references(line, Dialect::Zsh).next().unwrap();
//! assert_eq!(reference.event().unwrap().0, Event::Search(b"conf"));
//! assert_eq!(reference.modifiers()[0].action(), Action::Head(None));
//!
//! let error = reference.error().unwrap();
//! assert_eq!(&line[error.span().range()], "z");
//! assert_eq!(error.to_string(), "unknown modifier `z`");
//! println!("{}", error.diagnostic().render(line));
//! ```
//!
//! [`Parts`], [`parse_modifiers`] and [`arithmetic`] are for histx's other layers. Like the shells,
//! those act on a reference from left to right until they meet a mistake.

mod arithmetic;
mod ast;
mod chain;
mod context;
mod diagnostic;
mod digits;
mod error;
mod few;
mod grammar;
mod parts;
mod shown;

pub use arithmetic::arithmetic;
pub use ast::{Action, Bound, Designator, Event, Modifier, Reference, Split, Substitution, Times};
pub use diagnostic::Diagnostic;
pub use error::{SyntaxError, SyntaxErrorKind};
pub use grammar::parse_modifiers;
pub use histx_lexer::{Dialect, Quotes, Span, Switch, Syntax};
pub use parts::{Part, Parts, references};
pub use shown::excerpt;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
