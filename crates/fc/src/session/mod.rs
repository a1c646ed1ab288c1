//! All that a shell's history does, behind one type.

mod batch;
mod builtins;
mod entered;
mod lines;
mod metered;
mod mirror;
mod reread;
mod script;
mod state;
mod text;

pub use self::{
    batch::{Batch, TooMuchWork},
    builtins::{Failure, Reply},
    entered::Entered,
    state::{ListOnly, Session},
    text::Text,
};
