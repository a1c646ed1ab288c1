//! Whole commands on a million events, beside the shells.

use anyhow::Result;
use histx_store::Format;

use super::{
    data,
    measure::{Call, Cost, costs},
    setting::{Bench, MILLION, call},
};

/// A shared machine is slow for many seconds on end, and the rounds must outlast that.
const ROUNDS: u32 = 60;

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
        let [ours, theirs] =
            costs(self.folder(), ROUNDS, [call(&self.in_process, &["big"]), bash(":")])?;
        row("Load the live list", ours, "bash", theirs);
        self.merging()?;
        self.beside_listing()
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
            bash("history"),
            call("cat", &["big"]),
        ];
        let [history, fc, theirs, cat] = costs(self.folder(), ROUNDS, calls)?;
        let [zsh] = costs(
            self.folder(),
            2,
            [call("zsh", &["-fc", "HISTSIZE=2000000; fc -R big; fc -l 1"])],
        )?;
        row("List all with `history`", history, "bash", theirs);
        row("List all with `history`", history, "`cat`, the limit", cat);
        row("List all with zsh's `fc -l 1`", fc, "bash", theirs);
        row("List all with zsh's `fc -l 1`", fc, "zsh", zsh);
        Ok(())
    }

    /// Each work runs in turns with a plain listing of the same file.
    fn beside_listing(&self) -> Result<()> {
        println!("\n| Work | Without stamps | With stamps |\n|---|---|---|");
        for format in Format::WRITABLE {
            let args = ["export", "--to", format.name()];
            let [plain, stamped] =
                ["big", "stamped"].map(|file| self.against_listing("bash", file, &args));
            println!("| `export --to {format}` | {} | {} |", plain?, stamped?);
        }
        let with_times: [(_, _, &[&str]); 2] = [
            ("`fc -li 1`", "zsh", &["fc", "-li", "1"]),
            (
                "`history` under `HISTTIMEFORMAT`",
                "bash",
                &["-o", "HISTTIMEFORMAT=%F %T ", "history"],
            ),
        ];
        for (work, dialect, args) in with_times {
            println!("| {work} | | {} |", self.against_listing(dialect, "stamped", args)?);
        }
        Ok(())
    }

    fn against_listing(&self, dialect: &str, file: &str, args: &[&str]) -> Result<String> {
        let calls = [self.histx(dialect, file, args), self.histx("bash", file, &["history"])];
        let [work, listing] = costs(self.folder(), ROUNDS, calls)?;
        Ok(format!("{work}: {:.1}x", work.seconds / listing.seconds))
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
        let [ours, sort] = costs(self.folder(), 16, calls)?;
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
