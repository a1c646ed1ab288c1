//! The `.deb`, installed on this machine and removed again.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use portable_pty::CommandBuilder;
use tempfile::TempDir;

use crate::{output, package, screen::Terminal, tool};

/// Without /usr/local and ~/.cargo, where another histx may be.
const PATH: &str = "/usr/sbin:/usr/bin:/sbin:/bin";

/// One test, since the machine can have the package only once.
#[test]
fn it_installs_with_its_manual_and_completions_and_leaves_nothing_behind() {
    let deb = package("deb");
    let new: Vec<_> = paths_in(&deb).into_iter().filter(|path| !path.exists()).collect();
    assert!(new.contains(&"/usr/bin/histx".into()), "histx is installed already: remove it first");

    let installed = Installed::from(&deb);
    assert_eq!(output(command("dpkg").args(["--verify", "histx"])), "");
    let expand = ["expand", "--event", "cp a.c /srv/b.c", "cd !$:h"];
    assert_eq!(output(command("histx").args(expand)), "cd /srv\n");
    man_has_every_page_that_it_names();
    tab_completes_in_each_shell();
    drop(installed);

    let left: Vec<_> = new.iter().filter(|path| path.exists()).collect();
    assert!(left.is_empty(), "left behind: {left:?}");
    assert!(!command("dpkg").args(["--status", "histx"]).output().unwrap().status.success());
}

fn man_has_every_page_that_it_names() {
    let man = |page: &str| output(command("man").args(["--manpath=/usr/share/man", page]));
    let front = man("histx");
    let pages: BTreeSet<_> = front
        .split_whitespace()
        .filter_map(|word| word.strip_suffix("(1)").filter(|page| page.starts_with("histx-")))
        .collect();
    assert!(pages.contains("histx-expand") && pages.contains("histx-shell"), "{front}");
    for page in pages {
        assert!(man(page).starts_with(&format!("{page}(1)")), "{page}");
    }
}

/// Each shell is told to complete, but not where histx's completions are.
fn tab_completes_in_each_shell() {
    let bash_completion = tool("usr/share/bash-completion/bash_completion");
    let bashrc = format!("PS1='ready>'; . '{}'", bash_completion.display());
    for (shell, file, settings) in [
        ("bash", ".bashrc", &*bashrc),
        ("zsh", ".zshrc", "PS1='ready>'; autoload compinit; compinit -u"),
        ("fish", ".config/fish/config.fish", FISH_CONFIG),
    ] {
        let home = TempDir::new().unwrap();
        // With this folder in place, fish starts no job to fill it from the manual pages.
        for folder in [".config/fish", ".local/share/fish/generated_completions"] {
            fs::create_dir_all(home.path().join(folder)).unwrap();
        }
        fs::write(home.path().join(file), settings).unwrap();
        let mut command = CommandBuilder::new(shell);
        command.env_clear();
        command.cwd(home.path());
        command.env("HOME", home.path());
        command.env("PATH", PATH);
        command.env("TERM", "xterm");
        let mut terminal = Terminal::of(command);
        terminal.expect("ready>").send("histx expa\t").expect("histx expand");
        terminal.send("--dry\t").expect("histx expand --dry-run");
    }
}

const FISH_CONFIG: &str =
    "function fish_prompt; printf 'ready>'; end; set fish_autosuggestion_enabled 0";

/// Removes the package even when a test fails.
struct Installed;

impl Installed {
    fn from(deb: &Path) -> Self {
        let installed = Self;
        output(command("dpkg").arg("--install").arg(deb));
        installed
    }
}

impl Drop for Installed {
    fn drop(&mut self) {
        _ = command("dpkg").args(["--remove", "histx"]).status();
    }
}

/// The files and folders of the package.
fn paths_in(deb: &Path) -> Vec<PathBuf> {
    let listing = output(command("dpkg").arg("--contents").arg(deb));
    let names = listing.lines().map(|line| line.split_whitespace().last().unwrap());
    names.map(|name| Path::new("/").join(name)).collect()
}

fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env_clear().env("PATH", PATH);
    command
}
