//! Asking cargo.

use std::{
    collections::BTreeMap,
    env,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::Value;

use crate::program;

pub const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Runs cargo in the workspace, and gives its stdout.
pub fn output(args: &[&str]) -> Result<String> {
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    program::output(Command::new(cargo).args(args).current_dir(WORKSPACE))
}

/// Builds with these arguments, and gives the path of the program.
pub fn build(args: &[&str]) -> Result<PathBuf> {
    compile("build", args)
}

/// As [`build`], with a cargo command of your choice, such as `rustc`.
pub fn compile(command: &str, args: &[&str]) -> Result<PathBuf> {
    let messages = output(
        &[&[command, "--quiet", "--message-format=json-render-diagnostics"], args].concat(),
    )?;
    let mut messages =
        messages.lines().rev().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    messages
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo built no program")
}

/// What `cargo metadata` prints.
#[derive(Deserialize)]
pub struct Metadata {
    pub packages: Vec<Package>,
    pub target_directory: PathBuf,
}

impl Metadata {
    pub fn read(args: &[&str]) -> Result<Self> {
        Ok(serde_json::from_str(&output(&[&["metadata", "--format-version=1"], args].concat())?)?)
    }

    pub fn package(&self, name: &str) -> Result<&Package> {
        let found = self.packages.iter().find(|package| package.name == name);
        found.with_context(|| format!("cargo knows no package {name}"))
    }
}

#[derive(Deserialize)]
pub struct Package {
    pub name: String,
    pub version: String,
    pub license: Option<String>,
    pub features: BTreeMap<String, Vec<String>>,
    /// The manifest's `[package.metadata]`.
    pub metadata: Value,
    /// The registries that may have it, if not all may.
    publish: Option<Vec<String>>,
    manifest_path: PathBuf,
}

impl Package {
    pub fn is_published(&self) -> bool {
        self.publish.as_ref().is_none_or(|registries| !registries.is_empty())
    }

    pub fn folder(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }
}
