//! The three contexts: parameters, file names and history.

use std::borrow::Cow;

use histx_lexer::rules::{self, Target, ZSH_PARAMETERS};
use histx_parser::{Action, Modifier, Quotes, Span, Syntax, Times, excerpt, parse_modifiers};
use smallvec::SmallVec;

use crate::{
    Budget, Environment, Error, Limit, Memory, apply::Operation, error::Cause, file_names, quote,
    replace::Replacer,
};

/// Applies `modifiers` to one word, as zsh's `${word:h:t}` does.
///
/// For `:a`, `:A`, `:P` and `:c`, for patterns and for bytes, use [`Modifiers`].
pub fn modify(modifiers: &str, word: &str) -> Result<String, Error> {
    Ok(modify_all(modifiers, [word])?.pop().unwrap_or_default())
}

/// Applies `modifiers` to each word, as zsh does to an array.
pub fn modify_all(
    modifiers: &str,
    words: impl IntoIterator<Item: AsRef<str>>,
) -> Result<Vec<String>, Error> {
    Modifiers::default().apply(modifiers, words)
}

/// Applies modifiers, and remembers the last substitution from one call to the next.
///
/// ```
/// use histx_modifiers::{Modifiers, Switch, Syntax};
///
/// let mut modifiers = Modifiers::new(Syntax::default().with(Switch::HistSubstPattern, true));
/// assert_eq!(modifiers.apply(":s/<->/N/", ["img042.png"])?, ["imgN.png"]);
/// assert_eq!(modifiers.apply(":g&", ["1920x1080"])?, ["NxN"]);
/// # Ok::<(), histx_modifiers::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    syntax: Syntax,
    environment: Environment,
    memory: Memory,
}

impl Modifiers {
    /// With nothing remembered, and an empty [`Environment`].
    pub fn new(syntax: impl Into<Syntax>) -> Self {
        Self { syntax: syntax.into(), ..Self::default() }
    }

    /// The dialect and options in use.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// Changes the options, and keeps what is remembered.
    pub fn set_syntax(&mut self, syntax: Syntax) {
        self.syntax = syntax;
    }

    /// Hands in the working directory and `PATH`.
    pub fn set_environment(&mut self, environment: Environment) {
        self.environment = environment;
    }

    /// Applies `modifiers` to each word, as zsh does to a parameter. One that finds nothing to
    /// change is no error here.
    pub fn apply(
        &mut self,
        modifiers: &str,
        words: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Vec<String>, Error> {
        let results = self.apply_bytes(
            modifiers.as_bytes(),
            words.into_iter().map(|word| word.as_ref().to_owned()),
        )?;
        let not_text = |_| Cause::NotUtf8.at(Span::new(0, modifiers.len()));
        results.into_iter().map(|bytes| String::from_utf8(bytes).map_err(not_text)).collect()
    }

    /// As [`apply`](Self::apply), for text that need not be UTF-8.
    pub fn apply_bytes(
        &mut self,
        modifiers: &[u8],
        words: impl IntoIterator<Item: Into<Vec<u8>>>,
    ) -> Result<Vec<Vec<u8>>, Error> {
        let mut subject: Subject<'_> =
            words.into_iter().map(|word| Cow::Owned(word.into())).collect();
        let mut budget = Budget::default();
        for modifier in parse_modifiers(modifiers)? {
            self.step(&ZSH_PARAMETERS, &modifier, &mut subject, &mut budget)?;
        }
        Ok(subject.pieces.into_iter().map(Cow::into_owned).collect())
    }

    /// Applies `modifiers` to the names of the files that match `pattern`, and sorts the results,
    /// as zsh's `*.c(:t:r)` does.
    pub fn apply_to_files(
        &mut self,
        modifiers: &[u8],
        pattern: &[u8],
    ) -> Result<Vec<Vec<u8>>, Error> {
        parse_modifiers(modifiers)?;
        let failed = |cause: Cause| cause.at(Span::new(0, modifiers.len()));
        let names =
            file_names::matching(pattern, self.syntax, &self.environment).map_err(failed)?;
        if names.is_empty() {
            return Err(failed(Cause::NoMatchingFiles(excerpt(pattern))));
        }
        let mut results = self.apply_bytes(modifiers, names)?;
        results.sort();
        Ok(results)
    }

    #[doc(hidden)]
    #[inline]
    pub fn apply_in_history(
        &mut self,
        modifier: &Modifier<'_>,
        subject: &mut Subject<'_>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.step(&self.syntax.rules().modifiers, modifier, subject, budget)
    }

    #[doc(hidden)]
    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    #[doc(hidden)]
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.memory
    }

    fn step(
        &mut self,
        rules: &rules::Modifiers,
        modifier: &Modifier<'_>,
        subject: &mut Subject<'_>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (action, failed) = (modifier.action(), |cause: Cause| cause.at(modifier.span()));
        let left_span = match action {
            Action::Substitute(sides) if !sides.left().is_empty() => sides.left_span(),
            _ => modifier.span(),
        };
        let sides = match self.memory.sides_for(action, &rules.substitution) {
            Err(_) if action == Action::Repeat && !rules.substitution_failure_is_error => {
                return Ok(());
            }
            sides => sides.map_err(failed)?,
        };
        match action {
            Action::Print => return Ok(()),
            Action::Quote | Action::QuoteWords if rules.quotes_last => {
                subject.quoting = Some(quote::Extent::of(action));
                return Ok(());
            }
            _ => {}
        }
        let replacer = sides.map(|(left, right)| Replacer::new(left, right, self.syntax));
        let replacer = replacer.transpose().map_err(|cause| cause.at(left_span))?;
        let operation = Operation {
            modifier,
            replacer,
            rules,
            syntax: self.syntax,
            environment: &self.environment,
        };

        let first_only = rules.target == Target::FirstWord && modifier.split().is_none();
        let (mut succeeded, mut length) = (subject.pieces.is_empty(), 0);
        for piece in &mut subject.pieces {
            let before = piece.len();
            succeeded |= operation.apply(piece, budget).map_err(failed)?;
            length += piece.len().saturating_sub(before);
            Limit::Length.check(length).map_err(|limit| failed(limit.into()))?;
            if succeeded && first_only {
                break;
            }
        }
        match sides {
            _ if succeeded || modifier.times() != Times::Exactly(1) => Ok(()),
            Some((left, _)) if rules.substitution_failure_is_error => Err(Cause::NotFound {
                left: excerpt(left),
                text: excerpt(&subject.pieces.join(&b' ')),
            }
            .at(left_span)),
            None if rules.path_failure_is_error => {
                Err(failed(Cause::lacks(action, &subject.pieces.join(&b' '))))
            }
            _ => Ok(()),
        }
    }
}

/// The text that modifiers work on: one string, the words of a tcsh event, or the elements of an array.
#[derive(Debug, Default)]
pub struct Subject<'a> {
    pieces: SmallVec<[Cow<'a, [u8]>; 1]>,
    /// A `:q` or `:x` that waits for the other modifiers.
    quoting: Option<quote::Extent>,
}

impl<'a> FromIterator<Cow<'a, [u8]>> for Subject<'a> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Cow<'a, [u8]>>>(pieces: I) -> Self {
        Self { pieces: pieces.into_iter().collect(), quoting: None }
    }
}

impl<'a> From<Cow<'a, [u8]>> for Subject<'a> {
    #[inline]
    fn from(text: Cow<'a, [u8]>) -> Self {
        Self { pieces: SmallVec::from_buf([text]), quoting: None }
    }
}

impl Subject<'_> {
    /// Appends the text as it goes into a line, inside these `quotes`.
    #[inline]
    pub fn write(&self, line: &mut Vec<u8>, syntax: Syntax, quotes: Quotes) {
        if let Some(extent) = self.quoting {
            return quote::deferred(&self.pieces, extent, syntax, quotes, line);
        }
        for (index, piece) in self.pieces.iter().enumerate() {
            if index > 0 {
                line.push(b' ');
            }
            line.extend_from_slice(piece);
        }
    }
}
