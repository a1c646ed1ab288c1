//! Whether each crate makes sense to someone who has only its package.

use std::{
    collections::BTreeSet,
    fs,
    path::{Component, Path, PathBuf},
};

use anyhow::{Result, ensure};

use crate::cargo::{self, Metadata, Package};

pub fn run() -> Result<()> {
    let metadata = Metadata::read(&["--no-deps"])?;
    let crates: Vec<_> =
        metadata.packages.iter().filter(|package| package.is_published()).collect();
    let mut faults = Vec::new();
    for package in &crates {
        let own = [undescribed(package)?, dead_ends(package)?].concat();
        faults.extend(own.iter().map(|fault| format!("{}: {fault}", package.name)));
    }
    ensure!(faults.is_empty(), faults.join("\n"));
    println!("{} crates are fit to publish alone", crates.len());
    Ok(())
}

/// The features that a reader of the README or of docs.rs would not learn of.
fn undescribed(package: &Package) -> Result<Vec<String>> {
    let readme = fs::read_to_string(package.folder().join("README.md"))?;
    let features = package.features.keys().filter(|feature| *feature != "default");
    let mut faults: Vec<_> = features
        .filter(|name| !readme.contains(&format!("`{name}`")))
        .map(|name| format!("README.md does not say what `{name}` is for"))
        .collect();
    if !package.features.is_empty() && package.metadata["docs"]["rs"]["all-features"] != true {
        faults.push("Cargo.toml needs `all-features = true` in [package.metadata.docs.rs]".into());
    }
    Ok(faults)
}

/// The places where the package's docs or code point to a file that it lacks.
fn dead_ends(package: &Package) -> Result<Vec<String>> {
    let list =
        cargo::output(&["package", "--quiet", "--list", "--allow-dirty", "-p", &package.name])?;
    let packed = Packed {
        workspace: normalised(Path::new(cargo::WORKSPACE)),
        folder: package.folder().to_owned(),
        files: list.lines().map(|file| package.folder().join(file)).collect(),
    };
    let mut faults = Vec::new();
    for name in list.lines().filter(|name| name.ends_with(".rs") || name.ends_with(".md")) {
        let file = package.folder().join(name);
        for (line, number) in fs::read_to_string(&file)?.lines().zip(1..) {
            for path in packed.lacks(&file, line) {
                faults
                    .push(format!("{name}:{number} points to {path}, which is not in the package"));
            }
        }
    }
    Ok(faults)
}

/// A package's files, and where they are in the repository.
struct Packed {
    workspace: PathBuf,
    folder: PathBuf,
    files: BTreeSet<PathBuf>,
}

impl Packed {
    /// The paths in a line of `file` that lead out of the package, or that are broken links.
    fn lacks<'a>(&self, file: &Path, line: &'a str) -> Vec<&'a str> {
        let bases = [file.parent().unwrap_or(file), &self.folder, &self.workspace];
        let is_lacking = |path: &&str| {
            let readings = bases.map(|base| normalised(&base.join(path)));
            let is_packed = |reading| self.files.iter().any(|file| file.starts_with(reading));
            // Any other path, such as src/main.c, is an example.
            let is_ours = readings.iter().any(|reading| reading.exists())
                || line.contains(&format!("]({path}"));
            is_ours && !readings.iter().any(is_packed)
        };
        relative_paths(line).filter(is_lacking).collect()
    }
}

fn relative_paths(line: &str) -> impl Iterator<Item = &str> {
    line.split(|letter: char| !letter.is_alphanumeric() && !"/._-:".contains(letter))
        .map(|word| word.trim_end_matches(['.', ':']))
        .filter(|word| word.contains('/') || word.ends_with(".md"))
        .filter(|word| !word.starts_with('/') && !word.contains(':'))
        .filter(|word| word.contains(char::is_alphabetic))
}

/// Without `..`. Links are not followed, since a package holds its licences as links.
fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            other => normal.push(other),
        }
    }
    normal
}

#[test]
fn only_a_path_that_leaves_the_package_is_lacking() {
    let workspace = normalised(Path::new(cargo::WORKSPACE));
    let folder = workspace.join("crates/lexer");
    let lib = folder.join("src/lib.rs");
    let packed =
        Packed { files: [lib.clone(), folder.join("README.md")].into(), workspace, folder };
    let lacks = |line| packed.lacks(&lib, line);

    assert_eq!(
        lacks("//! See docs/syntax.md, or `tests/cases`."),
        ["docs/syntax.md", "tests/cases"]
    );
    assert_eq!(lacks("//! [More](gone.md#words)"), ["gone.md"]);
    assert_eq!(lacks(r#"#[path = "../../../tests/sandbox.rs"]"#), ["../../../tests/sandbox.rs"]);
    let fine =
        r#"include_str!("../README.md") src/main.c /bin/sh [a](https://docs.rs/a) src/lib.rs"#;
    assert_eq!(lacks(fine), [""; 0]);
}
