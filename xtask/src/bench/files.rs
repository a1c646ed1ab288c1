//! Whole commands on a million events, beside the shells.

use anyhow::Result;
use histx_store::Format;

use super::{
    data,
    measure::{Call, Cost, costs},
    setting::{Bench, MILLION, call},
};

const ROUNDS: u32 = 24;

impl Bench {
    pub fn files(&self) -> Result<()> {
        self.write("small", Format::Bash, false, 10)?;
        let plain = self.write("big", Format::Bash, false, MILLION)?;
        let stamped = self.write("stamped", Format::Zsh, true, MILLION)?;
        println!(
            "\n1,000,000 events: {plain:.0} MB for bash, and {stamped:.0} MB with zsh's stamps\n"
        );
        println!("| Work | histx | Peer | Peer's time / ours |\n|---|---|---|---|");
        self.expanding()?;
        self.listing()?;
        self.with_times()?;
        let [ours, theirs] =
            costs(self.folder(), ROUNDS, [call(&self.in_process, &["big"]), bash(":")])?;
        row("Load the live list", ours, "bash", theirs);
        self.merging()
    }

    fn expanding(&self) -> Result<()> {
        let calls = ["big", "small"].map(|file| self.histx("bash", file, &["expand", "!!"]));
        let [big, small] = costs(self.folder(), 200, calls)?;
        row("`expand '!!'`", big, "histx on 10 events", small);

        let search = format!("!?{}?", data::RARE);
        let calls = [
            self.histx("bash", "big", &["expand", &search]),
            bash(&format!("history -p '{search}'")),
        ];
        let [ours, theirs] = costs(self.folder(), ROUNDS, calls)?;
        row("`!?str?` that matches the oldest", ours, "bash", theirs);
        Ok(())
    }

    fn listing(&self) -> Result<()> {
        let calls = [
            self.histx("bash", "big", &["history"]),
            self.histx("zsh", "big", &["fc", "-l", "1"]),
            self.histx("bash", "big", &["export", "--to", "zsh"]),
            self.histx("bash", "big", &["export", "--to", "json"]),
            bash("history"),
            call("cat", &["big"]),
        ];
        let [history, fc, to_zsh, to_json, theirs, cat] = costs(self.folder(), ROUNDS, calls)?;
        let [zsh] = costs(
            self.folder(),
            2,
            [call("zsh", &["-fc", "HISTSIZE=2000000; fc -R big; fc -l 1"])],
        )?;
        row("List all with `history`", history, "bash", theirs);
        row("List all with `history`", history, "`cat`, the limit", cat);
        row("List all with zsh's `fc -l 1`", fc, "bash", theirs);
        row("List all with zsh's `fc -l 1`", fc, "zsh", zsh);
        row("`export --to zsh`", to_zsh, "our `history`", history);
        row("`export --to json`", to_json, "our `history`", history);
        Ok(())
    }

    fn with_times(&self) -> Result<()> {
        let works: [(_, _, &[&str]); 5] = [
            ("With stamps: `fc -l 1`", "zsh", &["fc", "-l", "1"]),
            ("With stamps: `fc -li 1`", "zsh", &["fc", "-li", "1"]),
            (
                "With stamps: `history` under `HISTTIMEFORMAT`",
                "bash",
                &["-o", "HISTTIMEFORMAT=%F %T ", "history"],
            ),
            ("With stamps: `export --to fish`", "zsh", &["export", "--to", "fish"]),
            ("With stamps: `export --to json`", "zsh", &["export", "--to", "json"]),
        ];
        let costs = costs(
            self.folder(),
            ROUNDS,
            works.map(|(_, dialect, args)| self.histx(dialect, "stamped", args)),
        )?;
        for ((work, ..), cost) in works.iter().zip(costs).skip(1) {
            row(work, cost, "our `fc -l 1`", costs[0]);
        }
        Ok(())
    }

    fn merging(&self) -> Result<()> {
        data::write_from(
            &self.folder().join("other"),
            Format::Zsh,
            Some(data::START + 5),
            MILLION,
        )?;
        let calls = [
            self.histx("zsh", "stamped", &["merge", "stamped", "other"]),
            call("env", &["LC_ALL=C", "sort", "--merge", "--unique", "stamped", "other"]),
        ];
        let [ours, sort] = costs(self.folder(), 8, calls)?;
        row("With stamps: `merge` with another 1,000,000", ours, "`sort --merge`", sort);
        Ok(())
    }
}

fn bash(script: &str) -> Call {
    call("bash", &["-c", &format!("HISTSIZE=-1; history -r big; {script}")])
}

fn row(work: &str, ours: Cost, peer: &str, theirs: Cost) {
    let ratio = theirs.seconds / ours.seconds;
    println!(
        "| {work} | {ours} | {peer}: {theirs} | {ratio:.*}x |",
        if ratio < 1.0 { 2 } else { 1 }
    );
}
