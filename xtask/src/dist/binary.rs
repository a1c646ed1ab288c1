//! A histx that needs no shared library.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, ensure};

use crate::{cargo, program};

/// What the binary is built for, with its triple.
pub enum Target {
    /// The one that this machine's Rust builds for by default.
    Host(String),
    Musl(String),
}

impl Target {
    /// musl if Rust has that target, since it is made for static linking.
    pub fn choose() -> Result<Self> {
        let host = ask_rustc(&["--print", "host-tuple"])?;
        ensure!(host.contains("-linux-"), "the packages are built on Linux, and this is {host}");
        let musl = host.replace("-gnu", "-musl");
        let has_musl = ask_rustc(&["--print", "target-list"])?.lines().any(|known| known == musl)
            && Path::new(&ask_rustc(&["--print", "target-libdir", "--target", &musl])?).exists();
        Ok(if has_musl { Self::Musl(musl) } else { Self::Host(host) })
    }

    pub fn triple(&self) -> &str {
        let (Self::Host(triple) | Self::Musl(triple)) = self;
        triple
    }

    pub fn build(&self, debug: bool) -> Result<PathBuf> {
        let profile = if debug { "dev" } else { "release" };
        let mut args = vec!["--locked", "--package=histx", "--bin=histx", "--profile", profile];
        if let Self::Musl(triple) = self {
            args.extend(["--target", triple]);
        }
        // Only the last link needs these flags. RUSTFLAGS would build every dependency again.
        args.extend(["--", "-Ctarget-feature=+crt-static", "-Cstrip=symbols"]);
        cargo::compile("rustc", &args)
    }
}

fn ask_rustc(args: &[&str]) -> Result<String> {
    let answer = program::output(Command::new("rustc").args(args).current_dir(cargo::WORKSPACE))?;
    Ok(answer.trim_end().to_owned())
}
