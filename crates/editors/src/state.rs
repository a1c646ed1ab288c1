//! What an editor's parts ask, whatever the editor.

use std::ops::Range;

use histx_expand::{
    Command, Expander, History, Line, Outcome,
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
    pub verifies: bool,
    pub reedits: bool,
    pub is_quiet: bool,
    pub has_colour: bool,
    /// What the next line starts as.
    pub draft: String,
    /// An expansion that was put back, and the command as it will be if that is accepted as it is.
    pub offered: Option<(Vec<u8>, Command)>,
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
        if let Some((text, command)) = self.offered.take_if(|(text, _)| text == typed) {
            self.command = command;
            return Verdict::Unchanged(text);
        }
        let before = (self.verifies || self.reedits).then(|| self.command.clone());
        let (line, history) = (self.line(typed), history_in_use(&self.history, store));
        let verdict = match self.expander.expand_next(&mut self.command, line, history) {
            Ok(Outcome::Unchanged(text)) => Verdict::Unchanged(text.to_vec()),
            Ok(Outcome::Expanded(expansion)) => Verdict::Expanded(expansion.into_text()),
            Ok(Outcome::Print(expansion)) => Verdict::Print(expansion.into_text()),
            Err(error) => Verdict::Failed(error),
        };
        match (verdict, before) {
            (Verdict::Expanded(text), Some(before))
                if self.verifies && str::from_utf8(&text).is_ok() =>
            {
                self.draft = String::from_utf8_lossy(&text).into_owned();
                self.offered = Some((text, std::mem::replace(&mut self.command, before)));
                Verdict::PutBack
            }
            (verdict @ Verdict::Failed(_), Some(before)) if self.reedits => {
                (self.draft, self.command) = (String::from_utf8_lossy(typed).into_owned(), before);
                verdict
            }
            (verdict, _) => {
                self.offered = None;
                verdict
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
        let (line, history) = (self.line(text.as_bytes()), history_in_use(&self.history, store));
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

    /// A `!` that came from the history is not expanded in its turn.
    fn line<'a>(&self, text: &'a [u8]) -> Line<'a> {
        match &self.offered {
            Some((settled, _)) => Line::new(text).changed_since(settled),
            None => Line::new(text),
        }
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
