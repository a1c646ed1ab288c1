//! Repository chores: `cargo xtask --help`.

mod bench;
mod cargo;
mod difftest;
mod dist;
mod layers;
mod picture;
mod program;
mod publishable;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure histx beside bash, zsh and GNU libhistory
    Bench(bench::Args),
    /// Compare histx with the installed shells on generated input
    Difftest(difftest::Args),
    /// Build a static histx for Linux, and pack it as a tarball and a .deb
    Dist(dist::Args),
    /// Check that each crate depends only on the layers above it
    Layers,
    /// Draw the README's picture from a run of `histx shell`
    Picture(picture::Args),
    /// Check that each crate makes sense to someone who has only its package
    Publishable,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Bench(args) => bench::run(&args),
        Task::Difftest(args) => difftest::run(&args),
        Task::Dist(args) => dist::run(&args),
        Task::Layers => layers::run(),
        Task::Picture(args) => picture::run(&args),
        Task::Publishable => publishable::run(),
    };
    result
        .inspect_err(|error| eprintln!("xtask: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
