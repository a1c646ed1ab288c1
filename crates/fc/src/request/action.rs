//! What a builtin can be asked to do, and the operands that all the shells read alike.

use histx_modifiers::Pattern;

use crate::{
    error::Cause,
    listing::Style,
    range::Span,
    subject::{Reading, Writing},
};

#[derive(Clone, Debug)]
pub(crate) enum Action {
    List(WantedEvents, Style),
    Rerun(WantedEvents, Editing),
    Read(FileName, Reading),
    Write(FileName, Writing),
    Push { file: FileName, size: Option<u64>, file_size: Option<u64>, with_scope: bool },
    Pop,
    Delete(Position, Position),
    Store(Word),
    Expand(Vec<Word>),
}

pub(crate) type Word = Vec<u8>;
/// `None` is the history's own file.
pub(crate) type FileName = Option<Word>;

/// A place in the list as bash counts it: a negative one is from the end.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    pub offset: i64,
    pub typed: Word,
}

/// Which events, in which order, and with what replaced.
#[derive(Clone, Debug)]
pub(crate) struct WantedEvents {
    pub span: Span,
    pub reverse: bool,
    pub origins: Origins,
    pub pattern: Option<Pattern>,
    pub replacements: Vec<(Word, Word)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origins {
    All,
    /// `-L`
    Local,
    /// `-I`
    Typed,
}

#[derive(Clone, Debug)]
pub(crate) enum Editing {
    Skip,
    UsualEditor,
    Editor(Word),
}

impl WantedEvents {
    pub(super) fn of(span: Span, reverse: bool) -> Self {
        Self { span, reverse, origins: Origins::All, pattern: None, replacements: Vec::new() }
    }
}

impl Editing {
    pub(super) fn named(editor: Option<&[u8]>) -> Self {
        match editor {
            None => Self::UsualEditor,
            Some(b"-") => Self::Skip,
            Some(editor) => Self::Editor(editor.to_vec()),
        }
    }
}

/// Takes the leading `old=new` words off `operands`.
pub(super) fn replacements(operands: &mut &[&[u8]]) -> Result<Vec<(Word, Word)>, Cause> {
    let mut pairs = Vec::new();
    while let Some((word, equals)) =
        operands.first().and_then(|word| Some((word, word.iter().position(|&byte| byte == b'=')?)))
    {
        if equals == 0 {
            return Err(Cause::EmptyOld(word.to_vec()));
        }
        pairs.push((word[..equals].to_vec(), word[equals + 1..].to_vec()));
        *operands = &operands[1..];
    }
    Ok(pairs)
}

pub(super) fn number<T: std::str::FromStr>(word: &[u8]) -> Result<T, Cause> {
    str::from_utf8(word)
        .ok()
        .and_then(|text| text.trim().parse().ok())
        .ok_or_else(|| Cause::NotANumber(word.to_vec()))
}

pub(super) fn file_name(operands: &[&[u8]]) -> FileName {
    operands.first().map(|name| name.to_vec())
}
