//! The terms in which a format is described. Nothing here knows any particular format.

mod batch;
mod definition;
mod file_name;
mod flaw;
mod folders;
mod home;
mod line_format;
mod losses;
mod members;

pub(crate) use self::{
    batch::Batch,
    definition::{Contents, Definition, Schema, Storage, WholeFormat},
    file_name::FileName,
    folders::{files_in, in_config_folder, in_data_folders},
    home::{NO_FILE, known},
    line_format::{
        BlockEnd, Cut, Evidence, Header, LONGEST_RECORD, LineFormat, Locking, Lookalikes, Place,
        Record, Replacing, Stamps, Style, Traits, Writing,
    },
    members::{JSON, extra_of, members_of},
};
pub use self::{flaw::DamageKind, home::Home, losses::Losses};
