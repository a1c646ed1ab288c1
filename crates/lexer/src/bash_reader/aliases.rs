//! Puts aliases in their places, since one may open or close a quote or a compound command.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use super::{BashReader, Unfinished};
use crate::rules::ByteSet;

/// The text of each alias, by its name.
pub type Aliases = BTreeMap<Vec<u8>, Vec<u8>>;

/// Aliases within aliases can double at each level, so only this many are followed in a line.
const MOST: usize = 256;

struct Expansion<'a> {
    reader: &'a BashReader,
    aliases: &'a Aliases,
    /// An alias is not expanded inside itself.
    active: Vec<&'a [u8]>,
    /// After an alias that ends in a blank, the next word may be one too.
    is_due: bool,
    tried: usize,
    text: Vec<u8>,
}

impl BashReader {
    /// The next `line` as bash parses it, with each alias in its place.
    pub fn with_aliases(&self, line: &[u8], aliases: &Aliases) -> Vec<u8> {
        let (active, text) = Default::default();
        let mut expansion =
            Expansion { reader: self, aliases, active, is_due: false, tried: 0, text };
        expansion.add(line);
        expansion.text
    }

    fn starts_command_after(&self, text: &[u8]) -> bool {
        let mut reader = self.clone();
        let last = text.rsplit_once_str("\n").map_or(text, |(earlier, last)| {
            reader.read_line(earlier);
            last
        });
        reader.ended_in_comment = false;
        reader.unfinished != Some(Unfinished::HereDocument)
            && reader.read_pieces(last, 0).is_some()
            && !reader.ended_in_comment
            && reader.nesting.is_among_commands()
            && reader.word.is_empty()
            && reader.grammar.takes_assignment()
    }
}

impl Expansion<'_> {
    fn add(&mut self, text: &[u8]) {
        for run in text.chunk_by(|&a, &b| {
            ByteSet::METACHARACTERS.contains(a) == ByteSet::METACHARACTERS.contains(b)
        }) {
            let alias = self.aliases.get_key_value(run);
            let alias = alias.filter(|_| self.tried < MOST && !self.active.contains(&run));
            self.tried += usize::from(alias.is_some());
            match alias.filter(|_| self.is_due || self.reader.starts_command_after(&self.text)) {
                Some((name, value)) => {
                    self.active.push(name);
                    self.add(value);
                    self.active.pop();
                    self.is_due = matches!(value.last(), Some(b' ' | b'\t'));
                }
                None => {
                    self.is_due &= run.iter().all(|byte| b" \t".contains(byte));
                    self.text.extend_from_slice(run);
                }
            }
        }
    }
}
