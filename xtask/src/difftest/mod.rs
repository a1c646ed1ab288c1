//! Holds histx against the installed shells, on seeded random input.
//!
//! Each disagreement is reported with its seed. To keep random lines harmless, zsh and bash are
//! told to skip every command. tcsh has no such setting, so it gets only commands that do not
//! exist, in a scratch folder, and never as root. The `bash-lines` suite checks where bash ends a
//! command and what it records, and runs only `:` and `false`.
//!
//! The rules of bash 5.3 and zsh 5.10 are checked only against the answers in `tests/cases`.

mod bash_lines;
mod builtins;
mod expansion;
mod lines;
mod modify;
mod scratch;
mod shell;
mod typed;

use std::{
    path::Path,
    sync::atomic::{AtomicU64, Ordering},
    thread,
};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use self::shell::Kind;
use crate::cargo;

#[derive(clap::Args)]
pub struct Args {
    /// Case N of a suite has the seed SEED + N
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many cases of each suite
    #[arg(long, default_value_t = 500)]
    cases: u64,
    /// How many disagreements of each suite to print
    #[arg(long, default_value_t = 10)]
    show: usize,
    /// [default: all]
    suites: Vec<Suite>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Suite {
    Zsh,
    Bash,
    Tcsh,
    BashLines,
    Patterns,
    Modify,
    ZshFc,
    BashFc,
    Typed,
}

pub enum Verdict {
    Agree,
    /// The shell gave no usable answer, or the case is a difference that `docs/dialects.md` lists.
    Undecided,
    Disagree(String),
}

impl Verdict {
    fn compare<T: PartialEq + std::fmt::Debug>(
        case: impl std::fmt::Display,
        shell: &T,
        histx: &T,
    ) -> Self {
        if shell == histx {
            Self::Agree
        } else {
            Self::Disagree(format!("{case}\n  shell {shell:?}\n  histx {histx:?}"))
        }
    }
}

impl Suite {
    fn check(self, histx: &Path, random: &mut Rng) -> Result<Verdict> {
        match self {
            Self::Zsh => expansion::check(histx, &lines::case(Kind::Zsh, random)),
            Self::Bash => expansion::check(histx, &lines::case(Kind::Bash, random)),
            Self::Tcsh => expansion::check(histx, &lines::case(Kind::Tcsh, random)),
            Self::BashLines => bash_lines::check(random),
            Self::Patterns => expansion::check(histx, &lines::pattern_case(random)),
            Self::Modify => modify::check(histx, random),
            Self::ZshFc => builtins::check(Kind::Zsh, random),
            Self::BashFc => builtins::check(Kind::Bash, random),
            Self::Typed => typed::check(histx, random),
        }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let histx = cargo::build(&["--package", "histx"])?;
    let mut failed = Vec::new();
    for &suite in if args.suites.is_empty() { Suite::value_variants() } else { &args.suites } {
        let verdicts = verdicts(suite, &histx, args)?;
        let (mut agreed, mut disagreed) = (0, 0);
        for (seed, verdict) in &verdicts {
            match verdict {
                Verdict::Agree => agreed += 1,
                Verdict::Undecided => {}
                Verdict::Disagree(report) => {
                    disagreed += 1;
                    if disagreed <= args.show {
                        println!("seed {seed}: {report}");
                    }
                }
            }
        }
        println!(
            "{suite:?}: {agreed} agree, {disagreed} disagree, {} undecided",
            verdicts.len() - agreed - disagreed
        );
        // A shell that answers nothing must not pass for one that agrees.
        if disagreed > 0 || agreed < verdicts.len() / 2 {
            failed.push(suite);
        }
    }
    ensure!(failed.is_empty(), "these suites failed: {failed:?}");
    Ok(())
}

fn verdicts(suite: Suite, histx: &Path, args: &Args) -> Result<Vec<(u64, Verdict)>> {
    let next = AtomicU64::new(args.seed);
    let work = || {
        let seeds = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|seed| seed - args.seed < args.cases);
        seeds
            .map(|seed| Ok((seed, suite.check(histx, &mut Rng::with_seed(seed))?)))
            .collect::<Result<Vec<_>>>()
    };
    let mut all = Vec::new();
    thread::scope(|scope| {
        // The workers mostly wait for shells.
        let workers: Vec<_> = (0..4).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| {
            all.extend(worker.join().map_err(|_| anyhow::anyhow!("a worker panicked"))??);
            anyhow::Ok(())
        })
    })?;
    all.sort_by_key(|&(seed, _)| seed);
    Ok(all)
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn several(
    random: &mut Rng,
    count: std::ops::RangeInclusive<usize>,
    mut one: impl FnMut(&mut Rng) -> String,
) -> Vec<String> {
    (0..random.usize(count)).map(|_| one(random)).collect()
}

/// For zsh and bash.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
