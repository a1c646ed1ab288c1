//! What a search looks for.

use histx_history::Direction;
use histx_lexer::Syntax;
use histx_modifiers::Pattern;

use super::buffer::Buffer;

/// Text to look for, which is also tried as a pattern if it has a wildcard.
#[derive(Clone, Debug)]
pub(super) struct Needle {
    text: String,
    at_start: bool,
    pattern: Option<Pattern>,
}

impl Needle {
    pub fn at_start(text: &str, syntax: Syntax) -> Self {
        Self::new(text, true, syntax)
    }

    pub fn new(text: &str, at_start: bool, syntax: Syntax) -> Self {
        let pattern = format!("{}{text}*", if at_start { "" } else { "*" });
        let pattern =
            text.contains(['*', '?', '[']).then(|| Pattern::new(pattern, syntax).ok()).flatten();
        Self { text: text.to_owned(), at_start, pattern }
    }

    pub fn matches(&self, event: &str) -> bool {
        let literally =
            if self.at_start { event.starts_with(&self.text) } else { event.contains(&self.text) };
        literally
            || self.pattern.as_ref().is_some_and(|pattern| pattern.is_match(event) == Ok(true))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Incremental,
    Vi,
}

#[derive(Clone, Debug)]
pub(super) struct Search {
    pub kind: Kind,
    pub direction: Direction,
    pub typed: String,
    pub is_failing: bool,
    /// The place and the buffer that it started from.
    pub origin: (Option<u64>, Buffer),
}

impl Search {
    pub fn prompt(&self) -> String {
        let kind = if self.kind == Kind::Vi { "vi" } else { "i" };
        let direction = if self.direction == Direction::Backward { "back" } else { "fwd" };
        format!(
            "{}{kind}-search-{direction}: {}",
            if self.is_failing { "failing " } else { "" },
            self.typed
        )
    }
}
