//! Reading a file of any size, from either end, in constant memory.

mod blocks;
mod clean;
mod commands;
mod doubt;
mod marks;
mod open;
mod reader;
mod source;
mod text;
mod utf16;

pub(crate) use self::{
    blocks::Backward,
    clean::{samples, whole_text},
    doubt::Listener,
    marks::MARK,
    open::Opening,
    source::{Encoding, Source},
    text::Text,
};
pub use self::{reader::Reader, text::is_always_spelled_out};
