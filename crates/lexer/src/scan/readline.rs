//! Which `!` bash expands.
//!
//! bash expands before it parses, one physical line at a time, so it has only rough ideas of the
//! quoting. A `!` must look exposed to two of them: one that knows nothing of substitutions, and
//! one that does but forgets everything at each `!`. And a first, more forgiving look at the line
//! must find at least one reference: `ls [!a]*` is left alone, while `ls [!a]* !!` is an error.

use bstr::ByteSlice;

use crate::{Quotes, Switch, Syntax, nesting::skip_string_in_line, rules::ByteSet};

/// With the usual `histchars`.
const NOT_PLAIN: ByteSet = ByteSet::of("\\'\"`$<>)!#\n");

/// The state of one physical line.
#[derive(Debug)]
pub(super) struct Readline {
    scan: Scan,
    /// What the first look found, once it has been taken.
    has_reference: Option<bool>,
}

impl Readline {
    /// For the line at `start`, which continues the `open` quotes of the line before.
    #[inline]
    pub(super) fn new(syntax: Syntax, start: usize, open: Quotes, quick_form: bool) -> Self {
        let flat = Flat { quotes: open, ..Flat::default() };
        let nested = Nested { single: open == Quotes::Single, ..Nested::default() };
        Self {
            scan: Scan { syntax, start, at: start, flat, nested },
            has_reference: quick_form.then_some(true),
        }
    }

    /// Skips text that has no quote, escape, comment, `bang` or newline, and gives where it ends.
    #[inline]
    pub(super) fn skip_plain(&mut self, line: &[u8], bang: u8) -> usize {
        let scan = &mut self.scan;
        let knows_histchars = NOT_PLAIN.contains(bang)
            && scan.syntax.comment().is_none_or(|comment| NOT_PLAIN.contains(comment));
        if knows_histchars && !scan.flat.escaped && !scan.nested.escaped {
            scan.at += NOT_PLAIN.distance_in(&line[scan.at..]);
        }
        scan.at
    }

    pub(super) fn exposed_quotes(&mut self, line: &[u8], place: usize) -> Option<Quotes> {
        // The first look can only disagree after quotes or escapes, or about a closing bracket.
        let mut looks_agree = self.scan.at == place;
        if !looks_agree
            && !*self.has_reference.get_or_insert_with(|| self.scan.first_look(line, place))
        {
            return None;
        }
        // bash now sees only one character past the `!`.
        let next = line.get(place + 1).copied();
        let quotes = self.scan.exposed_quotes(line, place, |closer| {
            looks_agree = false;
            next == Some(closer)
        })?;
        self.has_reference
            .get_or_insert_with(|| looks_agree || self.scan.first_look(line, place))
            .then_some(quotes)
    }

    pub(super) fn skip_reference(&mut self, end: usize) {
        self.scan.at = end;
    }

    pub(super) fn absorb(&mut self, replacement: &[u8]) {
        self.scan.nested.read(replacement, 0..replacement.len(), self.scan.syntax);
        self.scan.nested.string_end = 0;
    }
}

#[derive(Clone, Copy, Debug)]
struct Scan {
    syntax: Syntax,
    start: usize,
    at: usize,
    flat: Flat,
    nested: Nested,
}

impl Scan {
    fn first_look(mut self, line: &[u8], mut place: usize) -> bool {
        self.flat.forgiving = true;
        let bang = line[place];
        // Each is looked for once, so that the line is read in linear time.
        let mut last_closers = [None; 3];
        loop {
            let closed_later = |closer: u8| {
                let last = &mut last_closers
                    [usize::from(closer == b']') + 2 * usize::from(closer == b'}')];
                let rest_of_line = || line[place..].lines().next().unwrap_or_default();
                *last.get_or_insert_with(|| place + rest_of_line().rfind_byte(closer).unwrap_or(0))
                    > place
            };
            if self.exposed_quotes(line, place, closed_later).is_some() {
                return true;
            }
            match memchr::memchr2(bang, b'\n', &line[place + 1..]) {
                Some(distance) if line[place + 1 + distance] == bang => place += 1 + distance,
                _ => return false,
            }
        }
    }

    #[inline]
    fn exposed_quotes(
        &mut self,
        line: &[u8],
        place: usize,
        mut closed_by: impl FnMut(u8) -> bool,
    ) -> Option<Quotes> {
        if self.at < place {
            self.read_up_to(line, place);
        }

        let (before, next) = (&line[self.start..place], *line.get(place + 1)?);
        let hidden = self.flat.hides() || self.nested.hides(place);
        let is_text = self.syntax.rules().references.literal_before.contains(next)
            || (next == b'"' && (self.flat.quotes == Quotes::Double || self.nested.double))
            || (before.ends_with(b"[") && closed_by(b']'))
            || (before.ends_with(b"${") && closed_by(b'}'))
            || (before.len() > 1 && before.ends_with(b"$") && line[place] == b'!')
            || (before.len() > 1
                && next == b'('
                && self.syntax.is_on(Switch::ExtGlob)
                && closed_by(b')'));
        (!hidden && !is_text).then_some(self.flat.quotes)
    }

    fn read_up_to(&mut self, line: &[u8], place: usize) {
        for index in self.at..place {
            self.flat.read(line[index], line[self.start..index].last().copied(), self.syntax);
        }
        self.nested.read(line, self.at..place, self.syntax);
        self.at = place;
    }
}

/// Quotes and comments, with no idea of substitutions.
#[derive(Clone, Copy, Debug, Default)]
struct Flat {
    quotes: Quotes,
    /// The single quotes are `$'...'`.
    single_escapes: bool,
    escaped: bool,
    in_comment: bool,
    /// A backslash hides only quotes and `!`, so that in `\\!` the second one hides the `!`.
    forgiving: bool,
}

impl Flat {
    fn hides(self) -> bool {
        self.escaped || self.in_comment || self.quotes == Quotes::Single
    }

    #[inline]
    fn read(&mut self, byte: u8, previous: Option<u8>, syntax: Syntax) {
        if std::mem::take(&mut self.escaped) {
            let always_hidden = byte == b'\'' || (byte == b'"' && self.quotes == Quotes::Double);
            if !self.forgiving || always_hidden || self.quotes == Quotes::Single {
                return;
            }
        }
        match (self.quotes, byte) {
            (Quotes::Single, b'\\') => self.escaped = self.single_escapes,
            (_, b'\\') => self.escaped = true,
            (Quotes::Single, b'\'') | (Quotes::Double, b'"') => self.quotes = Quotes::None,
            (Quotes::None, b'"') => self.quotes = Quotes::Double,
            (Quotes::None, b'\'') => {
                (self.quotes, self.single_escapes) = (Quotes::Single, previous == Some(b'$'))
            }
            (Quotes::None, _) if Some(byte) == syntax.comment() => {
                self.in_comment |=
                    previous.is_none_or(|byte| ByteSet::METACHARACTERS.contains(byte));
            }
            _ => {}
        }
    }
}

/// Quotes that start afresh inside `$(...)` and backquotes.
#[derive(Clone, Copy, Debug, Default)]
struct Nested {
    single: bool,
    double: bool,
    double_outside: bool,
    backquote: bool,
    escaped: bool,
    depth: usize,
    /// In posix mode, where the latest string in double quotes ends.
    string_end: usize,
}

impl Nested {
    fn hides(&self, place: usize) -> bool {
        self.single || self.escaped || place < self.string_end
    }

    #[inline]
    fn read(&mut self, text: &[u8], part: std::ops::Range<usize>, syntax: Syntax) {
        let bang = syntax.bang();
        for index in part {
            match text[index..] {
                _ if index < self.string_end => {}
                _ if self.escaped => self.escaped = false,
                [byte, ..] if self.single => self.single = byte != b'\'',
                [b'\\', ..] => self.escaped = true,
                [b'`', ..] => {
                    self.backquote = !self.backquote;
                    self.cross_substitution(self.backquote);
                }
                [byte, ..]
                    if Some(byte) == bang
                        && !(self.double && text.get(index + 1) == Some(&b'"')) =>
                {
                    *self = Self::default();
                }
                [b'\'', ..] => self.single = !self.double,
                [b'"', ..] if syntax.is_on(Switch::Posix) => {
                    self.string_end = skip_string_in_line(text, index, syntax)
                }
                [b'"', ..] => self.double = !self.double,
                [b'$' | b'<' | b'>', b'(', next, ..] if next != b'(' => {
                    self.depth += 1;
                    self.cross_substitution(true);
                }
                [b')', ..] if self.depth > 0 => {
                    self.depth -= 1;
                    self.cross_substitution(false);
                }
                _ => {}
            }
        }
    }

    fn cross_substitution(&mut self, entering: bool) {
        if entering {
            self.double_outside = std::mem::take(&mut self.double);
        } else {
            self.double = self.double_outside;
        }
    }
}
