//! Tab: the names of files and commands, as the shell beneath sees them.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use bstr::ByteSlice;
use histx_editors::escape_controls;
use rustix::fs::{Access, access};
use rustyline::{
    Context, Helper,
    completion::{Completer, Pair},
    highlight::Highlighter,
    hint::Hinter,
    validate::Validator,
};

use super::word::Word;
use crate::snapshot::Snapshot;

#[derive(Default)]
pub struct Completion {
    pub seen: Snapshot,
    /// A line for each builtin, function and alias. An alias may have `=` and its value after it.
    pub names: Vec<u8>,
}

impl Completion {
    /// The part of the word that is completed, and the names that start with it. A folder's ends in `/`.
    fn candidates<'a>(&self, word: &'a Word) -> (&'a str, BTreeSet<String>) {
        // As in `--file=name` and `NAME=value`.
        let text = word.text.rsplit_once('=').map_or(&word.text[..], |(_, value)| value);
        let is_command = !word.is_argument && text == word.text;
        if is_command && !text.contains('/') {
            return (text, self.commands(text));
        }
        let (folder, start) = text.split_at(text.rfind('/').map_or(0, |slash| slash + 1));
        let wanted = |(name, path): (String, PathBuf)| match path.is_dir() {
            true => Some(name + "/"),
            false => (!is_command || is_program(&path)).then_some(name),
        };
        (start, entries(&self.folder(folder), start).filter_map(wanted).collect())
    }

    fn commands(&self, start: &str) -> BTreeSet<String> {
        let own = self.names.lines().filter_map(|line| line.to_str().ok()?.split('=').next());
        let own = own.filter(|name| name.starts_with(start) && !name.starts_with("__histx"));
        let folders = self.seen.get("PATH").unwrap_or_default().split_str(":");
        let files = folders.flat_map(|folder| entries(&self.seen.locate(folder), start));
        let programs = files.filter(|(_, path)| is_program(path)).map(|(name, _)| name);
        programs.chain(own.map(str::to_owned)).collect()
    }

    fn folder(&self, typed: &str) -> PathBuf {
        match ["~/", "$HOME/"].iter().find_map(|home| typed.strip_prefix(home)) {
            Some(rest) => self.seen.locate(self.seen.get("HOME").unwrap_or_default()).join(rest),
            None => self.seen.locate(typed.as_bytes()),
        }
    }
}

/// A hidden name is offered only to a word that starts with a dot.
fn entries<'a>(folder: &Path, start: &'a str) -> impl Iterator<Item = (String, PathBuf)> + use<'a> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let named =
        entries.filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path())));
    named.filter(move |(name, _)| {
        name.starts_with(start) && !(start.is_empty() && name.starts_with('.'))
    })
}

fn is_program(path: &Path) -> bool {
    path.is_file() && access(path, Access::EXEC_OK).is_ok()
}

impl Completer for Completion {
    type Candidate = Pair;

    /// It only adds to the line, so the user's own quoting stays. With nothing to add, it lists.
    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let word = Word::last_of(&line[..cursor]);
        let (start, names) = self.candidates(&word);
        let Some((first, last)) = names.first().zip(names.last()) else {
            return Ok((cursor, Vec::new()));
        };
        let common = first.chars().zip(last.chars()).take_while(|(one, other)| one == other);
        let common: String = common.map(|(character, _)| character).collect();
        let mut more = word.continued(&common[start.len()..]);
        if names.len() == 1 && !common.ends_with('/') {
            more += &word.ending();
        }
        let listed = |name: &String| Pair {
            display: escape_controls(name.as_bytes()),
            replacement: more.clone(),
        };
        let shown = if more.is_empty() { names.len() } else { 1 };
        Ok((cursor, names.iter().take(shown).map(listed).collect()))
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
