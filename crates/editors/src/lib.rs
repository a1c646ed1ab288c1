//! History expansion in a line editor: on Enter, with highlighting, a preview, `histverify` and
//! the shells' history keys.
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
//! Most programs need two types:
//!
//! - An `Editor` reads the lines. There is one in each of the modules `reedline` and
//!   `rustyline`, behind a feature of the same name. The history stays in the editor's own store.
//! - The [`Assistant`] holds the [`Dialect`], the options and the [`Binding`]s. It is a handle, because
//!   the editor's hinter, highlighter and key handler all need the same expander.
//!
//! [`Verdict`] and the assistant's methods for commands are for a shell with a second prompt.
//! [`Escaping`] keeps a history's control characters from a terminal, and the feature `external` starts
//! the user's text editor.
#![cfg_attr(
    not(any(feature = "reedline", feature = "rustyline")),
    allow(dead_code, reason = "with no editor, nothing calls the keys and the preview")
)]

mod assistant;
#[cfg(all(feature = "external", unix))]
mod external;
mod keys;
#[cfg(feature = "reedline")]
pub mod reedline;
#[cfg(feature = "rustyline")]
pub mod rustyline;
mod state;
mod terminal;
mod verdict;

pub use assistant::Assistant;
#[cfg(all(feature = "external", unix))]
pub use external::ExternalEditor;
pub use histx_expand::{Dialect, Expander, History, Syntax};
pub use keys::{BadBinding, Binding};
pub use terminal::{Escaping, colour_is_wanted, escape_controls};
pub use verdict::Verdict;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
