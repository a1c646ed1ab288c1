//! The fc, history and r builtins of zsh, bash and tcsh, for any shell.
