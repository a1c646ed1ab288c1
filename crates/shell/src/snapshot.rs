//! The shell's variables and options, at one moment.

use std::{
    collections::{BTreeMap, BTreeSet},
    ffi::OsStr,
    fs,
    os::unix::{ffi::OsStrExt, fs::FileTypeExt},
    path::PathBuf,
    str::FromStr,
};

use bstr::ByteSlice;
use histx_fc::Flag;

/// What is wanted besides the history's own variables.
pub const OTHER_VARIABLES: [&str; 9] =
    ["EDITOR", "HOME", "PATH", "PS0", "PS1", "PS2", "PWD", "TZ", "VISUAL"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snapshot(BTreeMap<Vec<u8>, Vec<u8>>);

impl Snapshot {
    /// The shell's code that prints one, for [`from_printed`](Self::from_printed).
    pub const QUESTION: &[u8] = b"__histx_state";

    /// `words` are names and values in turn, as `__histx_with_state` gives them.
    pub fn new(words: &[impl AsRef<[u8]>]) -> Self {
        let pairs = words.as_chunks().0.iter();
        Self(pairs.map(|[name, value]| (name.as_ref().to_vec(), value.as_ref().to_vec())).collect())
    }

    pub fn from_printed(printed: &[u8]) -> Self {
        Self::new(&printed.split_str("\0").collect::<Vec<_>>())
    }

    /// The definition of `__histx_with_variables`.
    pub fn definition<'a>(names: impl Iterator<Item = &'a str>) -> String {
        let words: String =
            names.map(|name| format!(r#" ${{{name}+{name}}} ${{{name}+"${name}"}}"#)).collect();
        format!("__histx_with_variables() {{ \"$@\"{words}; }}\n")
    }

    pub fn get(&self, name: &str) -> Option<&[u8]> {
        self.0.get(name.as_bytes()).map(Vec::as_slice)
    }

    /// The history options that are on.
    pub fn flags(&self) -> BTreeSet<Flag> {
        let names = self.get("options").unwrap_or_default().split_str(":");
        let flags = names.filter_map(|name| Flag::named(&name.to_str_lossy()));
        flags.filter_map(|(flag, on)| on.then_some(flag)).collect()
    }

    /// `$?` at the latest prompt.
    pub fn status(&self) -> u8 {
        self.number("status").unwrap_or(0)
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.to_str().ok()?.parse().ok()
    }

    /// Whether a variable that `fc -p` sets is local to a function of zsh's.
    pub fn is_local(&self, name: &str) -> bool {
        self.get("locals").unwrap_or_default().split_str(":").any(|local| local == name.as_bytes())
    }

    /// The file that `name` means to the shell.
    pub fn locate(&self, name: &[u8]) -> PathBuf {
        PathBuf::from(OsStr::from_bytes(self.get("PWD").unwrap_or_default()))
            .join(OsStr::from_bytes(name))
    }

    /// Whether only a child of the shell can open this file. In histx's process,
    /// `/dev/stdout` and `/dev/fd/63` are other files, and a pipe would block it.
    pub fn is_stream(&self, name: &[u8]) -> bool {
        const DESCRIPTORS: [&str; 6] =
            ["/dev/fd", "/dev/stderr", "/dev/stdin", "/dev/stdout", "/dev/tty", "/proc/self"];
        let path = self.locate(name);
        DESCRIPTORS.iter().any(|start| path.starts_with(start))
            || fs::metadata(&path).is_ok_and(|file| file.file_type().is_fifo())
    }
}
