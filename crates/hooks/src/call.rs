//! The half of a hook that the script calls.

use std::io;

use histx_fc::{Builtin, Options};
use histx_store::HistoryFile;

use crate::{
    builtin,
    line::{self, Key},
    memory::Memory,
    past::Past,
    protocol::{Question, Reply, Verdict, deletions},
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
    /// Tab was pressed in a word with a `!`.
    Tab,
    /// The user ran `fc`.
    Fc,
    /// The user ran `r`.
    R,
    /// nushell starts. Its file does not say who wrote a command, so its events are numbered now,
    /// and later ones are known to be other shells'.
    Start,
    /// fish's file may have been rewritten. The answer names the commands to drop from its list.
    Follow,
    /// The shell ends, or its history was changed, so its event numbers are void.
    Leave,
}

impl Work {
    /// Every kind of work.
    pub const ALL: &[Self] = &[
        Self::Expand,
        Self::InPlace,
        Self::Space,
        Self::Tab,
        Self::Fc,
        Self::R,
        Self::Start,
        Self::Follow,
        Self::Leave,
    ];

    /// The word by which a script asks for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Expand => "expand",
            Self::InPlace => "in-place",
            Self::Space => "space",
            Self::Tab => "tab",
            Self::Fc => "fc",
            Self::R => "r",
            Self::Start => "start",
            Self::Follow => "follow",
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
    shell_pid: Option<i32>,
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
        Self {
            work,
            options,
            arguments: Vec::new(),
            shell_pid: None,
            file: None,
            has_colour: false,
        }
    }

    /// Gives `fc` or `r` its arguments.
    #[must_use]
    pub fn with_arguments(self, arguments: Vec<Vec<u8>>) -> Self {
        Self { arguments, ..self }
    }

    /// Names the shell's process, whose event numbers are kept while it runs, and the `file` with
    /// its older events. A private shell has none.
    #[must_use]
    pub fn with_shell(self, pid: i32, file: Option<HistoryFile>) -> Self {
        Self { shell_pid: Some(pid), file, ..self }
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
    /// [`Work::Follow`] and [`Work::Leave`], also if a file cannot be read or removed.
    pub fn answer(&self, question: &[u8]) -> io::Result<Answer> {
        let question = Question::parse(question).ok_or(io::ErrorKind::InvalidInput)?;
        let past = Past::new(&self.options, &question, self.file.as_ref(), self.shell_pid);
        let mut memory = Memory::read(question.memory);
        let mut warnings = Vec::new();

        let on_line = |key, memory: &mut Memory| {
            line::expand(key, &past, memory, self.has_colour).to_line(&memory.write())
        };
        let output = match self.work {
            Work::Expand => on_line(Key::Enter, &mut memory),
            Work::InPlace => on_line(Key::InPlace, &mut memory),
            Work::Space => on_line(Key::Space, &mut memory),
            Work::Tab => on_line(Key::Tab, &mut memory),
            Work::Fc | Work::R => {
                let name = if self.work == Work::Fc { Builtin::Fc } else { Builtin::R };
                let past = past.with_own_line();
                builtin::run(name, &self.arguments, &past, &mut memory, &mut warnings)
                    .to_builtin(&memory.write())
            }
            Work::Start => {
                let whole = past.whole(&mut memory).map_err(|error| error.to_string());
                let kept = whole.and_then(|whole| past.keep_numbers(&whole, &mut memory));
                memory.may_see_other_shells = kept.is_err();
                Reply::new(Verdict::List, "").with_notice(kept.err()).to_line(&memory.write())
            }
            Work::Follow => deletions(&past.deleted_from_file()?),
            Work::Leave => {
                memory.numbers.map_or(Ok(()), |file| file.remove())?;
                Vec::new()
            }
        };
        Ok(Answer { output, warnings })
    }
}

impl Answer {
    /// For a script whose arguments are not understood: its line runs as it is, and a builtin fails.
    /// The warning says what to do. Such a script may hide stderr, so write that to the terminal.
    pub fn to_outdated_script(question: &[u8]) -> Self {
        let reply = match question.split(|&byte| byte == 0).next() {
            None | Some([]) => Reply::new(Verdict::Failed, ""),
            Some(line) => Reply::new(Verdict::Run { is_private: false }, line),
        };
        let warning = "this saved hook is out of date: run `histx init` again";
        Self { output: reply.to_line(""), warnings: vec![warning.to_owned()] }
    }

    /// For stdout, where the script reads it.
    pub fn output(&self) -> &[u8] {
        &self.output
    }

    /// For stderr, where the user reads them. They may quote a command, control characters and all.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
