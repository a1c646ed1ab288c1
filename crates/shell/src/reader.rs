//! Prompts for a line, with the editor in step with the shell.

use std::{
    ffi::OsStr,
    io::{self, IsTerminal, Write},
    os::unix::ffi::OsStrExt,
};

use histx_editors::Assistant;
use histx_expand::Environment;
use histx_fc::Flag;

use crate::{
    input::{Line, Plain, Terminal},
    link::Link,
    message::warn,
    prompt::Prompts,
    session::Program,
};

enum Input {
    Editor(Box<Terminal>),
    /// A terminal that no editor can draw on.
    Dumb(Plain),
    Piped(Plain),
}

pub struct Reader {
    assistant: Assistant,
    input: Input,
    prompts: Prompts,
}

impl Reader {
    pub fn new(assistant: Assistant, program: &Program) -> io::Result<Self> {
        let input = match io::stdin().is_terminal() {
            true if Terminal::is_capable() => {
                Input::Editor(Box::new(Terminal::new(assistant.clone())?))
            }
            true => Input::Dumb(Plain::new()?),
            false => Input::Piped(Plain::new()?),
        };
        Ok(Self { assistant, input, prompts: Prompts::new(program) })
    }

    pub fn is_piped(&self) -> bool {
        matches!(self.input, Input::Piped(_))
    }

    /// All that comes before the first line of a command.
    pub fn prepare(&mut self, link: &mut Link) -> io::Result<()> {
        let old = link.shared.options();
        let mut state = link.shared.lock();
        state.reruns = 0;
        state.stack.leave_scope(1).unwrap_or_else(warn);
        state.stack.current_mut().refresh().unwrap_or_else(warn);
        let (mut code, seen, syntax) = (state.express(&old), state.seen.clone(), state.syntax());
        let new_prompt =
            if state.family.has_hooks() { None } else { self.prompts.take_over(&seen) };
        code.extend(new_prompt.iter().flatten());
        code.extend(format!("__histx_number {}\n", state.list().next_number()).bytes());
        drop(state);

        let (options, has_editor) = (link.shared.options(), matches!(self.input, Input::Editor(_)));
        code.extend(if has_editor { "__histx_names" } else { "" }.bytes());
        let names = link.session.ask(&code)?;
        self.assistant
            .set_verify(has_editor && options.is_on(Flag::HistVerify))
            .set_reedit(has_editor && options.is_on(Flag::HistReedit))
            .set_literal(options.is_on(Flag::HistLit))
            .set_unique_finds(options.is_on(Flag::HistFindNoDups))
            .set_bell(options.is_on(Flag::HistBeep));
        self.assistant.with_expander(|expander| {
            let [directory, path] =
                ["PWD", "PATH"].map(|name| OsStr::from_bytes(seen.get(name).unwrap_or_default()));
            expander.set_syntax(syntax);
            expander.set_environment(Environment::new(directory, path));
        });
        if let Input::Editor(terminal) = &mut self.input {
            terminal.follow(seen, names, options.is_on(Flag::Vi));
            // The shell has printed a prompt that was just set, which is to be drawn over.
            if new_prompt.is_none() {
                terminal.keep_partial_line();
            }
        }
        Ok(())
    }

    pub fn read(&mut self, link: &mut Link) -> io::Result<Line> {
        let mut prompt = || {
            let state = link.shared.lock();
            let (seen, number) = (state.seen.clone(), state.list().next_number());
            // A prompt may call a builtin.
            drop(state);
            self.prompts.render(&mut link.session, &seen, number)
        };
        match &mut self.input {
            Input::Editor(terminal) => Ok(terminal.read(&prompt()?)),
            Input::Dumb(plain) => {
                io::stdout().write_all(&prompt()?)?;
                io::stdout().flush().and_then(|()| plain.read())
            }
            Input::Piped(plain) => plain.read(),
        }
    }
}
