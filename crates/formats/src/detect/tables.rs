//! What nushell's `history` gives when it is saved or drawn. Its lines are not commands.

use crate::{colour::after_colour, error::Error, scan::Lines};

const COLUMNS: &str = "# ... command cwd duration exit_status hostname idx index item_id \
                       session_id start_timestamp";

pub(super) fn refuse_tables(head: &[u8]) -> Result<(), Error> {
    kind(head).map_or(Ok(()), |kind| Err(Error::Table(kind)))
}

fn kind(head: &[u8]) -> Option<&'static str> {
    let mut lines = Lines::new(head).filter(|line| !line.is_empty()).map(plain);
    let (first, second) = (lines.next()?, lines.next().unwrap_or_default());
    let is_rule =
        |marks: fn(char) -> bool| first.chars().count() > 4 && first.trim().chars().all(marks);
    let starts_record = |mark: &str| {
        let key = first.strip_prefix(mark).and_then(|line| Some(line.split_once(": ")?.0));
        let is_column = |line: &[u8]| {
            plain(line).split_once(": ").is_some_and(|(key, _)| is_column(key.trim_start()))
        };
        key == Some("start_timestamp")
            || (key.is_some_and(self::is_column) && Lines::new(head).skip(1).any(is_column))
    };
    let nuon = first.strip_prefix("[[").and_then(|rest| Some(rest.split_once("];")?.0));
    Some(match () {
        () if nuon.is_some_and(|names| is_header(names, |it| it == ',')) => "NUON",
        () if first.starts_with("<html>") && first.contains("<th>command</th>") => "HTML",
        () if second.is_empty() => return None,
        () if is_header(&first, |it| it == ',') => "CSV",
        () if is_header(&first, |it| it == '\t') => "TSV",
        () if starts_record("- ") => "YAML",
        () if starts_record("") => "text",
        () if is_drawn_header(&first)
            || (is_rule(is_box) && second.contains(is_box))
            || (is_rule(|it| !it.is_alphanumeric()) && is_drawn_header(&second)) =>
        {
            "a drawn table"
        }
        () => return None,
    })
}

fn is_column(name: &str) -> bool {
    COLUMNS.split(' ').any(|column| column == name)
}

fn is_box(character: char) -> bool {
    ('\u{2500}'..='\u{257f}').contains(&character)
}

fn is_header(line: &str, separates: fn(char) -> bool) -> bool {
    let names = || line.split(separates).map(str::trim).filter(|name| !name.is_empty());
    line.contains(separates) && names().all(is_column) && names().any(|name| name == "command")
}

/// `command hostname` is a command, but it starts with no border or margin.
fn is_drawn_header(line: &str) -> bool {
    let is_border = |it: char| !it.is_ascii() || "|:*".contains(it);
    (line.starts_with(is_border) || line.starts_with(" #"))
        && is_header(line, |it| !it.is_ascii() || " |:*".contains(it))
}

/// The start of a line, without its colours.
fn plain(line: &[u8]) -> String {
    let (mut text, mut rest) = (Vec::new(), line);
    while let Some((&byte, after)) = rest.split_first().filter(|_| text.len() < 1 << 10) {
        rest = after_colour(rest).unwrap_or_else(|| {
            text.push(byte);
            after
        });
    }
    String::from_utf8_lossy(&text).trim_end_matches(char::REPLACEMENT_CHARACTER).into()
}
