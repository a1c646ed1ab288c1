//! The finder on a pseudo-terminal, beside fzf, and a search for words beside ripgrep.

use std::{ffi::OsString, fs, io::Read, process::Command, time::Instant};

use anyhow::{Context, Result, ensure};
use histx_store::Format;
use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::{
    data::RARE,
    measure::{Call, Cost},
    setting::{Bench, MILLION, call},
};

const ROUNDS: u32 = 40;
const SLOW_ROUNDS: u32 = 7;
/// A screen of 24 rows has this many commands.
const LISTED: usize = 22;

impl Bench {
    pub fn finding(&self) -> Result<()> {
        self.write("stamped", Format::Zsh, true, MILLION)?;
        self.write("short", Format::Zsh, true, 1000)?;
        let unique = self.histx("zsh", "stamped", &["search", "--unique", "--commands"]);
        let commands = fs::File::create(self.folder().join("commands"))?;
        Command::new(&unique[0])
            .args(&unique[1..])
            .current_dir(self.folder())
            .stdout(commands)
            .status()?;

        println!(
            "\nFinding, 1,000,000 events\n\n| Work | histx | Peer | Our time / the peer's |\n|---|---|---|---|"
        );
        let calls = [
            self.histx("zsh", "stamped", &["search", RARE]),
            call("rg", &["--no-config", "-i", RARE, "stamped"]),
        ];
        let [ours, theirs] = self.costs(ROUNDS, calls)?;
        println!(
            "| `search`, ignoring case | {ours} | `rg -i`: {theirs} | {:.2}x |",
            ours.seconds / theirs.seconds
        );

        let (mut long, mut short) = (f64::MAX, f64::MAX);
        for _ in 0..ROUNDS {
            long = long.min(self.first_screen("stamped")? * 1e3);
            short = short.min(self.first_screen("short")? * 1e3);
        }
        println!(
            "| `pick`'s first screen | {long:.1} ms | on 1,000 events: {short:.1} ms | {:.2}x |",
            long / short
        );

        for query in [RARE, "docker shop", "s"] {
            let fzf = call("sh", &["-c", "exec fzf --filter \"$0\" <commands >/dev/null", query]);
            let calls = [self.histx("zsh", "stamped", &["pick", query]), fzf];
            let mut best = [Cost { seconds: f64::MAX, megabytes: f64::MAX, earlier: None }; 2];
            for _ in 0..SLOW_ROUNDS {
                for (call, best) in calls.iter().zip(&mut best) {
                    let cost = self.with_enter_typed(call)?;
                    best.seconds = best.seconds.min(cost.seconds);
                    best.megabytes = best.megabytes.min(cost.megabytes);
                }
            }
            let ([ours, theirs], ratio) = (best, best[0].seconds / best[1].seconds);
            println!(
                "| `pick '{query}'`, from its start to the best match | {ours} | `fzf --filter`: {theirs} | {ratio:.2}x |"
            );
        }
        Ok(())
    }

    fn first_screen(&self, file: &str) -> Result<f64> {
        let call = self.histx("zsh", file, &["pick"]);
        self.on_terminal(&call, b"", |shown| shown.matches(" zsh ").count() >= LISTED)
    }

    /// The finder answers an early Enter once it has matched every command.
    fn with_enter_typed(&self, words: &Call) -> Result<Cost> {
        let timed = [&call("time", &["-f", "%M", "-o", "memory"])[..], words].concat();
        let seconds = self.on_terminal(&timed, b"\r", |_| false)?;
        let kibibytes = fs::read_to_string(self.folder().join("memory"))
            .context("GNU time is not installed")?;
        Ok(Cost {
            seconds,
            megabytes: kibibytes.trim().parse::<f64>()? * 1024.0 / 1e6,
            earlier: None,
        })
    }

    /// The seconds until the output `is_done`, or the program has succeeded.
    fn on_terminal(
        &self,
        call: &[OsString],
        keys: &[u8],
        is_done: impl Fn(&str) -> bool,
    ) -> Result<f64> {
        let pair = native_pty_system().openpty(PtySize::default())?;
        let (mut screen, mut keyboard) =
            (pair.master.try_clone_reader()?, pair.master.take_writer()?);
        let mut command = CommandBuilder::from_argv(call.to_vec());
        command.cwd(self.folder());
        command.env("HOME", self.folder());
        keyboard.write_all(keys)?;

        let started = Instant::now();
        let mut child = pair.slave.spawn_command(command)?;
        drop(pair.slave);
        let (mut shown, mut chunk) = (String::new(), [0; 1 << 16]);
        while let Ok(length @ 1..) = screen.read(&mut chunk) {
            shown += &String::from_utf8_lossy(&chunk[..length]);
            if is_done(&shown) {
                let seconds = started.elapsed().as_secs_f64();
                keyboard.write_all(b"\r")?;
                while let Ok(1..) = screen.read(&mut chunk) {}
                child.wait()?;
                return Ok(seconds);
            }
        }
        ensure!(child.wait()?.success(), "{call:?} failed");
        Ok(started.elapsed().as_secs_f64())
    }
}
