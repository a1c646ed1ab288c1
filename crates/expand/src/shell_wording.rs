//! What zsh, bash and tcsh themselves say when a reference fails.

use histx_lexer::{Span, rules::Builtins};
use histx_modifiers::ErrorKind as ModifierKind;
use histx_parser::{Reference, SyntaxErrorKind as Mistake, excerpt};

use crate::{
    Error, ErrorKind,
    error::{Cause, Missing},
};

/// `None` where the shell has no such failure.
pub(crate) fn of(
    error: &Error,
    reference: &Reference<'_>,
    line: &[u8],
    shell: Builtins,
) -> Option<String> {
    let failure = Failure { error, reference, line };
    match shell {
        Builtins::Zsh => failure.in_zsh(),
        Builtins::Bash => failure.in_bash(),
        Builtins::Tcsh => failure.in_tcsh(),
    }
}

struct Failure<'a> {
    error: &'a Error,
    reference: &'a Reference<'a>,
    line: &'a [u8],
}

impl Failure<'_> {
    fn in_zsh(&self) -> Option<String> {
        Some(match self.error.cause() {
            Cause::EventNotFound(Missing::Prefix(name)) => format!("event not found: {name}"),
            Cause::EventNotFound(Missing::Substring(text)) => format!("no such event: {text}"),
            Cause::EventNotFound(missing) => format!("no such event: {}", number(missing).max(0)),
            Cause::NoSuchWord { .. } => "no such word in event".to_owned(),
            Cause::NoPreviousSearch => "% with no previous word matched".to_owned(),
            Cause::MatchInAnotherEvent => "ambiguous history reference".to_owned(),
            Cause::Syntax(mistake) => match (mistake.kind(), self.failed_text().as_str()) {
                (Mistake::MissingBrace, _) => "'}' expected".to_owned(),
                (Mistake::MissingModifier, ":") => "illegal modifier: \\n".to_owned(),
                (Mistake::UnknownModifier | Mistake::WrongContext, letter)
                    if !self.line[..mistake.span().start()].ends_with(b":g") =>
                {
                    format!("illegal modifier: {letter}")
                }
                (Mistake::BadDelimiter, _) => return None,
                _ => "'s' or '&' modifier expected after 'g'".to_owned(),
            },
            Cause::Modifier(error) => match error.kind() {
                ModifierKind::SubstitutionFailed => "substitution failed".to_owned(),
                ModifierKind::NoPreviousSubstitution => "no previous substitution".to_owned(),
                ModifierKind::BadPattern => format!("bad pattern: {}", self.failed_text()),
                ModifierKind::ModifierFailed => {
                    format!("modifier failed: {}", self.failed_text().get(1..2)?)
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    fn in_bash(&self) -> Option<String> {
        let (subject, complaint) = match self.error.kind() {
            ErrorKind::EventNotFound | ErrorKind::NoPreviousSearch => {
                let event = if self.is_quick() { "!!".to_owned() } else { self.failed_text() };
                (event, "event not found")
            }
            ErrorKind::WordNotFound => (self.failed_text(), "bad word specifier"),
            ErrorKind::SubstitutionFailed => (self.modifiers_so_far()?, "substitution failed"),
            ErrorKind::NoPreviousSubstitution => {
                (self.modifiers_so_far()?, "no previous substitution")
            }
            ErrorKind::Syntax => (self.unknown_letter(), "unrecognized history modifier"),
            _ => return None,
        };
        Some(format!("{subject}: {complaint}"))
    }

    fn in_tcsh(&self) -> Option<String> {
        Some(match self.error.cause() {
            Cause::EventNotFound(Missing::Prefix(text) | Missing::Substring(text)) => {
                format!("{text}: Event not found.")
            }
            Cause::EventNotFound(missing) => format!("{}: Event not found.", number(missing)),
            Cause::NoPreviousSearch if self.failed_text().contains('?') => {
                "No prev search.".to_owned()
            }
            Cause::NoSuchWord { .. } | Cause::NoPreviousSearch | Cause::MatchInAnotherEvent => {
                "Bad ! arg selector.".to_owned()
            }
            Cause::TooManyCurrentLines(_) => "!# History loop.".to_owned(),
            Cause::Syntax(mistake) => match mistake.kind() {
                Mistake::MissingBrace => "Bad ! form.".to_owned(),
                Mistake::BadDelimiter => "Bad substitute.".to_owned(),
                _ => format!("Bad ! modifier: '{}'.", self.unknown_letter()),
            },
            Cause::Modifier(error) => match error.kind() {
                ModifierKind::NoPreviousSubstitution if self.failed_text().ends_with('&') => {
                    "No previous substitute.".to_owned()
                }
                ModifierKind::NoPreviousSubstitution => "No previous left hand side.".to_owned(),
                ModifierKind::LimitExceeded => return None,
                _ => "Modifier failed.".to_owned(),
            },
            _ => return None,
        })
    }

    fn text(&self, span: Span) -> String {
        excerpt(&self.line[span.range()])
    }

    fn failed_text(&self) -> String {
        self.text(self.error.span())
    }

    /// Empty if the reference ends where a modifier should be.
    fn unknown_letter(&self) -> String {
        let is_missing =
            self.reference.error().is_some_and(|error| error.kind() == Mistake::MissingModifier);
        if is_missing { String::new() } else { self.failed_text() }
    }

    fn is_quick(&self) -> bool {
        let first = self.reference.modifiers().first();
        first.is_some_and(|first| first.span().start() == self.reference.span().start())
    }

    /// From the first modifier to the one that failed, with `^a^b` as `:s^a^b`.
    fn modifiers_so_far(&self) -> Option<String> {
        let mut spans = self.reference.modifiers().iter().map(|modifier| modifier.span());
        let first = spans.clone().next()?;
        let failed = spans.rfind(|span| span.start() <= self.error.span().start())?;
        Some(format!("{}{}", if self.is_quick() { ":s" } else { "" }, self.text(first.to(failed))))
    }
}

/// The number of the event that was asked for.
fn number(missing: &Missing) -> i128 {
    match missing {
        Missing::Number { number, .. } => i128::from(*number),
        Missing::Back { back, held } => i128::from(held.end) - i128::from(*back),
        _ => 0,
    }
}
