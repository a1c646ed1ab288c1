//! Tells where a bash command of several lines ends.
//!
//! This file cuts lines into words and operators. `Nesting` follows what is inside a word, and
//! `Grammar` what the words and operators add up to.

mod aliases;
mod grammar;
mod line_end;
mod states;

use logos::Logos;
use smallvec::SmallVec;

pub(crate) use self::line_end::{Break, LineEnd};
pub use self::{aliases::Aliases, line_end::Unfinished};
use self::{
    grammar::Grammar,
    states::{Input, WordRules},
};
use crate::{
    Dialect, Switch, Syntax, here_document::Pending, lexeme::lexeme, nesting::Nesting,
    words::is_assignment,
};

/// Reads lines as bash does, to tell whether it would run the command or ask for more of it.
///
/// The time is linear in the text, however it is cut into lines. A syntax error ends a command, as
/// it does in bash. Aliases are not known.
///
/// ```
/// use histx_lexer::{BashReader, Unfinished};
///
/// let mut reader = BashReader::new();
/// assert_eq!(reader.read_line("for pet in cat dog; do"), Some(Unfinished::Compound));
/// assert_eq!(reader.read_line("cat <<NOTE"), Some(Unfinished::HereDocument));
/// assert_eq!(reader.read_line("done"), Some(Unfinished::HereDocument));
/// assert_eq!(reader.read_line("NOTE"), Some(Unfinished::Compound));
/// assert_eq!(reader.read_line("done"), None);
/// assert_eq!(reader.read_line("echo for # it's a new command"), None);
/// ```
#[derive(Clone, Debug)]
pub struct BashReader {
    syntax: Syntax,
    nesting: Nesting,
    grammar: Grammar,
    here_documents: Pending,
    /// The word being read. Of a quoted or nested part it holds only the opening mark.
    word: Word,
    /// The words that wait for the end of a `$(...)` or an array inside them.
    outer_words: Vec<Word>,
    unfinished: Option<Unfinished>,
    /// Where a line would end now, if not in a string or a substitution.
    line_end: LineEnd,
    after_parenthesis: bool,
    ended_in_comment: bool,
}

type Word = SmallVec<[u8; 32]>;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
enum Piece<'a> {
    #[regex(br#"[^ \t\n;&|<>()\[\\'"`$]+|\$\$?|\\[^\n]"#)]
    Plain,
    #[regex(br#"['"`]|\$['"({\[]"#)]
    Nested,
    #[token(b"[")]
    OpenBracket,
    #[regex(br"[<>]\(")]
    ProcessSubstitution,
    #[token(b"\\")]
    LastBackslash,
    #[regex(br"[ \t]+")]
    Blanks,
    #[token(b"<<")]
    #[token(b"<<-")]
    HereDocument,
    #[token(b";", |_| Input::Semicolon)]
    #[token(b"&", |_| Input::Ampersand)]
    #[regex(br";;&?|;&", |_| Input::EndOfClause)]
    #[regex(br"&&|\|\|", |_| Input::AndOr)]
    #[regex(br"\|&?", |_| Input::Pipe)]
    #[token(b"(", |_| Input::Open)]
    #[token(b")", |_| Input::Close)]
    #[regex(br"[<>]", |_| Input::Angle)]
    #[regex(br"<<<|<[&>]|>[>&|]|&>>?", |_| Input::Redirection)]
    Operator(Input<'a>),
}

impl Default for BashReader {
    fn default() -> Self {
        Self::new()
    }
}

impl BashReader {
    /// A reader with bash's default options, before the first line of a command.
    pub fn new() -> Self {
        Self::with_syntax(Dialect::Bash.into())
    }

    /// A reader that heeds the options of a bash, such as [`Switch::ExtGlob`].
    pub fn with_syntax(syntax: Syntax) -> Self {
        Self {
            syntax,
            nesting: Nesting::new(Dialect::Bash.into()),
            grammar: Grammar::default(),
            here_documents: Pending::default(),
            word: Word::new(),
            outer_words: Vec::new(),
            unfinished: None,
            line_end: LineEnd::Between(Break::Other),
            after_parenthesis: false,
            ended_in_comment: false,
        }
    }

    /// Reads a line, given without its newline, and tells why the command goes on. After `None`
    /// the next line starts a new command. Text with newlines in it is read as so many lines.
    pub fn read_line(&mut self, line: impl AsRef<[u8]>) -> Option<Unfinished> {
        for line in bstr::ByteSlice::split_str(line.as_ref(), "\n") {
            self.unfinished = self.read_physical_line(line);
            if self.grammar.has_failed() {
                *self = Self::with_syntax(self.syntax);
            }
        }
        self.unfinished
    }

    /// What [`read_line`](Self::read_line) last gave, and so what the next line is inside of.
    pub fn unfinished(&self) -> Option<Unfinished> {
        self.unfinished
    }

    pub(crate) fn line_end(&self) -> LineEnd {
        let in_string = self.nesting.is_in_string() || self.grammar.is_in_substitution();
        if in_string { LineEnd::InString } else { self.line_end }
    }

    pub(crate) fn ended_in_comment(&self) -> bool {
        self.ended_in_comment
    }

    fn read_physical_line(&mut self, line: &[u8]) -> Option<Unfinished> {
        self.ended_in_comment = false;
        let mut at = 0;
        if self.unfinished == Some(Unfinished::HereDocument) {
            match self.here_documents.read_body_line(line, !self.outer_words.is_empty()) {
                Some(rest) => at = rest,
                None => return self.between_words(),
            }
        }
        if self.read_pieces(line, at).is_none() {
            self.line_end = LineEnd::Between(Break::Other);
            return Some(Unfinished::Backslash);
        }
        if !self.nesting.is_among_commands() {
            let is_quote = self.nesting.is_in_string();
            return Some(if is_quote { Unfinished::Quote } else { Unfinished::Bracket });
        }
        self.end_word();
        self.line_end =
            LineEnd::Between(self.grammar.line_break(std::mem::take(&mut self.after_parenthesis)));
        self.grammar.read(Input::Newline);
        self.between_words()
    }

    /// Reads the rest of a line, but not its end; `None` if that is a backslash.
    fn read_pieces(&mut self, line: &[u8], mut at: usize) -> Option<()> {
        while at < line.len() && !self.grammar.has_failed() {
            at = match self.nesting.is_among_commands() {
                true => self.read_piece(line, at)?,
                false => self.read_nested(line, at),
            };
        }
        Some(())
    }

    fn between_words(&self) -> Option<Unfinished> {
        if self.here_documents.is_empty() {
            self.grammar.unfinished()
        } else {
            Some(Unfinished::HereDocument)
        }
    }

    fn read_nested(&mut self, line: &[u8], at: usize) -> usize {
        let depth = self.nesting.depth();
        let end = self.nesting.step(line, at, line.len());
        if self.nesting.depth() > depth && self.nesting.is_among_commands() {
            self.outer_words.push(std::mem::take(&mut self.word));
            self.grammar.open_substitution();
        }
        end
    }

    /// Reads an operator or a part of a word; `None` at a backslash that ends the line.
    fn read_piece(&mut self, line: &[u8], at: usize) -> Option<usize> {
        if self.word.is_empty()
            && line[at] == b'#'
            && self.syntax.is_on(Switch::InteractiveComments)
        {
            self.ended_in_comment = true;
            return Some(line.len());
        }
        let (piece, end) = lexeme(line, at).unwrap_or((Piece::Plain, at + 1));
        match piece {
            Piece::LastBackslash => return None,
            Piece::Blanks => self.end_word(),
            Piece::OpenBracket if self.grammar.takes_subscript(&self.word) => {
                self.word.extend_from_slice(b"[]");
                self.open_group(b']', LineEnd::InArithmetic);
            }
            Piece::Plain | Piece::OpenBracket => self.word.extend_from_slice(&line[at..end]),
            Piece::Nested => {
                self.word.push(line[at]);
                self.line_end = match &line[at..end] {
                    b"$[" => LineEnd::InArithmetic,
                    b"${" => LineEnd::InParameter,
                    _ => LineEnd::InString,
                };
                return Some(self.read_nested(line, at));
            }
            Piece::ProcessSubstitution => {
                self.open_commands();
                self.grammar.open_substitution();
            }
            Piece::HereDocument => {
                self.read_operator(Input::Redirection);
                let style = Syntax::new(Dialect::Bash).rules().quoting.here_documents;
                self.here_documents.push(&line[at + 2..], style);
            }
            Piece::Operator(Input::Open) => return Some(self.read_parenthesis(line, end)),
            Piece::Operator(Input::Pipe) if self.grammar.word_rules() == WordRules::Regex => {
                self.word.push(b'|');
            }
            Piece::Operator(operator) => self.read_operator(operator),
        }
        Some(end)
    }

    fn read_parenthesis(&mut self, line: &[u8], end: usize) -> usize {
        let rules = self.grammar.word_rules();
        let after_glob = self.word.last().is_some_and(|last| b"?*+@!".contains(last));
        let takes_globs = rules == WordRules::Pattern || self.syntax.is_on(Switch::ExtGlob);
        if rules == WordRules::Regex || (after_glob && takes_globs) {
            self.word.push(b'(');
            self.open_group(b')', LineEnd::InParameter);
        } else if rules == WordRules::Assignment && awaits_value(&self.word) {
            self.open_commands();
            self.grammar.open_array();
        } else {
            self.end_word();
            if line.get(end) == Some(&b'(') && self.grammar.takes_arithmetic() {
                self.grammar.read(Input::Arithmetic);
                self.open_group(b')', LineEnd::InArithmetic);
                return end + 1;
            }
            self.grammar.read(Input::Open);
        }
        end
    }

    fn open_group(&mut self, closer: u8, inside: LineEnd) {
        self.nesting.open_group(closer);
        self.line_end = inside;
    }

    fn open_commands(&mut self) {
        self.word.push(b'(');
        self.outer_words.push(std::mem::take(&mut self.word));
        self.nesting.open_commands();
    }

    fn read_operator(&mut self, operator: Input<'_>) {
        let closes_arithmetic = self.word.is_empty() && self.line_end == LineEnd::InArithmetic;
        self.line_end = LineEnd::Between(Break::Other);
        let redirects = matches!(operator, Input::Angle | Input::Redirection);
        if redirects && names_descriptor(&self.word) && !self.grammar.awaits_operand() {
            self.word.clear();
        }
        self.end_word();
        if operator == Input::Close && self.grammar.close_inner_part() {
            self.word = self.outer_words.pop().unwrap_or_default();
            self.nesting.close();
        } else {
            // The `))` of arithmetic does not count.
            self.after_parenthesis = operator == Input::Close && !closes_arithmetic;
            self.grammar.read(operator);
        }
    }

    fn end_word(&mut self) {
        if !self.word.is_empty() {
            self.grammar.read(Input::Word(&self.word));
            self.word.clear();
            self.after_parenthesis = false;
        }
    }
}

/// Whether `word` is an assignment up to its `=`.
fn awaits_value(word: &[u8]) -> bool {
    word.strip_suffix(b"=").is_some_and(|name| is_assignment(word) && !is_assignment(name))
}

/// The `2` of `2>file`, or the `{name}` of `{name}>file`.
fn names_descriptor(word: &[u8]) -> bool {
    word.iter().all(u8::is_ascii_digit) || matches!(word, [b'{', _, .., b'}'])
}
