//! The Debian package, which cargo-deb packs.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use serde_json::json;

use super::contents::{self, Contents};
use crate::cargo::{self, Package};

const AUTHORS: &str = "The histx developers";
const SUMMARY: &str = "shell history expansion, fc, and tools for history files";
const ABOUT: &str = "histx expands !!, !$:h and ^a^b as zsh, bash and tcsh do, and brings them to \
    fish, nushell, dash and busybox sh. It also converts, merges, cleans and repairs history files.";

pub fn pack(contents: &Contents, histx: &Package, output: &Path) -> Result<PathBuf> {
    let manifest = contents.root().join("Cargo.toml");
    fs::write(&manifest, manifest_of(contents, histx)?)?;
    let deb = cargo::output(&[
        "deb",
        "--no-build",
        "--no-strip",
        // Every dpkg, and busybox's too, can unpack gzip.
        "--compress-type=gz",
        // cargo-deb's own gzip is zopfli, which takes minutes on a binary.
        "--compress-system",
        &format!("--manifest-path={}", manifest.display()),
        &format!("--output={}/", output.display()),
    ])?;
    Ok(deb.trim_end().into())
}

/// cargo-deb reads the list of files from a manifest. histx's own manifest is published, so it must not name them.
fn manifest_of(contents: &Contents, histx: &Package) -> Result<String> {
    let assets: Vec<_> = contents
        .files()
        .map(|file| [file.to_owned(), installed_as(file), format!("{:o}", contents::mode(file))])
        .collect();
    let deb = json!({
        "maintainer": AUTHORS,
        "copyright": AUTHORS,
        "section": "shells",
        "extended-description": ABOUT,
        "depends": "",
        "assets": assets,
    });
    Ok(toml::to_string(&json!({
        "package": {
            "name": histx.name,
            "version": histx.version,
            "edition": "2024",
            "description": SUMMARY,
            "license": histx.license.as_ref().context("histx has no licence")?,
            "metadata": { "deb": deb },
        },
        // Cargo wants a target, though nothing is built, and a workspace that is not ours.
        "lib": { "path": "unused.rs" },
        "workspace": {},
    }))?)
}

fn installed_as(file: &str) -> String {
    match file {
        // Debian's zsh looks in site-functions only under /usr/local.
        contents::ZSH_COMPLETION => "usr/share/zsh/vendor-completions/_histx".to_owned(),
        _ => format!("usr/{file}"),
    }
}
