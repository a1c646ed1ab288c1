//! One lasting shell process.
//!
//! It runs as an interactive shell, so that neither a syntax error nor Ctrl-C ends it, but reads
//! our lines from a named pipe. Each command gets the real stdin and stderr back.

use std::{
    env,
    ffi::{OsStr, OsString},
    fs::{self, File},
    io::{self, Read, Write},
    os::unix::{
        ffi::OsStrExt,
        net::{UnixListener, UnixStream},
    },
    path::PathBuf,
    process::{Child, Command},
};

use bstr::ByteSlice;
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    process::{Pid, Signal, kill_process},
};
use tempfile::TempDir;

use super::{
    posix::{Posix, quoted},
    terminal_owner::TerminalOwner,
};
use crate::{builtins::process::status_code, signals};

/// Keeps the real stdin and stderr as 7 and 8. The shell's own stderr has only its prompts.
const WRAPPER: &str = r#"exec 7<&0 8>&2 <"$1/lines" 2>/dev/null; shift; exec "$@""#;
const GLANCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };

pub struct Session {
    shell: Posix,
    process: Child,
    folder: TempDir,
    lines: File,
    reports: File,
    /// Takes a newline for each `__histx_finish`.
    resume: File,
    calls: UnixListener,
    terminal: TerminalOwner,
    /// Tells the report of this command from a late one of the last.
    turn: u64,
}

pub enum Finished {
    Ready { status: u8, directory: PathBuf, path: OsString },
    Exited(u8),
}

/// Hands a command to the shell in a file, since a pipe holds only so much.
pub struct Script<'a>(&'a TempDir);

impl Script<'_> {
    pub fn set(&self, command: &[u8]) -> io::Result<()> {
        fs::write(
            self.0.path().join("command"),
            [b"__histx_command=", &quoted(command)[..], b"\n"].concat(),
        )
    }
}

impl Session {
    pub fn start(shell: Posix, job_control: bool) -> io::Result<Self> {
        let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
        let folder = tempfile::Builder::new().prefix("histx-").permissions(private).tempdir()?;
        let pipe = |name: &str| {
            let path = folder.path().join(name);
            nix::unistd::mkfifo(&path, nix::sys::stat::Mode::S_IRWXU)?;
            // Open both ways, so that neither side waits for the other.
            File::options().read(true).write(true).open(path)
        };
        let (lines, reports, resume) = (pipe("lines")?, pipe("reports")?, pipe("resume")?);
        let calls = UnixListener::bind(folder.path().join("calls"))?;
        let variables = [("__histx_dir", folder.path()), ("__histx_program", &env::current_exe()?)];
        let variables = variables.map(|(name, value)| {
            [name.as_bytes(), b"=", &quoted(value.as_os_str().as_bytes()), b"\n"].concat()
        });
        let set_up = folder.path().join("set-up");
        fs::write(&set_up, [&variables.concat()[..], include_bytes!("session.sh")].concat())?;

        let terminal = TerminalOwner::new();
        let mut command = Command::new("/bin/sh");
        command
            .args(["-c", WRAPPER, "sh"])
            .arg(folder.path())
            .arg(&shell.program)
            .args(shell.plain_start)
            .args(shell.no_editing);
        let process = command
            .args(["-i", if job_control { "-m" } else { "+m" }, "-s"])
            .env("PS1", "")
            .spawn()?;
        let mut session =
            Self { shell, process, folder, lines, reports, resume, calls, terminal, turn: 0 };
        session
            .lines
            .write_all(&[b". ", &quoted(set_up.as_os_str().as_bytes())[..], b"\n"].concat())?;
        match session.run(b":", 0, |_, _| Ok(()))? {
            Finished::Ready { .. } => Ok(session),
            Finished::Exited(status) => Err(io::Error::other(format!(
                "cannot start {}: status {status}",
                session.shell.program.display()
            ))),
        }
    }

    pub fn shell(&self) -> &Posix {
        &self.shell
    }

    /// Runs a command with `$?` set to `status`. `serve` answers each builtin that it calls.
    pub fn run(
        &mut self,
        command: &[u8],
        status: u8,
        serve: impl FnMut(UnixStream, &Script<'_>) -> io::Result<()>,
    ) -> io::Result<Finished> {
        self.turn += 1;
        Script(&self.folder).set(command)?;
        // At first the shell is taking the terminal for itself.
        if self.turn > 1 {
            self.terminal.lend(&self.process);
            writeln!(self.resume)?;
        }
        let start = r#". "$__histx_dir/command"; __histx_report 0 0 "" """#;
        writeln!(
            self.lines,
            r#"{start}; __histx_return {status} && :; eval "$__histx_command" <&7 2>&8 7<&- 8>&-"#
        )?;
        let finished = self.wait(serve);
        self.terminal.take_back();
        signals::forget();
        finished
    }

    fn wait(
        &mut self,
        mut serve: impl FnMut(UnixStream, &Script<'_>) -> io::Result<()>,
    ) -> io::Result<Finished> {
        let (mut received, mut has_started) = (Vec::new(), false);
        loop {
            let mut sources = [
                PollFd::new(&self.reports, PollFlags::IN),
                PollFd::new(&self.calls, PollFlags::IN),
            ];
            _ = poll(&mut sources, Some(&GLANCE));
            let [has_report, has_call] =
                sources.map(|source| source.revents().contains(PollFlags::IN));
            if has_call {
                // A caller that has gone, as after Ctrl-C, is no reason to stop.
                _ = serve(self.calls.accept()?.0, &Script(&self.folder));
            } else if has_report {
                let mut chunk = [0; 4096];
                let length = self.reports.read(&mut chunk)?;
                received.extend_from_slice(&chunk[..length]);
            } else if let Some(status) = self.process.try_wait()? {
                return Ok(Finished::Exited(status_code(status)));
            } else {
                // It may have been interrupted before its first report.
                has_started = true;
            }
            while let Some(end) = received.find_iter("\0").nth(3) {
                let report: Vec<u8> = received.drain(..=end).collect();
                let [turn, status, directory, path, ..] =
                    report.split_str("\0").collect::<Vec<_>>()[..]
                else {
                    continue;
                };
                if turn == b"0" {
                    has_started = true;
                } else if turn != self.turn.to_string().as_bytes() {
                    writeln!(self.resume)?;
                } else {
                    let [directory, path] =
                        [directory, path].map(|text| OsStr::from_bytes(text).to_owned());
                    return Ok(Finished::Ready {
                        status: status.to_str_lossy().parse().unwrap_or(1),
                        directory: directory.into(),
                        path,
                    });
                }
            }
            // An error or Ctrl-C makes the shell drop the lines that it has read ahead. So the request
            // for a report goes only into an empty pipe, and again if it is taken without an answer.
            if has_started && rustix::io::ioctl_fionread(&self.lines)? == 0 {
                writeln!(self.lines, r#"__histx_finish {} "$?""#, self.turn)?;
            }
        }
    }

    /// Does away with the shell and its folder, for a process that exits without closing the session.
    pub fn remains(&self) -> impl FnOnce() + Send + use<> {
        let (shell, folder) = (Pid::from_child(&self.process), self.folder.path().to_owned());
        let terminal = self.terminal.clone();
        move || {
            _ = kill_process(shell, Signal::HUP);
            _ = fs::remove_dir_all(folder);
            terminal.take_back();
        }
    }

    /// At the end of its input the shell exits, and runs its `EXIT` trap.
    pub fn close(mut self) {
        self.terminal.lend(&self.process);
        // One for the last report, and one for a late copy of it.
        _ = self.resume.write_all(b"\n\n");
        drop(self.lines);
        _ = self.process.wait();
        self.terminal.take_back();
    }
}
