//! Tells what a file is: by the caller's word, by its content, by its name, and only then by a guess.

mod binary;
mod conflict;
mod headers;
pub(crate) mod identify;
mod joined;
mod lookalikes;
mod name;
mod tables;

pub(crate) use self::{
    binary::{SQLITE_MAGIC, refuse_known_binaries, refuse_nul_list},
    conflict::conflict_markers,
    headers::foreign_header,
    identify::{Basis, style, whole_format},
    joined::{Part, parts},
    lookalikes::OfAnyFormat,
};
pub use self::{
    identify::{Samples, identify},
    lookalikes::starts_with_header,
    name::{format_named, is_startup_file},
};
