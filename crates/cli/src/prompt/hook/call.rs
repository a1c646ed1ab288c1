//! The other end of the hooks.

use std::{
    ffi::OsString,
    io::{self, Read, Write},
};

use histx_fc::Builtin;

use super::{
    builtin,
    line::{self, Key},
    memory::Memory,
    past::{Past, Reach},
    protocol::Question,
};
use crate::{failure::Failure, settings::Settings};

const LONGEST_INPUT: u64 = 512 << 20;

#[derive(Debug, clap::Args)]
pub struct Call {
    /// The shell's process. Its older events are in the file that --file names, if any
    #[arg(long, conflicts_with = "whole_after")]
    shell_pid: Option<i32>,
    /// The whole list is given, from when the session had this many commands
    #[arg(long)]
    whole_after: Option<usize>,
    work: Work,
    args: Vec<OsString>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Work {
    /// The line is about to run
    Expand,
    /// The key that expands in place was pressed
    InPlace,
    /// A space was typed
    Space,
    Fc,
    R,
    /// The shell ends
    Leave,
}

impl Call {
    pub fn run(self, settings: &Settings) -> Result<(), Failure> {
        let mut input = Vec::new();
        io::stdin().take(LONGEST_INPUT).read_to_end(&mut input)?;
        let question = Question::parse(&input)
            .ok_or_else(|| Failure::usage("this is for the scripts of `histx init`"))?;
        let reach = match (self.shell_pid, self.whole_after) {
            (Some(shell_pid), _) => Reach::File { shell_pid },
            (None, Some(after)) => Reach::Whole { after },
            (None, None) => Reach::Latest,
        };
        let past = Past { settings, question: &question, reach };
        let mut memory = Memory::read(question.memory);

        let on_line = |key, memory: &mut Memory| {
            line::expand(key, &past, memory).map(|reply| reply.to_line(&memory.write()))
        };
        let on_builtin = |builtin, memory: &mut Memory| {
            builtin::run(builtin, &self.args, &past, memory)
                .map(|reply| reply.to_builtin(&memory.write()))
        };
        let output = match self.work {
            Work::Expand => on_line(Key::Enter, &mut memory)?,
            Work::InPlace => on_line(Key::InPlace, &mut memory)?,
            Work::Space => on_line(Key::Space, &mut memory)?,
            Work::Fc => on_builtin(Builtin::Fc, &mut memory)?,
            Work::R => on_builtin(Builtin::R, &mut memory)?,
            Work::Leave => return Ok(memory.numbers.map_or(Ok(()), |file| file.remove())?),
        };
        Ok(io::stdout().write_all(&output)?)
    }
}
