//! What a hook and histx say to each other, in fields that end in NUL.
//!
//! People keep the hook files that earlier releases wrote, so fields are only ever added, at the end.

use std::collections::HashMap;

use bstr::ByteSlice;
use histx_store::Event;

/// Stdin: three fields, then four lists with an empty field between them. The shell's lists are
/// sent newest first, each event as `TIME COMMAND`; here all are oldest first.
pub struct Question<'a> {
    pub line: &'a [u8],
    /// The line after its last expansion, which is not expanded again.
    pub settled: &'a [u8],
    /// The memory of the last reply. The hook does not look inside.
    pub memory: &'a [u8],
    /// The commands of this shell.
    pub session: Vec<Event<'a>>,
    /// Those of them that must not reach the history file.
    pub private: Vec<&'a [u8]>,
    /// The end of the shell's own list.
    pub latest: Vec<Event<'a>>,
    /// Commands of the session that the shell does not keep in that list.
    pub unlisted: Vec<&'a [u8]>,
}

impl<'a> Question<'a> {
    pub fn parse(input: &'a [u8]) -> Option<Self> {
        let fields: Vec<_> = input.split_str("\0").collect();
        let [line, settled, memory, lists @ ..] = &fields[..] else { return None };
        let mut lists = lists.split(|field| field.is_empty());
        let [session, private] = std::array::from_fn(|_| lists.next().unwrap_or_default());
        let (latest, unlisted) = match lists.next() {
            Some(latest) => (latest, lists.next().unwrap_or_default()),
            // A caller with no list of its own has deleted nothing from it.
            None => (&[][..], session),
        };

        let times: HashMap<_, _> = latest.iter().rev().map(|field| timed(field)).collect();
        let with_time = |command| Event::new(command).with_time(*times.get(command).unwrap_or(&0));
        Some(Self {
            line,
            settled,
            memory,
            session: session.iter().copied().map(with_time).collect(),
            private: private.to_vec(),
            latest: events(latest),
            unlisted: unlisted.to_vec(),
        })
    }
}

fn events<'a>(newest_first: &[&'a [u8]]) -> Vec<Event<'a>> {
    let timed = newest_first.iter().rev().map(|field| timed(field));
    timed.map(|(command, time)| Event::new(command).with_time(time)).collect()
}

fn timed(field: &[u8]) -> (&[u8], u64) {
    let (time, command) = field.split_once_str(" ").unwrap_or((b"", field));
    (command, time.to_str_lossy().parse().unwrap_or(0))
}

/// What the hook is to do with the text of a reply.
#[derive(Clone, Copy, Debug)]
pub enum Verdict {
    /// Run it. If it is private, keep it out of the history file.
    Run { is_private: bool },
    /// Leave it in the editor.
    Edit { is_private: bool },
    /// Show it: the line has a mistake.
    Error,
    /// Nothing: a space or Tab was typed in a reference that is not finished, or is doubtful.
    Unfinished,
    /// Print it, and end the builtin with status 0.
    List,
    /// Print it, and end the builtin with status 1.
    Failed,
    /// Print it, and end the builtin with status 2.
    Usage,
}

impl Verdict {
    fn name(self) -> &'static str {
        match self {
            Self::Run { is_private: false } => "run",
            Self::Run { is_private: true } => "run-private",
            Self::Edit { is_private: false } => "edit",
            Self::Edit { is_private: true } => "edit-private",
            Self::Error => "error",
            Self::Unfinished => "unfinished",
            Self::List => "list",
            Self::Failed => "failed",
            Self::Usage => "usage",
        }
    }
}

pub struct Reply {
    verdict: Verdict,
    text: Vec<u8>,
    /// For the user's eyes, and safe for a terminal.
    message: String,
}

impl Reply {
    pub fn new(verdict: Verdict, text: impl Into<Vec<u8>>) -> Self {
        Self { verdict, text: text.into(), message: String::new() }
    }

    pub fn with_message(self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self }
    }

    pub fn with_notice(self, notice: Option<String>) -> Self {
        self.with_message(notice.map(|notice| format!("histx: {notice}")).unwrap_or_default())
    }

    /// Stdout for a line: the verdict, the text, the memory and the message.
    pub fn to_line(&self, memory: &str) -> Vec<u8> {
        self.ending_in([memory, &self.message])
    }

    /// Stdout for a builtin, where the message comes before the memory.
    pub fn to_builtin(&self, memory: &str) -> Vec<u8> {
        self.ending_in([&self.message, memory])
    }

    fn ending_in(&self, [third, fourth]: [&str; 2]) -> Vec<u8> {
        [self.verdict.name().as_bytes(), &self.text, third.as_bytes(), fourth.as_bytes(), b""]
            .join(&0)
    }
}

/// Stdout for [`Work::Follow`](crate::Work::Follow): a verdict of its own, and then the commands.
pub fn deletions(commands: &[&[u8]]) -> Vec<u8> {
    [&[&b"delete"[..]], commands, &[b""]].concat().join(&0)
}
