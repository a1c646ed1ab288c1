//! Picks lines, commands, numbers and times out of text. Nothing here knows any format.

mod bytes;
mod commands;
mod lines;
mod newlines;
mod number;
mod time;

pub use self::{
    bytes::any_byte,
    lines::{Lines, last_line_first, without_last_newlines},
    time::seconds,
};
pub(crate) use self::{
    bytes::is_utf8,
    commands::{Commands, bash_reader, read_command},
    lines::{joined_at, last_line},
    newlines::Newlines,
    number::{number, number_line},
    time::seconds_of_text,
};
