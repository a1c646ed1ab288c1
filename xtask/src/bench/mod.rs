//! histx beside its peers, in one run. The tables are those of `docs/performance.md`.

mod data;
mod measure;

use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use histx_store::Format;

use self::measure::{Call, Cost, costs};
use crate::cargo;

const ROUNDS: u32 = 12;
const MILLION: u64 = 1_000_000;
const LINES: [&str; 6] =
    ["git status --short src/", "sudo !!", "cd !$:h", "ls !-2:1-3", "^a^b", "ls !?needle?:$:t:r"];

#[derive(clap::Args)]
pub struct Args {
    /// [default: all]
    tables: Vec<Table>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    /// Whole commands on 1,000,000 events
    Files,
    /// Single expansions, beside GNU libhistory
    InProcess,
    /// 10,000,000 events against 1,000,000, in each format
    Scaling,
}

struct Bench {
    folder: tempfile::TempDir,
    histx: PathBuf,
    in_process: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let histx = cargo::build(&["--release", "--package", "histx"])?;
    let in_process = cargo::build(&["--release", "--package", "xtask", "--bin", "in_process"])?;
    let bench = Bench { folder: tempfile::tempdir()?, histx, in_process };
    let tables = if args.tables.is_empty() { Table::value_variants() } else { &args.tables };
    tables.iter().try_for_each(|table| match table {
        Table::Files => bench.files(),
        Table::InProcess => bench.in_process(),
        Table::Scaling => bench.scaling(),
    })
}

impl Bench {
    fn files(&self) -> Result<()> {
        self.write("small", Format::Bash, false, 10)?;
        let megabytes = self.write("big", Format::Bash, false, MILLION)?;
        let search = format!("!?{}?", data::RARE);
        let bash =
            |script: &str| call("bash", &["-c", &format!("HISTSIZE=-1; history -r big; {script}")]);
        let row = |work: &str, ours: Cost, peer: &str, theirs: Cost| {
            println!(
                "| {work} | {ours} | {peer}: {theirs} | {:.1}x |",
                theirs.seconds / ours.seconds
            )
        };
        println!(
            "\n1,000,000 events, {megabytes:.0} MB\n\n| Work | histx | Peer | Peer's time / ours |\n|---|---|---|---|"
        );

        let [big, small] = costs(
            self.folder(),
            200,
            ["big", "small"].map(|file| self.histx("bash", file, &["expand", "!!"])),
        )?;
        row("`expand '!!'`", big, "histx on 10 events", small);

        let calls = [
            self.histx("bash", "big", &["expand", &search]),
            bash(&format!("history -p '{search}'")),
            call("grep", &["-c", data::RARE, "big"]),
        ];
        let [ours, theirs, grep] = costs(self.folder(), ROUNDS, calls)?;
        row("`!?str?` that matches the oldest", ours, "bash", theirs);
        row("`!?str?` that matches the oldest", ours, "`grep -c`", grep);

        let calls = [
            self.histx("bash", "big", &["history"]),
            self.histx("zsh", "big", &["fc", "-l", "1"]),
            bash("history"),
        ];
        let [history, fc, theirs] = costs(self.folder(), ROUNDS, calls)?;
        let [zsh] = costs(
            self.folder(),
            2,
            [call("zsh", &["-fc", "HISTSIZE=2000000; fc -R big; fc -l 1"])],
        )?;
        row("List all with `history`", history, "bash", theirs);
        row("List all with zsh's `fc -l 1`", fc, "bash", theirs);
        row("List all with zsh's `fc -l 1`", fc, "zsh", zsh);

        let [ours, theirs] =
            costs(self.folder(), ROUNDS, [call(&self.in_process, &["big"]), bash(":")])?;
        row("Load the live list", ours, "bash", theirs);
        Ok(())
    }

    fn in_process(&self) -> Result<()> {
        self.write("events", Format::Bash, false, 10_000)?;
        fs::write(self.folder().join("libhistory.c"), include_str!("libhistory.c"))?;
        let built = Command::new("cc")
            .current_dir(self.folder())
            .args(["-O2", "libhistory.c", "-o", "libhistory", "-lhistory"])
            .status()?;
        ensure!(built.success(), "cannot build the libhistory driver: install libreadline-dev");

        println!(
            "\nIn process, 10,000 events\n\n| Line | histx | libhistory | Its time / ours |\n|---|---|---|---|"
        );
        let mut product = 1.0;
        for line in LINES {
            let (mut ours, mut theirs) = (f64::INFINITY, f64::INFINITY);
            for _ in 0..3 {
                let (our_time, our_text) = self.time_line(&self.in_process, line)?;
                let (their_time, their_text) =
                    self.time_line(&self.folder().join("libhistory"), line)?;
                ensure!(
                    our_text == their_text,
                    "{line} gave {our_text:?}, and libhistory {their_text:?}"
                );
                (ours, theirs) = (ours.min(our_time), theirs.min(their_time));
            }
            println!("| `{line}` | {ours:.0} ns | {theirs:.0} ns | {:.2}x |", theirs / ours);
            product *= theirs / ours;
        }
        println!("| geometric mean | | | {:.2}x |", product.powf(1.0 / LINES.len() as f64));
        Ok(())
    }

    fn time_line(&self, program: &Path, line: &str) -> Result<(f64, String)> {
        let output = String::from_utf8(
            Command::new(program)
                .current_dir(self.folder())
                .args(["events", line])
                .output()?
                .stdout,
        )?;
        let (nanoseconds, text) = output
            .split_once(' ')
            .with_context(|| format!("{} failed on {line}", program.display()))?;
        Ok((nanoseconds.parse()?, text.to_owned()))
    }

    fn scaling(&self) -> Result<()> {
        println!("\nMilliseconds at 1,000,000 and at 10,000,000 events, with time stamps\n");
        println!(
            "| Format | MB | `!!` | Far search | List all | Load | Most memory, but for loading |\n|---|---|---|---|---|---|---|"
        );
        for &format in Format::ALL {
            let measure = |events| {
                let megabytes = self.write("scaled", format, true, events)?;
                let histx = |args: &[&str]| {
                    self.histx("bash", "scaled", &[&["--format", format.name()], args].concat())
                };
                let search = histx(&["expand", &format!("!?{}?", data::RARE)]);
                let calls = [
                    histx(&["expand", "!!"]),
                    search,
                    histx(&["history"]),
                    call(&self.in_process, &["scaled"]),
                ];
                anyhow::Ok((megabytes, costs(self.folder(), 3, calls)?))
            };
            let ((small_size, small), (large_size, large)) =
                (measure(MILLION)?, measure(10 * MILLION)?);
            let times = small.iter().zip(&large).map(|(small, large)| {
                format!("{:.1} → {:.1}", small.seconds * 1e3, large.seconds * 1e3)
            });
            let memory = large[..3].iter().map(|cost| cost.megabytes).fold(0.0, f64::max);
            println!(
                "| {format} | {small_size:.0} → {large_size:.0} | {} | {memory:.0} MB |",
                times.collect::<Vec<_>>().join(" | ")
            );
        }
        Ok(())
    }

    fn histx(&self, dialect: &str, file: &str, args: &[&str]) -> Call {
        call(&self.histx, &[&["--dialect", dialect, "--file", file], args].concat())
    }

    /// Gives the size in MB.
    fn write(&self, name: &str, format: Format, stamped: bool, events: u64) -> Result<f64> {
        data::write(&self.folder().join(name), format, stamped, events)?;
        Ok(fs::metadata(self.folder().join(name))?.len() as f64 / 1e6)
    }

    fn folder(&self) -> &Path {
        self.folder.path()
    }
}

fn call(program: impl Into<OsString>, args: &[&str]) -> Call {
    [program.into()].into_iter().chain(args.iter().map(OsString::from)).collect()
}
