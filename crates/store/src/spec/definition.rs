//! All that is known of one format.

use super::line_format::LineFormat;

pub(crate) struct Definition {
    pub name: &'static str,
    pub storage: &'static dyn LineFormat,
}
