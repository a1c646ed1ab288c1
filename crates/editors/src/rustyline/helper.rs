//! Highlighting, the preview and the editor commands, around the host's own helper.

use std::{borrow::Cow, cell::Cell};

use histx_expand::editor::Buffer;
use rustyline::{
    Changeset, CompletionType, Context,
    completion::{Candidate, Completer, Pair},
    highlight::{CmdKind, Highlighter},
    hint::{Hint, Hinter},
    line_buffer::LineBuffer,
    validate::{ValidationContext, ValidationResult, Validator},
};

use super::{Keys, Store};
use crate::{assistant::locked, state::Mark, terminal::is_control};

const REFERENCE: &str = "\x1b[1;36m";
const MISTAKE: &str = "\x1b[1;31m";
const FAINT: &str = "\x1b[2m";
const PLAIN: &str = "\x1b[0m";

/// The helper of an [`Editor`](super::Editor). `H`, the host's own, completes and validates, and
/// it hints and highlights in a line that has no reference.
pub struct Helper<H> {
    own: H,
    keys: Keys,
    /// What an editor command has made of the line, between `complete` and `update`.
    result: Cell<Option<Buffer>>,
    has_preview: Cell<bool>,
}

impl<H> Helper<H> {
    pub(super) fn new(own: H, keys: Keys) -> Self {
        Self { own, keys, result: Cell::default(), has_preview: Cell::default() }
    }

    /// The host's own helper.
    pub fn own_mut(&mut self) -> &mut H {
        &mut self.own
    }

    fn painted(&self, style: &str, text: &str) -> String {
        let has_colour = self.keys.assistant.lock().has_colour;
        if has_colour { format!("{style}{text}{PLAIN}") } else { text.to_owned() }
    }
}

impl<H: rustyline::Helper> rustyline::Helper for Helper<H> {}

impl<H: Validator> Validator for Helper<H> {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        self.own.validate(context)
    }

    fn validate_while_typing(&self) -> bool {
        self.own.validate_while_typing()
    }
}

impl<H: Completer> Completer for Helper<H> {
    type Candidate = Pair;

    /// With no candidate, the editor rings the bell.
    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pressed = locked(&self.keys.pending).take();
        if let Some(pressed) = pressed {
            let (before, store) = (Buffer::new(line, cursor), Store::new(context.history()));
            let after = self.keys.assistant.lock().apply(pressed.command, &before, &store);
            if !pressed.is_tab || after.as_ref().is_some_and(|after| *after != before) {
                let blank = || Pair { display: String::new(), replacement: String::new() };
                let candidates = after.iter().map(|_| blank()).collect();
                self.result.set(after);
                return Ok((0, candidates));
            }
        }
        let (start, candidates) = self.own.complete(line, cursor, context)?;
        let pair = |candidate: &H::Candidate| Pair {
            display: candidate.display().to_owned(),
            replacement: candidate.replacement().to_owned(),
        };
        Ok((start, candidates.iter().map(pair).collect()))
    }

    fn update(&self, line: &mut LineBuffer, start: usize, elected: &str, changes: &mut Changeset) {
        let Some(result) = self.result.take() else {
            return self.own.update(line, start, elected, changes);
        };
        // As one change, so that one undo takes it back.
        if result.text() != line.as_str() {
            line.replace(0..line.len(), result.text(), changes);
        }
        line.set_pos(result.cursor());
    }
}

/// Text beside the line. No key accepts a preview into it.
pub struct Aside {
    shown: String,
    completion: Option<String>,
}

impl Hint for Aside {
    fn display(&self) -> &str {
        &self.shown
    }

    fn completion(&self) -> Option<&str> {
        self.completion.as_deref()
    }
}

impl<H: Hinter> Hinter for Helper<H> {
    type Hint = Aside;

    fn hint(&self, line: &str, cursor: usize, context: &Context<'_>) -> Option<Aside> {
        let preview = self.keys.assistant.lock().preview(line, &Store::new(context.history()));
        self.has_preview.set(preview.is_some());
        preview.map(|shown| Aside { shown, completion: None }).or_else(|| {
            let own = self.own.hint(line, cursor, context)?;
            let completion = own.completion().map(str::to_owned);
            Some(Aside { shown: own.display().to_owned(), completion })
        })
    }
}

impl<H: Highlighter> Highlighter for Helper<H> {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let marks = self.keys.assistant.lock().marks(line);
        if marks.is_empty() && !line.contains(is_control) {
            return self.own.highlight(line, cursor);
        }
        let (mut drawn, mut copied) = (String::new(), 0);
        for Mark { range, is_mistake } in marks {
            drawn += &with_control_pictures(&line[copied..range.start]);
            copied = range.end;
            drawn += &self.painted(
                if is_mistake { MISTAKE } else { REFERENCE },
                &with_control_pictures(&line[range]),
            );
        }
        (drawn + &with_control_pictures(&line[copied..])).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(
        &'s self,
        prompt: &'p str,
        is_own: bool,
    ) -> Cow<'b, str> {
        self.own.highlight_prompt(prompt, is_own)
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        if self.has_preview.get() {
            self.painted(FAINT, hint).into()
        } else {
            self.own.highlight_hint(hint)
        }
    }

    fn highlight_candidate<'c>(&self, candidate: &'c str, how: CompletionType) -> Cow<'c, str> {
        self.own.highlight_candidate(candidate, how)
    }

    /// Any key can change what is a reference. The last redraw, on Enter, clears the preview.
    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.own.highlight_char(line, cursor, kind) || kind != CmdKind::MoveCursor
    }
}

/// A recalled event may hold escape sequences. Each control character shows as its picture.
fn with_control_pictures(text: &str) -> String {
    let shown = |character: char| match character {
        _ if !is_control(character) => Some(character),
        ..' ' => char::from_u32(0x2400 + u32::from(character)),
        _ => None,
    };
    text.chars().map(|character| shown(character).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
