//! For [rustyline](https://docs.rs/rustyline/19) 19, which needs Rust 1.95. Start with [`Editor`].
#![allow(clippy::duplicate_mod, reason = "one source serves both versions of rustyline")]

#[path = "rustyline/editor.rs"]
mod editor;
#[path = "rustyline/helper.rs"]
mod helper;
#[path = "rustyline/keys.rs"]
mod keys;
#[path = "rustyline/store.rs"]
mod store;

/// The version of rustyline that this module is built on.
pub use ::rustyline19 as rustyline;

pub use self::{
    editor::Editor,
    helper::{Aside, Helper},
    keys::Keys,
    store::Store,
};
