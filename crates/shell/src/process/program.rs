//! Which shell runs the commands, and how it is started.

use std::{
    env,
    ffi::OsString,
    path::Path,
    process::{Command, Stdio},
};

use crate::system;

/// How a shell can be made to read our lines, while its commands read the real stdin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// bash 5.1 and later: hooks change its stdin.
    Bash,
    /// zsh: likewise.
    Zsh,
    /// dash and busybox sh: they are interactive even when they read a script.
    Ash,
    /// The Korn shells and older bash: a twin reads each command, and they get it through `eval`.
    Other,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub path: OsString,
    pub family: Family,
    /// What it calls itself in messages.
    pub name: String,
    /// They keep its start-up files and its line editor out.
    pub arguments: &'static [&'static str],
    /// Shell words for the start-up files that it reads only when the user asks.
    start_up_files: &'static str,
}

const BASH: &[&str] = &["--norc", "--noediting", "+H"];
const OLD_BASH: &[&str] = &["--norc", "--noediting", "+H", "+o", "history"];
const BASHRC: &str = "~/.bashrc";
const ZSHRC: &str = r#""${ZDOTDIR:-$HOME}/.zshenv" "${ZDOTDIR:-$HOME}/.zshrc""#;

impl Family {
    pub fn has_hooks(self) -> bool {
        matches!(self, Self::Bash | Self::Zsh)
    }
}

impl Program {
    /// `wanted` if it is a POSIX shell or zsh, else the system's usual one.
    pub fn find(wanted: Option<OsString>) -> Self {
        const KNOWN: [&str; 9] =
            ["ash", "bash", "busybox", "dash", "ksh", "mksh", "oksh", "sh", "zsh"];
        // A chroot inherits `SHELL`, and may not have that file.
        let is_missing =
            |path: &OsString| Path::new(path).is_absolute() && !Path::new(path).exists();
        let named = |path: OsString| (name_of(&path), path);
        let (name, path) = wanted
            .map(named)
            .filter(|(name, path)| KNOWN.contains(&name.as_str()) && !is_missing(path))
            .unwrap_or_else(|| named(system::usual_shell().into()));
        let (family, arguments, start_up_files): (_, &[&str], _) = match name.as_str() {
            "zsh" => (Family::Zsh, &["-f", "+Z"], ZSHRC),
            "busybox" => (Family::Ash, &["sh"], ""),
            "mksh" => (Family::Other, &[], "~/.mkshrc"),
            "ksh" | "oksh" => (Family::Other, &[], "~/.kshrc"),
            _ => match identify(&path) {
                Identity::Bash(version) if version >= (5, 1) => (Family::Bash, BASH, BASHRC),
                Identity::Bash(_) => (Family::Other, OLD_BASH, BASHRC),
                Identity::Korn => (Family::Other, &[], ""),
                Identity::Unknown => (Family::Ash, &[], ""),
            },
        };
        let name = if name == "busybox" { "sh".to_owned() } else { name };
        Self { path: absolute(path), family, name, arguments, start_up_files }
    }

    pub fn is_old_bash(&self) -> bool {
        self.arguments == OLD_BASH
    }

    /// `PS1` or `PS2`, as inherited or else by default.
    pub fn first_prompt(&self, name: &str) -> Vec<u8> {
        let default = match (name, self.family) {
            ("PS1", Family::Bash) => r"\!$ ",
            ("PS1", Family::Zsh) => "%!$ ",
            ("PS1", _) => "!$ ",
            _ => "> ",
        };
        env::var_os(name).unwrap_or_else(|| default.into()).into_encoded_bytes()
    }

    /// A command that reads `$ENV` where POSIX has it so, and the shell's own files if `wants_all`.
    /// In a shell with hooks it then stops, so that the history is loaded before they run.
    pub fn start_up_command(&self, wants_all: bool) -> Option<String> {
        let env =
            env::var("ENV").ok().filter(|_| self.reads_env()).map(|name| format!("\"{name}\""));
        let own =
            Some(self.start_up_files.to_owned()).filter(|files| wants_all && !files.is_empty());
        let files = [env, own].into_iter().flatten().reduce(|env, own| format!("{env} {own}"));
        let read = files.map(|files| {
            format!(r#"for __histx_rc in {files}; do if [ -r "$__histx_rc" ]; then . "$__histx_rc"; fi; done"#)
        });
        match self.family {
            Family::Bash => Some(format!(
                r#"__histx_before_start_up; {}; {{ __histx_after_start_up "$(builtin trap -p DEBUG)"; }} &>/dev/null${{__histx_own=}}"#,
                read.as_deref().unwrap_or(":")
            )),
            Family::Zsh => read.map(|read| read + "; __histx_after_start_up &>/dev/null"),
            Family::Ash | Family::Other => read,
        }
    }

    /// Whether it reads the file that `$ENV` names, as POSIX has it.
    fn reads_env(&self) -> bool {
        !matches!(self.name.as_str(), "bash" | "zsh")
    }
}

enum Identity {
    Bash((u32, u32)),
    Korn,
    Unknown,
}

/// `sh` may be any of them, so it is asked.
fn identify(path: &OsString) -> Identity {
    let mut shell = Command::new(path);
    shell.args(["-c", r#"echo "$BASH_VERSION,$KSH_VERSION""#]).stdin(Stdio::piped());
    for inherited in ["BASH_ENV", "BASH_VERSION", "KSH_VERSION"] {
        shell.env_remove(inherited);
    }
    let said = shell.output().map(|output| output.stdout).unwrap_or_default();
    let said = String::from_utf8_lossy(&said);
    let (bash, korn) = said.trim().split_once(',').unwrap_or_default();
    let mut numbers = bash.split('.').map_while(|number| number.parse().ok());
    match numbers.next().zip(numbers.next()) {
        Some(version) => Identity::Bash(version),
        None if korn.is_empty() => Identity::Unknown,
        None => Identity::Korn,
    }
}

/// Without a version such as that of `zsh-5.9` or `bash5`.
fn name_of(path: &OsString) -> String {
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
    name.chars().take_while(char::is_ascii_alphabetic).collect()
}

/// The shell may be started in another directory. A bare name is left for `PATH`.
fn absolute(path: OsString) -> OsString {
    match env::current_dir() {
        Ok(directory) if path.as_encoded_bytes().contains(&b'/') => directory.join(path).into(),
        _ => path,
    }
}
