//! The files that the first release wrote, each beside the events that it read from them.

use std::{fs, path::Path};

use crate::sandbox::Sandbox;

#[test]
fn each_file_of_the_first_release_opens_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released");
    for format in ["zsh", "bash", "tcsh", "fish", "nu", "json"] {
        let sandbox = Sandbox::new();
        let [file, events] = ["hist", "jsonl"]
            .map(|kind| fs::read(folder.join(format!("{format}.{kind}"))).unwrap());
        sandbox.write("h", file);
        let dialect = if format == "json" { "zsh" } else { format };
        for hint in [["--format", format], ["--dialect", dialect]] {
            let read = sandbox.histx(&[&hint[..], &["export", "h", "--to", "json"]].concat());
            assert_eq!(read.text(), String::from_utf8_lossy(&events), "{hint:?}");
        }
        sandbox.histx(&["--format", format, "check", "h"]).text();
    }
}
