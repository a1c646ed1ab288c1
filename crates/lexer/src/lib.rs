//! Finds the history references in a typed line, and splits past commands into words.
//!
//! Most users need [`words`], or [`tokens`] to highlight a line. Both take a [`Dialect`], or a
//! [`Syntax`], which is a dialect with options. They accept any bytes, and need no history.
//!
//! ```
//! use histx_lexer::{Dialect, TokenKind, tokens, words};
//!
//! let kinds: Vec<_> = tokens("cd !$ '!!'", Dialect::Zsh).iter().map(|token| token.kind()).collect();
//! assert!(matches!(kinds[..], [TokenKind::Text, TokenKind::Bang(_), TokenKind::LastWord, TokenKind::Text]));
//!
//! let event = "make 2>&1|less";
//! let split = |dialect| words(event, dialect).map(|word| &event[word.range()]).collect::<Vec<_>>();
//! assert_eq!(split(Dialect::Bash), ["make", "2>&1", "|", "less"]);
//! assert_eq!(split(Dialect::Zsh), ["make", "2>&", "1", "|", "less"]);
//! ```
//!
//! For a command of several lines, [`BashReader`] tells where bash ends it, and [`as_recorded`]
//! what each shell records.
//!
//! The rest, such as [`Lexer`] and [`rules`], is for histx's other layers. The lexer, not the parser,
//! decides where a reference ends, because that depends on the quotes around it and on the shell.

mod bash_reader;
mod dialect;
mod escapes;
mod here_document;
mod layered;
mod lexeme;
mod nesting;
mod record;
pub mod rules;
mod scan;
mod search;
mod span;
mod switch;
mod syntax;
mod token;
mod version;
mod words;

pub use bash_reader::{Aliases, BashReader, Unfinished};
pub use dialect::{Dialect, UnknownDialect};
pub use escapes::without_bang_escapes;
pub use nesting::{nesting_depth, skip_nested};
pub use record::{as_recorded, as_recorded_with_aliases, defines_function};
pub use scan::{EarlierLines, Lexer, modifier_tokens, tokens};
pub use span::Span;
pub use switch::Switch;
pub use syntax::{BadHistchars, Syntax};
pub use token::{Quotes, Token, TokenKind};
pub use version::BadVersion;
pub use words::{Words, first_word_end, rebuilt_from_words, words};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
