//! History expansion in a line editor: on Enter, with highlighting, a preview, `histverify` and
//! the shells' history keys. There is a feature, and a module, for `reedline` and for `rustyline`.
//!
//! ```no_run
//! use histx_editors::{Assistant, Dialect, rustyline::Editor};
//!
//! let mut editor = Editor::new(Assistant::new(Dialect::Zsh))?;
//! while let Ok(line) = editor.read_line("> ") {
//!     println!("run: {line}"); // expanded, echoed and recorded
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An editor owns its hinter, its highlighter and its key handler, and each of them needs the same
//! expander. So all that they share is in the [`Assistant`], a handle that the host keeps too.
//! The history stays in the editor's own store.
#![cfg_attr(
    not(any(feature = "reedline", feature = "rustyline")),
    allow(dead_code, reason = "with no editor, nothing calls the keys and the preview")
)]

mod assistant;
mod keys;
#[cfg(feature = "reedline")]
pub mod reedline;
#[cfg(feature = "rustyline")]
pub mod rustyline;
mod state;
mod verdict;

pub use assistant::Assistant;
pub use histx_expand::{Dialect, Expander, History, Syntax};
pub use keys::{BadBinding, Binding};
pub use verdict::{Verdict, colour_is_wanted, harmless};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
