//! `fc`, `history` and `r` on the live list.
//!
//! In the lasting shell they are functions that start a small client. The client has the
//! command's own stdout, pipe or redirection; the list is with the prompt, behind a socket.

mod caller;
mod client;
mod server;
mod subshells;
mod wire;

pub use self::{client::run_builtin, server::serve};
