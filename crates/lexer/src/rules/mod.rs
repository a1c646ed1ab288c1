//! Everything in which the dialects differ, as named rules. The lexer, the parser and the
//! evaluator consult these and never ask which shell they serve. An evaluator of your own can too.
//!
//! ```
//! use histx_lexer::{Dialect, Syntax};
//!
//! // In `cp !vi:1 !$`, is `!$` a word of the event that `!vi` found?
//! let follows = |dialect| Syntax::new(dialect).rules().lookup.implicit_event_follows_line;
//! assert!(follows(Dialect::Zsh) && !follows(Dialect::Bash));
//! ```
//!
//! The structs may gain rules. The enums are exhaustive, since an evaluator must handle each case.

mod byte_set;
mod events;
mod modifiers;
mod reading;
mod shells;
mod table;

pub(crate) use self::{byte_set::ByteSet, reading::*, shells::Shell};
pub use self::{events::*, modifiers::*, shells::ZSH_PARAMETERS, table::*};
