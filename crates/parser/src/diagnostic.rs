//! Draws a failure under the line that caused it.

use std::{fmt::Display, ops::Range};

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};
use bstr::ByteSlice;
use histx_lexer::Span;

use crate::shown::show_character;

/// How many bytes of a long line are shown on each side of the span, and of a long span.
const CONTEXT: usize = 120;

/// A failure in words: what went wrong, where, and what may help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    span: Span,
    label: String,
    help: Vec<String>,
    colour: bool,
}

impl Diagnostic {
    /// A `message` about the bytes in `span`, which get the `label`.
    pub fn new(message: impl Display, span: Span, label: impl Into<String>) -> Self {
        Self {
            message: message.to_string(),
            span,
            label: label.into(),
            help: Vec::new(),
            colour: false,
        }
    }

    /// Adds a line of help.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Whether [`render`](Self::render) uses colour. It does not by default.
    #[must_use]
    pub fn with_colour(mut self, colour: bool) -> Self {
        self.colour = colour;
        self
    }

    /// What went wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the line that it is about.
    pub fn span(&self) -> Span {
        self.span
    }

    /// A few words to put beside those bytes.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The lines of help.
    pub fn help(&self) -> impl Iterator<Item = &str> {
        self.help.iter().map(String::as_str)
    }

    /// Draws the diagnostic under `line`, which may be any bytes. Ends in a newline.
    pub fn render(&self, line: impl AsRef<[u8]>) -> String {
        let (line, start) = (line.as_ref(), self.span.start());
        let (source, span) = snippet(line, self.span);
        let lines_left_out = line[..start.min(line.len())]
            .find_iter("\n")
            .count()
            .saturating_sub(source[..span.start].matches('\n').count());
        let place = ("input", span);
        let mut report = Report::build(ReportKind::Error, place.clone())
            .with_config(Config::new().with_color(self.colour).with_index_type(IndexType::Byte))
            .with_message(&self.message)
            .with_label(Label::new(place).with_message(&self.label).with_color(Color::Red));
        report.with_helps(&self.help);
        let mut drawn = Vec::new();
        match report.finish().write(
            ("input", Source::from(source).with_display_line_offset(lines_left_out)),
            &mut drawn,
        ) {
            Ok(()) => {
                drawn.to_str_lossy().lines().map(|line| line.trim_end().to_owned() + "\n").collect()
            }
            Err(_) => format!("Error: {}\n", self.message),
        }
    }
}

/// The part of `line` around `span` as printable text, and the span within it. ariadne panics on
/// a span inside a character or past the end, so this is the one place that makes its spans.
fn snippet(line: &[u8], span: Span) -> (String, Range<usize>) {
    let start = span.start().min(line.len());
    let end = span.end().min(start + CONTEXT).max(start + 1);
    let (mut text, mut marked) = (String::new(), None::<Range<usize>>);
    for (from, to, character) in line.char_indices().skip_while(|&(_, to, _)| to + CONTEXT <= start)
    {
        if text.is_empty() && from > 0 {
            text.push('…');
        }
        if from >= end + CONTEXT {
            text.push('…');
            break;
        }
        let before = text.len();
        match character {
            '\n' | '\t' => text.push(character),
            _ => show_character(&line[from..to], &mut text),
        }
        if to > start && from < end {
            marked.get_or_insert(before..before).end = text.len();
        }
    }
    let marked = marked.unwrap_or_else(|| {
        text.push(' ');
        text.len() - 1..text.len()
    });
    (text, marked)
}
