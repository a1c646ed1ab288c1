//! The commands that work within the line.

use std::ops::Range;

use histx_history::History;
use histx_lexer::{Syntax, words};

use super::{buffer::Buffer, refusal::Refusal};
use crate::{Expander, Line, Outcome, evaluate::state::is_backslash};

/// From the start of the last word before the cursor, up to the cursor.
pub fn copy_previous_word(buffer: &Buffer, syntax: Syntax) -> Option<Buffer> {
    let before = &buffer.text()[..buffer.cursor()];
    let copied = before.get(words(before, syntax).last()?.start()..)?;
    Some(buffer.replacing(before.len()..before.len(), copied))
}

/// The word that the cursor is in or just after, or else the last one before it.
pub fn current_word(buffer: &Buffer, syntax: Syntax) -> Range<usize> {
    words(buffer.text(), syntax)
        .take_while(|word| word.start() <= buffer.cursor())
        .last()
        .map_or(0..0, |word| word.range())
}

/// The cursor stays with the text that it was at.
pub fn expand(
    buffer: &Buffer,
    part: Range<usize>,
    history: &dyn History,
    expander: &mut Expander,
) -> Result<Buffer, Refusal> {
    let mut line = Line::new(buffer.text());
    line.part = part;
    let expansion = match expander.expand_line(line, history).map_err(Refusal::Expansion)? {
        Outcome::Unchanged(_) => return Ok(buffer.clone()),
        Outcome::Expanded(expansion) | Outcome::Print(expansion) => expansion,
    };
    // From right to left, so that the spans still hold. tcsh's tidying of blanks would lose the cursor.
    let mut result = buffer.clone();
    for (span, text) in expansion.replacements().collect::<Vec<_>>().into_iter().rev() {
        // The line is expanded again on Enter, so an escape must stay until then.
        if is_backslash(buffer.text().as_bytes(), span) && text.is_empty() {
            continue;
        }
        result = result
            .splicing(span.range(), str::from_utf8(text).map_err(|_| Refusal::Nothing)?)
            .ok_or(Refusal::Nothing)?;
    }
    Ok(result)
}
