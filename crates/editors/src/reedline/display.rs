//! Highlighting and the preview, around the host's own.

use nu_ansi_term::{Color, Style};
use reedline::{AbbrExpandContext, AutoPairContext, Highlighter, Hinter, History, StyledText};

use super::{Store, shared::Shared};
use crate::state::Mark;

/// Paints the references over the host's colours.
pub struct References {
    pub shared: Shared,
    pub own: Option<Box<dyn Highlighter>>,
}

impl Highlighter for References {
    fn highlight(&self, line: &str, cursor: usize) -> StyledText {
        // reedline paints when it has acted on all the keys that it has read.
        self.shared.catch_up();
        let plain = || StyledText { buffer: vec![(Style::new(), line.to_owned())] };
        let mut styled = self.own.as_ref().map_or_else(plain, |own| own.highlight(line, cursor));
        let state = self.shared.assistant.lock();
        for Mark { range, is_mistake } in state.marks(line).into_iter().filter(|_| state.has_colour)
        {
            let colour = if is_mistake { Color::Red } else { Color::Cyan };
            styled.style_range(range.start, range.end, colour.bold());
        }
        styled
    }

    fn should_expand_abbr(&self, line: &str, cursor: usize, context: AbbrExpandContext) -> bool {
        self.own.as_ref().is_none_or(|own| own.should_expand_abbr(line, cursor, context))
    }

    fn should_auto_pair(&self, context: &AutoPairContext<'_>) -> bool {
        self.own.as_ref().is_none_or(|own| own.should_auto_pair(context))
    }

    fn hint_closer_offsets(
        &self,
        line: &str,
        cursor: usize,
        candidate: &str,
        closers: &str,
    ) -> Option<Vec<usize>> {
        self.own.as_ref()?.hint_closer_offsets(line, cursor, candidate, closers)
    }
}

/// Shows the preview, which no key accepts into the line, or else the host's hint.
pub struct Preview {
    shared: Shared,
    own: Option<Box<dyn Hinter>>,
    is_shown: bool,
}

impl Preview {
    pub fn new(shared: Shared, own: Option<Box<dyn Hinter>>) -> Self {
        Self { shared, own, is_shown: false }
    }

    fn own_hint(&self) -> Option<&dyn Hinter> {
        self.own.as_deref().filter(|_| !self.is_shown)
    }
}

impl Hinter for Preview {
    fn handle(
        &mut self,
        line: &str,
        cursor: usize,
        history: &dyn History,
        takes_colour: bool,
        directory: &str,
    ) -> String {
        let (preview, has_colour) = {
            let (parts, state) = (self.shared.lock(), self.shared.assistant.lock());
            (state.preview(line, &Store::new(&*parts.store)), state.has_colour)
        };
        self.is_shown = preview.is_some();
        match (preview, &mut self.own) {
            (Some(text), _) if takes_colour && has_colour => {
                Style::new().dimmed().paint(text).to_string()
            }
            (Some(text), _) => text,
            (None, Some(own)) => own.handle(line, cursor, history, takes_colour, directory),
            (None, None) => String::new(),
        }
    }

    fn complete_hint(&self) -> String {
        self.own_hint().map(Hinter::complete_hint).unwrap_or_default()
    }

    fn next_hint_token(&self) -> String {
        self.own_hint().map(Hinter::next_hint_token).unwrap_or_default()
    }

    fn continues_text_before_cursor(&self) -> bool {
        self.own_hint().is_some_and(Hinter::continues_text_before_cursor)
    }
}
