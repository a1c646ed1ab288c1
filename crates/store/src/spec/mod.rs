//! The terms in which a format is described. Nothing here knows any particular format.

mod definition;
mod flaw;
mod line_format;
mod lines;
mod losses;

pub(crate) use self::{definition::*, line_format::*, lines::*};
pub use self::{flaw::DamageKind, losses::Losses};
