//! The three contexts: parameters, file names and history.
//!
//! History, parameters and file names share the last substitution, as in zsh. File names come
//! sorted, and always follow zsh.
//!
//! On a tcsh variable, a modifier that finds nothing to change does not fail, and an empty left
//! side of `:s` matches at the start of the word. `:q` and `:Q` give the words as they are, and
//! `:x` splits them at blanks; after any of the three, only `:s` has an effect. tcsh misreads some
//! chains that hold an escaped delimiter, such as `\/`, and histx reads them as they are written.

use std::borrow::Cow;

use histx_lexer::rules::{self, Target, ZSH_PARAMETERS};
use histx_parser::{Action, Modifier, Span, Switch, Syntax, excerpt, parse_modifiers};

use crate::{
    Budget, Environment, Error, Memory, Pattern, Subject, apply::Operation, error::Cause,
    file_names, memory::Context, quote, replace::Replacer, template::Template,
};

/// Applies `modifiers` to one word, as zsh's `${word:h:t}` does.
///
/// For `:a`, `:A`, `:P` and `:c`, for patterns and for bytes, use [`Modifiers`].
///
/// # Errors
///
/// As for [`Modifiers::apply`].
pub fn modify(modifiers: &str, word: &str) -> Result<String, Error> {
    Ok(Modifiers::default().apply(modifiers, [word])?.pop().unwrap_or_default())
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
    ///
    /// # Errors
    ///
    /// If a modifier or its pattern is misspelt, if it needs a working directory or an earlier
    /// substitution and there is none, if a replacement cannot be evaluated, or if the result is past
    /// a [`Limit`](crate::Limit) or is not UTF-8.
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
    ///
    /// # Errors
    ///
    /// As for `apply`, but any bytes will do.
    pub fn apply_bytes(
        &mut self,
        modifiers: &[u8],
        words: impl IntoIterator<Item: Into<Vec<u8>>>,
    ) -> Result<Vec<Vec<u8>>, Error> {
        let mut subject: Subject<'_> =
            words.into_iter().map(|word| Cow::Owned(word.into())).collect();
        let mut budget = Budget::default();
        for modifier in self.parse(modifiers)? {
            self.step(&ZSH_PARAMETERS, &modifier, &mut subject, &mut budget)?;
        }
        Ok(subject.pieces.into_iter().map(Cow::into_owned).collect())
    }

    /// Applies `modifiers` to `words` as the dialect's shell does to a variable that holds them.
    ///
    /// In tcsh and csh a modifier changes the first word that it can, unless it has `g`, and `:x`
    /// splits the words at blanks. In the other dialects this is [`apply_bytes`](Self::apply_bytes).
    ///
    /// ```
    /// use histx_modifiers::{Dialect, Modifiers};
    ///
    /// let words = Modifiers::new(Dialect::Tcsh).apply_to_variable(b":u", ["abc", "def"])?;
    /// assert_eq!(words, [b"Abc", b"def"]);
    /// # Ok::<(), histx_modifiers::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `apply_bytes`.
    pub fn apply_to_variable(
        &mut self,
        modifiers: &[u8],
        words: impl IntoIterator<Item: Into<Vec<u8>>>,
    ) -> Result<Vec<Vec<u8>>, Error> {
        let rules = self.syntax.variable_modifiers();
        if rules.target == Target::Text {
            return self.apply_bytes(modifiers, words);
        }
        let mut subject: Subject<'_> =
            words.into_iter().map(|word| Cow::Owned(word.into())).collect();
        // tcsh shares no substitution between variables and history.
        let (mut apart, mut budget) = (Self::new(self.syntax), Budget::default());
        let mut is_quoted = false;
        for modifier in parse_modifiers(modifiers, self.syntax, |_| None)? {
            match modifier.action() {
                Action::Substitute(_) => apart.step(rules, &modifier, &mut subject, &mut budget)?,
                // tcsh's quoting does not show, but it hides the text from the other modifiers.
                _ if is_quoted => {}
                Action::Quote | Action::Unquote => is_quoted = true,
                Action::QuoteWords => (subject, is_quoted) = (subject.split_at_blanks(), true),
                _ => apart.step(rules, &modifier, &mut subject, &mut budget)?,
            }
        }
        Ok(subject.pieces.into_iter().map(Cow::into_owned).collect())
    }

    /// Applies `modifiers` to the names of the files that match `pattern`, and sorts the results,
    /// as zsh's `*.c(:t:r)` does.
    ///
    /// # Errors
    ///
    /// As for [`apply_bytes`](Self::apply_bytes), and if `pattern` is misspelt or matches no file.
    pub fn apply_to_files(
        &mut self,
        modifiers: &[u8],
        pattern: &[u8],
    ) -> Result<Vec<Vec<u8>>, Error> {
        self.parse(modifiers)?;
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

    /// Applies one modifier of a history reference, by the rules of the dialect.
    ///
    /// # Errors
    ///
    /// As for [`apply_bytes`](Self::apply_bytes), and if it finds nothing to change in a dialect
    /// that calls that an error.
    #[inline]
    pub fn apply_in_history(
        &mut self,
        modifier: &Modifier<'_>,
        subject: &mut Subject<'_>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.step(&self.syntax.rules().modifiers, modifier, subject, budget)
    }

    /// The last substitution and search.
    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// The same, to note a search in, or to replace with one that was saved.
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.memory
    }

    fn parse<'a>(&self, modifiers: &'a [u8]) -> Result<Vec<Modifier<'a>>, Error> {
        let variable = |name: &str| self.environment.variable(name.as_bytes());
        Ok(parse_modifiers(modifiers, Syntax::default(), variable)?)
    }

    fn step(
        &mut self,
        rules: &rules::Modifiers,
        modifier: &Modifier<'_>,
        subject: &mut Subject<'_>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let action = modifier.action();
        match action {
            Action::Print => return Ok(()),
            Action::Substitute(_) | Action::Repeat => {
                return self.substitute(rules, modifier, subject, budget);
            }
            _ => self.memory.note_other_modifier(rules.substitution.empty_left),
        }
        if rules.quotes_last && matches!(action, Action::Quote | Action::QuoteWords) {
            subject.quoting = Some(quote::Extent::of(action));
            return Ok(());
        }
        let (syntax, environment) = (self.syntax, &self.environment);
        let operation = Operation { modifier, replacer: None, rules, syntax, environment };
        if operation.run(subject, budget)? || !rules.path_failure_is_error {
            return Ok(());
        }
        Err(Cause::lacks(action, &subject.pieces.join(&b' ')).at(modifier.span()))
    }

    fn substitute(
        &mut self,
        rules: &rules::Modifiers,
        modifier: &Modifier<'_>,
        subject: &mut Subject<'_>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (syntax, environment) = (self.syntax, &self.environment);
        let failed = |cause: Cause| cause.at(modifier.span());
        let mut left_span = modifier.span();
        let always_patterns = syntax.is_on(Switch::HistSubstPattern);
        if let Action::Substitute(sides) = modifier.action() {
            if !sides.left().is_empty() {
                left_span = sides.left_span();
            }
            let is_pattern = always_patterns || sides.is_pattern();
            let reads_variables = is_pattern || rules.substitution.reads_variables;
            let environment = reads_variables.then_some(environment);
            let context = Context { is_pattern, environment, budget };
            self.memory.remember(sides, &rules.substitution, context).map_err(failed)?;
        } else {
            self.memory.note_repeat(rules.substitution.empty_left);
        }
        let (left, right) = match self.memory.sides() {
            Some(sides) => sides,
            None if !rules.substitution_failure_is_error => return Ok(()),
            None => return Err(failed(Cause::NoPreviousSubstitution)),
        };
        let replacer = if always_patterns || self.memory.is_pattern {
            let pattern =
                Pattern::for_substitution(if left.is_empty() { b"*" } else { left }, syntax)
                    .map_err(|error| Cause::from(error).at(left_span))?;
            let template = Template::new(right, budget).map_err(failed)?;
            Replacer::Pattern(Box::new((pattern, template)), environment)
        } else {
            Replacer::Literal { left, right }
        };
        let operation =
            Operation { modifier, replacer: Some(replacer), rules, syntax, environment };
        if operation.run(subject, budget)? || !rules.substitution_failure_is_error {
            return Ok(());
        }
        let text = excerpt(&subject.pieces.join(&b' '));
        Err(Cause::NotFound { left: excerpt(left), text }.at(left_span))
    }
}
