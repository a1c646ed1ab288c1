//! The editor that `fc` starts. Our own stdin and stdout are the hook's pipes, so it gets the terminal.

use std::{
    fs::File,
    io,
    os::unix::process::{CommandExt, ExitStatusExt},
    process::{Command, ExitStatus, Stdio},
};

use histx_editors::ExternalEditor;
use nix::sys::signal::{SigSet, SigmaskHow, Signal::SIGTTOU};
use rustix::{
    io::retry_on_intr,
    process::{Pid, Signal, WaitOptions, getpgrp, kill_process_group, waitpid},
    termios::{tcgetpgrp, tcsetpgrp},
};

pub fn edit(editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
    ExternalEditor::default().edit(editor, text, |command| {
        command.stdout(io::stderr());
        match File::open("/dev/tty") {
            Ok(terminal) if tcgetpgrp(&terminal) == Ok(getpgrp()) => {
                run_as_own_job(command, &terminal)
            }
            _ => command.stdin(Stdio::null()).status(),
        }
    })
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
