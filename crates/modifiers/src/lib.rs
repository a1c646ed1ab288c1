//! The :h, :t, :r, :s and other modifiers of zsh, bash and tcsh, and zsh patterns.

pub mod pattern;
