//! A command of several lines, while it is being typed.
//!
//! In zsh, `!"` keeps expansion off for the later lines too, and `!$` uses the event of a reference
//! on an earlier line. A whole here-document is one word of the recorded event.

use std::borrow::Cow;

use histx_lexer::{EarlierLines, Syntax, as_recorded, rules::Dropped};

use crate::{Error, Outcome, evaluate::state::Source};

/// The lines of a command so far, with what carries over to the next: open quotes and
/// here-documents, and in zsh the default event and `!"`.
///
/// Hand each line to [`Expander::expand_next`](crate::Expander::expand_next) until your shell has
/// a whole command, and then start a new `Command`. To try a line, use a clone.
///
/// ```
/// use histx_expand::{Command, Dialect, Expander};
///
/// let (mut expander, history) = (Expander::new(Dialect::Bash), ["ls cat"]);
/// let mut command = Command::new();
/// expander.expand_next(&mut command, "for pet in !$", &history)?;
/// assert!(expander.expand_next(&mut command, "do !oops", &history).is_err());
/// expander.expand_next(&mut command, "do feed $pet; done", &history)?;
///
/// assert_eq!(command.text(), b"for pet in cat\ndo feed $pet; done");
/// assert_eq!(command.events(Dialect::Bash), [&b"for pet in cat; do feed $pet; done"[..]]);
/// # Ok::<(), histx_expand::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Command {
    // Each line in these three has a newline after it.
    typed: Vec<u8>,
    to_run: Vec<u8>,
    pub(crate) to_record: Vec<u8>,
    pub(crate) earlier_lines: Option<EarlierLines>,
    pub(crate) carried_over: CarriedOver,
    only_prints: bool,
}

/// What the references of one line leave for those of the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct CarriedOver {
    pub last_source: Option<Source<'static>>,
    pub turned_off: bool,
}

impl Command {
    /// A command with no line yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the next line is the first: none was added, or a failure dropped them.
    pub fn is_empty(&self) -> bool {
        self.to_run.is_empty()
    }

    /// The expanded lines, for the shell to parse and run. In bash, a line with `:p` is left out.
    pub fn text(&self) -> &[u8] {
        without_last_newline(&self.to_run)
    }

    /// The lines as they were typed.
    pub fn typed(&self) -> &[u8] {
        without_last_newline(&self.typed)
    }

    /// Whether a `:p` means that the command, once it is whole, is recorded but not run.
    pub fn only_prints(&self) -> bool {
        self.only_prints
    }

    /// What to record: see [`as_recorded`].
    pub fn events(&self, syntax: impl Into<Syntax>) -> Vec<Cow<'_, [u8]>> {
        match self.to_record.is_empty() {
            true => Vec::new(),
            false => as_recorded(without_last_newline(&self.to_record), syntax),
        }
    }

    /// Has the next line follow `text`, which is how the shell has parsed the lines so far. The two
    /// differ where an alias opens or closes a quote.
    pub fn parse_as(&mut self, text: &[u8], syntax: impl Into<Syntax>) {
        let earlier_lines = self.earlier_lines.insert(EarlierLines::new(syntax.into()));
        earlier_lines.push(text);
        if self.carried_over.turned_off {
            earlier_lines.turn_off();
        }
    }

    pub(crate) fn add(
        &mut self,
        typed: &[u8],
        result: &Result<Outcome<'_, [u8]>, Error>,
        syntax: Syntax,
    ) {
        let drops_line = syntax.rules().dropped_on_failure == Dropped::Line;
        let outcome = match result {
            Ok(outcome) => outcome,
            Err(_) if drops_line => return,
            Err(_) => return *self = Self::new(),
        };
        push_line(&mut self.typed, typed);
        push_line(&mut self.to_record, outcome.text());
        if matches!(outcome, Outcome::Print(_)) {
            self.only_prints |= !drops_line || self.is_empty();
            if drops_line {
                return;
            }
        }
        push_line(&mut self.to_run, outcome.text());
        let earlier_lines = self.earlier_lines.get_or_insert_with(|| EarlierLines::new(syntax));
        earlier_lines.push(outcome.text());
        if self.carried_over.turned_off {
            earlier_lines.turn_off();
        }
    }
}

fn push_line(lines: &mut Vec<u8>, line: &[u8]) {
    lines.extend_from_slice(line);
    lines.push(b'\n');
}

fn without_last_newline(lines: &[u8]) -> &[u8] {
    lines.strip_suffix(b"\n").unwrap_or(lines)
}
