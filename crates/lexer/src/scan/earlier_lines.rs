use crate::{Syntax, nesting::Nesting};

/// What the lines of a command so far mean for the next: the quotes and here-documents that are
/// open, and whether zsh's `!"` has been seen. See [`Lexer::after`](crate::Lexer::after).
#[derive(Clone, Debug)]
pub struct EarlierLines {
    pub(super) nesting: Nesting,
    pub(super) turned_off: bool,
    /// A backslash hid the last newline, so no here-document starts there.
    pub(super) is_continued: bool,
}

impl EarlierLines {
    /// Before the first line is pushed.
    pub fn new(syntax: Syntax) -> Self {
        Self { nesting: Nesting::new(syntax), turned_off: false, is_continued: false }
    }

    /// Adds a line as it is after expansion, without its newline.
    pub fn push(&mut self, line: &[u8]) {
        let line = [line, b"\n"].concat();
        let mut at = match std::mem::take(&mut self.is_continued) {
            true => 0,
            false => self.nesting.skip_here_documents(&line, 0),
        };
        while at < line.len() {
            self.is_continued = line[at] == b'\\';
            at = self.nesting.step(&line, at, line.len());
        }
        self.nesting.share();
    }

    /// Notes that a line had a [`TokenKind::Off`](crate::TokenKind::Off).
    pub fn turn_off(&mut self) {
        self.turned_off = true;
    }
}

#[cfg(test)]
mod tests {
    use crate::{Dialect, EarlierLines, Lexer};

    #[test]
    fn a_line_copies_nothing_of_what_is_open() {
        let mut earlier = EarlierLines::new(Dialect::Zsh.into());
        (0..100).for_each(|_| earlier.push(b"$(cat <<E \\"));
        let nesting = Lexer::after(&earlier, b"", Dialect::Zsh.into()).nesting;
        assert_eq!(nesting.map(|it| (it.depth(), it.unshared())), Some((100, 0)));
    }
}
