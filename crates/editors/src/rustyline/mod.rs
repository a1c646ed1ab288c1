//! For [rustyline](https://docs.rs/rustyline/19) 19, which needs Rust 1.95. Start with [`Editor`].

mod editor;
mod helper;
mod keys;
mod store;

/// The version of rustyline that this module is built on.
pub use ::rustyline;

pub use self::{
    editor::Editor,
    helper::{Aside, Helper},
    keys::Keys,
    store::Store,
};
