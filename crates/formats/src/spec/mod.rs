//! The terms in which a format is described. Nothing here knows any particular format.

mod batch;
mod definition;
mod environment;
mod file_name;
pub(crate) mod flaw;
mod line_format;
pub(crate) mod losses;

pub(crate) use self::{
    batch::Batch,
    definition::Contents,
    environment::known,
    flaw::DamageKind,
    line_format::{Cut, LONGEST_RECORD, Lookalikes, Writing, Written},
    losses::Losses,
};
pub use self::{
    definition::{Definition, Schema, Storage, WholeFormat},
    environment::{Environment, NO_FILE, System},
    file_name::FileName,
    line_format::{
        BlockEnd, Evidence, Header, LineFormat, Locking, Position, Record, Replacing, Stamps,
        Style, Traits,
    },
};
