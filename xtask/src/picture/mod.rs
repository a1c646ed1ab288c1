//! The pictures in the docs: what a terminal shows after a few keys are typed at histx.

#[allow(dead_code, clippy::unwrap_used, reason = "it is the tests' terminal")]
#[path = "../../../tests/shells/terminal/screen.rs"]
mod screen;
mod svg;

use std::{fs, path::Path, time::UNIX_EPOCH};

use anyhow::{Result, ensure};
use histx_store::{Event, Format, HistoryFile};
use portable_pty::CommandBuilder;

use self::screen::Terminal;
use crate::cargo;

/// Gives what histx wrote to its terminal. It gets the binary, and an empty home folder.
type Scene = fn(&Path, &Path) -> Result<Vec<u8>>;

const PICTURES: [(&str, &str, Scene); 2] =
    [("docs/prompt.svg", "histx shell", prompt), ("docs/finder.svg", "histx pick", finder)];

#[derive(clap::Args)]
pub struct Args {
    /// Write nothing, and fail if a picture is out of date
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let histx = cargo::build(&["--package", "histx"])?;
    for (name, title, scene) in PICTURES {
        // No narrower than the terminal, since the prompt pads a line to its width.
        let mut emulator = vt100::Parser::new(24.try_into()?, 200.try_into()?, 0);
        emulator.process(&scene(&histx, tempfile::tempdir()?.path())?);
        let picture = svg::draw(emulator.screen(), title)?;

        let path = Path::new(cargo::WORKSPACE).join(name);
        if args.check {
            let is_current = fs::read_to_string(path).is_ok_and(|old| old == picture);
            ensure!(is_current, "{name} is out of date: run `cargo xtask picture`");
            println!("{name} is up to date");
        } else {
            fs::write(path, picture)?;
            println!("wrote {name}");
        }
    }
    Ok(())
}

/// The last line is typed and not entered, so its preview is on the screen.
fn prompt(histx: &Path, home: &Path) -> Result<Vec<u8>> {
    const ENTERED: [&str; 3] = ["mkdir -p site/blog", "echo hello > !$/post.txt", "cp !$ !$:r.md"];
    let mut terminal = start(histx, "shell", home);
    terminal.expect("1$");
    for (line, next) in ENTERED.iter().zip(2..) {
        terminal.enter(line, &format!("\n{next}$"));
    }
    terminal.send("cd !cp:$:h").expect("cd site/blog");
    let shown = terminal.raw.clone();

    // Ctrl-U and Ctrl-D, so that the shell has ended before its home is removed.
    ensure!(terminal.send("\x15\x04").exit_status() == 0, "a command of the picture failed");
    Ok(shown)
}

fn finder(histx: &Path, home: &Path) -> Result<Vec<u8>> {
    const ZSH: (&str, Format) = (".zsh_history", Format::Zsh);
    const BASH: (&str, Format) = (".bash_history", Format::Bash);
    const FISH: (&str, Format) = (".local/share/fish/fish_history", Format::Fish);
    const LOOP: &str =
        "for clip in *.MOV; do\n  ffmpeg -i $clip -vf scale=640:-2 small/$clip:r.mp4\ndone";
    let hours_ago = [
        (9000, BASH, "ffmpeg -i talk.mkv -vf scale=1280:-2 -c:a copy talk.mp4"),
        (2300, FISH, "ffmpeg -i demo.mp4 -vf fps=12,scale=480:-1 demo.gif"),
        (300, ZSH, LOOP),
        (200, FISH, "ffmpeg -i Wedding.MOV -vn speech.m4a"),
        (60, ZSH, "ffmpeg -i Wedding.MOV -vf scale=1920:-2 wedding.mp4"),
        (5, FISH, "git push"),
    ];
    let now = UNIX_EPOCH.elapsed()?.as_secs();
    fs::create_dir_all(home.join(".local/share/fish"))?;
    for (hours, (name, format), command) in hours_ago {
        let event = Event::new(command).with_time(now - hours * 3600);
        HistoryFile::new(home.join(name), format).with_stamps(true).append(&[event])?;
    }
    let mut terminal = start(histx, "pick", home);
    terminal.expect("6/6\n>").resize(10, 76).send("scale ffmpeg").expect("4/6\n> scale ffmpeg");
    // The rest of that frame has come when the finder has ended.
    terminal.send(&"\x1b[A".repeat(3)).expect_in_finder("\ndone\n");
    ensure!(terminal.send("\r").exit_status() == 0, "nothing was picked");
    let written = String::from_utf8(terminal.raw.clone())?;
    Ok(written.rsplit_once("\x1b[?1049l").map_or("", |(drawn, _)| drawn).into())
}

fn start(histx: &Path, word: &str, home: &Path) -> Terminal {
    let mut command = CommandBuilder::new(histx);
    command.arg(word);
    command.cwd(home);
    command.env_clear();
    command.env("HOME", home);
    command.env("PATH", "/usr/bin:/bin");
    command.env("SHELL", "/bin/sh");
    command.env("TERM", "xterm");
    command.env("LC_ALL", "C.UTF-8");
    Terminal::of(command)
}
