//! The POSIX shell that runs the commands.

use std::{
    env,
    ffi::OsString,
    io::Write,
    process::{Command, Stdio},
};

use bstr::ByteSlice;

use crate::settings::login_shell;

/// How the shells say that a command stops too soon.
const UNFINISHED: &[&str] = &[
    "near `$(",
    "end of file",
    "unexpected eof",
    "eof in",
    "unterminated",
    "unmatched",
    "missing '",
    "near `\\n'",
    "closing brace expected",
];

pub struct Posix {
    pub program: OsString,
    pub is_zsh: bool,
    /// Arguments that must come first, and keep start-up files and its own history out.
    pub plain_start: &'static [&'static str],
    /// Arguments that turn its line editor and its own `!` off.
    pub no_editing: &'static [&'static str],
}

impl Posix {
    /// `$SHELL` if it is one, else `sh`.
    pub fn find() -> Self {
        let name = login_shell();
        let (plain_start, no_editing): (&[&str], &[&str]) = match name.as_deref() {
            Some("bash") => (&["--norc", "--noediting"], &["+H", "+o", "history"]),
            Some("zsh") => (
                &["-f"],
                &[
                    "+Z",
                    "+o",
                    "banghist",
                    "+o",
                    "promptsp",
                    "+o",
                    "promptcr",
                    "-o",
                    "interactivecomments",
                ],
            ),
            Some("busybox") => (&["sh"], &[]),
            Some("sh" | "ash" | "dash" | "ksh" | "mksh" | "oksh") => (&[], &[]),
            _ => {
                return Self {
                    program: "/bin/sh".into(),
                    is_zsh: false,
                    plain_start: &[],
                    no_editing: &[],
                };
            }
        };
        Self {
            program: env::var_os("SHELL").unwrap_or_default(),
            is_zsh: name.as_deref() == Some("zsh"),
            plain_start,
            no_editing,
        }
    }

    /// Whether `command` needs another line. The shell is asked to read it, with `-n` so that nothing runs.
    pub fn is_unfinished(&self, command: &[u8]) -> bool {
        let stops_too_soon = |complaint: String| {
            UNFINISHED.iter().any(|words| complaint.to_lowercase().contains(words))
        };
        match self.complaint(command) {
            Some(complaint) => stops_too_soon(complaint),
            // What takes in a stray `)` without complaint is an open here-document.
            None if command.contains_str("<<")
                && self.complaint(&[command, b"\n)"].concat()).is_none() =>
            {
                true
            }
            // After a backslash that joins lines, a `;` does not start a command.
            None => {
                command.ends_with(b"\\") && self.complaint(&[command, b"\n;"].concat()).is_none()
            }
        }
    }

    fn complaint(&self, command: &[u8]) -> Option<String> {
        let mut shell = Command::new(&self.program);
        shell.args(self.plain_start).arg("-n").env("LC_ALL", "C").env_remove("BASH_ENV");
        let mut shell = shell
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .ok()?;
        // It stops reading at its first complaint.
        _ = shell.stdin.take()?.write_all(&[command, b"\n"].concat());
        let output = shell.wait_with_output().ok()?;
        (!output.status.success())
            .then(|| output.stderr.lines().next().unwrap_or_default().to_str_lossy().into_owned())
    }
}

/// `text` as one word of a POSIX shell, which cannot hold NUL.
pub fn quoted(text: &[u8]) -> Vec<u8> {
    [b"'", &text.replace("'", r"'\''").replace("\0", "")[..], b"'"].concat()
}
