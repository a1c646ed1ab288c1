//! bash and zsh read what `fc` runs as if it were typed, and so expand the references in it.

use bstr::ByteSlice;
use histx_expand::{Dialect, Line, Span};

use super::{entered::LineResult, script::expand_in_turn, state::Core};
use crate::error::Cause;

/// Where the text to run again comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    History,
    Editor,
}

impl Core {
    pub(super) fn reread(&mut self, text: &[u8], source: Source) -> Result<Vec<u8>, Cause> {
        let (syntax, list) = (self.expander.syntax(), self.stack.list());
        let text = text.trim_end_with(|character| character == '\n');
        let result = match (syntax.dialect(), source) {
            (Dialect::Zsh, _) => {
                // To zsh, `^a^b` is a reference only on the first of these lines.
                let is_caret = |&start: &usize| text.get(start).copied() == syntax.caret();
                let carets = text.find_iter("\n").map(|newline| newline + 1).filter(is_caret);
                let line = Line::new(text).sparing(carets.map(|at| Span::new(at, at + 1)));
                self.expander.expand_line(line, list).and_then(LineResult::of::<[u8]>)
            }
            (Dialect::Bash, Source::Editor) => expand_in_turn(text, &mut self.expander, list),
            _ => Ok(LineResult::Unchanged),
        };
        match result.map_err(Cause::Reference)? {
            LineResult::Expanded(text) => Ok(text),
            LineResult::Printed(text) => Err(Cause::OnlyPrints(text)),
            _ => Ok(text.to_vec()),
        }
    }
}
