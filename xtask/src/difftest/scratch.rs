//! The folder that a case runs in. It is also the home folder, and holds the whole `PATH`.

use std::{
    env,
    ffi::OsStr,
    fs,
    io::Write,
    os::unix::{
        fs::{PermissionsExt, symlink},
        process::CommandExt,
    },
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
};

use anyhow::{Context, Result};
use tempfile::TempDir;

const NOBODY: u32 = 65534;

pub struct Scratch {
    root: PathBuf,
    _outer: TempDir,
}

impl Scratch {
    pub fn new() -> Result<Self> {
        let outer =
            tempfile::Builder::new().permissions(fs::Permissions::from_mode(0o755)).tempdir()?;
        // Deep enough that no generated `..` leads out of the temporary folder.
        let root = outer.path().canonicalize()?.join("up/up/home");
        for name in [
            "real/sub/file.txt",
            "bin/tool",
            "src/main.c",
            "src/sort.c",
            "src/scan.h",
            "src/.hidden.c",
        ] {
            fs::create_dir_all(root.join(name).parent().context("no parent")?)?;
            fs::write(root.join(name), "")?;
        }
        fs::set_permissions(root.join("bin/tool"), fs::Permissions::from_mode(0o755))?;
        fs::set_permissions(&root, fs::Permissions::from_mode(0o777))?;
        for (target, link) in [("real/sub", "link"), ("loop", "loop"), ("gone/away", "dangling")] {
            symlink(target, root.join(link))?;
        }
        Ok(Self { root, _outer: outer })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn write(&self, name: &str, content: &str) -> Result<()> {
        fs::write(self.root.join(name), content)?;
        Ok(fs::set_permissions(self.root.join(name), fs::Permissions::from_mode(0o666))?)
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.root)
            .env_clear()
            .env("HOME", &self.root)
            .env("PATH", self.root.join("bin"));
        command.envs([("LC_ALL", "C.UTF-8"), ("TZ", "UTC"), ("TERM", "dumb")]);
        command
    }

    /// An installed program, which never runs as root.
    pub fn unprivileged(&self, name: &str) -> Result<Command> {
        let mut command = self.command(installed(name)?);
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        Ok(command)
    }

    pub fn run(&self, program: &Path, args: &[impl AsRef<OsStr>], input: &str) -> Result<Output> {
        let mut child = self
            .command(program)
            .args(args)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        child.stdin.take().context("no stdin")?.write_all(input.as_bytes())?;
        Ok(child.wait_with_output()?)
    }
}

pub fn installed(name: &str) -> Result<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path)
        .map(|folder| folder.join(name))
        .find(|program| program.is_file())
        .with_context(|| format!("{name} is not installed"))
}
