//! The examples in the tables of `docs/`, and of `tables/`, which the manual links to.

use serde_json::{Value, json};

use crate::sandbox::{HISTX, Run, Sandbox};

/// The cells of the table under `heading`, with its header first. A cell in backquotes gives its code.
pub fn table(page: &str, heading: &str) -> Vec<Vec<String>> {
    let lines = page
        .lines()
        .skip_while(|line| *line != heading)
        .skip_while(|line| !line.starts_with('|'))
        .take_while(|line| line.starts_with('|'));
    let code = |cell: &str| {
        cell.trim().trim_matches('`').replace('\0', "|").replace('⏎', "\n").replace('⇥', "\t")
    };
    let rows = lines
        .filter(|line| !line.starts_with("|-"))
        .map(|line| line.replace("\\|", "\0").trim_matches('|').split('|').map(code).collect());
    let rows: Vec<_> = rows.collect();
    assert!(rows.len() > 5, "no table under {heading}");
    rows
}

fn expanded(dialect: &str, event: &str, line: &str) -> String {
    let request = json!({"dialect": dialect, "history": [event], "lines": [line]});
    let reply: Value = serde_json::from_str(
        &Run::of(Sandbox::new().command(HISTX).arg("batch"), request.to_string()).text(),
    )
    .unwrap();
    let result = &reply["results"][0];
    match result["status"].as_str().unwrap() {
        "error" => "error".to_owned(),
        "print" => "printed".to_owned(),
        _ => result["text"].as_str().unwrap().to_owned(),
    }
}

#[test]
fn the_table_of_modifiers() {
    let rows = table(include_str!("tables/modifiers.md"), "# Each modifier in each dialect");
    for row in &rows[1..] {
        let [modifier, _, text, results @ ..] = &row[..] else { panic!("{row:?}") };
        for (context, expected) in rows[0][3..].iter().zip(results) {
            let result = match context.as_str() {
                "modify" => Some(Sandbox::new().histx(&["modify", "--", modifier, text]))
                    .filter(|run| run.status == Some(0))
                    .map_or("error".to_owned(), |run| run.text().trim_end().to_owned()),
                dialect => expanded(dialect, text, &format!("!!{modifier}")),
            };
            assert_eq!(&result, expected, "{modifier} in {context}");
        }
    }
}

#[test]
fn the_table_of_references() {
    let rows = table(include_str!("tables/dialects.md"), "## The shells");
    for row in &rows[1..] {
        for (dialect, expected) in rows[0][2..].iter().zip(&row[2..]) {
            assert_eq!(&expanded(dialect, &row[0], &row[1]), expected, "{} in {dialect}", row[1]);
        }
    }
}

#[test]
fn the_examples_of_plain() {
    for row in &table(include_str!("tables/dialects.md"), "## plain")[1..] {
        assert_eq!(expanded("plain", &row[0], &row[1]), row[2]);
    }
}

#[test]
fn the_listed_differences() {
    for row in
        &table(include_str!("../../docs/dialects.md"), "## Where histx differs from the shell")[1..]
    {
        let [dialect, event, line, ours, _] = &row[..] else { panic!("{row:?}") };
        assert_eq!(&expanded(dialect, event, line), ours, "{line} in {dialect}");
    }
}
