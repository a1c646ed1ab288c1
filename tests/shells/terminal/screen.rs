//! A program on a pseudo-terminal, seen through a terminal emulator. Tests wait for the screen, never for time.

use std::{
    io::{Read, Write},
    num::NonZeroU16,
    sync::mpsc::{Receiver, TryRecvError, channel},
    thread,
    time::Duration,
};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    emulator: vt100::Parser,
    output: Receiver<Vec<u8>>,
    input: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    /// Every byte that the program has written.
    pub raw: Vec<u8>,
    master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    pub fn of(command: CommandBuilder) -> Self {
        let size = PtySize { rows: 200, cols: 120, ..PtySize::default() };
        let pair = native_pty_system().openpty(size).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();

        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut chunk)
                && sender.send(chunk[..length].to_vec()).is_ok()
            {}
        });
        let (emulator, input) = (
            vt100::Parser::new(cells(size.rows), cells(size.cols), 0),
            pair.master.take_writer().unwrap(),
        );
        Self { emulator, output, input, child, raw: Vec::new(), master: pair.master }
    }

    pub fn resize(&mut self, rows: u16, cols: u16) -> &mut Self {
        self.emulator.screen_mut().set_size(cells(rows), cells(cols));
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.send_bytes(keys.as_bytes())
    }

    pub fn send_bytes(&mut self, keys: &[u8]) -> &mut Self {
        self.input.write_all(keys).unwrap();
        self
    }

    /// The text on the screen, without blanks at the ends of lines.
    pub fn screen(&self) -> String {
        let rows: Vec<_> =
            self.emulator.screen().rows(0, u16::MAX).map(|row| row.trim_end().to_owned()).collect();
        rows.join("\n").trim_end().to_owned()
    }

    /// The text on the screen, with a line that is wider than it in one piece.
    pub fn unwrapped_screen(&self) -> String {
        self.emulator.screen().contents()
    }

    /// Waits until the screen ends in `text`.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Self {
        while !self.screen().ends_with(text) {
            assert!(self.read(), "the screen does not end in {text:?}:\n{}", self.screen());
        }
        self
    }

    /// Types a line, and waits for the screen to end in `result`.
    #[track_caller]
    pub fn enter(&mut self, line: &str, result: &str) -> &mut Self {
        self.send(line).send("\r").expect(result)
    }

    /// Waits until a program has taken over the screen, and shows `text`.
    #[track_caller]
    pub fn expect_in_finder(&mut self, text: &str) -> &mut Self {
        while !(self.emulator.screen().alternate_screen() && self.screen().contains(text)) {
            assert!(self.read(), "no finder shows {text:?}:\n{}", self.screen());
        }
        self
    }

    /// Waits until `prompt` is drawn anew after the finder. Until then, the finder may take keys.
    #[track_caller]
    pub fn expect_after_finder(&mut self, prompt: &str) -> &mut Self {
        let is_drawn = |raw: &str| {
            let since = raw.rsplit("\x1b[?1049").next().unwrap();
            since.starts_with('l') && since.contains(prompt)
        };
        while !is_drawn(&String::from_utf8_lossy(&self.raw)) {
            assert!(self.read(), "no {prompt:?} after the finder:\n{}", self.screen());
        }
        self
    }

    pub fn exit_status(&mut self) -> u32 {
        while self.read() {}
        let has_ended = self.output.try_recv() == Err(TryRecvError::Disconnected);
        assert!(
            has_ended || self.child.try_wait().unwrap().is_some(),
            "it waits:\n{}",
            self.screen()
        );
        self.child.try_wait().unwrap().or_else(|| self.child.wait().ok()).unwrap().exit_code()
    }

    /// Also answers the two questions that line editors ask a terminal.
    pub fn read(&mut self) -> bool {
        let Ok(chunk) = self.output.recv_timeout(PATIENCE) else { return false };
        for byte in chunk {
            self.raw.push(byte);
            self.emulator.process(&[byte]);
            if self.raw.ends_with(b"\x1b[6n") {
                let (row, column) = self.emulator.screen().cursor_position();
                self.send(&format!("\x1b[{};{}R", row + 1, column + 1));
            } else if self.raw.ends_with(b"\x1b[c") || self.raw.ends_with(b"\x1b[0c") {
                self.send("\x1b[?62c");
            }
        }
        true
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).unwrap()
}
