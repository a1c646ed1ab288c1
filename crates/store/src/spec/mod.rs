//! The terms in which a format is described. Nothing here knows any particular format.

mod batch;
mod colour;
mod commands;
mod conflict;
mod definition;
mod file_name;
mod flaw;
mod home;
mod line_format;
mod lines;
mod losses;
mod members;
mod scan;
mod secrets;
mod time;

pub(crate) use self::{
    batch::*,
    colour::*,
    commands::*,
    conflict::*,
    definition::*,
    file_name::*,
    home::{NO_FILE, known},
    line_format::*,
    lines::*,
    members::*,
    scan::*,
    secrets::*,
    time::*,
};
pub use self::{flaw::DamageKind, home::Home, losses::Losses};
