use bstr::ByteSlice;
use logos::Logos;

use super::mark::Mark;
use crate::{
    Quotes, Switch, Syntax,
    here_document::Pending,
    layered::Layered,
    rules::{ByteSet, Protection, Quote},
};

const BEFORE_A_WORD: ByteSet = ByteSet::of(" \t\n;&|");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Context {
    /// A string with nothing nested in it.
    Flat {
        closer: u8,
        escapes: bool,
    },
    /// nushell's `r#'...'#`.
    Raw {
        hashes: u8,
    },
    /// nushell's `$"..."`.
    Interpolated,
    Double,
    Backquote,
    /// `'...'` inside backquotes, which cannot hide the closing backquote.
    BackquotedSingle,
    /// Commands in parentheses.
    Commands,
    /// From `case` to `esac`, where a `)` may have no partner.
    Case,
    /// `${...}`, `$((...))` and the like. Where it is `quoted`, a `'` is an ordinary character.
    Group {
        closer: u8,
        quoted: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Nesting {
    syntax: Syntax,
    stack: Layered<Context, [Context; 16]>,
    here_documents: Pending,
}

impl Nesting {
    pub(crate) fn new(syntax: Syntax) -> Self {
        Self { syntax, stack: Layered::default(), here_documents: Pending::default() }
    }

    /// After this, a clone copies nothing of what is open.
    pub(crate) fn share(&mut self) {
        self.stack.share();
        self.here_documents.share();
    }

    #[cfg(test)]
    pub(crate) fn unshared(&self) -> usize {
        self.stack.unshared() + self.here_documents.unshared()
    }

    /// Reads from `at` up to `limit`. It ends further on if an escape, a comment or a
    /// here-document hides the byte at `limit`.
    #[inline]
    pub(crate) fn advance(&mut self, text: &[u8], mut at: usize, limit: usize) -> usize {
        while at < limit {
            at = self.step(text, at, limit);
        }
        at
    }

    /// The innermost quotes at this point.
    #[inline]
    pub(crate) fn quotes(&self) -> Quotes {
        match self.stack.last() {
            Some(Context::Flat { closer: b'"', .. } | Context::Double | Context::Interpolated) => {
                Quotes::Double
            }
            Some(Context::Flat { closer: b'`', .. }) if self.backslash_alone_protects() => {
                Quotes::None
            }
            Some(Context::Flat { .. } | Context::Raw { .. } | Context::BackquotedSingle) => {
                Quotes::Single
            }
            Some(Context::Group { quoted: true, .. })
                if self.stack.get(self.depth().wrapping_sub(2)) == Some(&Context::Double) =>
            {
                Quotes::Double
            }
            _ => Quotes::None,
        }
    }

    /// Skips the bodies that are due at `at`, the start of a line.
    pub(crate) fn skip_here_documents(&mut self, text: &[u8], at: usize) -> usize {
        if self.is_among_commands() { self.here_documents.skip_bodies(text, at) } else { at }
    }

    pub(crate) fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Whether words and operators are read here, as they are outside everything and in `$(...)`.
    pub(crate) fn is_among_commands(&self) -> bool {
        matches!(self.stack.last(), None | Some(Context::Commands | Context::Case))
    }

    pub(crate) fn is_in_string(&self) -> bool {
        !self.is_among_commands() && !matches!(self.stack.last(), Some(Context::Group { .. }))
    }

    /// Enters a bracket that only the grammar can tell from an ordinary character.
    pub(crate) fn open_group(&mut self, closer: u8) {
        self.stack.push(Context::Group { closer, quoted: false });
    }

    pub(crate) fn open_commands(&mut self) {
        self.stack.push(Context::Commands);
    }

    pub(crate) fn close(&mut self) {
        self.stack.pop();
    }

    fn backslash_alone_protects(&self) -> bool {
        self.syntax.rules().quoting.protection == Protection::Backslash
    }

    /// Reads one mark, or one run of plain text.
    pub(crate) fn step(&mut self, text: &[u8], at: usize, limit: usize) -> usize {
        let top = self.stack.last().copied();
        let mut marks = Mark::lexer(&text[at..limit]);
        let mark = marks.next().and_then(Result::ok).unwrap_or(Mark::Plain);
        let end = at + marks.span().end.max(1);
        let escaped = (end + 1).min(text.len());
        let last = text[end - 1];
        match (top, mark) {
            (Some(Context::Flat { escapes, .. }), Mark::Backslash) => {
                let hides_bang =
                    self.backslash_alone_protects() && text.get(end).copied() == self.syntax.bang();
                let hides_quote = self.syntax.is_on(Switch::BackslashQuote)
                    && matches!(text.get(end), Some(b'\\' | b'\'' | b'"'));
                return if escapes || hides_bang || hides_quote { escaped } else { end };
            }
            (Some(Context::Flat { closer, .. }), _) => self.close_if(last == closer),
            (Some(Context::Raw { hashes }), _) => {
                let closing = text[end..]
                    .iter()
                    .take(hashes.into())
                    .take_while(|&&byte| byte == b'#')
                    .count();
                if last == b'\'' && closing == usize::from(hashes) {
                    self.stack.pop();
                    return end + closing;
                }
            }
            (Some(Context::Interpolated), Mark::Backslash) => return escaped,
            (Some(Context::Interpolated), _) if last == b'(' => self.stack.push(Context::Commands),
            (Some(Context::Interpolated), _) => self.close_if(last == b'"'),
            (_, Mark::Backslash) if self.syntax.rules().quoting.backslash_escapes => {
                return escaped;
            }
            (Some(Context::BackquotedSingle), Mark::Backquote) => {
                self.stack.pop();
                self.stack.pop();
            }
            (Some(Context::BackquotedSingle), _) => self.close_if(last == b'\''),
            (Some(Context::Backquote), _) if last == b'\'' => {
                self.stack.push(Context::BackquotedSingle)
            }
            (Some(Context::Backquote), _) => self.close_if(last == b'`'),
            (Some(Context::Double), Mark::Double | Mark::DollarDouble) => self.close_if(true),
            (None | Some(Context::Commands | Context::Case), Mark::Plain) => {
                return self.read_words(text, at, end);
            }
            (None | Some(Context::Commands | Context::Case), Mark::HereDocument) => {
                self.here_documents.push(&text[end..], self.syntax.rules().quoting.here_documents);
            }
            (None | Some(Context::Commands | Context::Case), Mark::Newline) => {
                return self.skip_here_documents(text, end);
            }
            (Some(Context::Commands), Mark::Close) => self.close_if(last == b')'),
            (Some(Context::Group { closer, .. }), Mark::Close) => self.close_if(last == closer),
            _ => self.open(mark, &text[..end]),
        }
        end
    }

    fn close_if(&mut self, closes: bool) {
        if closes {
            self.stack.pop();
        }
    }

    /// Enters whatever the mark at the end of `so_far` opens.
    fn open(&mut self, mark: Mark, so_far: &[u8]) {
        let rules = &self.syntax.rules().quoting;
        let top = self.stack.last().copied();
        let quoted = matches!(top, Some(Context::Double | Context::Group { quoted: true, .. }));
        let substitutes = rules.backquote == Quote::Nesting;
        let string = |quote, closer, nested| match quote {
            Quote::None => None,
            Quote::Plain | Quote::Escaping => {
                Some(Context::Flat { closer, escapes: quote == Quote::Escaping })
            }
            Quote::Nesting => Some(nested),
        };
        let arithmetic = Context::Group { closer: b')', quoted: true };
        let opened = match mark {
            Mark::Single | Mark::DollarSingle if top == Some(Context::Double) => None,
            Mark::Single | Mark::DollarSingle if quoted && !rules.groups_hold_strings => None,
            Mark::DollarSingle if rules.dollar_single => {
                Some(Context::Flat { closer: b'\'', escapes: true })
            }
            Mark::Single | Mark::DollarSingle => match raw_string_hashes(so_far) {
                Some(hashes) if rules.nu_strings => Some(Context::Raw { hashes }),
                _ => string(rules.single, b'\'', Context::Double),
            },
            Mark::DollarDouble if rules.nu_strings => Some(Context::Interpolated),
            Mark::Double | Mark::DollarDouble => string(rules.double, b'"', Context::Double),
            Mark::Backquote => string(rules.backquote, b'`', Context::Backquote),
            Mark::DollarParen => Some(Context::Commands),
            Mark::DollarArithmetic if rules.groups_hold_strings => {
                self.stack.push(arithmetic);
                Some(arithmetic)
            }
            Mark::DollarArithmetic => {
                self.stack.push(Context::Commands);
                Some(if substitutes { arithmetic } else { Context::Commands })
            }
            Mark::DollarBrace if substitutes => Some(Context::Group { closer: b'}', quoted }),
            Mark::DollarBracket if substitutes => {
                Some(Context::Group { closer: b']', quoted: true })
            }
            Mark::Open => match (top, so_far.last().copied().map(closer_of)) {
                // Inside double quotes, the first `}` ends a `${`.
                (Some(Context::Group { closer: b'}', .. }), _)
                    if quoted || rules.groups_hold_strings =>
                {
                    None
                }
                (Some(Context::Group { closer, .. }), Some(partner)) => {
                    top.filter(|_| closer == partner)
                }
                (Some(Context::Double), _) => None,
                // A shift in `((a << 1))` is no here-document.
                _ if so_far.ends_with(b"((") => {
                    Some(Context::Group { closer: b')', quoted: false })
                }
                (_, partner) => (partner == Some(b')')).then_some(Context::Commands),
            },
            _ => None,
        };
        if let Some(opened) = opened {
            self.stack.push(opened);
        }
    }

    /// Looks through unquoted text for a comment, and for the two ends of a `case`.
    #[inline]
    fn read_words(&mut self, text: &[u8], at: usize, end: usize) -> usize {
        let starts_word = |place: usize| place == 0 || BEFORE_A_WORD.contains(text[place - 1]);
        let are_off = self.syntax.has(Switch::InteractiveComments)
            && !self.syntax.is_on(Switch::InteractiveComments);
        let comment = self.syntax.comment().filter(|_| !are_off);
        let comment = comment
            .and_then(|mark| (at..end).find(|&place| text[place] == mark && starts_word(place)));
        if self.depth() > 0 {
            self.follow_cases(text, at, comment.unwrap_or(end));
        }
        comment.map_or(end, |place| {
            text[place..].find_byte(b'\n').map_or(text.len(), |length| place + length)
        })
    }

    fn follow_cases(&mut self, text: &[u8], at: usize, end: usize) {
        let starts_command = matches!(text[..at].last(), Some(b'(' | b'\n'));
        for command in
            text[at..end].split(|byte| b";&|".contains(byte)).skip(usize::from(!starts_command))
        {
            let command = command.trim_ascii_start();
            if command.starts_with(b"case ") {
                self.stack.push(Context::Case);
            } else if command.starts_with(b"esac") {
                self.close_if(self.stack.last() == Some(&Context::Case));
            }
        }
    }
}

pub(super) fn closer_of(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}

/// The number of `#` in an `r#'` that ends `so_far`.
fn raw_string_hashes(so_far: &[u8]) -> Option<u8> {
    let before = so_far.strip_suffix(b"'")?;
    let hashes = before.iter().rev().take_while(|&&byte| byte == b'#').count();
    u8::try_from(hashes)
        .ok()
        .filter(|&count| count > 0 && before[..before.len() - hashes].ends_with(b"r"))
}
