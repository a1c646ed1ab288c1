//! Single expansions, beside GNU libhistory.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use histx_store::Format;

use super::setting::Bench;

/// Many short turns, so that both sides meet the machine at its quickest.
const TURNS: u32 = 30;

const ORDINARY: [&str; 4] = ["sudo !!", "cd !$:h", "ls !-2:1-3", "^a^b"];
/// No reference, and a far search. They would swamp a mean.
const OUTLIERS: [&str; 2] = ["git status --short src/", "ls !?needle?:$:t:r"];

impl Bench {
    pub fn in_process(&self) -> Result<()> {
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
        let ratios = self.compare(&ORDINARY)?;
        let mean = |ratios: &[f64]| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        println!("| The geometric mean of these four | | | {:.2}x |", mean(&ratios));
        self.compare(&OUTLIERS).map(drop)
    }

    /// Prints a row for each line, and gives their ratios. The lines take turns too, so that a slow
    /// spell of the machine cannot cover all the runs of one.
    fn compare(&self, lines: &[&str]) -> Result<Vec<f64>> {
        let mut best = vec![(f64::INFINITY, f64::INFINITY); lines.len()];
        for _ in 0..TURNS {
            for (line, (ours, theirs)) in lines.iter().zip(&mut best) {
                let (our_time, our_text) = self.time_line(&self.in_process, line)?;
                let (their_time, their_text) =
                    self.time_line(&self.folder().join("libhistory"), line)?;
                ensure!(
                    our_text == their_text,
                    "{line} gave {our_text:?}, and libhistory {their_text:?}"
                );
                (*ours, *theirs) = (ours.min(our_time), theirs.min(their_time));
            }
        }
        for (line, (ours, theirs)) in lines.iter().zip(&best) {
            println!("| `{line}` | {ours:.0} ns | {theirs:.0} ns | {:.2}x |", theirs / ours);
        }
        Ok(best.iter().map(|(ours, theirs)| theirs / ours).collect())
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
}
