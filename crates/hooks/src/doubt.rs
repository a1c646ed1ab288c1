//! Signs, in the history and on the disk, that a `!` was meant as text.

use std::{
    env,
    ffi::OsStr,
    fs, io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use bstr::ByteSlice;
use histx_expand::Modifiers;
use histx_lexer::{Span, Syntax, TokenKind, tokens, words};
use histx_store::{History, Query};

/// What has the form of a reference, whatever the user meant by it.
#[derive(Clone, Copy, Debug)]
pub struct Reference<'a> {
    line: &'a [u8],
    syntax: Syntax,
    pub span: Span,
    /// Whether it is like `!make`, rather than `!!`, `!$` or `!7`.
    has_name: bool,
}

pub fn references(line: &[u8], syntax: Syntax) -> Vec<Reference<'_>> {
    let mut references = Vec::new();
    for token in tokens(line, syntax) {
        match (token.kind(), references.last_mut()) {
            (TokenKind::Bang(_) | TokenKind::Quick, _) => {
                references.push(Reference { line, syntax, span: token.span(), has_name: false });
            }
            (TokenKind::Text | TokenKind::Escape, _) => {}
            (kind, Some(last)) if last.span.end() == token.span().start() => {
                last.span = Span::new(last.span.start(), token.span().end());
                last.has_name |= kind == TokenKind::Prefix;
            }
            _ => {}
        }
    }
    references
}

impl<'a> Reference<'a> {
    pub fn text(&self) -> &'a [u8] {
        &self.line[self.span.range()]
    }

    /// How many references of `command` are spelt like this one.
    pub fn count_in(&self, command: &[u8]) -> usize {
        references(command, self.syntax).iter().filter(|other| other.text() == self.text()).count()
    }

    /// Whether a past command has it. The history holds lines as they ran, so there it was text.
    ///
    /// One stray `sudo !!` must not put every `!!` in doubt. So a reference with no name counts
    /// only in a command that shares another word with this line. So does a name that has been made
    /// longer or shorter, as when a recalled line is edited.
    pub fn was_text_in(&self, history: &(impl History + ?Sized)) -> io::Result<bool> {
        let other_words = |command: &[u8]| -> Vec<Vec<u8>> {
            let words = words(command, self.syntax).map(|word| command[word.range()].to_vec());
            words.filter(|word| !word.contains_str(self.text())).collect()
        };
        let ours = other_words(self.line);
        let mut has_it = |command: &[u8]| {
            let theirs = references(command, self.syntax);
            (self.has_name && theirs.iter().any(|other| other.text() == self.text()))
                || (theirs.iter().any(|other| self.is_like(other))
                    && other_words(command).iter().any(|word| ours.contains(word)))
        };
        // Like references have at least the `!` and the next byte in common.
        let start = self.text().get(..2).unwrap_or(self.text());
        Ok(history.search(Query::Substring(start), &mut has_it)?.is_some())
    }

    fn is_like(&self, other: &Reference<'_>) -> bool {
        let (ours, theirs) = (self.text(), other.text());
        match self.has_name && other.has_name {
            true => ours.starts_with(theirs) || theirs.starts_with(ours),
            false => ours == theirs,
        }
    }

    /// Whether its word names a file: with the `!`, as completion writes it, or without, as in the
    /// negated pattern of `rg -g !vendor`. `is_file` is asked about words without their quotes.
    pub fn names_a_file(&self, is_file: impl Fn(&[u8]) -> bool) -> bool {
        let (line, at) = (self.line, self.span.start());
        let (before, after) = line.split_at(at);
        let is_argument = !before.trim_ascii().is_empty();
        // A substitution, a list or a block is one word, with more words inside.
        let innermost = before.rfind_byteset(b"([{").map_or(0, |opener| opener + 1)
            ..after.find_byteset(b")]}").map_or(line.len(), |closer| at + closer);

        [0..line.len(), innermost].into_iter().any(|part| {
            let (at, text) = (at - part.start, &line[part]);
            let Some(word) = words(text, self.syntax).find(|word| word.range().contains(&at))
            else {
                return false;
            };
            let value = text[word.start()..at].find_byte(b'=').map(|sign| word.start() + sign + 1);
            let negated = (self.has_name && is_argument).then_some(at + 1);
            // What follows the name of a folder may be a pattern or a new file.
            let end = text[at..word.end()].find_byte(b'/').map_or(word.end(), |slash| at + slash);
            let starts = [Some(word.start()), value, negated].into_iter().flatten();
            starts
                .flat_map(|start| {
                    Modifiers::new(self.syntax).apply_bytes(b":Q", [&text[start..end]])
                })
                .flatten()
                .any(|name| is_file(&name))
        })
    }
}

pub fn exists(name: &[u8]) -> bool {
    fs::symlink_metadata(path_of(name)).is_ok()
}

/// Whether Tab could complete `start` to the name of a file.
pub fn begins_a_name(start: &[u8]) -> bool {
    let path = Path::new(".").join(path_of(start));
    let (Some(folder), Some(start)) = (path.parent(), path.file_name()) else { return false };
    let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.any(|entry| entry.file_name().as_bytes().starts_with(start.as_bytes()))
}

/// Completion leaves a leading `~` or `$NAME` as it is.
fn path_of(name: &[u8]) -> PathBuf {
    let (first, rest) = name.split_once_str("/").unwrap_or((name, b""));
    let variable = if first == b"~" { Some(&b"HOME"[..]) } else { first.strip_prefix(b"$") };
    match variable.and_then(|variable| env::var_os(OsStr::from_bytes(variable))) {
        Some(folder) => Path::new(&folder).join(OsStr::from_bytes(rest)),
        None => OsStr::from_bytes(name).into(),
    }
}

#[cfg(test)]
mod tests {
    use histx_lexer::{
        Dialect::{self, Fish, Nu},
        Switch,
    };

    use super::*;

    #[test]
    fn a_past_command_must_have_a_like_reference() {
        let history = ["sudo !!", "rg -g !vendor a", "echo '!quoted' mid!word (count !inner)"];
        let syntax = Syntax::new(Fish).with(Switch::BangAtWordStart, true);
        let is_doubtful =
            |line: &str| references(line.as_bytes(), syntax)[0].was_text_in(&history).unwrap();
        for line in ["sudo !!", "time sudo -E !! x", "fd -E !vendor", "!inner"] {
            assert!(is_doubtful(line), "{line}");
        }
        assert!(is_doubtful("rg -g !ven b") && is_doubtful("rg -g !vendor/bin b"));
        for line in
            ["!!", "echo !!", "sudo !!:0", "ls !ven", "rg !vim a", "echo !quoted", "echo !word"]
        {
            assert!(!is_doubtful(line), "{line}");
        }
    }

    #[test]
    fn file_names_are_read_as_their_shell_reads_them() {
        let is_file = |name: &[u8]| [&b"my dir/!a(1)"[..], b"!b", b"vendor"].contains(&name);
        let doubtful = |line: &str, dialect: Dialect| {
            let references = references(line.as_bytes(), dialect.into());
            references.iter().filter(|reference| reference.names_a_file(is_file)).count()
        };
        let lines = [r"cat 'my dir'/!a\(1\)", "cat <!b", "cat (ls !b)/x", "cat -f=!b;ls"];
        for line in lines.into_iter().chain(["ls !c !b/*", "rg -g !vendor/**"]) {
            assert_eq!(doubtful(line, Fish), 1, "{line}");
        }
        assert_eq!(doubtful("[a !b] | each {open !b}", Nu), 2);
        assert_eq!(doubtful("!vendor !bb x/!b !b:h", Fish), 0);
    }
}
