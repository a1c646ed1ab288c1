//! Expands the line in the editor.
//!
//! A reference is doubtful if the history or the disk suggests that it is [text](crate::doubt). Its
//! expansion is shown and not run. It is text if the user takes that back, or if it fails.

use std::io;

use histx_editors::escape_controls;
use histx_expand::{Environment, Error, ErrorKind, Expander, Line, Outcome, Switch};
use histx_fc::{Dialect, Flag, Options};
use histx_lexer::{Span, TokenKind, tokens};

use crate::{
    doubt::{Reference, begins_a_name, exists, references},
    memory::{Doubted, Memory},
    past::Past,
    protocol::{Question, Reply, Verdict},
    recall::Recall,
};

/// Why the line is expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Enter,
    InPlace,
    Space,
    Tab,
}

pub fn expand(key: Key, past: &Past<'_>, memory: &mut Memory, has_colour: bool) -> Reply {
    let Question { line, settled, .. } = *past.question;
    let mut expander = prompt_expander(past.options);
    expander.set_memory(memory.expander.clone());
    if key == Key::Space && !ends_in_text(&[line, b" "].concat(), &expander) {
        return Reply::new(Verdict::Unfinished, line);
    }
    // The script empties `settled` when a line is run or given up.
    let doubted = memory.doubted.take().filter(|doubted| doubted.shown == settled);
    let (line, is_taken_back) = match (doubted.as_ref().map(|doubted| &doubted.typed[..]), key) {
        (Some(typed), Key::Enter) => (line, line == typed),
        (Some(typed), Key::InPlace) if line == settled => (typed, true),
        _ => (line, false),
    };

    let (mut plain, mut doubtful) = (Vec::new(), Vec::new());
    let is_file = if key == Key::Tab { begins_a_name } else { exists };
    for reference in references(line, expander.syntax()) {
        if reference.count_in(line) <= reference.count_in(settled) {
            plain.push(reference.span);
        } else if reference.names_a_file(is_file) || past.had_as_text(&reference) {
            match is_taken_back {
                true => plain.push(reference.span),
                false => doubtful.push(reference),
            }
        }
    }

    let wanted = Line::new(line).changed_since(settled).sparing(plain);
    let attempt = match Attempt::on_enough_history(&expander, &wanted, &doubtful, past, memory) {
        Ok(attempt) => attempt,
        Err(error) => return Reply::new(Verdict::Error, format!("histx: {error}\n")),
    };
    let outcome = match &attempt.result {
        Ok(outcome) => outcome,
        Err(_) if key == Key::Tab => return Reply::new(Verdict::Unfinished, line),
        Err(error) => {
            let diagnostic = error.diagnostic().with_colour(has_colour);
            return Reply::new(Verdict::Error, diagnostic.render(line));
        }
    };

    let is_private = attempt.recall.gave_private();
    let space: &[u8] = if is_private && !outcome.text().starts_with(b" ") { b" " } else { b"" };
    let text = [space, outcome.text()].concat();

    let mut notice = attempt.notice.clone();
    match (doubtful.iter().find(|reference| replaces(outcome, reference.span)), key) {
        (reference, Key::Space | Key::Tab) if reference.is_some() || notice.is_some() => {
            return Reply::new(Verdict::Unfinished, line);
        }
        (Some(reference), Key::Enter) => {
            memory.doubted = Some(Doubted { typed: line.to_vec(), shown: text.clone() });
            notice = Some(question_about(reference, past.options));
        }
        _ => {}
    }
    let waits = notice.is_some()
        || matches!(outcome, Outcome::Print(_))
        || past.options.is_on(Flag::HistVerify) && outcome.text() != line
        || memory.may_see_other_shells && attempt.used_the_file;
    if attempt.recall.looked_up_a_number() {
        notice = notice.or(past.keep_numbers(&attempt.recall, memory).err());
    }
    memory.expander = attempt.expander.memory();

    let verdict = if waits { Verdict::Edit { is_private } } else { Verdict::Run { is_private } };
    Reply::new(verdict, text).with_notice(notice)
}

fn question_about(reference: &Reference<'_>, options: &Options) -> String {
    let way_back = match options.syntax().dialect() {
        // Its editor adds steps to undo whenever a message is shown.
        Dialect::Nu => "Alt-x",
        _ => "Undo (Ctrl-Z; vi: Esc u)",
    };
    let reference = escape_controls(reference.text());
    format!(
        "`{reference}` may be plain text. Enter runs this line. {way_back} and Enter runs it as typed."
    )
}

/// Users of these shells are used to a `!` inside a word being text.
fn prompt_expander(options: &Options) -> Expander {
    let syntax = options
        .syntax()
        .with(Switch::BangAtWordStart, !options.is_on(Flag::BangAnywhere))
        .with(Switch::BangInDoubleQuotes, options.is_on(Flag::BangInQuotes));
    Expander::new(syntax).with_environment(Environment::of_process())
}

fn ends_in_text(line: &[u8], expander: &Expander) -> bool {
    tokens(line, expander.syntax()).last().is_some_and(|token| token.kind() == TokenKind::Text)
}

fn replaces(outcome: &Outcome<'_, [u8]>, reference: Span) -> bool {
    let (Outcome::Expanded(expansion) | Outcome::Print(expansion)) = outcome else { return false };
    expansion.replacements().any(|(span, _)| span.range().contains(&reference.start()))
}

/// An expansion, and what it did to the expander and the history.
struct Attempt<'a> {
    result: Result<Outcome<'a, [u8]>, Error>,
    expander: Expander,
    recall: Recall,
    used_the_file: bool,
    /// A doubtful reference found its event and then failed, so it may be a mistake rather than text.
    notice: Option<String>,
}

impl<'a> Attempt<'a> {
    /// Reads the file only if the events of the question do not settle the line.
    fn on_enough_history(
        expander: &Expander,
        line: &Line<'a>,
        doubtful: &[Reference<'_>],
        past: &Past<'_>,
        memory: &mut Memory,
    ) -> io::Result<Self> {
        let attempt = Self::new(expander, line.clone(), doubtful, past.latest());
        if !attempt.recall.needed_whole_list() {
            return Ok(attempt);
        }
        let attempt = Self::new(expander, line.clone(), doubtful, past.whole(memory)?);
        let used_the_file = !matches!(attempt.result, Ok(Outcome::Unchanged(_)));
        Ok(Self { used_the_file, ..attempt })
    }

    /// Takes each of the `doubtful` references that fails as text.
    fn new(
        original: &Expander,
        mut line: Line<'a>,
        mut doubtful: &[Reference<'_>],
        recall: Recall,
    ) -> Self {
        let mut notice = None;
        loop {
            let mut expander = original.clone();
            let result = expander.expand_line(line.clone(), &recall);
            let failed = result.as_ref().err().and_then(|error| {
                let has_error = |it: &Reference<'_>| {
                    (it.span.start()..=it.span.end()).contains(&error.span().start())
                };
                Some((doubtful.iter().position(has_error)?, error))
            });
            let Some((index, error)) = failed else {
                return Self { result, expander, recall, used_the_file: false, notice };
            };
            if !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::EventNotFound) {
                let text = escape_controls(doubtful[index].text());
                notice = Some(format!("`{text}` is left as text: {error}. Enter runs this line."));
            }
            line = line.sparing([doubtful[index].span]);
            doubtful = &doubtful[index + 1..];
        }
    }
}
