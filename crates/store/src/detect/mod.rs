//! Tells what a file is: by the caller's word, by its content, by its name, and only then by a guess.

mod binary;
mod conflict;
mod headers;
mod identify;
mod joined;
mod layout;
mod lookalikes;
mod name;
mod tables;

pub use self::identify::Basis;
pub(crate) use self::{
    binary::{SQLITE_MAGIC, refuse_known_binaries, refuse_nul_list},
    conflict::conflict_markers,
    headers::foreign_header,
    identify::{Hints, Samples, identify, style, whole_format},
    joined::{Part, parts},
    layout::Layout,
    lookalikes::{OfAnyFormat, starts_with_header},
    name::{format_named, is_startup_file},
};
