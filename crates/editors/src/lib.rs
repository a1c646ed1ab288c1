//! History expansion in a line editor: on Enter, with highlighting, a preview, `histverify` and
//! the shells' history keys.
//!
//! ```no_run
//! use histx_editors::{Assistant, Dialect, rustyline19::Editor};
//!
//! let mut editor = Editor::new(Assistant::new(Dialect::Zsh))?;
//! while let Ok(line) = editor.read_line("> ") {
//!     println!("run: {line}"); // expanded, echoed and recorded
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Most programs need two types:
//!
//! - An `Editor` reads the lines. There is one in each of the modules `reedline`, `rustyline19` and
//!   `rustyline` (for rustyline 17), behind a feature of the same name. The history stays in the
//!   editor's own store.
//! - The [`Assistant`] holds the [`Dialect`], the options and the [`Binding`]s. It is a handle, because
//!   the editor's hinter, highlighter and key handler all need the same expander.
//!
//! [`Verdict`] and the assistant's methods for commands are for a shell with a second prompt.
//! [`escape_controls`] and [`colour_is_wanted`] are for the other crates of histx.
#![cfg_attr(
    not(any(feature = "reedline", feature = "rustyline", feature = "rustyline19")),
    allow(dead_code, reason = "with no editor, nothing calls the keys and the preview")
)]

mod assistant;
mod keys;
#[cfg(feature = "reedline")]
pub mod reedline;
#[cfg(feature = "rustyline")]
pub mod rustyline;
#[cfg(feature = "rustyline19")]
pub mod rustyline19;
mod state;
mod terminal;
mod verdict;

pub use assistant::Assistant;
pub use histx_expand::{Dialect, Expander, History, Syntax};
pub use keys::{BadBinding, Binding};
#[expect(deprecated, reason = "the released name stays")]
pub use terminal::harmless;
pub use terminal::{colour_is_wanted, escape_controls};
pub use verdict::Verdict;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
