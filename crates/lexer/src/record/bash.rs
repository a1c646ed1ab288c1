//! bash's `cmdhist` and `lithist`.

use std::borrow::Cow;

use bstr::ByteSlice;

use crate::{BashReader, Switch, Syntax, Unfinished};

pub(super) fn events(command: &[u8], syntax: Syntax) -> Vec<Cow<'_, [u8]>> {
    let (mut reader, mut events) = (BashReader::with_syntax(syntax), Vec::<Cow<'_, [u8]>>::new());
    let (folds, keeps_lines) = (syntax.is_on(Switch::CmdHist), syntax.is_on(Switch::LitHist));
    let mut after_comment = false;
    for line in command.split_str("\n") {
        let (before, is_in_word) = (reader.unfinished(), reader.is_in_word());
        let is_in_document = before == Some(Unfinished::HereDocument);
        let keeps_newline = is_in_word || is_in_document || after_comment || keeps_lines;
        let joint = if keeps_newline { "\n" } else { reader.stand_in_for_newline(line) };
        let ends_command = reader.stand_in_for_newline(line).starts_with(';');
        reader.read_line(line);

        let is_comment = !is_in_document && line.trim_ascii_start().starts_with(b"#");
        let is_dropped = match line {
            [] => !is_in_word && !is_in_document && !ends_command,
            _ => is_comment && !is_in_word && !keeps_lines,
        };
        after_comment = reader.ended_in_comment() || (after_comment && is_dropped && !is_comment);
        match events.last_mut().filter(|_| before.is_some()) {
            Some(_) if is_dropped => continue,
            Some(event) if folds => {
                let event = event.to_mut();
                if before == Some(Unfinished::Backslash) && !is_in_word {
                    event.pop_if(|last| *last == b'\\');
                } else if !event.ends_with(b"\n") || is_in_word && !is_in_document {
                    event.extend_from_slice(joint.as_bytes());
                } else if !is_in_document {
                    event.extend_from_slice(joint.trim_start_matches(';').as_bytes());
                }
                event.extend_from_slice(line);
            }
            _ if line.is_empty() && !is_in_document => continue,
            _ => events.push(line.into()),
        }
        if let Some(event) = events.last_mut().filter(|_| is_in_document) {
            event.to_mut().push(b'\n');
        }
    }
    events
}
