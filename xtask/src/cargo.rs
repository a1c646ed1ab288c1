//! Asking cargo.

use std::{
    env,
    path::PathBuf,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// Runs cargo in the workspace, and gives its stdout.
pub fn output(args: &[&str]) -> Result<String> {
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let workspace = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    let output =
        Command::new(cargo).args(args).current_dir(workspace).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "cargo {} failed", args.join(" "));
    Ok(String::from_utf8(output.stdout)?)
}

/// Builds with these arguments, and gives the path of the program.
pub fn build(args: &[&str]) -> Result<PathBuf> {
    let messages = output(
        &[&["build", "--quiet", "--message-format=json-render-diagnostics"], args].concat(),
    )?;
    let mut messages =
        messages.lines().rev().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    messages
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo built no program")
}
