//! For a shell that can run nothing in its secondary prompt: a second one reads the lines.

use std::{
    io::{self, Write},
    process::{Command, Stdio},
    thread,
};

use bstr::ByteSlice;

use super::{program::Program, start::without_history_variables};

const PROMPT: &str = "<histx wants more>";

/// Whether the shell prompts again after the last of `lines`. None runs: they follow an `exit`.
pub fn wants_more(program: &Program, lines: &[u8]) -> io::Result<bool> {
    let mut twin = Command::new(&program.path);
    without_history_variables(&mut twin).args(program.arguments).args(["-i", "+m", "-s"]);
    let mut twin =
        twin.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn()?;
    let (input, script) =
        (twin.stdin.take(), [b"PS2='", PROMPT.as_bytes(), b"'\nexit; ", lines, b"\n\n\n"].concat());
    let said = thread::scope(|scope| {
        scope.spawn(|| input.map(|mut input| input.write_all(&script)));
        twin.wait_with_output()
    })?
    .stderr;
    // ksh may prompt once too often. Empty lines show what is really open, though one ends a backslash.
    let least = lines.find_iter("\n").count() + if lines.ends_with(b"\\\n") { 0 } else { 2 };
    Ok(said.find_iter(PROMPT).count() >= least)
}
