//! `cargo xtask dist`: a static histx, packed for people who have no Rust.

mod binary;
mod contents;
mod deb;
mod notices;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use self::{binary::Target, contents::Contents};
use crate::{
    cargo::{self, Metadata},
    program,
};

#[derive(clap::Args)]
pub struct Args {
    /// Pack a debug build, which is quick to make and slow to run
    #[arg(long)]
    debug: bool,
}

pub fn run(args: &Args) -> Result<()> {
    // Asked first, so that nobody waits for a build that cannot be packed.
    cargo::output(&["deb", "--version"])
        .context("cargo-deb is missing: run `cargo install cargo-deb`")?;

    let target = Target::choose()?;
    let metadata = Metadata::read(&["--filter-platform", target.triple()])?;
    let histx = metadata.package("histx")?;
    let binary = target.build(args.debug)?;

    let output = metadata.target_directory.join("dist");
    if output.exists() {
        fs::remove_dir_all(&output)?;
    }
    fs::create_dir_all(&output)?;
    let scratch = tempfile::tempdir_in(&output)?;
    let name = format!("histx-{}-{}", histx.version, target.triple());
    let notices = notices::text(&metadata, &target)?;
    let contents = Contents::gather(scratch.path().join(&name), &binary, &notices)?;

    println!("{}", tarball(&contents, scratch.path(), &name, &output)?.display());
    println!("{}", deb::pack(&contents, histx, &output)?.display());
    Ok(())
}

/// `contents` is the folder `name` in `parent`.
fn tarball(contents: &Contents, parent: &Path, name: &str, output: &Path) -> Result<PathBuf> {
    let tarball = output.join(format!("{name}.tar.gz"));
    // With no entries for folders, unpacking into /usr/local leaves the owner and mode of its folders alone.
    let files = contents.files().map(|file| Path::new(name).join(file));
    program::output(
        Command::new("tar")
            .args(["--create", "--gzip", "--owner=0", "--group=0", "--numeric-owner", "--file"])
            .arg(&tarball)
            .args(files)
            .current_dir(parent),
    )?;
    Ok(tarball)
}
