//! The direction of dependencies, as `docs/architecture.md` draws it.

use anyhow::{Context, Result, ensure};

use crate::cargo;

/// Each crate, and every histx crate that it may need, directly or not.
const LAYERS: [(&str, &[&str]); 6] = [
    ("histx-lexer", &[]),
    ("histx-parser", &["histx-lexer"]),
    ("histx-modifiers", &["histx-lexer", "histx-parser"]),
    ("histx-store", &["histx-lexer"]),
    ("histx-expand", &["histx-lexer", "histx-parser", "histx-modifiers", "histx-store"]),
    (
        "histx-fc",
        &["histx-lexer", "histx-parser", "histx-modifiers", "histx-store", "histx-expand"],
    ),
];
const ONLY_FOR_THE_CLI: [&str; 2] = ["clap", "rustyline"];

pub fn run() -> Result<()> {
    let mut strays = Vec::new();
    for (name, allowed) in LAYERS {
        let tree =
            cargo::output(&["tree", "--package", name, "--edges", "normal", "--prefix", "none"])?;
        for line in tree.lines().skip(1) {
            let dependency = line.split(' ').next().context("cargo tree printed an empty line")?;
            if is_stray(dependency, allowed) {
                strays.push(format!("{name} must not depend on {dependency}"));
            }
        }
    }
    ensure!(strays.is_empty(), strays.join("\n"));
    println!("{} library crates depend only on the layers above them", LAYERS.len());
    Ok(())
}

fn is_stray(dependency: &str, allowed: &[&str]) -> bool {
    ONLY_FOR_THE_CLI.contains(&dependency)
        || (dependency.starts_with("histx") && !allowed.contains(&dependency))
}

#[test]
fn a_dependency_on_a_later_layer_is_stray() {
    assert!(is_stray("histx-parser", &[]) && is_stray("clap", &[]));
    assert!(!is_stray("histx-lexer", &["histx-lexer"]) && !is_stray("memchr", &[]));
}
