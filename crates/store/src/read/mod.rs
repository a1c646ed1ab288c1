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
#[cfg(feature = "regex")]
pub(crate) use self::text::is_always_spelled_out;
pub(crate) use self::{
    blocks::Backward,
    clean::{samples, whole_text},
    doubt::Listener,
    marks::MARK,
    open::Opening,
    source::{Encoding, Source},
    text::{Text, may_contain},
};
