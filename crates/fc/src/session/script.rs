//! A text of several bash commands, which bash reads a line at a time.

use std::{borrow::Cow, mem};

use bstr::ByteSlice;
use histx_expand::{BashReader, Command, Error, Expander, Line, Span, Syntax};
use histx_store::{Event, List};

use super::{
    entered::LineResult,
    text::{Text, bytes},
};

/// Expands the lines in turn, with each finished command as the previous event for the next.
pub(super) fn expand_in_turn<T: Text + ?Sized>(
    typed: &T,
    expander: &mut Expander,
    list: &List,
) -> Result<LineResult<T::Owned>, Error> {
    let (typed, syntax) = (typed.as_ref(), expander.syntax());
    if !typed.split_str("\n").any(|line| syntax.could_expand(line)) {
        return Ok(LineResult::Unchanged);
    }
    let (mut reader, mut command) = (BashReader::with_syntax(syntax), Command::new());
    // A copy, since nothing may be recorded until every line has expanded.
    let mut list = Cow::Borrowed(list);
    let (mut lines, mut start, mut only_prints) = (Vec::new(), 0, false);
    for line in typed.split_str("\n") {
        if !command.is_empty() && reader.unfinished().is_none() {
            list.to_mut().record(Event::new(mem::take(&mut command).text()));
        }
        let result = expander.expand_next(&mut command, line, &*list).and_then(LineResult::of::<T>);
        let result = result.map_err(|error| {
            // The same error again, with its place in the whole text.
            let rest = Line::new(typed).sparing([Span::new(0, start)]);
            expander.expand_line(rest, &*list).and_then(LineResult::of::<T>).err().unwrap_or(error)
        })?;
        only_prints |= matches!(result, LineResult::Printed(_));
        let text = match &result {
            LineResult::Expanded(text) | LineResult::Printed(text) => bytes::<T>(text).to_vec(),
            _ => line.to_vec(),
        };
        reader.read_line(&text);
        lines.push(text);
        start += line.len() + 1;
    }
    let text = lines.join(&b'\n');
    let owned = T::from_bytes(&text).unwrap_or(T::empty()).to_owned();
    Ok(match only_prints {
        true => LineResult::Printed(owned),
        false if text == typed => LineResult::Unchanged,
        false => LineResult::Expanded(owned),
    })
}

/// Its commands, each without its last newline.
pub(super) fn commands(text: &[u8], syntax: Syntax) -> Vec<&[u8]> {
    let (mut reader, mut commands) = (BashReader::with_syntax(syntax), Vec::new());
    let (mut start, mut end) = (0, 0);
    for line in text.split_str("\n") {
        end += line.len() + 1;
        if reader.read_line(line).is_none() || end > text.len() {
            commands.push(&text[mem::replace(&mut start, end)..end - 1]);
        }
    }
    commands.retain(|command| !command.trim_ascii().is_empty());
    commands
}
