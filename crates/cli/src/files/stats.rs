//! `stats`.

use std::io::{self, Write};

use histx_search::{Search, Stats};
use serde_json::{Value, json};

use super::{search::report, selectors::Selectors};
use crate::{
    failure::{Failure, warn},
    progress,
    settings::Settings,
    terminal::{Guarded, escape_controls},
};

const USUAL_LIMIT: usize = 10;
const LONGEST_NAME: usize = 28;
const LONGEST_BAR: u64 = 40;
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
    let hours: Vec<_> = (0..24).map(|hour| format!("{hour:02}:00")).zip(stats.hours()).collect();
    chart(out, "Commands", first(stats.commands(), limit))?;
    chart(out, "Subcommands", first(stats.subcommands(), limit))?;
    chart(out, "By hour", &hours)?;
    chart(out, "By month", stats.months())
}

fn chart(out: &mut impl Write, title: &str, rows: &[(String, u64)]) -> io::Result<()> {
    let Some(most @ 1..) = rows.iter().map(|&(_, count)| count).max() else { return Ok(()) };
    let shown = |name: &str| {
        escape_controls(name.as_bytes())
            .replace('\n', " ")
            .chars()
            .take(LONGEST_NAME)
            .collect::<String>()
    };
    let name_width = rows.iter().map(|(name, _)| shown(name).chars().count()).max().unwrap_or(0);
    let count_width = most.to_string().len();
    writeln!(out, "\n{title}")?;
    rows.iter().try_for_each(|(name, count)| {
        let eighths = (count * LONGEST_BAR * 8).div_ceil(most) as usize;
        let bar = "█".repeat(eighths / 8) + EIGHTHS[eighths % 8];
        let line = format!("  {:name_width$}  {count:count_width$}  {bar}", shown(name));
        writeln!(out, "{}", line.trim_end())
    })
}
