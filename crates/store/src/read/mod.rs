//! Reading a file of any size, from either end, in constant memory.

mod blocks;
mod clean;
mod reader;
mod source;
mod utf16;

pub use self::reader::Reader;
pub(crate) use self::{
    blocks::{Backward, Forward},
    source::{Encoding, Source, open_file},
};
