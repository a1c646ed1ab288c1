//! The simple commands of a line, with their words as the program gets them.
//!
//! bash's way of splitting words is near enough to that of every shell, and takes any input.

use std::{borrow::Cow, iter, ops::Range, ptr};

use bstr::ByteSlice;
use histx_lexer::{Dialect, Span, words};

use crate::{Kind, Secret, vocabulary::is_in};

#[derive(Default)]
pub struct Command<'a> {
    /// Without redirections.
    pub words: Vec<Word<'a>>,
    /// The word after `<<<`.
    pub here_string: Option<Word<'a>>,
    /// Its output goes to the next command.
    pub is_piped: bool,
}

pub struct Word<'a> {
    /// Without its quotes.
    pub text: Cow<'a, [u8]>,
    typed: &'a [u8],
    start: usize,
}

/// A secret as a part of a word's text.
pub struct Finding<'a> {
    pub word: &'a Word<'a>,
    pub range: Range<usize>,
    pub kind: Kind,
}

/// A part of a word that may be a command line itself.
pub enum InnerCommand<'a> {
    /// This part of the word as it was typed.
    Substituted(&'a Word<'a>, Range<usize>),
    /// The word's text, from this offset.
    Quoted(&'a Word<'a>, usize),
}

pub fn commands(text: &[u8]) -> Vec<Command<'_>> {
    let mut spans = words_and_comments(text);
    let (mut commands, mut command, mut end) = (Vec::new(), Command::default(), 0);
    while let Some(span) = spans.next() {
        let word = Word::new(text, span);
        let is_on_new_line = text[end..span.start()].contains(&b'\n');
        end = span.end();
        let ends_command = matches!(word.typed, b"|" | b"||" | b"&" | b"&&" | b";" | b"(" | b")");
        if (is_on_new_line || ends_command) && !command.words.is_empty() {
            commands.push(std::mem::take(&mut command));
        }
        if let (b"|", Some(Command { is_piped, .. })) = (word.typed, commands.last_mut()) {
            *is_piped = true;
        }
        match word.typed.trim_start_with(|it| it.is_ascii_digit()) {
            _ if ends_command || word.typed == b"\\\n" => {}
            operator @ (b"<" | b">" | b">>" | b"&>" | b"<<" | b"<<-" | b"<<<") => {
                let target = spans.next().inspect(|target| end = target.end());
                if operator == b"<<<" {
                    command.here_string = target.map(|target| Word::new(text, target));
                }
            }
            [b'>' | b'<', b'&', ..] => {}
            _ => command.words.push(word),
        }
    }
    commands.push(command);
    commands
}

/// The lexer stops at a comment, but a history keeps that like any other text.
fn words_and_comments(text: &[u8]) -> impl Iterator<Item = Span> {
    let mut at = 0;
    iter::from_fn(move || {
        at += text[at..].iter().position(|byte| !b" \t\n#".contains(byte))?;
        let word = words(&text[at..], Dialect::Bash).next()?;
        let span = Span::new(at + word.start(), at + word.end());
        at = span.end();
        Some(span)
    })
}

impl<'a> Command<'a> {
    /// The text that goes to this command's input, if the line has it.
    pub fn input(&'a self, piped_from: Option<&'a Self>) -> Option<&'a Word<'a>> {
        self.here_string.as_ref().or_else(|| piped_from?.output())
    }

    fn output(&self) -> Option<&Word<'a>> {
        let prints =
            |word: &Word<'_>| is_in("echo printf print yes write-output", word.as_program());
        match &self.words[..] {
            // In nushell and PowerShell, a string is a command that gives itself.
            [string] if string.starts_with_quote() => Some(string),
            [_, equals, string] if *equals.text == *b"=" && string.starts_with_quote() => {
                Some(string)
            }
            [before @ .., last] if before.iter().any(prints) && !last.is_flag() => Some(last),
            _ => None,
        }
    }
}

impl<'a> Word<'a> {
    fn new(line: &'a [u8], span: Span) -> Self {
        let typed = &line[span.range()];
        let text = match typed.find_byteset(br#"'"\"#) {
            Some(_) => Cow::Owned(unquoted(typed).map(|(byte, _)| byte).collect()),
            None => Cow::Borrowed(typed),
        };
        Self { text, typed, start: span.start() }
    }

    pub fn is_flag(&self) -> bool {
        self.text.starts_with(b"-")
    }

    pub fn starts_with_quote(&self) -> bool {
        matches!(self.typed, [b'\'' | b'"', ..] | [b'$', b'\'' | b'"', ..])
    }

    /// The name of the program, if this word were one: `mysql` for `^mysql` or `'C:\bin\mysql.exe'`.
    pub fn as_program(&self) -> &[u8] {
        let path = self.typed.trim_with(|it| matches!(it, '\'' | '"' | '^' | '{'));
        // In PowerShell, a command may follow `$name=`.
        let separators: &[u8] = if path.starts_with(b"$") { br"/\=" } else { br"/\" };
        let name = &path[path.rfind_byteset(separators).map_or(0, |slash| slash + 1)..];
        name.rsplit_once_str(".").filter(|(_, end)| is_in("exe sh", end)).map_or(name, |it| it.0)
    }

    pub fn inner_command(&self) -> Option<InnerCommand<'_>> {
        if !self.text.iter().any(u8::is_ascii_whitespace) {
            return None;
        }
        let first = self.typed.find_byteset(br#"(`'"\"#)?;
        match self.typed[first] {
            b'(' | b'`' => {
                let closes = self.typed[first + 1..].ends_with(b"`");
                let end = self.typed.len() - usize::from(closes);
                Some(InnerCommand::Substituted(self, first + 1..end))
            }
            // What stands before the first quote, as in `alias db='mysql ...'`, is not part of it.
            _ => Some(InnerCommand::Quoted(
                self,
                self.typed[..first].trim_end_with(|it| it == '$').len(),
            )),
        }
    }

    /// Turns spans of the word's text into spans of the line.
    fn locator(&self) -> impl Fn(Range<usize>) -> Span {
        let places: Vec<_> = unquoted(self.typed).map(|(_, place)| place).collect();
        move |range| {
            let (first, last) = (&places[range.start], &places[range.end - 1]);
            Span::new(self.start + first.start, self.start + last.end)
        }
    }
}

impl Finding<'_> {
    /// The findings as spans of the line that their words are from.
    pub fn in_source(findings: Vec<Self>) -> Vec<Secret> {
        let mut secrets = Vec::new();
        for run in findings.chunk_by(|one, next| ptr::eq(one.word, next.word)) {
            let locate = run[0].word.locator();
            let secret = |it: &Self| Secret { span: locate(it.range.clone()), kind: it.kind };
            secrets.extend(run.iter().map(secret));
        }
        secrets
    }
}

impl InnerCommand<'_> {
    pub fn text(&self) -> &[u8] {
        match self {
            Self::Substituted(word, range) => &word.typed[range.clone()],
            Self::Quoted(word, start) => word.text.get(*start..).unwrap_or_default(),
        }
    }

    /// The secrets of [`text`](Self::text) as spans of the outer line.
    pub fn in_source(&self, secrets: Vec<Secret>) -> Vec<Secret> {
        let moved = |span: Span, by: usize| span.start() + by..span.end() + by;
        match *self {
            Self::Substituted(word, ref part) => {
                let secret = |Secret { span, kind }| {
                    let range = moved(span, word.start + part.start);
                    Secret { span: Span::new(range.start, range.end), kind }
                };
                secrets.into_iter().map(secret).collect()
            }
            Self::Quoted(word, start) => {
                let finding =
                    |Secret { span, kind }| Finding { word, range: moved(span, start), kind };
                Finding::in_source(secrets.into_iter().map(finding).collect())
            }
        }
    }
}

/// The bytes that a word stands for, each with its place in the word. A backslash before a letter
/// stays, as in a Windows path or in `\n`.
fn unquoted(typed: &[u8]) -> impl Iterator<Item = (u8, Range<usize>)> {
    let (mut at, mut open_quote) = (0, None);
    iter::from_fn(move || {
        loop {
            let (start, byte, next) = (at, *typed.get(at)?, typed.get(at + 1).copied());
            at += 1;
            match (open_quote, byte, next) {
                (None, b'$', Some(b'\'' | b'"')) if start == 0 || typed[start - 1] == b'=' => {}
                (None, b'\'' | b'"', _) => open_quote = Some(byte),
                (Some(quote), ..) if quote == byte => open_quote = None,
                (None | Some(b'"'), b'\\', Some(b'\n')) => at += 1,
                (Some(b'"'), b'\\', Some(escaped @ (b'"' | b'\\' | b'$' | b'`')))
                | (None, b'\\', Some(escaped @ (..b'0' | b':'..b'A' | b'['..b'a' | b'{'..=b'~'))) =>
                {
                    at += 1;
                    return Some((escaped, start..at));
                }
                _ => return Some((byte, start..at)),
            }
        }
    })
}
