//! The text of the prompts.

use std::io::{self, Write};

use bstr::ByteSlice;

use crate::{
    link::Link,
    process::{Family, Process, Program, Stop},
    quote::{assignment, quoted},
    snapshot::Snapshot,
};

/// The values that `PS1` has had, oldest first, in a shell with no hooks.
///
/// Such a shell prints `PS1` after each command, before it can be told anything. So there the
/// variable is a stand-in that expands to nothing. A script can still build on it, or save and restore it.
pub struct Prompts(Vec<Vec<u8>>);

fn stand_in(index: usize) -> String {
    format!("${{__histx_prompt_{index}-$ }}")
}

impl Prompts {
    pub fn new(program: &Program) -> Self {
        Self(vec![program.first_prompt("PS1")])
    }

    /// If `PS1` has been set, gives the code that puts a stand-in in its place.
    pub fn take_over(&mut self, seen: &Snapshot) -> Option<Vec<u8>> {
        let value = seen.get("PS1").unwrap_or_default();
        if (0..self.0.len()).any(|index| stand_in(index).as_bytes() == value) {
            return None;
        }
        let index = self.0.len();
        self.0.push(self.resolved(value));
        let name = format!("__histx_prompt_{index}");
        Some([assignment(&name, b""), assignment("PS1", stand_in(index).as_bytes())].concat())
    }

    /// The prompt for the line that the shell is waiting for.
    pub fn render(&self, shell: &mut Process, seen: &Snapshot, number: u64) -> io::Result<Vec<u8>> {
        let name = if shell.stop() == Stop::More { "PS2" } else { "PS1" };
        if shell.program().family.has_hooks() {
            return shell.ask(format!("__histx_prompt {name} {number}").as_bytes());
        }
        let mut text = with_escapes(&self.resolved(seen.get(name).unwrap_or_default()));
        if text.replace("$ ", "").find_byteset("$`\\").is_some() {
            text = shell.ask(&[b"__histx_expand ", &quoted(&text)[..]].concat())?;
            text.pop();
        }
        Ok(if name == "PS1" { with_number(&text, number) } else { text })
    }

    fn resolved(&self, value: &[u8]) -> Vec<u8> {
        let values = self.0.iter().enumerate();
        values.fold(value.to_vec(), |text, (index, value)| text.replace(stand_in(index), value))
    }
}

/// Shows bash's `PS0`, now that the command which it may look up is in the history.
pub fn show_before_command(link: &mut Link) -> io::Result<()> {
    let state = link.shared.lock();
    let (is_set, number) = (state.seen.get("PS0") > Some(b""), state.list().next_number() - 1);
    drop(state);
    if is_set && link.family() == Family::Bash {
        let text = link.shell.ask(format!("__histx_prompt PS0 {number}").as_bytes())?;
        _ = io::stderr().write_all(&text.replace("\x01", "").replace("\x02", ""));
    }
    Ok(())
}

/// busybox's escapes, which its own line editor would have read.
fn with_escapes(text: &[u8]) -> Vec<u8> {
    const ESCAPES: [(&str, &str); 12] = [
        (r"\!", "!"),
        (r"\[", ""),
        (r"\]", ""),
        (r"\e", "\x1b"),
        (r"\033", "\x1b"),
        (r"\a", "\x07"),
        (r"\n", "\n"),
        (r"\u", "$(id -un)"),
        (r"\H", "$(uname -n)"),
        (r"\h", "$(uname -n | cut -d. -f1)"),
        (r"\W", "${PWD##*/}"),
        (
            r"\w",
            r#"$(case $PWD/ in ("$HOME"/*) echo "~${PWD#"$HOME"}" ;; (*) echo "$PWD" ;; esac)"#,
        ),
    ];
    ESCAPES.iter().fold(text.to_vec(), |text, (escape, meaning)| text.replace(escape, meaning))
}

/// As POSIX has it, `!` is the event number and `!!` is a `!`.
fn with_number(text: &[u8], number: u64) -> Vec<u8> {
    let parts = text.split_str("!!").map(|part| part.replace("!", number.to_string()));
    bstr::join("!", parts)
}
