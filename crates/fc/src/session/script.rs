//! A text of several bash commands, which bash reads a line at a time.

use std::{borrow::Cow, mem};

use bstr::ByteSlice;
use histx_expand::{BashReader, Command, Error, Expander, Line, Reviewed, Span, Syntax};
use histx_store::{Event, List};

use super::text::{Text, checked};

/// Expands the lines in turn, with each finished command as the previous event for the next.
/// Also gives the lines that changed.
pub(super) fn expand_in_turn<T: Text + ?Sized>(
    typed: &[u8],
    expander: &mut Expander,
    list: &List,
) -> Result<(Reviewed, Vec<u8>), Error> {
    let syntax = expander.syntax();
    if !typed.split_str("\n").any(|line| syntax.could_expand(line)) {
        return Ok((Reviewed::Unchanged, Vec::new()));
    }
    let (mut reader, mut command) = (BashReader::with_syntax(syntax), Command::new());
    // A copy, since nothing may be recorded until every line has expanded.
    let mut list = Cow::Borrowed(list);
    let (mut lines, mut changed, mut start, mut only_prints) = (Vec::new(), Vec::new(), 0, false);
    for line in typed.split_str("\n") {
        if !command.is_empty() && reader.unfinished().is_none() {
            list.to_mut().record(Event::new(mem::take(&mut command).text()));
        }
        let result = expander.expand_next(&mut command, line, &*list).and_then(checked::<T>);
        let result = result.map_err(|error| {
            // The same error again, with its place in the whole text.
            let rest = Line::new(typed).sparing([Span::new(0, start)]);
            expander.expand_line(rest, &*list).and_then(checked::<T>).err().unwrap_or(error)
        })?;
        only_prints |= matches!(result, Reviewed::Printed(_));
        let text = match result {
            Reviewed::Expanded(text) | Reviewed::Printed(text) => {
                changed.push(text.clone());
                text
            }
            _ => line.to_vec(),
        };
        reader.read_line(&text);
        lines.push(text);
        start += line.len() + 1;
    }
    let result = match only_prints {
        true => Reviewed::Printed(lines.join(&b'\n')),
        false if changed.is_empty() => Reviewed::Unchanged,
        false => Reviewed::Expanded(lines.join(&b'\n')),
    };
    Ok((result, changed.join(&b'\n')))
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
