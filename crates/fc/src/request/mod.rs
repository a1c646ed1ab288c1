//! A builtin's arguments in typed form. Each shell has a parser; what they ask for is shared.

mod bash;
mod flags;
mod tcsh;
mod zsh;

use histx_expand::Syntax;
use histx_lexer::rules::Builtins;
use histx_modifiers::Pattern;

use crate::{
    Concern, Error,
    error::Cause,
    listing::Style,
    range::Span,
    subject::{Reading, Writing},
};

/// Which builtin is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Builtin {
    /// `fc`, which tcsh does not have.
    Fc,
    /// `history`.
    History,
    /// zsh's `r`. In bash it is the customary alias for `fc -s`.
    R,
}

impl Builtin {
    /// Its name in the shell.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fc => "fc",
            Self::History => "history",
            Self::R => "r",
        }
    }

    /// The builtin of this name.
    pub fn named(name: impl AsRef<[u8]>) -> Option<Self> {
        [Self::Fc, Self::History, Self::R]
            .into_iter()
            .find(|it| it.name().as_bytes() == name.as_ref())
    }
}

/// One call of a builtin, checked and ready to run.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) syntax: Syntax,
    /// `history -c`, which can come with another action.
    pub(crate) clears: bool,
    pub(crate) action: Option<Action>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    List(Selection, Style),
    Rerun(Selection, Editing),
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
pub(crate) struct Selection {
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

impl Request {
    /// Reads the words after the builtin's name as this dialect's shell does.
    ///
    /// # Errors
    ///
    /// For a bad flag, operand or pattern, or a builtin that the shell does not have.
    pub fn parse(
        syntax: impl Into<Syntax>,
        builtin: Builtin,
        args: &[impl AsRef<[u8]>],
    ) -> Result<Self, Error> {
        let (syntax, args) = (syntax.into(), args.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        let (clears, action) = match (syntax.rules().builtins, builtin) {
            (Builtins::Zsh, _) => (false, Some(zsh::parse(syntax, builtin, &args)?)),
            (Builtins::Bash, Builtin::History) => bash::history(&args)?,
            (Builtins::Bash, _) => (false, Some(bash::fc(builtin, &args)?)),
            (Builtins::Tcsh, Builtin::History) => tcsh::history(&args)?,
            (Builtins::Tcsh, _) => {
                return Err(Cause::NoSuchBuiltin {
                    dialect: syntax.dialect(),
                    name: builtin.name(),
                }
                .into());
            }
        };
        Ok(Self { syntax, clears, action })
    }

    /// Whether it only prints.
    pub fn is_read_only(&self) -> bool {
        !self.clears && matches!(self.action, None | Some(Action::List(..) | Action::Expand(_)))
    }

    /// Which kinds of [option](crate::Options::outside) can have an effect on it.
    pub fn concerns(&self) -> &'static [Concern] {
        use Concern::*;
        match self.action {
            None | Some(Action::List(..)) => &[File, ListSize, Patterns, Builtins],
            Some(Action::Expand(_)) => &[File, ListSize, Patterns, Expansion],
            Some(Action::Delete(..)) => &[File, ListSize, Writing],
            Some(Action::Store(_)) => &[File, ListSize, Patterns, Recording, Writing],
            Some(Action::Rerun(..)) => {
                &[File, ListSize, Patterns, Builtins, Recording, Writing, Sifting]
            }
            Some(_) => &[File, ListSize, Patterns, Writing, Sifting],
        }
    }

    /// The file that it reads, as `fc -R FILE` does, if the arguments name one.
    pub fn file_to_read(&self) -> Option<&[u8]> {
        let Some(Action::Read(file, _)) = &self.action else { return None };
        file.as_deref()
    }

    /// The file that it writes, as `fc -W FILE` does, if the arguments name one.
    pub fn file_to_write(&self) -> Option<&[u8]> {
        let Some(Action::Write(file, _)) = &self.action else { return None };
        file.as_deref()
    }

    /// Whether it ends in running a command.
    pub fn reruns(&self) -> bool {
        matches!(self.action, Some(Action::Rerun(..)))
    }
}

impl Selection {
    fn of(span: Span, reverse: bool) -> Self {
        Self { span, reverse, origins: Origins::All, pattern: None, replacements: Vec::new() }
    }
}

impl Editing {
    fn named(editor: Option<&[u8]>) -> Self {
        match editor {
            None => Self::UsualEditor,
            Some(b"-") => Self::Skip,
            Some(editor) => Self::Editor(editor.to_vec()),
        }
    }
}

/// Takes the leading `old=new` words off `operands`.
fn replacements(operands: &mut &[&[u8]]) -> Result<Vec<(Word, Word)>, Cause> {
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

fn number<T: std::str::FromStr>(word: &[u8]) -> Result<T, Cause> {
    str::from_utf8(word)
        .ok()
        .and_then(|text| text.trim().parse().ok())
        .ok_or_else(|| Cause::NotANumber(word.to_vec()))
}

fn file_name(operands: &[&[u8]]) -> FileName {
    operands.first().map(|name| name.to_vec())
}
