//! Prompts for a line, with the editor in step with the shell.

use std::{
    ffi::OsStr,
    io::{self, IsTerminal},
    os::unix::ffi::OsStrExt,
};

use histx_editors::Assistant;
use histx_expand::Environment;
use histx_fc::{Entered, Flag};

use crate::{
    input::{Line, Plain, Terminal, encoded},
    link::Link,
    message::warn,
    prompt::Prompts,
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
    pub fn new(assistant: Assistant, link: &Link) -> io::Result<Self> {
        let input = match io::stdin().is_terminal() {
            true if Terminal::is_capable() => {
                match Terminal::new(assistant.clone(), Box::new(link.shell.terminal_reclaimer())) {
                    Ok(terminal) => Input::Editor(Box::new(terminal)),
                    Err(error) => {
                        warn(format!(
                            "no line editing, which needs /dev/ptmx and /dev/pts: {error}"
                        ));
                        Input::Dumb(Plain::new()?)
                    }
                }
            }
            true => Input::Dumb(Plain::new()?),
            false => Input::Piped(Plain::new()?),
        };
        link.shared.lock().session.set_has_editor(matches!(input, Input::Editor(_)));
        Ok(Self { assistant, input, prompts: Prompts::new(link.shell.program()) })
    }

    pub fn is_piped(&self) -> bool {
        matches!(self.input, Input::Piped(_))
    }

    /// Has the next line start with this text.
    pub fn put_back(&self, text: &[u8]) {
        self.assistant.put_back(encoded(text));
    }

    /// Puts back what `histverify` or `histreedit` has left of a line.
    pub fn hand_back(&self, entered: &Entered<[u8]>) {
        match (entered.to_edit(), entered.error()) {
            (Some(expansion), None) => self.assistant.put_back_expansion(encoded(expansion)),
            (Some(line), Some(_)) => self.put_back(line),
            (None, _) => _ = self.assistant.end_command(),
        }
    }

    /// All that comes before the first line of a command.
    pub fn prepare(&mut self, link: &mut Link) -> io::Result<()> {
        let mut state = link.shared.lock();
        let (seen, options) = (state.seen.clone(), state.options().clone());
        let [directory, path] =
            ["PWD", "PATH"].map(|name| OsStr::from_bytes(seen.get(name).unwrap_or_default()));
        state.session.expander_mut().set_environment(Environment::new(directory, path));
        drop(state);

        let new_prompt =
            if link.family().has_hooks() { None } else { self.prompts.take_over(&seen) };
        new_prompt.as_ref().map(|code| link.shell.ask(code)).transpose()?;
        let Input::Editor(terminal) = &mut self.input else { return Ok(()) };
        self.assistant
            .set_literal(options.is_on(Flag::HistLit))
            .set_unique_finds(options.is_on(Flag::HistFindNoDups))
            .set_bell(options.is_on(Flag::HistBeep));
        terminal.follow(seen, link.shell.ask(b"__histx_names")?, options.is_on(Flag::Vi));
        // The shell has printed a prompt that was just set, which is to be drawn over.
        if new_prompt.is_none() {
            terminal.keep_partial_line();
        }
        Ok(())
    }

    pub fn read(&mut self, link: &mut Link) -> io::Result<Line> {
        let mut prompt = || {
            let state = link.shared.lock();
            let (seen, number) = (state.seen.clone(), state.list().next_number());
            // A prompt may call a builtin.
            drop(state);
            self.prompts.render(&mut link.shell, &seen, number)
        };
        match &mut self.input {
            Input::Editor(terminal) => {
                let (prompt, state) = (prompt()?, link.shared.lock());
                let (expander, command) =
                    (state.session.expander().clone(), state.session.command().clone());
                drop(state);
                self.assistant.set_command(command).with_expander(|own| *own = expander);
                let line = terminal.read(&prompt);
                // A key may have made a substitution or a search, which later lines can refer to.
                let expander = self.assistant.with_expander(|own| own.clone());
                *link.shared.lock().session.expander_mut() = expander;
                Ok(line)
            }
            Input::Dumb(plain) => plain.read_typed(&prompt()?),
            Input::Piped(plain) => plain.read(),
        }
    }
}
