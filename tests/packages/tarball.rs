//! The tarball in a chroot that holds only busybox: no C library, `/etc`, `/tmp` or `/proc`.

use std::{
    fs::{self, Permissions},
    os::unix::fs::{PermissionsExt, symlink},
    path::PathBuf,
    process::Command,
};

use portable_pty::CommandBuilder;
use tempfile::TempDir;

use crate::{output, package, screen::Terminal, tool};

/// Runs the script `$1` in the chroot `$0`.
const ENTER: &str = r#"exec chroot "$0" /bin/env -i PATH=/usr/local/bin:/bin HOME=/root TERM=xterm /bin/sh -c "$1""#;
/// Every container has pseudo-terminals, and the line editor needs them.
const ADD_TERMINALS: &str = r#"mkdir -p "$0/dev/pts" && ln -sf pts/ptmx "$0/dev/ptmx" &&
    mount --types devpts devpts "$0/dev/pts""#;

struct Chroot(TempDir);

impl Chroot {
    fn with_histx() -> Self {
        let chroot = Self(TempDir::new().unwrap());
        for folder in ["bin", "root", "usr/local/bin"] {
            fs::create_dir_all(chroot.path(folder)).unwrap();
        }
        fs::set_permissions(chroot.path("usr/local/bin"), Permissions::from_mode(0o2775)).unwrap();
        let busybox = tool("bin/busybox");
        fs::copy(&busybox, chroot.path("bin/busybox")).unwrap();
        for applet in output(Command::new(busybox).arg("--list")).lines() {
            if applet != "busybox" {
                symlink("busybox", chroot.path("bin").join(applet)).unwrap();
            }
        }
        fs::copy(package("gz"), chroot.path("histx.tar.gz")).unwrap();
        chroot.run("tar -xzf histx.tar.gz --strip-components=1 -C /usr/local");
        chroot
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    #[track_caller]
    fn run(&self, script: &str) -> String {
        output(Command::new("sh").args(["-c", ENTER]).arg(self.0.path()).arg(script))
    }

    /// Its mount is in a namespace of its own, and so goes when the script ends.
    fn terminal(&self, script: &str) -> Terminal {
        let mut command = CommandBuilder::new("unshare");
        command.args(["--mount", "sh", "-c", &format!("{ADD_TERMINALS} && {ENTER}")]);
        command.arg(self.0.path());
        command.arg(script);
        Terminal::of(command)
    }
}

#[test]
fn it_unpacks_into_usr_local_and_leaves_the_folders_there_alone() {
    let chroot = Chroot::with_histx();
    assert_eq!(
        chroot.run("cd /usr/local; stat -c '%a %u %n' bin bin/histx share/man/man1/histx.1"),
        "2775 0 bin\n755 0 bin/histx\n644 0 share/man/man1/histx.1\n"
    );
    let licences = chroot.run("cat /usr/local/share/doc/histx/LICENSE-*");
    for holder in ["The histx developers", "Apache License", "\n  logos ", "Andrew Gallant"] {
        assert!(licences.contains(holder), "the licences lack {holder:?}");
    }
}

#[test]
fn it_expands() {
    let chroot = Chroot::with_histx();
    assert_eq!(chroot.run("histx expand --event 'cp a.c /srv/b.c' 'cd !$:h'"), "cd /srv\n");
}

#[test]
fn it_merges() {
    let chroot = Chroot::with_histx();
    fs::write(chroot.path("zsh"), ": 1700000001:0;one\n: 1700000003:0;three\n").unwrap();
    fs::write(chroot.path("bash"), "#1700000002\ntwo\n").unwrap();
    assert_eq!(
        chroot.run("histx merge zsh bash --output zsh 2>report && cat zsh"),
        ": 1700000001:0;one\n: 1700000002:0;two\n: 1700000003:0;three\n"
    );
}

#[test]
fn its_prompt_reads_a_pipe_with_no_devices() {
    let chroot = Chroot::with_histx();
    fs::write(chroot.path("lines"), "echo one two\necho !$\n").unwrap();
    assert_eq!(chroot.run("cat lines | histx shell 2>echoes"), "one two\ntwo\n");
}

#[test]
fn its_prompt_runs_over_busybox_and_keeps_the_history() {
    let chroot = Chroot::with_histx();
    let mut terminal = chroot.terminal("exec histx shell");
    terminal
        .expect("1$")
        .enter("echo /usr/local", "\n/usr/local\n2$")
        .send("cd !$:h")
        .expect("→ cd /usr")
        .enter("", "\ncd /usr\n3$")
        .enter("pwd", "\n/usr\n4$")
        // The shell starts histx again for a builtin, so histx must find itself without /proc.
        .enter("history | grep -c usr", "\n2\n5$")
        .send("exit 7\r");
    assert_eq!(terminal.exit_status(), 7);

    chroot.terminal("exec histx shell").expect("$").send("!cd").expect("→ cd /usr");
}
