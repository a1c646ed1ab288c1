//! The half of a hook that the script calls.

use std::io;

use histx_fc::{Builtin, Options};
use histx_store::HistoryFile;

use crate::{
    builtin,
    line::{self, Key},
    memory::Memory,
    past::{Past, Reach},
    protocol::Question,
};

/// Why the script calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// The line is about to run.
    Expand,
    /// The key that expands in place was pressed.
    InPlace,
    /// A space was typed.
    Space,
    /// The user ran `fc`.
    Fc,
    /// The user ran `r`.
    R,
    /// The shell ends, or its history was changed, so its event numbers are void.
    Leave,
}

impl Work {
    /// Every kind of work.
    pub const ALL: &[Self] =
        &[Self::Expand, Self::InPlace, Self::Space, Self::Fc, Self::R, Self::Leave];

    /// The word by which a script asks for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Expand => "expand",
            Self::InPlace => "in-place",
            Self::Space => "space",
            Self::Fc => "fc",
            Self::R => "r",
            Self::Leave => "leave",
        }
    }
}

/// One call by a script, as its arguments describe it.
///
/// To answer, it may look at the environment and the working directory, keep event numbers in the
/// user's cache folder, and start the editor of `fc`. It runs no command: the script does that.
#[derive(Debug)]
pub struct Call {
    work: Work,
    options: Options,
    arguments: Vec<Vec<u8>>,
    reach: Reach,
    file: Option<HistoryFile>,
    has_colour: bool,
}

/// What the program is to print.
#[derive(Debug, Default)]
pub struct Answer {
    output: Vec<u8>,
    warnings: Vec<String>,
}

impl Call {
    /// A call that knows only the events in its question.
    pub fn new(work: Work, options: Options) -> Self {
        let (arguments, reach) = (Vec::new(), Reach::Latest);
        Self { work, options, arguments, reach, file: None, has_colour: false }
    }

    /// Gives `fc` or `r` its arguments.
    #[must_use]
    pub fn with_arguments(self, arguments: Vec<Vec<u8>>) -> Self {
        Self { arguments, ..self }
    }

    /// Says where the older events are. A private shell has no `file`.
    #[must_use]
    pub fn with_older_events(self, reach: Reach, file: Option<HistoryFile>) -> Self {
        Self { reach, file, ..self }
    }

    /// Whether a mistake in the line is drawn in colour.
    #[must_use]
    pub fn with_colour(self, has_colour: bool) -> Self {
        Self { has_colour, ..self }
    }

    /// Answers the `question` that the script wrote to the program's stdin. A mistake of the user's
    /// is part of the answer.
    ///
    /// # Errors
    ///
    /// [`InvalidInput`](io::ErrorKind::InvalidInput) if no script asks such a question. For
    /// [`Work::Leave`], also if the file of event numbers cannot be removed.
    pub fn answer(&self, question: &[u8]) -> io::Result<Answer> {
        let question = Question::parse(question).ok_or(io::ErrorKind::InvalidInput)?;
        let (options, file) = (&self.options, self.file.as_ref());
        let past = Past { options, file, question: &question, reach: self.reach };
        let mut memory = Memory::read(question.memory);

        let on_line = |key, memory: &mut Memory| {
            let reply = line::expand(key, &past, memory, self.has_colour);
            Answer { output: reply.to_line(&memory.write()), warnings: Vec::new() }
        };
        let on_builtin = |builtin, memory: &mut Memory| {
            let mut warnings = Vec::new();
            let reply = builtin::run(builtin, &self.arguments, &past, memory, &mut warnings);
            Answer { output: reply.to_builtin(&memory.write()), warnings }
        };
        Ok(match self.work {
            Work::Expand => on_line(Key::Enter, &mut memory),
            Work::InPlace => on_line(Key::InPlace, &mut memory),
            Work::Space => on_line(Key::Space, &mut memory),
            Work::Fc => on_builtin(Builtin::Fc, &mut memory),
            Work::R => on_builtin(Builtin::R, &mut memory),
            Work::Leave => {
                memory.numbers.map_or(Ok(()), |file| file.remove())?;
                Answer::default()
            }
        })
    }
}

impl Answer {
    /// For stdout, where the script reads it.
    pub fn output(&self) -> &[u8] {
        &self.output
    }

    /// For stderr, where the user reads them. They may quote a command, control characters and all.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
