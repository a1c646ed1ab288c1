//! zsh's words. They depend on the place in the command: `(` opens a subshell where a command may
//! start, and a glob anywhere else.

use logos::Logos;

use crate::{Syntax, lexeme::lexeme, nesting::skip_nested};

/// What may start a word.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
enum Start {
    #[regex(br";[;&|]?|&[&|!]?|\|[|&]?|\(\)")]
    Separator,
    #[regex(br"[0-9]?(<[>&]?|<<[<-]?|(>>?&?|&>>?)[|!]?)")]
    Redirection,
    #[token(b"(")]
    Open,
    #[token(b")")]
    Close,
    #[regex(br"[0-9]?([<>]\(|<[0-9]*-[0-9]*>)")]
    Word,
}

/// What a word is made of.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
enum Piece {
    #[regex(br"[ \t\n|]")]
    EndsUnlessInGroup,
    #[regex(br"[;&<>]|\(\)")]
    Ends,
    #[regex(br#"['"`\\$]"#)]
    Nested,
    #[regex(br"[<>]\(")]
    ProcessSubstitution,
    #[token(b"(")]
    Open,
    #[token(b")")]
    Close,
    #[token(b"{")]
    OpenBrace,
    #[token(b"}")]
    CloseBrace,
    #[regex(br#"[^ \t\n|;&<>()'"`\\${}]+|<[0-9]*-[0-9]*>"#)]
    Plain,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum NextWord {
    #[default]
    Command,
    Argument,
    /// The word after a redirection or a `for`; then the place is as it was before.
    Operand {
        then_command: bool,
    },
    /// Inside `name=(...)`.
    Array,
    /// Inside `[[ ... ]]`, where `(` groups until the first operand.
    Condition {
        after_operand: bool,
    },
    /// Inside `for ((...))`, whose three parts are a word each.
    ArithmeticFor,
}

#[derive(Debug, Default)]
pub(super) struct Splitter {
    next_word: NextWord,
    after_for: bool,
    /// How far a failed search for the `))` of a `((` went, so that none is repeated.
    no_arithmetic_before: usize,
}

impl Splitter {
    pub(super) fn start_command(&mut self) {
        self.next_word = match self.next_word {
            NextWord::Array | NextWord::ArithmeticFor => self.next_word,
            NextWord::Condition { .. } => NextWord::Condition { after_operand: false },
            _ => NextWord::Command,
        };
    }

    pub(super) fn is_in_condition(&self) -> bool {
        matches!(self.next_word, NextWord::Condition { .. })
    }

    pub(super) fn word_end(&mut self, text: &[u8], start: usize, syntax: Syntax) -> usize {
        let after_for = std::mem::take(&mut self.after_for);
        if self.next_word == NextWord::ArithmeticFor {
            return self.arithmetic_for_end(text, start, syntax);
        }
        if after_for && text[start..].starts_with(b"((") {
            self.next_word = NextWord::ArithmeticFor;
            return start + 2;
        }
        match (lexeme(text, start), self.next_word) {
            (Some((Start::Separator, end)), _) => {
                self.start_command();
                end
            }
            (Some((Start::Redirection, end)), NextWord::Condition { .. } | NextWord::Array) => end,
            (Some((Start::Redirection, end)), next_word) => {
                self.next_word = NextWord::Operand { then_command: next_word == NextWord::Command };
                end
            }
            (Some((Start::Open, end)), NextWord::Command) => {
                self.arithmetic_end(text, start, syntax).unwrap_or(end)
            }
            (Some((Start::Open, end)), NextWord::Condition { after_operand: false }) => end,
            (Some((Start::Close, end)), NextWord::Condition { .. }) => end,
            (Some((Start::Close, end)), next_word) => {
                self.next_word = if next_word == NextWord::Array {
                    NextWord::Command
                } else {
                    NextWord::Argument
                };
                end
            }
            (_, NextWord::Command) if text[start] == b'{' => start + 1,
            _ => {
                let end = self.plain_word_end(text, start, syntax);
                self.pass_word(&text[start..end]);
                end
            }
        }
    }

    /// `((...))` is one word, unless it turns out to be two subshells.
    fn arithmetic_end(&mut self, text: &[u8], start: usize, syntax: Syntax) -> Option<usize> {
        if start < self.no_arithmetic_before || !text[start..].starts_with(b"((") {
            return None;
        }
        let inner_end = skip_nested(text, start + 1, syntax);
        self.no_arithmetic_before = inner_end;
        (text.get(inner_end) == Some(&b')')).then_some(inner_end + 1)
    }

    fn arithmetic_for_end(&mut self, text: &[u8], start: usize, syntax: Syntax) -> usize {
        if text[start] == b')' {
            self.next_word = NextWord::Command;
            return start + 1 + usize::from(text[start..].starts_with(b"))"));
        }
        let mut at = start;
        loop {
            at = match text.get(at) {
                None | Some(b')') => return at,
                Some(b';') => return at + 1,
                _ => skip_nested(text, at, syntax),
            };
        }
    }

    fn plain_word_end(&mut self, text: &[u8], start: usize, syntax: Syntax) -> usize {
        let (mut at, mut groups, mut braces, mut stray_brace_end) = (start, 0_usize, 0_usize, None);
        while let Some((piece, end)) = lexeme(text, at) {
            at = match piece {
                Piece::Ends if groups > 0 && text[at] == b'(' => end,
                Piece::Ends => break,
                Piece::EndsUnlessInGroup | Piece::Close if groups == 0 => break,
                Piece::Nested => skip_nested(text, at, syntax),
                Piece::ProcessSubstitution => skip_nested(text, at + 1, syntax),
                Piece::Open if &text[start..at] == b"=" => skip_nested(text, at, syntax),
                Piece::Open
                    if self.next_word == NextWord::Command
                        && groups == 0
                        && text[at - 1] == b'='
                        && is_assignment(&text[start..at]) =>
                {
                    self.next_word = NextWord::Array;
                    return end;
                }
                _ => end,
            };
            match piece {
                Piece::Open if at == end => groups += 1,
                Piece::Close => groups -= 1,
                Piece::OpenBrace => braces += 1,
                Piece::CloseBrace if braces == 0 => stray_brace_end = Some(at),
                Piece::CloseBrace => braces -= 1,
                _ => {}
            }
        }
        // In `{a b}` the last brace closes the block.
        let closes_block = stray_brace_end == Some(at) && at > start + 1;
        at - usize::from(
            closes_block
                && !(self.next_word == NextWord::Command && is_assignment(&text[start..at])),
        )
    }

    fn pass_word(&mut self, word: &[u8]) {
        self.next_word = match (self.next_word, word) {
            (NextWord::Array, _) => NextWord::Array,
            (NextWord::Condition { .. }, b"]]") => NextWord::Command,
            (NextWord::Condition { after_operand }, _) => {
                NextWord::Condition { after_operand: after_operand || word != b"!" }
            }
            (NextWord::Operand { then_command: true }, _) => NextWord::Command,
            (NextWord::Command, b"[[") => NextWord::Condition { after_operand: false },
            (NextWord::Command, b"for" | b"foreach" | b"select") => {
                self.after_for = word == b"for";
                NextWord::Operand { then_command: true }
            }
            (NextWord::Command, _) if keeps_command_place(word) || is_assignment(word) => {
                NextWord::Command
            }
            _ => NextWord::Argument,
        };
    }
}

fn keeps_command_place(word: &[u8]) -> bool {
    const RESERVED: [&str; 18] = [
        "!",
        "}",
        "coproc",
        "do",
        "done",
        "elif",
        "else",
        "end",
        "esac",
        "fi",
        "function",
        "if",
        "nocorrect",
        "repeat",
        "then",
        "time",
        "until",
        "while",
    ];
    RESERVED.iter().any(|reserved| reserved.as_bytes() == word)
}

/// Whether `word` starts with `name=`, `name+=` or `name[...]=`.
pub(crate) fn is_assignment(word: &[u8]) -> bool {
    let name = word
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii())
        .count();
    let rest = match &word[name..] {
        [b'[', subscript @ ..] => {
            subscript.splitn(2, |&byte| byte == b']').nth(1).unwrap_or_default()
        }
        rest => rest,
    };
    name > 0 && (rest.starts_with(b"=") || rest.starts_with(b"+="))
}
