//! Starts the shell, and writes the script that teaches it the conversation.

use std::{
    env,
    ffi::OsStr,
    fs::File,
    io::{self, IsTerminal},
    os::unix::ffi::OsStrExt,
    process::{Child, Command},
};

use super::{
    folder::Folder,
    program::{Family, Program},
};
use crate::{
    quote::{assignment, quoted},
    system,
};

/// Until the set-up script takes them back, the real stdin, stdout and stderr are 7, 8 and 9, so
/// that the shell's greeting and its first prompt are not seen.
const WRAPPER: &str = r#"exec 7<&0 8>&1 9>&2 >"$1" 2>&1 <"$0"; shift; exec "$@""#;
/// bash 3.2 takes its terminal from stderr as it starts, so it keeps that, and is silenced instead.
const OLD_BASH_WRAPPER: &str = r#"exec 7<&0 8>&1 9>&2 >"$1" <"$0"; shift; [ -t 2 ] || exec 2>&1
    export PS1= BASH_SILENCE_DEPRECATION_WARNING=1; exec "$@""#;
/// With these, the shell would read or cut a file before it has been told anything.
const HISTORY_VARIABLES: [&str; 6] =
    ["ENV", "HISTFILE", "HISTFILESIZE", "HISTSIZE", "PROMPT_COMMAND", "SAVEHIST"];

/// A `HISTFILE` that no shell can open. Given none, some would choose their own.
pub const NO_FILE: &str = "/dev/null/history";

/// The shell reads the named pipe that has its own name.
pub fn spawn(program: &Program, folder: &Folder) -> io::Result<Child> {
    let mut command = system::sh();
    command.args(["-c", if program.is_old_bash() { OLD_BASH_WRAPPER } else { WRAPPER }]);
    command.arg(folder.path(&program.name)).arg(folder.null()).arg(&program.path);
    command
        .args(program.arguments)
        .args(["-i", if io::stdin().is_terminal() { "-m" } else { "+m" }]);
    if program.family == Family::Ash {
        // It takes the name of its script for its own.
        command.arg(&program.name).current_dir(folder.root());
    } else {
        command.arg("-s");
    }
    without_history_variables(&mut command).spawn()
}

pub fn without_history_variables(command: &mut Command) -> &mut Command {
    for name in HISTORY_VARIABLES {
        command.env_remove(name);
    }
    command.env("ENV", "/dev/null").env("HISTFILE", NO_FILE)
}

/// `definitions` are those that common.sh expects of its caller.
pub fn set_up(program: &Program, folder: &Folder, definitions: &[u8]) -> io::Result<Vec<u8>> {
    let (real, own) = match program.family {
        Family::Bash => ("builtin", include_str!("bash.sh")),
        Family::Zsh => ("builtin", include_str!("zsh.sh")),
        Family::Ash | Family::Other => ("command", include_str!("posix.sh")),
    };
    let mut script = [
        assignment("__histx_dir", folder.root().as_os_str().as_bytes()),
        assignment("__histx_null", folder.null().as_os_str().as_bytes()),
        assignment("__histx_lines", program.name.as_bytes()),
        assignment("__histx_real", real.as_bytes()),
        assignment("__histx_ps1", &program.first_prompt("PS1")),
        assignment("__histx_ps2", &program.first_prompt("PS2")),
        b"unset ENV HISTFILE\n".to_vec(),
        assignment("HISTFILE", NO_FILE.as_bytes()),
        as_inherited("ENV"),
    ]
    .concat();
    if program.is_old_bash() {
        for name in ["PS1", "BASH_SILENCE_DEPRECATION_WARNING"] {
            script.extend([format!("unset {name}\n").into_bytes(), as_inherited(name)].concat());
        }
    } else if program.family == Family::Ash {
        let here = working_directory()?;
        script.extend([b"cd ", &quoted(here.as_os_str().as_bytes())[..], b"\n"].concat());
        script.extend([&b"unset OLDPWD\n"[..], &as_inherited("OLDPWD")].concat());
    }
    script.extend([definitions, include_bytes!("common.sh"), own.as_bytes()].concat());
    // Descriptors are changed outside the script, which the shell may be reading through one of them.
    let stdin = if program.family == Family::Other { "" } else { "<&7 7<&-" };
    // With no /dev/tty, the shell has had no terminal to control jobs on until now.
    let lacks_control = io::stdin().is_terminal() && File::open("/dev/tty").is_err();
    let jobs = if lacks_control { "; set -m" } else { "" };
    let path = quoted(folder.write("set-up", &script)?.as_os_str().as_bytes());
    Ok([b". ", &path[..], format!("; exec >&8 2>&9 8>&- 9>&- {stdin}{jobs}").as_bytes()].concat())
}

fn as_inherited(name: &str) -> Vec<u8> {
    let export = |value: &OsStr| [b"export ", &assignment(name, value.as_bytes())[..]].concat();
    env::var_os(name).as_deref().map(export).unwrap_or_default()
}

/// By the name that the user knows it under, which may go through symbolic links.
fn working_directory() -> io::Result<std::path::PathBuf> {
    let real = env::current_dir()?;
    let known = env::var_os("PWD").map(std::path::PathBuf::from);
    Ok(known.filter(|path| path.canonicalize().is_ok_and(|path| path == real)).unwrap_or(real))
}
