//! bash's grammar, as an automaton that takes one word or operator at a time.

use smallvec::SmallVec;

use super::{
    line_end::{Break, Unfinished},
    states::{Expected, Input, Open, Part, WordRules},
};
use crate::words::is_assignment;

#[derive(Clone, Debug, Default)]
pub(super) struct Grammar {
    expected: Expected,
    open: SmallVec<[Open; 8]>,
    /// How many of those are an [`Open::InnerPart`].
    inner_parts: usize,
}

impl Grammar {
    pub fn has_failed(&self) -> bool {
        self.expected == Expected::Failed
    }

    /// Why the command goes on after a newline.
    pub fn unfinished(&self) -> Option<Unfinished> {
        match (self.expected, self.open.last()) {
            (Expected::ListGoesOn, None) => None,
            (Expected::Command, None) | (Expected::AfterPipe, _) => Some(Unfinished::Operator),
            (Expected::ListGoesOn | Expected::Array, Some(Open::InnerPart(_))) => {
                Some(Unfinished::Bracket)
            }
            _ => Some(Unfinished::Compound),
        }
    }

    pub fn line_break(&self, after_parenthesis: bool) -> Break {
        use Expected::*;
        match self.expected {
            Within(_) if after_parenthesis => Break::AfterSubshell {
                // Only nearby, so that deep nesting costs no time.
                in_case: self.open.iter().rev().take(16).any(|open| *open == Open::Case),
            },
            Within(_) | AfterBang | LoopWords | AfterLoopArithmetic => Break::AfterCommand,
            AfterLoopName => Break::AfterLoopName,
            AfterFunctionName | Array => Break::AfterHeader,
            _ if after_parenthesis => Break::AfterHeader,
            _ => Break::Other,
        }
    }

    pub fn is_in_substitution(&self) -> bool {
        self.inner_parts > usize::from(self.expected == Expected::Array)
    }

    pub fn word_rules(&self) -> WordRules {
        match self.expected {
            Expected::Operand(rules) => rules,
            Expected::Within(Part::Declarations) => WordRules::Assignment,
            _ if self.takes_assignment() => WordRules::Assignment,
            _ => WordRules::Plain,
        }
    }

    /// Whether a `[` after this start of a word opens a subscript, which may hold blanks.
    pub fn takes_subscript(&self, word: &[u8]) -> bool {
        let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        match word.first() {
            None => self.expected == Expected::Array,
            // From the end, so that a word with many brackets is not read again for each.
            Some(first) => {
                self.takes_assignment() && !first.is_ascii_digit() && word.iter().rev().all(in_name)
            }
        }
    }

    pub fn takes_arithmetic(&self) -> bool {
        use Expected::*;
        self.starts_command()
            || matches!(
                self.expected,
                LoopName | AfterFunctionName | FunctionBody | Within(Part::CoprocName)
            )
    }

    /// Whether a number here is an operand, even just before a `<` or `>`.
    pub fn awaits_operand(&self) -> bool {
        matches!(self.expected, Expected::RedirectionTarget(_))
    }

    fn starts_command(&self) -> bool {
        use Expected::*;
        matches!(self.expected, ListGoesOn | Command | AfterPipe | AfterBang | AfterCoproc)
    }

    pub fn takes_assignment(&self) -> bool {
        self.starts_command()
            || matches!(self.expected, Expected::Within(Part::Prefix | Part::CoprocName))
    }

    pub fn open_substitution(&mut self) {
        self.inner_parts += 1;
        self.expected = self.enter(Open::InnerPart(self.expected), Expected::ListGoesOn);
    }

    pub fn open_array(&mut self) {
        self.inner_parts += 1;
        self.expected = self.enter(Open::InnerPart(self.expected), Expected::Array);
    }

    /// Takes a `)` if it ends a substitution or an array.
    pub fn close_inner_part(&mut self) -> bool {
        let may_end =
            matches!(self.expected, Expected::ListGoesOn | Expected::Within(_) | Expected::Array);
        let Some(&Open::InnerPart(outer)) = self.open.last().filter(|_| may_end) else {
            return false;
        };
        self.open.pop();
        self.inner_parts -= 1;
        self.expected = outer;
        true
    }

    pub fn read(&mut self, input: Input<'_>) {
        self.expected = self.expected_after(input).unwrap_or(Expected::Failed);
    }

    /// `None` for a syntax error.
    fn expected_after(&mut self, input: Input<'_>) -> Option<Expected> {
        use {Expected::*, Input::*};
        Some(match (self.expected, input) {
            (Within(part), _) => return self.within_command(part, input),
            (RedirectionTarget(part), Word(_)) => Within(part),
            (AfterBang, Newline | Semicolon) => ListGoesOn,
            (AfterBang, Word(b"-p" | b"--")) => AfterBang,
            (
                ListGoesOn | Command | AfterPipe | FunctionBody | LoopIn | LoopBody | CaseIn
                | Clause | Term | AfterTerm | Array,
                Newline,
            ) => self.expected,
            _ if self.starts_command() => return self.start_command(input),

            (FunctionName, Word(_)) => AfterFunctionName,
            (AfterFunctionName, Input::Open) => FunctionParenthesis { may_be_body: true },
            (AfterFunctionName, Newline) | (FunctionParenthesis { .. }, Close) => FunctionBody,
            (FunctionParenthesis { may_be_body: true }, _) => {
                self.expected = self.enter(self::Open::Subshell, Command);
                return self.expected_after(input);
            }
            (AfterFunctionName | FunctionBody, _) => return self.start_compound(input),

            (LoopName, Word(_)) => AfterLoopName,
            (LoopName, Arithmetic) => LoopArithmetic,
            (LoopArithmetic, Close) => AfterLoopArithmetic,
            (AfterLoopName, Newline) => LoopIn,
            (AfterLoopName | LoopIn, Word(b"in")) | (LoopWords, Word(_)) => LoopWords,
            (AfterLoopName | LoopWords | AfterLoopArithmetic, Semicolon | Newline) => LoopBody,
            (AfterLoopName | LoopIn | AfterLoopArithmetic | LoopBody, Word(b"do")) => {
                self.enter(self::Open::Do, Command)
            }
            (LoopIn | AfterLoopArithmetic | LoopBody, Word(b"{")) => {
                self.enter(self::Open::Brace, Command)
            }

            (CaseWord, Word(_)) => CaseIn,
            (CaseIn, Word(b"in")) => self.enter(self::Open::Case, Clause),
            (Clause, Word(b"esac")) => return self.end_list(input),
            (Clause, Input::Open) | (AfterPattern, Pipe) => Pattern,
            (Clause | Pattern, Word(_)) => AfterPattern,
            (AfterPattern, Close) => ListGoesOn,

            (Term | AfterLeftOperand | Operand(_) | AfterTerm, _) => return self.condition(input),
            (Array, Word(_)) => Array,
            _ => return None,
        })
    }

    fn enter(&mut self, open: Open, expected: Expected) -> Expected {
        self.open.push(open);
        expected
    }

    fn start_command(&mut self, input: Input<'_>) -> Option<Expected> {
        let starts_pipeline = !matches!(self.expected, Expected::AfterPipe | Expected::AfterCoproc);
        Some(match input {
            Input::Word(b"!" | b"time") if starts_pipeline => Expected::AfterBang,
            Input::Word(b"function") => Expected::FunctionName,
            Input::Word(b"coproc") => Expected::AfterCoproc,
            Input::Angle | Input::Redirection => Expected::RedirectionTarget(Part::Prefix),
            Input::Word(word) if !is_reserved(word) => Expected::Within(match first_word(word) {
                Part::Arguments if self.expected == Expected::AfterCoproc => Part::CoprocName,
                Part::Arguments => Part::Name,
                part => part,
            }),
            _ => {
                let may_end = self.expected == Expected::ListGoesOn;
                return self
                    .start_compound(input)
                    .or_else(|| may_end.then(|| self.end_list(input))?);
            }
        })
    }

    fn start_compound(&mut self, input: Input<'_>) -> Option<Expected> {
        Some(match input {
            Input::Word(b"if") => self.enter(Open::If, Expected::Command),
            Input::Word(b"while" | b"until") => self.enter(Open::While, Expected::Command),
            Input::Word(b"{") => self.enter(Open::Brace, Expected::Command),
            Input::Word(b"[[") => self.enter(Open::Condition, Expected::Term),
            Input::Word(b"for" | b"select") => Expected::LoopName,
            Input::Word(b"case") => Expected::CaseWord,
            Input::Open => self.enter(Open::Subshell, Expected::Command),
            // `((a))` and `((a); b)` end alike, so both are read as two subshells.
            Input::Arithmetic => self.enter(Open::Subshell, Expected::Within(Part::Compound)),
            _ => return None,
        })
    }

    fn within_command(&mut self, part: Part, input: Input<'_>) -> Option<Expected> {
        Some(match (part, input) {
            (_, Input::Newline | Input::Semicolon | Input::Ampersand) => Expected::ListGoesOn,
            (_, Input::AndOr) => Expected::Command,
            (_, Input::Pipe) => Expected::AfterPipe,
            (_, Input::Angle | Input::Redirection) => Expected::RedirectionTarget(match part {
                Part::Prefix => Part::Prefix,
                Part::Compound | Part::RedirectedCompound => Part::RedirectedCompound,
                _ => Part::Arguments,
            }),
            (_, Input::Close | Input::EndOfClause) | (Part::Compound, _) => {
                return self.end_list(input);
            }
            (Part::Name, Input::Open) => Expected::FunctionParenthesis { may_be_body: false },
            (Part::CoprocName, Input::Word(word)) if !is_reserved(word) => {
                Expected::Within(Part::Arguments)
            }
            (Part::CoprocName, _) => {
                return self.start_compound(input).or_else(|| self.end_list(input));
            }
            (Part::Prefix, Input::Word(word)) => Expected::Within(first_word(word)),
            (Part::Name | Part::Arguments, Input::Word(_)) => Expected::Within(Part::Arguments),
            (Part::Declarations, Input::Word(_)) => Expected::Within(part),
            _ => return None,
        })
    }

    /// Takes what follows a list of commands: the next part of what is open, or its end.
    fn end_list(&mut self, input: Input<'_>) -> Option<Expected> {
        Some(match (self.open.pop()?, input) {
            (Open::If, Input::Word(b"then")) => self.enter(Open::Then, Expected::Command),
            (Open::Then, Input::Word(b"elif")) => self.enter(Open::If, Expected::Command),
            (Open::Then, Input::Word(b"else")) => self.enter(Open::Else, Expected::Command),
            (Open::While, Input::Word(b"do")) => self.enter(Open::Do, Expected::Command),
            (Open::Case, Input::EndOfClause) => self.enter(Open::Case, Expected::Clause),
            (Open::ConditionGroup, Input::Close) => Expected::AfterTerm,
            (Open::Then | Open::Else, Input::Word(b"fi"))
            | (Open::Do, Input::Word(b"done"))
            | (Open::Brace, Input::Word(b"}"))
            | (Open::Case, Input::Word(b"esac"))
            | (Open::Condition, Input::Word(b"]]"))
            | (Open::Subshell, Input::Close) => Expected::Within(Part::Compound),
            _ => return None,
        })
    }

    /// The inside of `[[ ]]`.
    fn condition(&mut self, input: Input<'_>) -> Option<Expected> {
        use Expected::{AfterLeftOperand, AfterTerm, Operand, Term};
        Some(match (self.expected, input) {
            (AfterLeftOperand | AfterTerm, Input::Word(b"]]") | Input::Close) => {
                return self.end_list(input);
            }
            (_, Input::Word(b"]]")) => return None,
            (AfterLeftOperand | AfterTerm, Input::AndOr) | (Term, Input::Word(b"!")) => Term,
            (Term, Input::Open) => self.enter(Open::ConditionGroup, Term),
            (Term, Input::Word([b'-', test])) if b"abcdefghknoprstuvwxzGLNORS".contains(test) => {
                Operand(WordRules::Plain)
            }
            (Term, Input::Word(_)) => AfterLeftOperand,
            (AfterLeftOperand, Input::Word(b"=~")) => Operand(WordRules::Regex),
            (AfterLeftOperand, Input::Word(b"=" | b"==" | b"!=")) => Operand(WordRules::Pattern),
            (AfterLeftOperand, Input::Angle | Input::Word([b'-', _, _])) => {
                Operand(WordRules::Plain)
            }
            (Operand(_), Input::Word(_)) => AfterTerm,
            _ => return None,
        })
    }
}

/// What a simple command is at, after a word that no other but assignments came before.
fn first_word(word: &[u8]) -> Part {
    match word {
        b"alias" | b"declare" | b"eval" | b"export" | b"let" | b"local" | b"readonly"
        | b"typeset" => Part::Declarations,
        _ if is_assignment(word) => Part::Prefix,
        _ => Part::Arguments,
    }
}

#[rustfmt::skip]
fn is_reserved(word: &[u8]) -> bool {
    matches!(
        word,
        b"!" | b"[[" | b"]]" | b"{" | b"}" | b"case" | b"do" | b"done" | b"elif" | b"else" | b"esac"
            | b"fi" | b"for" | b"if" | b"in" | b"select" | b"then" | b"until" | b"while"
    )
}
