//! `stats`.

use std::io::{self, Write};

use histx_search::{Search, Stats};
use jiff::{ToSpan, civil::Date};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::{search::report, selectors::Selectors};
use crate::{
    failure::{Failure, warn},
    progress,
    settings::Settings,
    terminal::{Guarded, escape_controls},
};

const USUAL_LIMIT: usize = 10;
/// Two charts stand side by side on a screen of 80 columns.
const CHART_WIDTH: usize = 39;
const LONGEST_NAME: usize = 20;
const MOST_MONTHS: usize = 48;
/// The marks of a line of activity, from none to the most.
const HEIGHTS: [char; 9] = ['·', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
/// A bar ends in one of these, by how many eighths of a column are left.
const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

pub fn stats(
    settings: &Settings,
    selectors: Selectors,
    limit: Option<usize>,
    as_json: bool,
) -> Result<(), Failure> {
    let finds_secrets = selectors.secrets;
    let (selection, scope) =
        (selectors.selection(settings)?, settings.searched_scope(finds_secrets)?);
    progress::start("counting");
    let (stats, searched) = Search::new(&scope, &selection).stats()?;
    report(&searched);
    if stats.events() == 0 && !searched.leftovers().is_empty() {
        return Err(Failure::failed("no history could be read"));
    }
    let mut out = Guarded::stdout();
    if as_json {
        return Ok(writeln!(out, "{}", as_object(&stats, limit.unwrap_or(usize::MAX)))?);
    }
    if stats.events() > 0 && stats.months().is_empty() {
        warn("no event has a time, so there is no activity by hour or month to show");
    }
    Ok(draw(&mut out, &stats, limit.unwrap_or(USUAL_LIMIT))?)
}

fn first<T>(rows: &[T], limit: usize) -> &[T] {
    &rows[..rows.len().min(limit)]
}

fn as_object(stats: &Stats, limit: usize) -> Value {
    let rows = |key: &str, rows: &[(String, u64)]| -> Value {
        rows.iter().map(|(name, count)| json!({key: name, "count": count})).collect()
    };
    json!({
        "events": stats.events(),
        "commands": rows("name", first(stats.commands(), limit)),
        "subcommands": rows("name", first(stats.subcommands(), limit)),
        "hours": stats.hours(),
        "months": rows("month", stats.months()),
    })
}

fn draw(out: &mut impl Write, stats: &Stats, limit: usize) -> io::Result<()> {
    writeln!(out, "{} event{}", stats.events(), if stats.events() == 1 { "" } else { "s" })?;
    let left = chart("Commands", first(stats.commands(), limit));
    let right = chart("Subcommands", first(stats.subcommands(), limit));
    for row in 0..left.len().max(right.len()) {
        let [left, right] = [&left, &right].map(|rows| rows.get(row).map_or("", String::as_str));
        writeln!(out, "{}", format!("{}  {right}", padded(left, CHART_WIDTH)).trim_end())?;
    }
    let months = every_month(stats.months());
    let (Some((oldest, _)), Some((newest, _))) = (months.first(), months.last()) else {
        return Ok(());
    };
    let is_cut = stats.months().first().is_some_and(|(month, _)| month != oldest);
    let (hours, counts) = (stats.hours(), months.iter().map(|&(_, count)| count));
    let busiest = (0..hours.len()).rev().max_by_key(|&hour| hours[hour]).unwrap_or(0);
    writeln!(out, "\nBy hour     00:00 {} 23:00, most at {busiest:02}:00", activity(&hours))?;
    let (start, counts) = (if is_cut { '…' } else { ' ' }, counts.collect::<Vec<_>>());
    writeln!(out, "By month {start}{oldest} {} {newest}", activity(&counts))
}

/// The latest months, with those that have no event.
fn every_month(used: &[(String, u64)]) -> Vec<(String, u64)> {
    let (Some((oldest, _)), Some((newest, _))) = (used.first(), used.last()) else {
        return Vec::new();
    };
    let back =
        format!("{newest}-01").parse::<Date>().into_iter().flat_map(|it| it.series(-1.month()));
    let names = back.map(|day| day.strftime("%Y-%m").to_string());
    let with_count = |name: String| {
        let count = used.iter().find(|(month, _)| *month == name).map_or(0, |&(_, count)| count);
        (name, count)
    };
    let mut months: Vec<_> =
        names.take_while(|name| name >= oldest).take(MOST_MONTHS).map(with_count).collect();
    months.reverse();
    months
}

fn activity(counts: &[u64]) -> String {
    let most = counts.iter().copied().max().unwrap_or(0).max(1);
    counts.iter().map(|count| HEIGHTS[(count * 8).div_ceil(most) as usize]).collect()
}

/// Its lines, after a blank one.
fn chart(title: &str, rows: &[(String, u64)]) -> Vec<String> {
    let Some(most @ 1..) = rows.iter().map(|&(_, count)| count).max() else { return Vec::new() };
    let name_width = rows.iter().map(|(name, _)| shown(name).width()).max().unwrap_or(0);
    let count_width = most.to_string().len();
    let longest_bar = CHART_WIDTH.saturating_sub(name_width + count_width + 6) as u64;
    let lines = rows.iter().map(|(name, count)| {
        let eighths = (count * longest_bar * 8).div_ceil(most) as usize;
        let bar = "█".repeat(eighths / 8) + EIGHTHS[eighths % 8];
        format!("  {}  {count:count_width$}  {bar}", padded(&shown(name), name_width))
    });
    [String::new(), title.to_owned()].into_iter().chain(lines).collect()
}

fn shown(name: &str) -> String {
    let name = escape_controls(name.as_bytes()).replace(['\n', '\t'], " ");
    let fits = |end: &usize| name[..*end].width() < LONGEST_NAME;
    match name.char_indices().map(|(at, _)| at).take_while(fits).last() {
        Some(end) if name.width() > LONGEST_NAME => format!("{}…", &name[..end]),
        _ => name,
    }
}

fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.width()))
}
