//! The licences of the other people's code that a static binary holds.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Write,
    fs,
};

use anyhow::{Context, Result};

use super::binary::Target;
use crate::cargo::{self, Metadata, Package};

/// Each crate with the name of its licence, and then each text once, under the crates that have it.
pub fn text(metadata: &Metadata, target: &Target) -> Result<String> {
    let c_library = match target.triple().contains("-musl") {
        true => "the musl C library (MIT)",
        false => "the GNU C Library (LGPL-2.1-or-later)",
    };
    let mut notices = format!(
        "The histx binary holds Rust's standard library (MIT OR Apache-2.0), SQLite (public domain),\n\
         {c_library}, and these crates, whose source is on crates.io:\n\n"
    );
    let mut holders: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for package in linked(metadata, target)? {
        let Package { name, version, license, .. } = package;
        let license = license.as_ref().with_context(|| format!("{name} states no licence"))?;
        writeln!(notices, "  {name} {version}: {license}")?;
        for text in licence_texts(package)? {
            holders.entry(text).or_default().push(name);
        }
    }
    for (text, names) in holders {
        writeln!(notices, "\n======== {}\n\n{text}", names.join(", "))?;
    }
    Ok(notices)
}

/// The crates in the binary, but for our own.
fn linked<'a>(metadata: &'a Metadata, target: &Target) -> Result<Vec<&'a Package>> {
    let tree = cargo::output(&[
        "tree",
        "--package=histx",
        "--edges=normal,no-proc-macro",
        "--prefix=none",
        "--no-dedupe",
        "--target",
        target.triple(),
    ])?;
    // The line of one of ours goes on with its path.
    let lines: BTreeSet<_> = tree.lines().collect();
    let is_linked =
        |package: &&Package| lines.contains(&*format!("{} v{}", package.name, package.version));
    Ok(metadata.packages.iter().filter(is_linked).collect())
}

fn licence_texts(package: &Package) -> Result<BTreeSet<String>> {
    let mut texts = BTreeSet::new();
    for entry in fs::read_dir(package.folder())? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        let is_licence = ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE"]
            .iter()
            .any(|start| name.starts_with(start));
        if is_licence && entry.path().is_file() {
            texts.insert(String::from_utf8_lossy(&fs::read(entry.path())?).trim_end().to_owned());
        }
    }
    Ok(texts)
}
