//! Expands the line in the editor.

use std::{env, ffi::OsStr, fs, os::unix::ffi::OsStrExt};

use bstr::ByteSlice;
use histx_expand::{Environment, Error, Expander, Line, Outcome, Switch};
use histx_fc::{Flag, Options};
use histx_lexer::{TokenKind, tokens};

use crate::{
    as_typed::in_file_names,
    memory::Memory,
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
}

pub fn expand(key: Key, past: &Past<'_>, memory: &mut Memory, has_colour: bool) -> Reply {
    let Question { line, settled, .. } = *past.question;
    let mut expander = prompt_expander(past.options);
    expander.set_memory(memory.expander.clone());
    if key == Key::Space && !ends_in_text(&[line, b" "].concat(), &expander) {
        return Reply::new(Verdict::Unfinished, line);
    }
    let is_second_press =
        std::mem::take(&mut memory.declined) && key == Key::InPlace && line == settled;
    let wanted = Line::new(line)
        .changed_since(if is_second_press { b"" } else { settled })
        .sparing(in_file_names(line, expander.syntax(), exists));

    let mut attempt = Attempt::new(expander.clone(), wanted.clone(), past.latest());
    if matches!(attempt.result, Ok(Outcome::Unchanged(_))) {
        return Reply::new(Verdict::Run { is_private: false }, line);
    }
    // A file that cannot be read is reported below, if an event is needed from it.
    if !is_second_press && past.has_line().unwrap_or(false) {
        memory.declined = key == Key::InPlace;
        let message = match key {
            Key::InPlace => {
                "histx: this exact line is already in the history; press the key again to expand it anyway"
            }
            Key::Enter if attempt.result.is_ok() => {
                "histx: this exact line is already in the history, so it was not expanded; to expand it, delete it from the history"
            }
            Key::Enter | Key::Space => "",
        };
        return Reply::new(Verdict::Run { is_private: false }, line).with_message(message);
    }
    let mut warning = None;
    if attempt.recall.needed_whole_list() {
        attempt = match past.whole(memory) {
            Ok(whole) => Attempt::new(expander, wanted, whole),
            Err(error) => return Reply::new(Verdict::Error, format!("histx: {error}\n")),
        };
        if attempt.recall.looked_up_a_number() {
            warning = past.keep_numbers(&attempt.recall, memory).err();
        }
    }
    memory.expander = attempt.expander.memory();
    let reply = attempt.reply(line, past.options.is_on(Flag::HistVerify), has_colour);
    reply.with_message(warning.map(|warning| format!("histx: {warning}")).unwrap_or_default())
}

/// Users of these shells are used to a `!` inside a word being text.
fn prompt_expander(options: &Options) -> Expander {
    let syntax = options
        .syntax()
        .with(Switch::BangAtWordStart, !options.is_on(Flag::BangAnywhere))
        .with(Switch::BangInDoubleQuotes, options.is_on(Flag::BangInQuotes));
    Expander::new(syntax).with_environment(Environment::of_process())
}

/// Completion leaves a leading `~` or `$NAME` as it is.
fn exists(name: &[u8]) -> bool {
    let (first, rest) = name.split_once_str("/").unwrap_or((name, b""));
    let variable = if first == b"~" { Some(&b"HOME"[..]) } else { first.strip_prefix(b"$") };
    let path = match variable.and_then(|variable| env::var_os(OsStr::from_bytes(variable))) {
        Some(folder) => [folder.as_bytes(), rest].join(&b'/'),
        None => name.to_vec(),
    };
    fs::symlink_metadata(OsStr::from_bytes(&path)).is_ok()
}

fn ends_in_text(line: &[u8], expander: &Expander) -> bool {
    tokens(line, expander.syntax()).last().is_some_and(|token| token.kind() == TokenKind::Text)
}

/// An expansion, and what it did to the expander and the history.
struct Attempt<'a> {
    result: Result<Outcome<'a, [u8]>, Error>,
    expander: Expander,
    recall: Recall,
}

impl<'a> Attempt<'a> {
    fn new(mut expander: Expander, line: Line<'a>, recall: Recall) -> Self {
        let result = expander.expand_line(line, &recall);
        Self { result, expander, recall }
    }

    fn reply(self, line: &[u8], verifies: bool, has_colour: bool) -> Reply {
        let outcome = match self.result {
            Ok(outcome) => outcome,
            Err(error) => {
                let diagnostic = error.diagnostic().with_colour(has_colour);
                return Reply::new(Verdict::Error, diagnostic.render(line));
            }
        };
        let is_private = self.recall.gave_private();
        let verdict = match verifies || matches!(outcome, Outcome::Print(_)) {
            true => Verdict::Edit { is_private },
            false => Verdict::Run { is_private },
        };
        let needs_space = is_private && !outcome.text().starts_with(b" ");
        Reply::new(verdict, [if needs_space { &b" "[..] } else { b"" }, outcome.text()].concat())
    }
}
