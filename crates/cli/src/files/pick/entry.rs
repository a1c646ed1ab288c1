//! A command on offer, and how it is shown.

use std::{borrow::Cow, num::NonZeroU32, sync::Arc};

use histx_search::Run;
use jiff::Timestamp;
use ratatui::{
    style::Stylize,
    text::{Line, Span},
};
use skim::{DisplayContext, SkimItem};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::terminal::escape_controls;

/// How many graphemes a row keeps before its first match, if it must leave out its start.
const LEAD: usize = 10;

/// There may be millions, so it is small.
pub struct Entry {
    pub command: Box<[u8]>,
    /// Whether each character can be shown as it is.
    is_plain: bool,
    time: Option<NonZeroU32>,
    source: Arc<String>,
}

impl Entry {
    pub fn new(run: &Run<'_>, source: Arc<String>) -> Self {
        let is_plain = str::from_utf8(run.command())
            .is_ok_and(|text| text.chars().all(|character| character.width() > Some(0)));
        let time = run.time().and_then(|time| NonZeroU32::new(time.try_into().ok()?));
        Self { command: run.command().into(), is_plain, time, source }
    }

    /// All of the command, if one row of the list is too little for it. Otherwise nothing.
    pub fn in_full(&self, row_width: usize) -> Vec<String> {
        let text = self.visible();
        if !text.contains('\n') && self.label(row_width).len() + text.width() <= row_width {
            return Vec::new();
        }
        let mut rows = Vec::new();
        for line in text.split('\n') {
            let (mut row, mut used) = (String::new(), 0);
            for grapheme in line.graphemes(true) {
                used += grapheme.width();
                if used > row_width {
                    rows.push(std::mem::take(&mut row));
                    used = grapheme.width();
                }
                row += grapheme;
            }
            rows.push(row);
        }
        rows
    }

    /// With all that a terminal would obey or hide spelled out, except for newlines.
    fn visible(&self) -> String {
        let shown = |grapheme: &str| match grapheme {
            "\t" => "    ".to_owned(),
            // It cannot be seen, and may turn the direction of writing round.
            _ if grapheme.width() == 0 => grapheme.escape_unicode().to_string(),
            _ => grapheme.to_owned(),
        };
        escape_controls(&self.command).graphemes(true).map(shown).collect()
    }

    /// On a narrow screen there is none, since the command comes first.
    fn label(&self, row_width: usize) -> String {
        let age = self.time.map_or("-".to_owned(), age);
        let label = format!("{age:>4} {:5} ", self.source);
        if label.len() * 2 > row_width { String::new() } else { label }
    }
}

impl SkimItem for Entry {
    fn text(&self) -> Cow<'_, str> {
        match str::from_utf8(&self.command) {
            Ok(text) if self.is_plain => text.into(),
            _ => self.visible().replace('\n', "↵").into(),
        }
    }

    fn display(&self, context: DisplayContext) -> Line<'_> {
        let (width, label) = (context.container_width, self.label(context.container_width));
        let mut line = context.to_line(self.text());
        // skim would scroll the label out too. The spans are unmatched and matched text in turns.
        if label.len() + line.width() > width
            && let [before, matched @ .., _] = &mut line.spans[..]
            && label.len() + before.width() + matched.iter().map(Span::width).sum::<usize>()
                >= width
            && let Some((start, _)) = before.content.grapheme_indices(true).nth_back(LEAD)
        {
            before.content = format!("…{}", &before.content[start..]).into();
        }
        line.spans.insert(0, label.dim());
        line
    }
}

/// In the units that `--since` takes.
fn age(time: NonZeroU32) -> String {
    const DAY: i64 = 24 * 60 * 60;
    let seconds = Timestamp::now().as_second() - i64::from(time.get());
    let units = [(365 * DAY, "y"), (30 * DAY, "mo"), (DAY, "d"), (60 * 60, "h"), (60, "m")];
    let unit = units.into_iter().find(|&(length, _)| seconds >= length);
    unit.map_or("now".to_owned(), |(length, name)| format!("{}{name}", seconds / length))
}
