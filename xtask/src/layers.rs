//! The direction of dependencies, as `docs/architecture.md` draws it.

use anyhow::{Context, Result, ensure};

use crate::cargo;

/// Each crate, and every histx crate that it may need, directly or not.
const LAYERS: [(&str, &[&str]); 13] = [
    ("histx-lexer", &[]),
    ("histx-parser", &["lexer"]),
    ("histx-modifiers", &["lexer", "parser"]),
    ("histx-history", &[]),
    ("histx-formats", &["lexer", "history"]),
    ("histx-store", &["lexer", "history", "formats"]),
    ("histx-secrets", &["lexer"]),
    ("histx-search", &["lexer", "history", "formats", "store", "secrets"]),
    ("histx-expand", &["lexer", "parser", "modifiers", "history"]),
    ("histx-fc", &["lexer", "parser", "modifiers", "history", "formats", "store", "expand"]),
    ("histx-editors", &["lexer", "parser", "modifiers", "history", "expand"]),
    (
        "histx-shell",
        &["lexer", "parser", "modifiers", "history", "formats", "store", "expand", "fc", "editors"],
    ),
    (
        "histx-hooks",
        &["lexer", "parser", "modifiers", "history", "formats", "store", "expand", "fc", "editors"],
    ),
];

/// What a crate's users must not pay for, with its default features.
fn unwanted(name: &str) -> &'static [&'static str] {
    match name {
        "histx-shell" => &["clap", "rusqlite"],
        "histx-store" | "histx-search" | "histx-fc" | "histx-hooks" => {
            &["clap", "rusqlite", "rustyline", "reedline"]
        }
        "histx-formats" => &["clap", "rusqlite", "rustyline", "reedline", "rustix", "tempfile"],
        _ => &["clap", "rusqlite", "rustyline", "reedline", "rustix", "serde_json", "tempfile"],
    }
}

pub fn run() -> Result<()> {
    let mut strays = Vec::new();
    for (name, allowed) in LAYERS {
        let tree =
            cargo::output(&["tree", "--package", name, "--edges", "normal", "--prefix", "none"])?;
        for line in tree.lines().skip(1) {
            let dependency = line.split(' ').next().context("cargo tree printed an empty line")?;
            if is_stray(dependency, allowed, unwanted(name)) {
                strays.push(format!("{name} must not depend on {dependency}"));
            }
        }
    }
    ensure!(strays.is_empty(), strays.join("\n"));
    println!("{} library crates depend only on the layers above them", LAYERS.len());
    Ok(())
}

fn is_stray(dependency: &str, allowed: &[&str], unwanted: &[&str]) -> bool {
    unwanted.contains(&dependency)
        || dependency.strip_prefix("histx-").is_some_and(|layer| !allowed.contains(&layer))
}

#[test]
fn a_dependency_on_a_later_layer_is_stray() {
    let is_stray = |dependency| is_stray(dependency, &["lexer"], &["clap"]);
    assert_eq!(
        ["histx-parser", "clap", "histx-lexer", "memchr"].map(is_stray),
        [true, true, false, false]
    );
}
