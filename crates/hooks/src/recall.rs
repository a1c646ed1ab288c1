//! History expansion at the prompt of a shell that has no event numbers, such as fish or nushell.
//!
//! A hook in such a shell knows the commands of its own session, and can ask the shell for a list
//! of past ones. [`Recall`] makes one [`History`](histx_expand::History) of the two.
//!
//! ```
//! use histx_expand::{Dialect, Expander};
//! use histx_hooks::recall::Recall;
//! use histx_store::Event;
//!
//! // fish lists `make` once, although it was typed twice.
//! let listed = ["cd src", "vim a.c", "make"].map(Event::new);
//! let session = ["make", "vim a.c", "make"].map(Event::new);
//! let recall = Recall::new(listed, &session);
//! assert_eq!(Expander::new(Dialect::Fish).expand("!1; !2", &recall)?.text(), "cd src; make");
//! # Ok::<(), histx_expand::Error>(())
//! ```
//!
//! [`has_line`] and [`in_file_names`] tell when a `!` was meant as text.
//!
//! ```
//! use histx_expand::{Dialect, Span};
//! use histx_hooks::recall::in_file_names;
//!
//! let spans = in_file_names(br"echo !$ (wc --from=!!\ list)", Dialect::Fish, |name| name == b"!! list");
//! assert_eq!(spans, [Span::new(19, 20)]);
//! ```

// `histx-expand` has released these items and cannot depend on this crate, so their code is there.
#[doc(inline)]
pub use histx_expand::recall::{Numbering, Recall, fish_list, has_line, in_file_names};
