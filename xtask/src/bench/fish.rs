//! The hook in a real fish, from Enter to the answer, beside fish's own search.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    path::Path,
    process::{Child, ChildStdin, ChildStdout, Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, bail, ensure};
use histx_store::Format;

use super::data::{self, RARE};

const EVENTS: u64 = 100_000;
const SESSIONS: usize = 7;
/// What fish prints after a command, and histx after a search that fails.
const DONE: &str = "<done ";
const NOT_FOUND: &str = "event not found";
/// The commands of the history are stand-ins, so that they can be run.
const CONFIG: &str = "set fish_greeting; set fish_autosuggestion_enabled 0
function fish_prompt; end
function report --on-event fish_postexec; echo \"<done $status>\"; end
function tar; end
$HISTX init fish | source";

/// Prints the table. `folder` is scratch space.
pub fn run(histx: &Path, folder: &Path) -> Result<()> {
    let peer = "history search --max 1 --contains $rare >/dev/null";
    // The line is timed in a new shell, after the commands before it.
    let far = format!("true !?{RARE}?:0");
    let rows: [(&str, &[&str], &str); 10] = [
        ("fish's own `history search` for the oldest event", &[], peer),
        ("`echo hi!`", &[], "echo hi!"),
        ("`!!`", &[], "!! x"),
        ("First `!?str?` that matches the oldest", &[], &far),
        ("A later one", &[&far], &format!("{far} x")),
        ("`!nosuch`", &[], "!nosuch"),
        ("First `fc -l -3`", &[], "fc -l -3"),
        ("A later one", &["fc -l -2"], "fc -l -3"),
        ("`!1`, after that", &["fc -l -2"], "!1"),
        ("`r`", &[], "r"),
    ];

    let events = folder.join("fish_events");
    data::write(&events, Format::Fish, true, EVENTS)?;
    // The best of several, since fish rewrites its file after a command that it picks at random.
    let mut best = rows.map(|_| (f64::MAX, f64::MAX));
    for _ in 0..SESSIONS {
        for ((_, before, line), (seconds, megabytes)) in rows.iter().zip(&mut best) {
            let mut fish = Fish::start(histx, &folder.join("fish_home"), &events)?;
            for earlier in ["true"].iter().chain(*before) {
                fish.enter(earlier)?;
            }
            let started = Instant::now();
            fish.enter(line)?;
            *seconds = seconds.min(started.elapsed().as_secs_f64());
            *megabytes = megabytes.min(fish.megabytes()?);
        }
    }

    println!("\nAt the prompt of fish, 100,000 events\n");
    println!("| Line | Time | Against fish's search | Memory of fish |\n|---|---|---|---|");
    for ((work, ..), (seconds, megabytes)) in rows.iter().zip(best) {
        let (milliseconds, ratio) = (seconds * 1e3, seconds / best[0].0);
        println!("| {work} | {milliseconds:.0} ms | {ratio:.2}x | {megabytes:.0} MB |");
    }
    Ok(())
}

struct Fish {
    keyboard: ChildStdin,
    screen: BufReader<ChildStdout>,
    process: Child,
}

impl Fish {
    fn start(histx: &Path, home: &Path, events: &Path) -> Result<Self> {
        // With the folders of completions in place, fish starts no job to make them.
        for folder in [
            ".config/fish",
            ".local/share/fish/generated_completions",
            ".cache/fish/generated_completions",
        ] {
            fs::create_dir_all(home.join(folder))?;
        }
        fs::write(home.join(".config/fish/config.fish"), CONFIG)?;
        fs::copy(events, home.join(".local/share/fish/fish_history"))?;

        let mut process = Command::new("timeout")
            .args(["60", "script", "--quiet", "--command", "exec fish", "/dev/null"])
            .env_clear()
            .envs(std::env::vars_os().filter(|(name, _)| name == "PATH"))
            .envs([("TERM", "xterm"), ("LC_ALL", "C.UTF-8"), ("rare", RARE)])
            .envs([("HOME", home), ("HISTX", histx)])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let keyboard = process.stdin.take().context("no stdin")?;
        let screen = BufReader::new(process.stdout.take().context("no stdout")?);
        Ok(Self { keyboard, screen, process })
    }

    fn enter(&mut self, line: &str) -> Result<()> {
        self.keyboard.write_all(format!("{line}\r").as_bytes())?;
        let is_typo = line == "!nosuch";
        let answer = self.after(if is_typo { NOT_FOUND } else { DONE })?;
        ensure!(is_typo || answer.starts_with("0>"), "{line} failed");
        Ok(())
    }

    fn megabytes(&mut self) -> Result<f64> {
        // Ctrl-U drops a line that failed.
        self.keyboard.write_all(b"\x15echo '<'size (ps -o rss= -p $fish_pid)\r")?;
        Ok(self.after("<size")?.trim().parse::<f64>()? * 1024.0 / 1e6)
    }

    /// Waits for `mark`, and gives the rest of its line.
    fn after(&mut self, mark: &str) -> Result<String> {
        for line in self.screen.by_ref().split(b'\n') {
            if let Some((_, rest)) = String::from_utf8_lossy(&line?).split_once(mark) {
                return Ok(rest.to_owned());
            }
        }
        bail!("fish ended before it printed {mark:?}")
    }
}

impl Drop for Fish {
    fn drop(&mut self) {
        _ = self.keyboard.write_all(b"\x15exit\r");
        _ = self.process.wait();
    }
}
