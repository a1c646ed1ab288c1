//! All that a shell's history does, behind one type.

mod aliases;
mod batch;
mod builtins;
mod entered;
mod host_history;
mod lines;
mod metered;
mod reread;
mod script;
mod settings;
mod state;
mod text;

pub use self::{
    batch::{Batch, TooMuchWork},
    builtins::{Failure, Reply},
    entered::Entered,
    state::{ListOnly, Session},
    text::Text,
};
