//! Lays out the steps of an expansion as a table.

use std::io::{self, Write};

use histx_expand::{Explanation, Outcome, StepKind};

use crate::{failure::Failure, terminal::harmless};

pub fn print(line: &[u8], explanation: &Explanation<'_>) -> Result<(), Failure> {
    let on_one_line = |text: &[u8]| harmless(text).replace('\n', "\\n");
    let rows: Vec<_> = explanation
        .steps()
        .iter()
        .map(|step| (step, on_one_line(&line[step.span().range()])))
        .collect();
    let part_width = widest(rows.iter().map(|(_, part)| part.as_str()));
    let description_width = widest(rows.iter().map(|(step, _)| step.description()));

    let mut out = io::BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", harmless(line))?;
    for (step, part) in &rows {
        let (gap, kind) = match step.kind() {
            StepKind::Event => ("\n", "event"),
            StepKind::Off => ("\n", "off"),
            StepKind::Words => ("", "words"),
            _ => ("", "modifier"),
        };
        let (description, text) = (step.description(), on_one_line(step.text()));
        writeln!(
            out,
            "{gap}  {part:part_width$}  {kind:8}  {description:description_width$}  → {text}"
        )?;
    }
    match explanation.result() {
        Ok(Outcome::Unchanged(_)) => writeln!(out, "\nnothing to expand")?,
        Ok(Outcome::Expanded(line)) => writeln!(out, "\nruns: {}", harmless(line.text()))?,
        Ok(Outcome::Print(line)) => {
            writeln!(out, "\nprints, without running: {}", harmless(line.text()))?
        }
        Err(_) => writeln!(out)?,
    }
    out.flush()?;
    explanation.result().map(drop).map_err(|error| Failure::drawn(error.diagnostic(), line))
}

/// A very long cell overflows, and does not widen the rest.
fn widest<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    cells.map(|cell| cell.chars().count()).filter(|&width| width <= 60).max().unwrap_or(0)
}
