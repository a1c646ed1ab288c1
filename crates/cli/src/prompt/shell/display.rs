//! What the line looks like as it is typed: references in colour, and the expansion beside it.

use std::{
    borrow::Cow,
    sync::{Arc, Mutex},
};

use bstr::ByteSlice;
use histx_expand::{Outcome, editor::Buffer};
use histx_parser::{excerpt, references};
use rustyline::{
    Changeset, Context, Helper,
    completion::Completer,
    highlight::{CmdKind, Highlighter},
    hint::{Hint, Hinter},
    line_buffer::LineBuffer,
    validate::Validator,
};

use super::Shared;
use crate::terminal;

const REFERENCE: &str = "\x1b[1;36m";
const MISTAKE: &str = "\x1b[1;31m";
const FAINT: &str = "\x1b[2m";
const PLAIN: &str = "\x1b[0m";

/// A key handler cannot set the buffer and the cursor, but a completer can. So the handler leaves
/// its result here, and asks for completion.
#[derive(Clone, Default)]
pub struct Mailbox(Arc<Mutex<Option<Buffer>>>);

impl Mailbox {
    /// `None` rings the bell.
    pub fn post(&self, buffer: Option<Buffer>) {
        if let Ok(mut slot) = self.0.lock() {
            *slot = buffer;
        }
    }
}

pub struct Display {
    state: Shared,
    mailbox: Mailbox,
    colour: bool,
}

impl Display {
    pub fn new(state: Shared) -> Self {
        Self { state, mailbox: Mailbox::default(), colour: terminal::colour_is_wanted() }
    }

    pub fn mailbox(&self) -> Mailbox {
        self.mailbox.clone()
    }

    fn painted(&self, style: &str, text: &str) -> String {
        if self.colour { format!("{style}{text}{PLAIN}") } else { text.to_owned() }
    }
}

impl Helper for Display {}
impl Validator for Display {}

impl Completer for Display {
    type Candidate = String;

    /// With no candidate, the editor rings the bell.
    fn complete(
        &self,
        _: &str,
        _: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok((
            0,
            Vec::from_iter(
                self.mailbox.0.lock().is_ok_and(|slot| slot.is_some()).then(String::new),
            ),
        ))
    }

    fn update(&self, line: &mut LineBuffer, _: usize, _: &str, changes: &mut Changeset) {
        if let Some(buffer) = self.mailbox.0.lock().ok().and_then(|mut slot| slot.take()) {
            line.update(buffer.text(), buffer.cursor(), changes);
        }
    }
}

/// Text beside the line, which no key accepts into it.
pub struct Aside(String);

impl Hint for Aside {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Display {
    type Hint = Aside;

    fn hint(&self, line: &str, _: usize, _: &Context<'_>) -> Option<Aside> {
        let state = self.state.lock();
        if let Some(prompt) = state.editor.search_prompt() {
            return Some(Aside(format!("  ({prompt})")));
        }
        let whole = [&state.earlier[..], line.as_bytes()].concat();
        // On a clone, so that a preview changes nothing.
        match state.expander.clone().expand_changes(
            &whole,
            &state.settled,
            state.stack.current().list(),
        ) {
            Ok(Outcome::Unchanged(_)) => None,
            Ok(outcome) => {
                Some(Aside(format!("  → {}", excerpt(outcome.text().get(state.earlier.len()..)?))))
            }
            Err(error) => Some(Aside(format!("  ✗ {error}"))),
        }
    }
}

impl Highlighter for Display {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let state = self.state.lock();
        let (whole, start) = ([&state.earlier[..], line.as_bytes()].concat(), state.earlier.len());
        let (mut drawn, mut copied) = (String::new(), start);
        for reference in references(&whole, state.expander.syntax())
            .filter(|reference| reference.span().start() >= start)
        {
            drawn += &defused(&whole[copied..reference.span().start()]);
            drawn += &self.painted(
                if reference.error().is_some() { MISTAKE } else { REFERENCE },
                &defused(&whole[reference.span().range()]),
            );
            copied = reference.span().end();
        }
        (drawn + &defused(&whole[copied..])).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.painted(FAINT, hint).into()
    }

    /// Any key can change what is a reference. The last redraw, on Enter, clears the preview.
    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

/// A recalled event may hold escape sequences. Each control character shows as its picture.
fn defused(text: &[u8]) -> String {
    let picture =
        |character: char| char::from_u32(0x2400 + u32::from(character)).filter(|_| character < ' ');
    let shown = |character: char| match character {
        '\n' | '\t' => character,
        _ if character.is_control() => picture(character).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => character,
    };
    text.chars().map(shown).collect()
}
