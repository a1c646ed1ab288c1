//! What is found.

use std::fmt;

use histx_lexer::Span;

/// A secret in a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Secret {
    pub(crate) span: Span,
    pub(crate) kind: Kind,
}

impl Secret {
    /// Its bytes as they were typed, without the quotes around them. The span is never empty.
    pub fn span(self) -> Span {
        self.span
    }

    /// What it is, or where it stands.
    pub fn kind(self) -> Kind {
        self.kind
    }
}

/// A sort of token, or a place for a secret. It is displayed in plain words, such as `GitHub token`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    name: &'static str,
    words: &'static str,
    is_known_by_shape: bool,
}

impl Kind {
    pub(crate) const ASSIGNMENT: Self = Self::place("assignment", "secret in an assignment");
    pub(crate) const OPTION: Self = Self::place("password-flag", "secret in an option");
    pub(crate) const ARGUMENT: Self = Self::place("argument", "password as an argument");
    pub(crate) const INPUT: Self = Self::place("input", "password sent to a program's input");
    pub(crate) const URL: Self = Self::place("url", "secret in a URL");
    pub(crate) const HEADER: Self = Self::place("header", "secret in an HTTP header");
    pub(crate) const FIELD: Self = Self::place("field", "secret in a field");
    pub(crate) const SQL: Self = Self::place("sql", "password in SQL");
    /// No secret, and never given out. It marks where the body of an alias starts.
    pub(crate) const ALIAS: Self = Self::place("alias", "alias");

    const fn place(name: &'static str, words: &'static str) -> Self {
        Self { name, words, is_known_by_shape: false }
    }

    pub(crate) const fn shape(name: &'static str, words: &'static str) -> Self {
        Self { name, words, is_known_by_shape: true }
    }

    /// A name for programs to read, such as `github-token` or `password-flag`. It does not change.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Whether the secret would be found anywhere. One that is known by its place may be a common word.
    pub fn is_known_by_shape(self) -> bool {
        self.is_known_by_shape
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words)
    }
}
