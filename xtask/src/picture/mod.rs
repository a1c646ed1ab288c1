//! The README's picture: what a terminal shows after a few lines are typed at `histx shell`.

#[allow(dead_code, clippy::unwrap_used, reason = "it is the tests' terminal")]
#[path = "../../../tests/shells/terminal/screen.rs"]
mod screen;
mod svg;

use std::{fs, path::Path};

use anyhow::{Result, ensure};
use portable_pty::CommandBuilder;

use self::screen::Terminal;
use crate::cargo;

const PICTURE: &str = "docs/prompt.svg";
const ENTERED: [&str; 3] = ["mkdir -p site/blog", "echo hello > !$/post.txt", "cp !$ !$:r.md"];
/// It is typed and not entered, so its preview is on the screen.
const LAST_LINE: &str = "cd !cp:$:h";
const LAST_PREVIEW: &str = "cd site/blog";

#[derive(clap::Args)]
pub struct Args {
    /// Write nothing, and fail if the picture is out of date
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let histx = cargo::build(&["--package", "histx"])?;
    // No narrower than the terminal, since the prompt pads a line to its width.
    let mut emulator = vt100::Parser::new(24, 200, 0);
    emulator.process(&record(&histx)?);
    let picture = svg::draw(emulator.screen())?;

    let path = Path::new(cargo::WORKSPACE).join(PICTURE);
    if args.check {
        let is_current = fs::read_to_string(path).is_ok_and(|old| old == picture);
        ensure!(is_current, "{PICTURE} is out of date: run `cargo xtask picture`");
        println!("{PICTURE} is up to date");
    } else {
        fs::write(path, picture)?;
        println!("wrote {PICTURE}");
    }
    Ok(())
}

/// All that the prompt writes to its terminal.
fn record(histx: &Path) -> Result<Vec<u8>> {
    let home = tempfile::tempdir()?;
    let mut command = CommandBuilder::new(histx);
    command.arg("shell");
    command.cwd(home.path());
    command.env_clear();
    command.env("HOME", home.path());
    command.env("PATH", "/usr/bin:/bin");
    command.env("SHELL", "/bin/sh");
    command.env("TERM", "xterm");
    command.env("LC_ALL", "C.UTF-8");

    let mut terminal = Terminal::of(command);
    terminal.expect("1$");
    for (line, next) in ENTERED.iter().zip(2..) {
        terminal.enter(line, &format!("\n{next}$"));
    }
    terminal.send(LAST_LINE).expect(LAST_PREVIEW);
    let shown = terminal.raw.clone();

    // Ctrl-U and Ctrl-D, so that the shell has ended before its home is removed.
    ensure!(terminal.send("\x15\x04").exit_status() == 0, "a command of the picture failed");
    Ok(shown)
}
