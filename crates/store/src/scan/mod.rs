//! Picks lines, commands, numbers and times out of text. Nothing here knows any format.

mod bytes;
mod commands;
mod lines;
mod newlines;
mod number;
mod time;

pub use self::bytes::any_byte;
pub(crate) use self::{
    bytes::is_utf8,
    commands::{Commands, bash_reader, read_command},
    lines::{Lines, joined_at, last_line, last_line_first, without_last_newlines},
    newlines::Newlines,
    number::{number, number_line},
    time::{seconds, seconds_of_text},
};
