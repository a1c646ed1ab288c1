//! Tells what a file is.

mod binary;
mod content;
mod lookalikes;

pub(crate) use self::{binary::*, content::*, lookalikes::*};
