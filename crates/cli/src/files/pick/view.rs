//! What the finder shows. From the bottom up: the query, the count, the matches, and a pane with
//! the whole of the selected command.

use std::{io, sync::Arc};

use ratatui::{buffer::Buffer, layout::Rect};
use skim::{
    SkimOptions,
    item::RankCriteria,
    prelude::FuzzyAlgorithm,
    theme::ColorTheme,
    tui::{App, Size, SkimWidget},
};

use super::entry::Entry;
use crate::terminal::colour_is_wanted;

/// Where skim's keys are not fzf's.
const KEYS: &str = "ctrl-d:delete-char/eof,ctrl-q:abort,ctrl-r:toggle-sort+first,tab:ignore";
/// They suit a light terminal and a dark one.
const STYLES: &str = "none,current::bold,header::dim,border::dim,\
    prompt:ACCENT,cursor:ACCENT,matched:ACCENT,current_match:ACCENT";
/// The columns before a row's text.
const MARGIN: u16 = 2;
/// The query, the count, one match and the line under the pane.
const OTHER_ROWS: u16 = 4;

pub fn app() -> App {
    let mut options = SkimOptions::default();
    options.bind = vec![KEYS.to_owned()];
    // The usual one finds no word of more than 128 characters.
    options.algorithm = FuzzyAlgorithm::Frizbee;
    // Of equal matches, the one that was read first is the newest.
    options.tiebreak = vec![RankCriteria::Score, RankCriteria::Index];
    options.color = Some(
        STYLES.replace("ACCENT", if colour_is_wanted() { "2:bold" } else { ":bold:underlined" }),
    );
    (options.no_hscroll, options.no_scrollbar, options.no_separator) = (true, true, true);
    // Its count does not tell the order, or whether more is to come.
    options.no_info = true;
    options.ellipsis = "…".to_owned();
    (options.preview, options.preview_window) = (Some(String::new()), "up:0".into());
    let theme = ColorTheme::init_from_options(&options);
    App::from_options(options.build(), Arc::new(theme), String::new())
}

/// skim's list takes in new matches only as it is drawn.
pub fn list_matches(app: &mut App) {
    let area = app.layout.list_area;
    app.item_list.render(area, &mut Buffer::empty(area));
}

pub fn with_selected<T>(app: &App, read: impl FnOnce(&Entry) -> T) -> Option<T> {
    let item = app.item_list.selected()?.item;
    (*item).as_any().downcast_ref().map(read)
}

#[derive(Default)]
pub struct View {
    pane: Vec<String>,
}

impl View {
    /// Fits the pane to the selected command, and gives the line with the count.
    pub fn update(&mut self, app: &mut App, screen: Rect, is_complete: bool) -> io::Result<String> {
        list_matches(app);
        let row_width = screen.width.saturating_sub(MARGIN).into();
        let pane = with_selected(app, |entry| entry.in_full(row_width)).unwrap_or_default();
        if pane != self.pane {
            // skim stops scrolling one row before the end.
            app.preview.content((pane.join("\n") + "\n ").as_bytes()).map_err(io::Error::other)?;
            self.pane = pane;
        }
        let wanted = u16::try_from(self.pane.len()).unwrap_or(u16::MAX);
        let rows = wanted.min(screen.height.saturating_sub(OTHER_ROWS));
        app.options.preview_window.size = Size::Fixed(if rows > 0 { rows + 1 } else { 0 });

        let more = if is_complete { "" } else { "…" };
        let order = if app.options.no_sort { "  newest first" } else { "" };
        let cut = if rows < wanted { "  Shift-Down scrolls" } else { "" };
        Ok(format!("{}/{}{more}{order}{cut}", app.item_list.count(), app.item_pool.len()))
    }
}
