//! History expansion for shells and REPLs, exactly as zsh, bash and tcsh do it.

pub use histx_lexer::Dialect;
pub use histx_store::History;
