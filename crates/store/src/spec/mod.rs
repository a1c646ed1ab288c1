//! The terms in which a format is described. Nothing here knows any particular format.

mod batch;
mod definition;
mod file_name;
mod flaw;
mod line_format;
mod losses;

pub(crate) use self::{
    batch::Batch,
    definition::{Contents, Definition, Schema, Storage, WholeFormat},
    file_name::FileName,
    line_format::{
        BlockEnd, Cut, Evidence, Header, LONGEST_RECORD, LineFormat, Locking, Lookalikes, Place,
        Record, Replacing, Stamps, Style, Traits, Writing, Written,
    },
};
pub use self::{flaw::DamageKind, losses::Losses};
