//! histx beside its peers, in one run. `docs/performance.md` has the main rows.

mod data;
mod files;
mod finding;
mod fish;
mod growth;
mod in_process;
mod measure;
mod scaling;
mod setting;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use self::setting::Bench;
use crate::cargo;

#[derive(clap::Args)]
pub struct Args {
    /// [default: all]
    tables: Vec<Table>,
    /// Another histx to run in turns with this one, in each row that times a whole command
    #[arg(long, value_name = "PROGRAM")]
    against: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    /// `!!` and a far search, on 1,000,000 events
    Expanding,
    /// `history` and `fc -l`, on 1,000,000 events
    Listing,
    /// Loading 1,000,000 events into a live list
    Loading,
    /// Two files and 300, with stamps and without
    Merging,
    /// `search` beside ripgrep, and `stats`
    Searching,
    /// `search` and `stats` in a home with a timed and an untimed file
    Home,
    /// `pick` beside fzf, and words beside `rg -i`
    Finding,
    /// `export` to each format, and listings with times
    Converting,
    /// Single expansions, beside GNU libhistory
    InProcess,
    /// 10,000,000 events against 1,000,000, in each format
    Scaling,
    /// Merging, masks, deleting, unfinished commands and SQLite, at two sizes
    Growth,
    /// The hook in a real fish, on 100,000 events
    Fish,
}

pub fn run(args: &Args) -> Result<()> {
    let histx = cargo::build(&["--release", "--package", "histx"])?;
    let in_process = cargo::build(&["--release", "--package", "xtask", "--bin", "in_process"])?;
    let earlier = args.against.as_deref().map(std::fs::canonicalize).transpose()?;
    let bench = Bench { folder: tempfile::tempdir()?, histx, earlier, in_process };
    let tables = if args.tables.is_empty() { Table::value_variants() } else { &args.tables };
    tables.iter().try_for_each(|table| match table {
        Table::Expanding => bench.expanding(),
        Table::Listing => bench.listing(),
        Table::Loading => bench.loading(),
        Table::Merging => bench.merging(),
        Table::Searching => bench.searching(),
        Table::Home => bench.home(),
        Table::Finding => bench.finding(),
        Table::Converting => bench.converting(),
        Table::InProcess => bench.in_process(),
        Table::Growth => bench.growth(),
        Table::Fish => fish::run(&bench.histx, bench.folder()),
        Table::Scaling => bench.scaling(),
    })
}
