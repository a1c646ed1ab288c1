//! histx's side of the measurements that `cargo xtask bench` makes inside a process.
//! `libhistory.c` is the other side, and takes the same arguments.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use anyhow::{Result, bail};
use histx_expand::{Dialect, Expander};
use histx_store::{Format, HistoryFile, List, LiveHistory};

const ROUNDS: u32 = 15;
const ROUND: Duration = Duration::from_millis(10);

/// `FILE` alone loads it. With `LINE`s, prints for each the best time in nanoseconds, and the result.
fn main() -> Result<()> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let [file, lines @ ..] = &args[..] else { bail!("usage: in_process FILE [LINE]...") };
    let live = LiveHistory::load(List::new(), HistoryFile::new(file, Format::Bash))?;
    let mut expander = Expander::new(Dialect::Bash);
    for line in lines {
        let mut best = f64::MAX;
        for _ in 0..ROUNDS {
            let (started, mut calls) = (Instant::now(), 0);
            while started.elapsed() < ROUND {
                for _ in 0..50 {
                    _ = black_box(expander.expand_bytes(black_box(line.as_bytes()), live.list())?);
                }
                calls += 50;
            }
            best = best.min(started.elapsed().as_secs_f64() * 1e9 / f64::from(calls));
        }
        println!("{best:.1} {}", expander.expand(line, live.list())?.text());
    }
    Ok(())
}
