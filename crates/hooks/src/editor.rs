//! The editor that `fc` starts. Our own stdin and stdout are the hook's pipes, so it gets the terminal.

use std::{
    ffi::OsStr,
    fs::{self, File},
    io::{self, Write},
    os::unix::{
        ffi::OsStrExt,
        process::{CommandExt, ExitStatusExt},
    },
    process::{Command, ExitStatus, Stdio},
};

use bstr::ByteSlice;
use nix::sys::signal::{SigSet, SigmaskHow, Signal::SIGTTOU};
use rustix::{
    io::retry_on_intr,
    process::{Pid, Signal, WaitOptions, getpgrp, kill_process_group, waitpid},
    termios::{tcgetpgrp, tcsetpgrp},
};

/// `editor` is a command line. The file's name is passed to it as an argument, never as code.
pub fn edit(editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = tempfile::Builder::new().prefix("histx-fc-").suffix(".sh").tempfile()?;
    file.write_all(text)?;
    let script = [editor, b" \"$1\""].concat();
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(OsStr::from_bytes(&script)).arg("sh").arg(file.path());
    command.stdout(io::stderr());

    let status = match File::open("/dev/tty") {
        Ok(terminal) if tcgetpgrp(&terminal) == Ok(getpgrp()) => {
            run_as_own_job(&mut command, &terminal)?
        }
        _ => command.stdin(Stdio::null()).status()?,
    };
    if !status.success() {
        let editor = editor.as_bstr();
        let message = format!("the editor `{editor}` failed ({status}), so nothing was run");
        return Err(io::Error::other(message));
    }
    // By name, since many editors replace the file.
    fs::read(file.path())
}

/// The shell waits for our reply, and would wait for ever if Ctrl-Z stopped us with the editor.
/// So the editor has a process group of its own, which goes on whenever it is stopped.
fn run_as_own_job(command: &mut Command, terminal: &File) -> io::Result<ExitStatus> {
    let editor = Pid::from_child(&command.stdin(terminal.try_clone()?).process_group(0).spawn()?);
    // To take the terminal back from the background would otherwise stop us.
    let usual_mask = SigSet::from(SIGTTOU).thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    // This fails only if the editor has ended already.
    _ = tcsetpgrp(terminal, editor);
    let status = wait_through_stops(editor);
    tcsetpgrp(terminal, getpgrp())?;
    usual_mask.thread_set_mask()?;
    status
}

fn wait_through_stops(editor: Pid) -> io::Result<ExitStatus> {
    loop {
        match retry_on_intr(|| waitpid(Some(editor), WaitOptions::UNTRACED))? {
            Some((_, status)) if !status.stopped() => {
                return Ok(ExitStatus::from_raw(status.as_raw()));
            }
            _ => kill_process_group(editor, Signal::CONT)?,
        }
    }
}
