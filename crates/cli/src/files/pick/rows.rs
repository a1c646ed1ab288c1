//! A text as rows of the screen: cut to one, or wrapped over several.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

const ELLIPSIS: Cell<'_> = Cell { text: Cow::Borrowed("…"), width: 1, is_marked: false };

/// What is shown for one grapheme.
#[derive(Clone)]
pub struct Cell<'a> {
    text: Cow<'a, str>,
    width: usize,
    pub is_marked: bool,
}

impl Cell<'_> {
    pub fn text(&self) -> &str {
        if self.text == "\n" { "↵" } else { &self.text }
    }
}

/// `marks` count graphemes, and are in order.
pub fn cells<'a>(text: &'a str, marks: &[u32]) -> impl Iterator<Item = Cell<'a>> {
    let cell = |(grapheme, index): (&'a str, u32)| {
        let text: Cow<'_, str> = match grapheme {
            "\t" => "    ".into(),
            // It cannot be seen, and may turn the direction of writing round.
            _ if grapheme.width() == 0 => grapheme.escape_unicode().to_string().into(),
            _ => grapheme.into(),
        };
        Cell { width: text.width(), text, is_marked: marks.binary_search(&index).is_ok() }
    };
    text.graphemes(true).zip(0..).map(cell)
}

pub fn width(cells: &[Cell<'_>]) -> usize {
    cells.iter().map(|cell| cell.width).sum()
}

/// How many of `cells` fit in `columns`.
pub fn fitting<'a>(cells: impl IntoIterator<Item = &'a Cell<'a>>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |cell: &&Cell<'_>| {
        used += cell.width;
        used <= columns
    };
    cells.into_iter().take_while(fits).count()
}

/// One row: the start, or else the part that has the matches.
pub fn cut<'a>(text: &'a str, marks: &[u32], columns: usize) -> Vec<Cell<'a>> {
    // A command may be megabytes long, and nothing after this can be in the row.
    let reach = marks.last().map_or(0, |&last| last as usize) + columns + 2;
    let cells = &cells(text, marks).take(reach).collect::<Vec<_>>();
    if width(cells) <= columns {
        return cells.to_vec();
    }
    let first = cells.iter().position(|cell| cell.is_marked).unwrap_or(0);
    let end = cells.iter().rposition(|cell| cell.is_marked).map_or(0, |last| last + 1);
    let start = if end <= fitting(cells, columns.saturating_sub(1)) {
        0
    } else {
        // A little of what follows the last match helps to recognise it.
        let end = end + fitting(&cells[end..], columns / 4);
        first.min(end - fitting(cells[..end].iter().rev(), columns.saturating_sub(2)))
    };
    let mut row = Vec::from_iter((start > 0).then_some(ELLIPSIS));
    row.extend_from_slice(&cells[start..]);
    if width(&row) > columns {
        row.truncate(fitting(&row, columns.saturating_sub(1)));
        row.push(ELLIPSIS);
    }
    row
}

/// All of it, in at least one row.
pub fn wrapped<'a>(cells: &'a [Cell<'a>], columns: usize) -> Vec<&'a [Cell<'a>]> {
    let mut rows = Vec::new();
    for mut line in cells.split(|cell| cell.text == "\n") {
        loop {
            let row;
            (row, line) = line.split_at(fitting(line, columns).max(1).min(line.len()));
            rows.push(row);
            if line.is_empty() {
                break;
            }
        }
    }
    rows
}
