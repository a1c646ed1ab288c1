//! What an editor's parts ask, whatever the editor.

use std::ops::Range;

use histx_expand::{
    Command, Expander, History, Outcome, Review, Reviewed,
    editor::{self, Buffer, Editor, Refusal},
    excerpt,
};
use histx_parser::references;

use crate::{Verdict, keys::Keymap};

#[derive(Default)]
pub struct State {
    pub expander: Expander,
    pub editor: Editor,
    /// How each line's editor starts.
    pub fresh_editor: Editor,
    pub keymap: Keymap,
    /// The host's, if it has one.
    pub history: Option<Box<dyn History + Send>>,
    pub command: Command,
    pub review: Review,
    pub is_quiet: bool,
    pub has_colour: bool,
    /// What the next line starts as.
    pub draft: String,
}

/// A reference in the line.
pub struct Mark {
    pub range: Range<usize>,
    pub is_mistake: bool,
}

impl State {
    /// Gives the text that the line starts with.
    pub fn begin_line(&mut self) -> String {
        self.editor = self.fresh_editor.clone();
        std::mem::take(&mut self.draft)
    }

    pub fn accept(&mut self, typed: &[u8], store: &dyn History) -> Verdict {
        let history = history_in_use(&self.history, store);
        let reviewed = self.review.enter(typed, &mut self.command, |line, command| {
            Ok(self.expander.expand_next(command, line, history)?.into())
        });
        let mut put_back = |text: &[u8]| self.draft = String::from_utf8_lossy(text).into_owned();
        match reviewed {
            Reviewed::Unchanged => Verdict::Unchanged(typed.to_vec()),
            Reviewed::Expanded(text) => Verdict::Expanded(text),
            Reviewed::Printed(text) => Verdict::Print(text),
            Reviewed::ToVerify(text) => {
                put_back(&text);
                Verdict::PutBack
            }
            Reviewed::Failed { error, to_edit } => {
                to_edit.as_deref().map(put_back);
                Verdict::Failed(error)
            }
        }
    }

    /// `None` rings the bell.
    pub fn apply(
        &mut self,
        command: editor::Command,
        buffer: &Buffer,
        store: &dyn History,
    ) -> Option<Buffer> {
        let is_searching = self.editor.search_prompt().is_some();
        let history = history_in_use(&self.history, store);
        match self.editor.apply_to(command, buffer, history, &mut self.expander) {
            Ok(buffer) => Some(buffer),
            Err(Refusal::Nothing) if !is_searching && !self.is_quiet => None,
            // The search's prompt or the preview says what is wrong.
            Err(_) => Some(buffer.clone()),
        }
    }

    /// What to show after the line.
    pub fn preview(&self, text: &str, store: &dyn History) -> Option<String> {
        if let Some(prompt) = self.editor.search_prompt() {
            return Some(format!("  ({prompt})"));
        }
        // On clones, so that a preview changes nothing.
        let (mut expander, mut command) = (self.expander.clone(), self.command.clone());
        let (line, history) =
            (self.review.line(text.as_bytes()), history_in_use(&self.history, store));
        match expander.expand_next(&mut command, line, history) {
            Ok(Outcome::Unchanged(_)) => None,
            Ok(outcome) => Some(format!("  → {}", excerpt(outcome.text()))),
            Err(error) => Some(format!("  ✗ {error}")),
        }
    }

    /// The earlier lines of the command say which quotes are open.
    pub fn marks(&self, line: &str) -> Vec<Mark> {
        let between: &[u8] = if self.command.is_empty() { b"" } else { b"\n" };
        let whole = [self.command.text(), between, line.as_bytes()].concat();
        let start = whole.len() - line.len();
        let marks = references(&whole, self.expander.syntax()).filter_map(|reference| {
            let range =
                reference.span().start().checked_sub(start)?..reference.span().end() - start;
            line.get(range.clone()).map(|_| Mark { range, is_mistake: reference.error().is_some() })
        });
        marks.collect()
    }
}

fn history_in_use<'a>(
    own: &'a Option<Box<dyn History + Send>>,
    store: &'a dyn History,
) -> &'a dyn History {
    match own {
        Some(own) => &**own,
        None => store,
    }
}
