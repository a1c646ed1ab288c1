//! bash and zsh read what `fc` runs as if it were typed, and so expand the references in it.

use bstr::ByteSlice;
use histx_expand::{Dialect, Line, Reviewed, Span};

use super::{script::expand_in_turn, state::Core};
use crate::{error::Cause, rerun::Source};

impl Core {
    pub(super) fn reread(&mut self, text: &[u8], source: Source) -> Result<Vec<u8>, Cause> {
        let (syntax, list) = (self.expander.syntax(), self.stack.list());
        let result = match (syntax.dialect(), source) {
            (Dialect::Zsh, _) => {
                // To zsh, `^a^b` is a reference only on the first of these lines.
                let is_caret = |&start: &usize| text.get(start).copied() == syntax.caret();
                let carets = text.find_iter("\n").map(|newline| newline + 1).filter(is_caret);
                let line = Line::new(text).sparing(carets.map(|at| Span::new(at, at + 1)));
                self.expander.expand_line(line, list).map(Reviewed::from)
            }
            (Dialect::Bash, Source::Editor) => {
                expand_in_turn::<[u8]>(text, &mut self.expander, list).map(|(result, _)| result)
            }
            _ => Ok(Reviewed::Unchanged),
        };
        match result.map_err(Cause::Reference)? {
            Reviewed::Expanded(text) => Ok(text),
            Reviewed::Printed(text) => Err(Cause::OnlyPrints(text)),
            _ => Ok(text.to_vec()),
        }
    }
}
