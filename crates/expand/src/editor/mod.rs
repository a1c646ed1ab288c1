//! The history commands of a line editor, under tcsh's names: a buffer and a cursor in, a buffer
//! and a cursor out. Any editor can bind them, over any [`History`](crate::History).
//!
//! ```
//! use histx_expand::{Expander, editor::{Buffer, Command, Editor}};
//!
//! let history = ["vim a.c", "make"];
//! let (mut editor, mut expander) = (Editor::new(), Expander::default());
//! let once = editor.apply_to(Command::InsertLastWord, &Buffer::at_end("cc "), &history, &mut expander).unwrap();
//! let twice = editor.apply_to(Command::InsertLastWord, &once, &history, &mut expander).unwrap();
//! assert_eq!((once.text(), twice.text()), ("cc make", "cc a.c"));
//! ```

mod apply;
mod buffer;
mod command;
mod in_line;
mod lenient;
mod needle;
mod refusal;
mod search;
mod state;

pub use self::{buffer::Buffer, command::Command, refusal::Refusal, state::Editor};
