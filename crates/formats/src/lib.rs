//! The bytes of history files to events and back, for 27 formats, and which format some bytes are in.
//!
//! ```
//! use histx_formats::{Format, Writer, decode};
//!
//! let decoded = decode(b": 1700000000:0;make\n".to_vec(), "history", Format::Bash)?;
//! assert_eq!(decoded.format, Format::Zsh);
//!
//! let mut fish = Vec::new();
//! let mut writer = Writer::new(&mut fish, Format::Fish);
//! decoded.into_events()?.iter().try_for_each(|event| writer.write(event))?;
//! writer.finish()?;
//! assert_eq!(fish, b"- cmd: make\n  when: 1700000000\n");
//! # Ok::<(), histx_formats::Error>(())
//! ```
//!
//! It never touches a file: the bytes, and what a format needs to know of a user's set-up, are handed
//! in. `histx-store` does that, and adds locks and SQLite.
//!
//! [`decode`] and [`Writer`] are all that most programs need. The modules are for one that reads a
//! large file from its end, or changes a file in place, as `histx-store` does.

mod colour;
mod decode;
pub mod detect;
mod emit;
mod error;
mod format;
mod masking;
pub mod members;
pub mod scan;
pub mod spec;
pub mod text;
mod write;

pub use histx_history::Event;

pub use self::{
    decode::{Body, Decoded, decode},
    detect::identify::{Basis, Hints},
    error::Error,
    format::Format,
    masking::{MASK, Texts, joined, masked_at},
    spec::{flaw::DamageKind, losses::Losses},
    text::check::Damage,
    write::{Writer, is_blank},
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
