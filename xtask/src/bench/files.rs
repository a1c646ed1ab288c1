//! Whole commands on a million events, beside the shells.

use anyhow::Result;
use histx_store::{Event, Format, HistoryFile};

use super::{
    data,
    measure::{Call, Cost},
    setting::{Bench, MILLION, call},
};

/// A shared machine is slow for many seconds on end, and the rounds must outlast that.
const ROUNDS: u32 = 20;
const BESIDE_PEER: &str = "| Work | histx | Peer | Peer's time / ours |\n|---|---|---|---|";

impl Bench {
    /// Writes the files that most rows use, and starts a table with these columns.
    fn start_table(&self, title: &str, columns: &str) -> Result<()> {
        let plain = self.write("big", Format::Bash, false, MILLION)?;
        let stamped = self.write("stamped", Format::Zsh, true, MILLION)?;
        println!(
            "\n{title}, 1,000,000 events: {plain:.0} MB for bash, and {stamped:.0} MB with zsh's stamps\n"
        );
        println!("{columns}");
        Ok(())
    }

    pub fn expanding(&self) -> Result<()> {
        self.start_table("Expanding", BESIDE_PEER)?;
        self.write("small", Format::Bash, false, 10)?;
        let calls = ["big", "small"].map(|file| self.histx("bash", file, &["expand", "!!"]));
        let [big, small] = self.costs(200, calls)?;
        row("`expand '!!'`", big, "histx on 10 events", small);

        let search = format!("!?{}?", data::RARE);
        let calls = [
            self.histx("bash", "big", &["expand", &search]),
            bash("big", &format!("history -p '{search}'")),
        ];
        let [ours, theirs] = self.costs(ROUNDS, calls)?;
        row("`!?str?` that matches the oldest", ours, "bash", theirs);
        Ok(())
    }

    pub fn listing(&self) -> Result<()> {
        self.start_table("Listing", BESIDE_PEER)?;
        let calls = [
            self.histx("bash", "big", &["history"]),
            self.histx("zsh", "big", &["fc", "-l", "1"]),
            bash("big", "history"),
            call("cat", &["big"]),
        ];
        let [history, fc, theirs, cat] = self.costs(ROUNDS, calls)?;
        let [zsh] =
            self.costs(2, [call("zsh", &["-fc", "HISTSIZE=2000000; fc -R big; fc -l 1"])])?;
        row("List all with `history`", history, "bash", theirs);
        row("List all with `history`", history, "`cat`, the limit", cat);
        row("List all with zsh's `fc -l 1`", fc, "bash", theirs);
        row("List all with zsh's `fc -l 1`", fc, "zsh", zsh);

        self.write("bash_stamped", Format::Bash, true, MILLION)?;
        let calls =
            [self.histx("bash", "bash_stamped", &["history"]), bash("bash_stamped", "history")];
        let [ours, theirs] = self.costs(ROUNDS, calls)?;
        row("List all with `history`, in a bash file with stamps", ours, "bash", theirs);
        Ok(())
    }

    pub fn loading(&self) -> Result<()> {
        self.start_table("Loading", BESIDE_PEER)?;
        let calls = [call(&self.in_process, &["big"]), bash("big", ":")];
        let [ours, theirs] = self.costs(ROUNDS, calls)?;
        row("Load the live list", ours, "bash", theirs);
        Ok(())
    }

    pub fn searching(&self) -> Result<()> {
        const EXPRESSION: &str = r"need[a-z]e\.tar";
        self.start_table("Searching the file with stamps", BESIDE_PEER)?;
        let histx = |args: &[&str]| self.histx("zsh", "stamped", args);
        let rg = |args: &[&str]| call("rg", &[&["--no-config"], args, &["stamped"]].concat());
        let calls = [
            histx(&["search", "--contains", data::RARE]),
            rg(&["-F", data::RARE]),
            histx(&["search", "--regex", EXPRESSION]),
            rg(&[EXPRESSION]),
        ];
        let [text, rg_text, regex, rg_regex] = self.costs(ROUNDS, calls)?;
        row("`search --contains`, for rare text", text, "`rg -F`", rg_text);
        row("`search --regex`", regex, "`rg`", rg_regex);

        // Finding nothing would be a failure.
        let file = HistoryFile::new(self.folder().join("stamped"), Format::Zsh);
        let time = data::START + 17 * MILLION;
        file.append(&[Event::new("mysql -u root --password=made-up-77").with_time(time)])?;
        let calls = [
            histx(&["stats"]),
            histx(&["search", "--secrets"]),
            self.histx("bash", "stamped", &["history"]),
        ];
        let [stats, secrets, listing] = self.costs(16, calls)?;
        row("`stats`", stats, "histx's `history`", listing);
        row("`search --secrets`", secrets, "histx's `history`", listing);
        Ok(())
    }

    /// As in most homes, where bash left a file with no times before zsh took over.
    pub fn home(&self) -> Result<()> {
        const FILES: [&str; 2] = [".zsh_history", ".bash_history"];
        const COMMON: &str = "docker";
        let [timed, untimed] = FILES.map(|name| self.folder().join(name));
        data::write(&timed, Format::Zsh, true, MILLION)?;
        data::write_unrelated(&untimed, MILLION / 5)?;
        println!("\nA home with 1,000,000 timed events and 200,000 untimed\n\n{BESIDE_PEER}");
        let histx = |args: &[&str]| call(&self.histx, &[&["--dialect", "zsh"], args].concat());
        let calls = [
            histx(&["search", COMMON]),
            histx(&["search", COMMON, "--limit", "20"]),
            call("rg", &["--no-config", "-i", COMMON, FILES[0], FILES[1]]),
            histx(&["stats"]),
            self.histx("zsh", FILES[0], &["stats"]),
        ];
        let [all, newest, rg, stats, of_one] = self.costs(16, calls)?;
        row("`search` for a common word", all, "`rg -i`", rg);
        row("The same with `--limit 20`", newest, "`rg -i`", rg);
        row("`stats`", stats, "histx on the timed file alone", of_one);
        Ok([timed, untimed].iter().try_for_each(std::fs::remove_file)?)
    }

    /// Each work runs in turns with a plain listing of the same file.
    pub fn converting(&self) -> Result<()> {
        self.start_table("Converting", "| Work | Without stamps | With stamps |\n|---|---|---|")?;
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
        let [work, listing] = self.costs(ROUNDS, calls)?;
        Ok(format!("{work}: {:.1}x", work.seconds / listing.seconds))
    }

    pub fn merging(&self) -> Result<()> {
        self.start_table("Merging", BESIDE_PEER)?;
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
        let [ours, sort] = self.costs(16, calls)?;
        row("With stamps: `merge` with another 1,000,000", ours, "`sort --merge`", sort);

        for (kind, format) in [("With", Format::Zsh), ("Without", Format::Nu)] {
            let merge_of = |files| {
                let names = data::write_sessions(self.folder(), format, files, MILLION)?;
                let args: Vec<_> =
                    ["merge"].into_iter().chain(names.iter().map(String::as_str)).collect();
                anyhow::Ok(self.histx("bash", "stamped", &args))
            };
            let [many, two] = self.costs(6, [merge_of(300)?, merge_of(2)?])?;
            let work = format!("{kind} stamps: `merge` of 300 session files");
            row(&work, many, "histx on the same events in two files", two);
        }

        data::write_overlapping(self.folder(), ["earlier", "later"], MILLION)?;
        let calls = [
            self.histx("bash", "earlier", &["merge", "earlier", "later"]),
            call("env", &["LC_ALL=C", "sort", "--unique", "earlier", "later"]),
        ];
        let [ours, sort] = self.costs(4, calls)?;
        row("Without stamps: `merge` of two files that overlap by half", ours, "`sort`", sort);
        Ok(())
    }
}

fn bash(file: &str, script: &str) -> Call {
    call("bash", &["-c", &format!("HISTSIZE=-1; history -r {file}; {script}")])
}

fn row(work: &str, ours: Cost, peer: &str, theirs: Cost) {
    let ratio = theirs.seconds / ours.seconds;
    println!(
        "| {work} | {ours} | {peer}: {theirs} | {ratio:.*}x |",
        if ratio < 1.0 { 2 } else { 1 }
    );
}
