//! Lays out the steps of an expansion as a table.

use std::io::{self, Write};

use histx_expand::{ErrorKind, Expander, History, Outcome, StepKind};

use crate::{failure::Failure, terminal::escape_controls};

pub fn print(line: &[u8], expander: &Expander, history: &dyn History) -> Result<(), Failure> {
    let explanation = expander.explain(line, history);
    let lacks_history =
        explanation.result().is_err() && history.numbers().is_ok_and(|numbers| numbers.is_empty());
    // Someone who is learning the syntax may have no history yet, and still wants the labels.
    let reached = explanation.steps().last().map_or(0, |step| step.span().end());
    let mut labels = if lacks_history { expander.label(line) } else { Vec::new() };
    labels.retain(|label| label.span().start() >= reached);

    let on_one_line = |text: &[u8]| escape_controls(text).replace('\n', "\\n");
    let rows: Vec<_> = explanation
        .steps()
        .iter()
        .chain(&labels)
        .map(|step| (step, on_one_line(&line[step.span().range()])))
        .collect();
    let part_width = widest(rows.iter().map(|(_, part)| part.as_str()));
    let description_width = widest(rows.iter().map(|(step, _)| step.description()));

    let mut out = io::BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", escape_controls(line))?;
    for (step, part) in &rows {
        let (gap, kind) = match step.kind() {
            StepKind::Event => ("\n", "event"),
            StepKind::Off => ("\n", "off"),
            StepKind::Words => ("", "words"),
            _ => ("", "modifier"),
        };
        let (description, text) = (step.description(), on_one_line(step.text()));
        let label = format!("{gap}  {part:part_width$}  {kind:8}");
        match step.span().start() < reached {
            true => writeln!(out, "{label}  {description:description_width$}  → {text}")?,
            false => writeln!(out, "{label}  {description}")?,
        }
    }
    match explanation.result() {
        Ok(Outcome::Unchanged(_)) => writeln!(out, "\nnothing to expand")?,
        Ok(Outcome::Expanded(line)) => writeln!(out, "\nruns: {}", escape_controls(line.text()))?,
        Ok(Outcome::Print(line)) => {
            writeln!(out, "\nprints, without running: {}", escape_controls(line.text()))?
        }
        Err(_) => writeln!(out)?,
    }
    out.flush()?;
    let Err(error) = explanation.result() else { return Ok(()) };
    let mut diagnostic = error.diagnostic();
    if lacks_history && error.kind() == ErrorKind::EventNotFound {
        diagnostic =
            diagnostic.with_help("to try the line on an example, add `--event 'vi /etc/hosts'`");
    }
    Err(Failure::drawn(diagnostic, line))
}

/// A very long cell overflows, and does not widen the rest.
fn widest<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    cells.map(|cell| cell.chars().count()).filter(|&width| width <= 60).max().unwrap_or(0)
}
