//! bash's `cmdhist` and `lithist`.
//!
//! Where bash's own folding would change the command, as by a `;` after `elif`, this keeps its meaning.
//!
//! Each newline becomes a `;` or a blank. Backslashes that continue a line are dropped, and so are
//! lines that are only a comment. A newline stays in quotes, in `$(...)`, in a here-document and
//! after a comment.

use std::borrow::Cow;

use bstr::ByteSlice;

use crate::{
    Aliases, BashReader, Switch, Syntax, Unfinished,
    bash_reader::{Break, LineEnd},
    nesting::skip_nested,
};

pub(super) fn events<'a>(
    command: &'a [u8],
    syntax: Syntax,
    aliases: &Aliases,
) -> Vec<Cow<'a, [u8]>> {
    let (mut reader, mut events) = (BashReader::with_syntax(syntax), Vec::<Cow<'_, [u8]>>::new());
    let keeps_lines = syntax.is_on(Switch::LitHist);
    let mut after_comment = false;
    for line in command.split_str("\n") {
        let (before, line_end) = (reader.unfinished(), reader.line_end());
        match aliases.is_empty() {
            true => reader.read_line(line),
            false => reader.read_line(reader.with_aliases(line, aliases)),
        };
        let in_document = before == Some(Unfinished::HereDocument);
        let is_text = in_document || matches!(line_end, LineEnd::InString | LineEnd::InParameter);
        let joint = match (before, line_end) {
            _ if is_text => "\n",
            // Between the words of an array, even before a here-document.
            (Some(Unfinished::Bracket), LineEnd::Between(_)) => " ",
            _ => stand_in_for_newline(line_end, line),
        };
        let is_comment = !is_text && line.trim_ascii_start().starts_with(b"#");
        let is_dropped = match line {
            [] => !is_text && (before.is_none() || !joint.starts_with(';')),
            _ => is_comment && before.is_some() && !keeps_lines,
        };
        let joint = if after_comment || keeps_lines { "\n" } else { joint };
        after_comment = reader.ended_in_comment()
            || (!in_document && line_end != LineEnd::InString && has_hash(line, syntax))
            || (after_comment && is_dropped);
        if is_dropped {
            continue;
        }
        match events.last_mut().filter(|_| before.is_some() && syntax.is_on(Switch::CmdHist)) {
            Some(event) => {
                let event = event.to_mut();
                let is_continued = line_end != LineEnd::InString
                    && matches!(before, Some(Unfinished::Backslash | Unfinished::Bracket));
                let joint = match event[..] {
                    [.., b'\\'] if is_continued && !event.ends_with(b"\\\\") => {
                        event.pop();
                        ""
                    }
                    [.., b'\n'] if in_document => "",
                    [.., b'\n'] => joint.trim_start_matches(';'),
                    _ => joint,
                };
                event.extend_from_slice(joint.as_bytes());
                event.extend_from_slice(line);
            }
            None => events.push(line.into()),
        }
        if let Some(event) = events.last_mut().filter(|_| in_document) {
            event.to_mut().push(b'\n');
        }
    }
    events
}

fn stand_in_for_newline(line_end: LineEnd, next_line: &[u8]) -> &'static str {
    const CLOSERS: [&str; 8] = [";", ")", "}", "do", "el", "esac", "fi", "then"];
    let next_starts = |start: &str| next_line.trim_ascii_start().starts_with(start.as_bytes());
    match line_end {
        LineEnd::Between(Break::AfterHeader) => " ",
        LineEnd::Between(Break::AfterSubshell { in_case }) => {
            if in_case && CLOSERS.into_iter().any(next_starts) { " " } else { "; " }
        }
        LineEnd::Between(_) if next_line.contains_str("<<") => "\n",
        LineEnd::Between(Break::AfterCommand) => "; ",
        LineEnd::Between(Break::AfterLoopName) if !next_starts("in") => ";",
        _ => " ",
    }
}

/// bash takes any bare `#` for a comment here, even that of `$#`.
fn has_hash(line: &[u8], syntax: Syntax) -> bool {
    let mut at = 0;
    loop {
        at = match line[at..] {
            [] => return false,
            [b'#', ..] => return true,
            [b'$', b'(' | b'{', ..] | [b'\\' | b'\'' | b'"' | b'`', ..] => {
                skip_nested(line, at, syntax)
            }
            _ => at + 1,
        };
    }
}
