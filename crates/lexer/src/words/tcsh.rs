//! tcsh's words. Every operator character stands alone or doubled, so `2>&1` is four words.

use logos::Logos;

use super::gap;
use crate::{Span, Syntax, here_document::Pending, lexeme::lexeme, nesting::skip_nested};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
enum Piece {
    #[regex(br"[;()<]|&&?|\|\|?|>>?")]
    Operator,
    #[token(b"<<")]
    HereDocument,
    #[regex(br"[ \t\n]|\\\n")]
    Blank,
    #[regex(br#"['"`]|\$'"#)]
    Quote,
    #[regex(br"\$\{?[#?%]?([A-Za-z_][A-Za-z0-9_]*|[0-9]+|\*)")]
    Variable,
    /// After a `$`, even an operator character is part of the word.
    #[regex(br#"\$\{?[^ \t\n'"`\\]?"#, priority = 1)]
    #[regex(br#"[^ \t\n;()<>&|'"`$\\]+|\\[^\n]?"#)]
    Plain,
}

/// What may follow a variable's name, and hold blanks and operators.
#[derive(Logos, Clone, Copy, Debug)]
#[logos(utf8 = false)]
enum Suffix {
    #[token(b"[")]
    Subscript,
    #[regex(br":[ga]*[htrqxeulQ]")]
    Modifier,
    #[regex(br":[ga]*s[^A-Za-z0-9_ \t\n]")]
    Substitution,
}

/// The bodies of the here-documents that a newline starts count as one word.
pub(super) fn next_word(
    text: &[u8],
    mut at: usize,
    syntax: Syntax,
    here_documents: &mut Pending,
) -> Option<Span> {
    loop {
        at = gap::skip(text, at, syntax, syntax.comment());
        if *text.get(at)? != b'\n' {
            return Some(Span::new(at, word_end(text, at, syntax, here_documents)));
        }
        at += 1;
        let bodies = &text[at..here_documents.skip_bodies(text, at)];
        let length = bodies.strip_suffix(b"\n").unwrap_or(bodies).len();
        if length > 0 {
            return Some(Span::new(at, at + length));
        }
    }
}

fn word_end(text: &[u8], start: usize, syntax: Syntax, here_documents: &mut Pending) -> usize {
    let mut at = start;
    while let Some((piece, end)) = lexeme(text, at) {
        at = match piece {
            Piece::Operator | Piece::HereDocument if at == start => {
                if piece == Piece::HereDocument {
                    here_documents.push(&text[end..], syntax.rules().quoting.here_documents);
                }
                return end;
            }
            Piece::Operator | Piece::HereDocument | Piece::Blank => break,
            Piece::Quote => skip_nested(text, at, syntax),
            Piece::Variable => suffixes_end(text, end),
            Piece::Plain => end,
        };
    }
    at
}

fn suffixes_end(text: &[u8], mut at: usize) -> usize {
    let past = |closer: u8, from: usize| match text[from..]
        .iter()
        .position(|&byte| byte == closer || byte == b'\n')
    {
        Some(length) => from + length + usize::from(text[from + length] == closer),
        None => text.len(),
    };
    while let Some((suffix, end)) = lexeme(text, at) {
        at = match suffix {
            Suffix::Subscript => past(b']', end),
            Suffix::Modifier => end,
            Suffix::Substitution => past(text[end - 1], past(text[end - 1], end)),
        };
    }
    at
}
