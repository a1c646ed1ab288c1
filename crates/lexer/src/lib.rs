//! Finds history references in a typed line, and splits commands into words, as zsh, bash and tcsh do.

mod dialect;

pub use dialect::{Dialect, UnknownDialect};
