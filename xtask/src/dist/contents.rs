//! The files that both packages hold, laid out as under `/usr/local`.

use std::{
    collections::BTreeSet,
    fs::{self, Permissions},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::{cargo::WORKSPACE, program};

const BINARY: &str = "bin/histx";
const DOCS: &str = "share/doc/histx";
pub const ZSH_COMPLETION: &str = "share/zsh/site-functions/_histx";

/// Where each shell looks for completions by itself.
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "share/bash-completion/completions/histx"),
    ("fish", "share/fish/vendor_completions.d/histx.fish"),
    ("nu", "share/nushell/vendor/autoload/histx.nu"),
    ("zsh", ZSH_COMPLETION),
];

pub struct Contents {
    root: PathBuf,
    files: BTreeSet<String>,
}

impl Contents {
    /// Writes the files under `root`.
    pub fn gather(root: PathBuf, binary: &Path, notices: &str) -> Result<Self> {
        let mut contents = Self { root, files: BTreeSet::new() };
        contents.add(BINARY, fs::read(binary)?)?;
        contents.add_manual_pages()?;
        for (shell, file) in COMPLETIONS {
            contents.add(file, contents.histx(&["completions", shell])?)?;
        }
        contents.add_docs()?;
        contents.add(&format!("{DOCS}/LICENSE-THIRD-PARTY"), notices)?;
        Ok(contents)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Each is relative to the root.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(String::as_str)
    }

    /// histx's own page, and each page that it refers to.
    fn add_manual_pages(&mut self) -> Result<()> {
        let front = self.histx(&["man"])?;
        self.add("share/man/man1/histx.1", &front)?;
        let commands = commands_in(&front);
        ensure!(!commands.is_empty(), "`histx man` lists no commands");
        for command in commands {
            self.add(
                &format!("share/man/man1/histx-{command}.1"),
                self.histx(&["man", &command])?,
            )?;
        }
        Ok(())
    }

    /// They keep their places, so that the links between them work.
    fn add_docs(&mut self) -> Result<()> {
        let mut names = ["README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT"]
            .map(String::from)
            .to_vec();
        for page in fs::read_dir(Path::new(WORKSPACE).join("docs"))? {
            names.push(format!("docs/{}", page?.file_name().display()));
        }
        for name in names {
            let text = fs::read(Path::new(WORKSPACE).join(&name)).with_context(|| name.clone())?;
            self.add(&format!("{DOCS}/{name}"), text)?;
        }
        Ok(())
    }

    fn add(&mut self, file: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let path = self.root.join(file);
        fs::create_dir_all(path.parent().context("a file has no folder")?)?;
        fs::write(&path, content)?;
        fs::set_permissions(&path, Permissions::from_mode(mode(file)))?;
        self.files.insert(file.to_owned());
        Ok(())
    }

    fn histx(&self, args: &[&str]) -> Result<String> {
        program::output(Command::new(self.root.join(BINARY)).args(args).env_clear())
    }
}

pub fn mode(file: &str) -> u32 {
    if file == BINARY { 0o755 } else { 0o644 }
}

/// The commands that a page in roff lists, each as `histx\-NAME(1)`.
fn commands_in(page: &str) -> Vec<String> {
    let names = page.lines().filter_map(|line| line.strip_prefix(r"histx\-")?.strip_suffix("(1)"));
    names.map(|name| name.replace(r"\-", "-")).collect()
}

#[test]
fn the_commands_are_read_from_the_front_page() {
    let page = "histx \\- Shell history\n.TP\nhistx\\-r(1)\nRerun\n.TP\nhistx\\-a\\-b(1)\n";
    assert_eq!(commands_in(page), ["r", "a-b"]);
}
