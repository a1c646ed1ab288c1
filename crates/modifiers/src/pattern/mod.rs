//! zsh patterns.
