//! The files that each release wrote, by format version, each beside the events that it read from them.

use std::{fs, path::Path};

use crate::sandbox::Sandbox;

fn opens_whole(version: u8, format: &str) {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../tests/released/{version}"));
    let sandbox = Sandbox::new();
    let [file, events] =
        ["hist", "jsonl"].map(|kind| fs::read(folder.join(format!("{format}.{kind}"))).unwrap());
    // fish reads a doubled `- cmd: ` as one, and these releases wrote it for a command that starts so.
    let events = match format {
        "fish" => String::from_utf8_lossy(&events).replace("\"- cmd: x\"", "\"x\"").into_bytes(),
        _ => events,
    };
    sandbox.write("h", file);
    let dialect = if ["json", "nu-sqlite"].contains(&format) { "zsh" } else { format };
    let exported = |hint: [&str; 2]| {
        sandbox.histx(&[&hint[..], &["export", "h", "--to", "json"]].concat()).text()
    };
    for hint in [["--format", format], ["--dialect", dialect]] {
        assert_eq!(exported(hint), String::from_utf8_lossy(&events), "{version} {hint:?}");
    }
    sandbox.histx(&["--format", format, "check", "h"]).text();
    sandbox.histx(&["--format", format, "--file", "h", "add", "later"]).text();
    assert!(exported(["--format", format]).as_bytes().starts_with(&events), "{version} {format}");
}

#[test]
fn each_file_of_each_release_opens_whole() {
    for format in ["zsh", "bash", "tcsh", "fish", "nu", "json"] {
        opens_whole(1, format);
        opens_whole(2, format);
    }
    opens_whole(2, "nu-sqlite");
}
