//! Tells what a file is: by the caller's word, by its content, by its name, and only then by a guess.

mod binary;
mod headers;
mod identify;
mod joined;
mod layout;
mod lookalikes;
mod name;
mod tables;

pub(crate) use self::{
    binary::*, headers::foreign_header, identify::*, joined::*, layout::*, lookalikes::*, name::*,
};
