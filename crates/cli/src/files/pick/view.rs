//! What the finder shows. From the bottom up: the query, the count, and the matches.

use jiff::Timestamp;
use tui_input::Input;

use super::{
    commands::Commands,
    rows::{self, Cell},
    screen::{Frame, Size},
};
use crate::terminal::colour_is_wanted;

const PROMPT: &str = "> ";
/// In the parameters of the terminal's `ESC [ m`.
const BOLD: &str = "1";
const DIM: &str = "2";
const PLAIN: &str = "0";

/// Which part of the matches is on the screen.
#[derive(Default)]
pub struct View {
    selected: usize,
    /// The rank of the match at the bottom.
    lowest: usize,
    /// How many rows of the selected command are scrolled off the top.
    scrolled: usize,
    /// The rows that the matches had in the last frame.
    height: usize,
}

impl View {
    pub fn reset(&mut self) {
        *self = Self { height: self.height, ..Self::default() };
    }

    pub fn selected(&self, commands: &Commands) -> usize {
        self.selected.min(commands.matches().saturating_sub(1))
    }

    /// How many matches one key can lead through.
    pub fn reach(&self) -> usize {
        self.selected + self.height.max(1) + 1
    }

    pub fn move_by(&mut self, steps: isize, commands: &Commands) {
        (self.selected, self.scrolled) = (self.selected(commands).saturating_add_signed(steps), 0);
    }

    pub fn turn(&mut self, pages: isize, commands: &Commands) {
        self.move_by(pages * self.height.max(1).cast_signed(), commands);
    }

    pub fn scroll(&mut self, rows: isize) {
        self.scrolled = self.scrolled.saturating_add_signed(rows);
    }

    pub fn frame(&mut self, commands: &mut Commands, query: &Input, size: Size) -> Frame {
        // After a character in the last column, erasing the rest of the row would erase that too.
        let columns = size.columns.saturating_sub(1);
        self.height = size.rows.saturating_sub(2);
        let (prompt, cursor) = prompt(query, columns);
        let mut rows = vec![prompt, status(commands, columns)];
        rows.extend(self.matches(commands, columns));
        Frame { rows, cursor }
    }

    fn matches(&mut self, commands: &mut Commands, columns: usize) -> Vec<String> {
        self.selected = self.selected(commands);
        // The ranks that may be on the screen.
        let near = self.selected.saturating_sub(self.height)..self.selected + self.height;
        let sources = near.filter_map(|rank| Some(commands.get(rank)?.source().len()));
        let source_width = sources.max().unwrap_or(0);
        let now = u64::try_from(Timestamp::now().as_second()).unwrap_or(0);
        let mut parts = |rank| {
            let entry = commands.get(rank)?;
            let age = entry.time().map_or("-".to_owned(), |time| age(now.saturating_sub(time)));
            let label = format!("{age:>4} {:source_width$}  ", entry.source());
            // On a narrow screen, the command comes first.
            let label = if label.len() * 2 > columns { String::new() } else { label };
            let room = columns.saturating_sub(PROMPT.len() + label.len());
            Some((label, room, entry.text(), commands.marks(rank)))
        };
        let Some((label, room, text, marks)) = parts(self.selected) else { return Vec::new() };
        let selected = self.whole(&label, &Vec::from_iter(rows::cells(&text, &marks)), room);
        let spare = self.height.saturating_sub(selected.len());
        self.lowest = self.lowest.clamp(self.selected.saturating_sub(spare), self.selected);

        let mut row = |rank| {
            let (label, room, text, marks) = parts(rank)?;
            let cells = rows::cut(&text, &marks, room);
            Some(format!("  {}{}", styled(&label, DIM), painted(&cells, PLAIN)))
        };
        let mut rows: Vec<_> = (self.lowest..self.selected).filter_map(&mut row).collect();
        rows.extend(selected.into_iter().rev());
        let above = self.height.saturating_sub(rows.len());
        rows.extend((self.selected + 1..).take(above).map_while(row));
        rows
    }

    /// The rows of the selected command, from the top down.
    fn whole(&mut self, label: &str, cells: &[Cell<'_>], room: usize) -> Vec<String> {
        let all = rows::wrapped(cells, room);
        let is_too_tall = all.len() > self.height;
        let height = if is_too_tall { self.height.saturating_sub(1).max(1) } else { all.len() };
        self.scrolled = self.scrolled.min(all.len() - height);
        let shown = all[self.scrolled..][..height].iter().enumerate().map(|(index, row)| {
            let margin = match index {
                0 => styled(PROMPT, accent()) + label,
                _ => " ".repeat(PROMPT.len() + label.len()),
            };
            margin + &painted(row, BOLD)
        });
        let note = (is_too_tall && self.height > 1).then(|| {
            let (first, last) = (self.scrolled + 1, self.scrolled + height);
            let note = format!("  rows {first}-{last} of {}; Shift-Down scrolls", all.len());
            painted(&rows::cut(&note, &[], room + label.len()), DIM)
        });
        shown.chain(note).collect()
    }
}

/// With the cursor's column.
fn prompt(query: &Input, columns: usize) -> (String, usize) {
    let (value, room) = (query.value(), columns.saturating_sub(PROMPT.len()));
    let cursor = value.char_indices().nth(query.cursor()).map_or(value.len(), |(at, _)| at);
    let [before, after] =
        [&value[..cursor], &value[cursor..]].map(|text| Vec::from_iter(rows::cells(text, &[])));
    let before = &before[before.len() - rows::fitting(before.iter().rev(), room)..];
    let after = &after[..rows::fitting(&after, room - rows::width(before))];
    let row = styled(PROMPT, accent()) + &painted(before, PLAIN) + &painted(after, PLAIN);
    (row, PROMPT.len() + rows::width(before))
}

fn status(commands: &Commands, columns: usize) -> String {
    let more = if commands.is_complete() { "" } else { "…" };
    let order = if commands.is_best_first() { "" } else { "  newest first" };
    let status = format!("  {}/{}{more}{order}", commands.matches(), commands.total());
    painted(&rows::cut(&status, &[], columns), DIM)
}

/// In the units that `--since` takes.
fn age(seconds: u64) -> String {
    const DAY: u64 = 24 * 60 * 60;
    let units = [(365 * DAY, "y"), (30 * DAY, "mo"), (DAY, "d"), (60 * 60, "h"), (60, "m")];
    let unit = units.into_iter().find(|&(length, _)| seconds >= length);
    unit.map_or("now".to_owned(), |(length, name)| format!("{}{name}", seconds / length))
}

fn accent() -> &'static str {
    if colour_is_wanted() { "1;32" } else { "1;4" }
}

fn styled(text: &str, style: &str) -> String {
    format!("\x1b[{style}m{text}\x1b[m")
}

fn painted(cells: &[Cell<'_>], style: &str) -> String {
    let runs = cells.chunk_by(|one, next| one.is_marked == next.is_marked);
    runs.map(|run| {
        let text: String = run.iter().map(Cell::text).collect();
        styled(&text, if run[0].is_marked { accent() } else { style })
    })
    .collect()
}
