//! Reading a file of any size, from either end, in constant memory.

mod blocks;
mod clean;
mod doubt;
mod marks;
mod open;
mod reader;
mod source;
mod text;
mod utf16;

pub use self::reader::Reader;
pub(crate) use self::{
    blocks::{Backward, Forward},
    clean::{samples, whole_text},
    doubt::Listener,
    marks::MARK,
    open::Opening,
    source::{Encoding, Source},
    text::Text,
};
