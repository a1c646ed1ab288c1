//! For [rustyline](https://docs.rs/rustyline/17) 17. Start with [`Editor`].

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
