//! The work that could grow faster than its input, at two sizes.

use std::fs;

use anyhow::Result;
use fastrand::Rng;
use histx_store::{Format, HistoryFile, Output, Transfer};

use super::{
    data,
    measure::Cost,
    setting::{Bench, call},
};

const SMALL: usize = 100_000;

/// What is measured, and the arguments of histx. `copy` is a fresh copy of the file named last.
/// It has a home to itself, since `delete` also looks for the text in other histories.
const WORK: [(&str, &str); 11] = [
    ("`merge` of untimed files that overlap, of five commands", "merge earlier later"),
    ("`merge` of untimed files that are unrelated, of five commands", "merge earlier unrelated"),
    ("`merge` of an untimed file, 2% masked, and its unmasked copy", "merge masked unmasked"),
    ("`merge` of that file and a timed one", "merge stamped masked"),
    ("`delete --contains`", "delete copy --contains needle # stamped"),
    ("`delete --duplicates`", "delete copy --duplicates # stamped"),
    ("`export` of bash commands that never finish", "export unfinished --to nu"),
    ("SQLite: `expand '!!'`", "--file history.sqlite3 expand '!!'"),
    ("SQLite: far search", "--file history.sqlite3 expand '!?needle?'"),
    ("SQLite: `export`", "export history.sqlite3 --to zsh"),
    ("SQLite: `delete --contains`", "delete copy --contains needle # history.sqlite3"),
];

impl Bench {
    pub fn growth(&self) -> Result<()> {
        println!("\n| Work | 100,000 events | 1,000,000 events | Growth |\n|---|---|---|---|");
        let (small, large) = (self.growth_at(SMALL)?, self.growth_at(10 * SMALL)?);
        for (((work, _), small), large) in WORK.iter().zip(small).zip(large) {
            println!("| {work} | {small} | {large} | {:.1}x |", large.seconds / small.seconds);
        }
        Ok(())
    }

    fn growth_at(&self, events: usize) -> Result<[Cost; WORK.len()]> {
        let mut random = Rng::with_seed(9);
        let commands = ["ls\n", "make\n", "cd ..\n", "git status\n", "vim\n"];
        let lines: Vec<_> =
            (0..3 * events).map(|_| commands[random.usize(..commands.len())]).collect();
        for (name, start) in [("earlier", 0), ("later", events / 3), ("unrelated", 2 * events)] {
            fs::write(self.folder().join(name), lines[start..start + events].concat())?;
        }
        let unfinished =
            format!("#1700000000\n{}", "if true\n".repeat(4_999)).repeat(events / 5_000);
        fs::write(self.folder().join("unfinished"), format!("ls\n{unfinished}"))?;
        data::write(&self.folder().join("stamped"), Format::Zsh, true, events as u64)?;
        data::write_masked(self.folder(), ["masked", "unmasked"], events as u64)?;
        let database = HistoryFile::new(self.folder().join("history.sqlite3"), Format::NuSqlite);
        fs::write(database.path(), "")?;
        Transfer::merge(&[database.sibling(self.folder().join("stamped"))], None)
            .write(Output::File(&database))?;

        let script = |arguments: &str| {
            let copy = arguments.split_once("# ").map(|(_, file)| {
                format!("rm -rf alone; mkdir alone; cp {file} alone/copy; cd alone; HOME=$PWD; ")
            });
            format!("{}exec \"$0\" --dialect bash {arguments}", copy.unwrap_or_default())
        };
        let histx = self.histx.to_string_lossy();
        self.costs(2, WORK.map(|(_, arguments)| call("sh", &["-c", &script(arguments), &histx])))
    }
}
