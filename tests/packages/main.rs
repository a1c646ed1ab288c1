//! The tarball and the `.deb` in `target/dist`, used as a stranger would. `.ci/dist` builds them, and runs this as root.
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod deb;
#[allow(dead_code, reason = "the other test programs use the rest")]
#[path = "../shells/terminal/screen.rs"]
mod screen;
mod tarball;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

/// A path under cargo's target folder.
fn in_target(path: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name(path);
    path.canonicalize().unwrap_or_else(|_| panic!("there is no {path:?}: run .ci/dist"))
}

/// What .ci/dist has unpacked.
fn tool(path: &str) -> PathBuf {
    in_target("dist-tools").join(path)
}

fn package(extension: &str) -> PathBuf {
    let mut paths = fs::read_dir(in_target("dist")).unwrap().map(|entry| entry.unwrap().path());
    paths.find(|path| path.extension().is_some_and(|own| own == extension)).expect("no package")
}

/// Stdout, after asserting that the command succeeded without a warning.
#[track_caller]
fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && stderr.is_empty(),
        "{command:?}: {}\n{stderr}",
        output.status
    );
    String::from_utf8(output.stdout).unwrap()
}
