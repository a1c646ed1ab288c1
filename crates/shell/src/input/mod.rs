//! Where lines come from: the line editor on a terminal, or plain stdin.

mod complete;
mod keyboard;
mod keys;
mod line;
mod plain;
mod raw_bytes;
mod terminal;
mod word;

pub use self::{line::Line, plain::Plain, raw_bytes::encoded, terminal::Terminal};
