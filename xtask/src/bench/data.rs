//! Seeded history files of any size.

use std::{
    fs::{self, File},
    path::Path,
};

use anyhow::Result;
use fastrand::Rng;
use histx_store::{Event, Format, Writer};

pub const START: u64 = 1_500_000_000;
/// Only the oldest event has it.
pub const RARE: &str = "needle";
const OLDEST: &str = "tar xf /srv/backup/needle.tar";
/// The lines of the in-process measurement refer to these.
const NEWEST: [&str; 2] =
    ["git commit --amend -m wip src/lib.rs", "cp -a build/app.conf /srv/www/app/site.conf"];

const PROGRAMS: &[&str] = &[
    "git log",
    "cargo test",
    "ls -la",
    "vim",
    "ssh build",
    "grep -rn",
    "docker run --rm",
    "make -C",
    "cd",
];
const FOLDERS: &[&str] =
    &["src", "crates/store", "/var/log", "~/notes", "target/release", "../shop/api", "données"];

/// With `stamped` off, a zsh or bash file is plain lines of 46 bytes on average.
pub fn write(path: &Path, format: Format, stamped: bool, events: u64) -> Result<()> {
    write_from(path, format, stamped.then_some(START), events)
}

/// Files with different starts have different commands, and times that interleave.
pub fn write_from(path: &Path, format: Format, start: Option<u64>, events: u64) -> Result<()> {
    let mut random = Rng::with_seed(7 + start.map_or(0, |start| start - START));
    let mut writer = Writer::new(File::create(path)?, format);
    for index in 0..events {
        let command = match events - index {
            _ if index == 0 => OLDEST.to_owned(),
            left @ (1 | 2) => NEWEST[2 - left as usize].to_owned(),
            _ => command(&mut random),
        };
        writer
            .write(&Event::new(&command).with_time(start.map_or(0, |start| start + 17 * index)))?;
    }
    writer.finish()?;
    Ok(())
}

/// Deals the same events, a few at a time, to so many files. Gives their names.
pub fn write_sessions(
    folder: &Path,
    format: Format,
    files: usize,
    events: u64,
) -> Result<Vec<String>> {
    const IN_A_ROW: usize = 20;
    let mut random = Rng::with_seed(7);
    let all: Vec<_> = (0..events).map(|index| (START + 17 * index, command(&mut random))).collect();
    let names: Vec<_> = (1..=files).map(|file| format!("session_{file}_of_{files}")).collect();
    for (file, name) in names.iter().enumerate() {
        let mut writer = Writer::new(File::create(folder.join(name))?, format);
        for (time, command) in all.chunks(IN_A_ROW).skip(file).step_by(files).flatten() {
            writer.write(&Event::new(command).with_time(*time))?;
        }
        writer.finish()?;
    }
    Ok(names)
}

/// Plain lines that are no copy of another file here.
pub fn write_unrelated(path: &Path, events: u64) -> Result<()> {
    let mut random = Rng::with_seed(1);
    Ok(fs::write(path, (0..events).map(|_| command(&mut random) + "\n").collect::<String>())?)
}

/// The same plain lines twice. One in fifty has a password, which the first file has masked.
pub fn write_masked(folder: &Path, [masked, unmasked]: [&str; 2], events: u64) -> Result<()> {
    let mut random = Rng::with_seed(2);
    let line = |index| match index % 50 {
        0 => format!("curl -u app:made-up-77 https://example.test/item/{index}\n"),
        _ => command(&mut random) + "\n",
    };
    let lines: String = (0..events).map(line).collect();
    fs::write(folder.join(masked), lines.replace("made-up-77", "***"))?;
    Ok(fs::write(folder.join(unmasked), lines)?)
}

/// Two files of plain lines. The second starts with the later half of the first.
pub fn write_overlapping(folder: &Path, [earlier, later]: [&str; 2], events: u64) -> Result<()> {
    let (mut random, events) = (Rng::with_seed(7), usize::try_from(events)?);
    let lines: Vec<_> = (0..events + events / 2).map(|_| command(&mut random) + "\n").collect();
    fs::write(folder.join(earlier), lines[..events].concat())?;
    Ok(fs::write(folder.join(later), lines[events / 2..].concat())?)
}

fn command(random: &mut Rng) -> String {
    let mut command = PROGRAMS[random.usize(..PROGRAMS.len())].to_owned();
    for _ in 0..random.u8(1..=3) {
        command +=
            &format!(" {}/f{}.rs", FOLDERS[random.usize(..FOLDERS.len())], random.u16(..3000));
    }
    command
}
