//! What a zsh or bash reads in place of its list, once its file has been rewritten.
//!
//! Other terminals may have saved commands after this shell's. If it read the file as it is, `!!`
//! would run one of theirs. So the shell's own commands are moved to the end.

use std::{
    collections::{HashMap, HashSet},
    io::{self, Write},
    path::PathBuf,
};

use bstr::ByteSlice;
use histx_store::HistoryFile;

/// Writes a private copy of `file` that ends with those of the shell's commands which it still has.
/// `listing` has them as bash's `history` prints them. `None` if the file itself ends so.
///
/// # Errors
///
/// If the file cannot be read, or the copy written.
pub fn copy_for_reload(file: &HistoryFile, listing: &[u8]) -> io::Result<Option<PathBuf>> {
    let own = commands_in(listing);
    // With no time stamps, bash reads each line of a command as one.
    let wanted: HashSet<_> =
        own.iter().flat_map(|it| it.lines().chain([&it[..]])).map(<[u8]>::trim_ascii).collect();
    let (mut records, mut indexes) = (Vec::new(), HashMap::<_, Vec<_>>::new());
    file.open()?.for_each_record(|record, event| {
        if let Some(&command) = event.and_then(|it| wanted.get(it.command().trim_ascii())) {
            indexes.entry(command).or_default().push(records.len());
        }
        records.push(record.to_vec());
    })?;

    let mut take = |command: &[u8]| indexes.get_mut(*wanted.get(command.trim_ascii())?)?.pop();
    let mut newest_first = Vec::new();
    for command in own.iter().rev() {
        match take(command) {
            Some(index) => newest_first.push(index),
            None => newest_first.extend(command.rsplit_str("\n").filter_map(&mut take)),
        }
    }
    if newest_first.iter().copied().eq((0..records.len()).rev().take(newest_first.len())) {
        return Ok(None);
    }
    let moved: Vec<_> =
        newest_first.iter().rev().map(|&at| std::mem::take(&mut records[at])).collect();
    let mut copy = tempfile::Builder::new().prefix("histx-list-").tempfile()?;
    copy.write_all(&[records, moved].concat().concat())?;
    Ok(Some(copy.keep()?.1))
}

/// A line starts a command if it starts with the next number.
fn commands_in(listing: &[u8]) -> Vec<Vec<u8>> {
    let first = listing.trim_ascii_start().split(|byte| !byte.is_ascii_digit()).next();
    let first: usize = first.and_then(|it| it.to_str().ok()?.parse().ok()).unwrap_or(0);
    let mut commands = Vec::<Vec<u8>>::new();
    for line in listing.lines() {
        let number = format!("{:5}", first.saturating_add(commands.len()));
        match (line.strip_prefix(number.as_bytes()), commands.last_mut()) {
            (Some([b' ' | b'*', b' ', command @ ..]), _) => commands.push(command.to_vec()),
            (_, Some(command)) => command.extend([b"\n", line].concat()),
            (_, None) => {}
        }
    }
    commands
}
