//! Files that are no history at all.

use crate::error::Error;

pub(crate) const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

const PACKED: [(&[u8], &str); 5] = [
    (b"\x1f\x8b", "binary data compressed with gzip"),
    (b"\xfd7zXZ", "binary data compressed with xz"),
    (b"\x28\xb5\x2f\xfd", "binary data compressed with zstd"),
    (b"BZh91AY&SY", "binary data compressed with bzip2"),
    (b"PK\x03\x04", "a binary zip archive"),
];
const NOT_TEXT: [(&[u8], &str); 6] = [
    (SQLITE_MAGIC, "an SQLite database"),
    (b"\x7fELF", "a binary program"),
    (b"\x89PNG", "a binary image"),
    (b"\xff\xd8\xff", "a binary image"),
    (b"b0VIM ", "a binary swap file of vim"),
    (b"%PDF-", "a binary PDF document"),
];

/// Refuses a file whose first bytes say that it is something else.
pub(crate) fn refuse_known_binaries(start: &[u8]) -> Result<(), Error> {
    let among = |kinds: &[(&[u8], &'static str)]| {
        kinds.iter().find(|(magic, _)| start.starts_with(magic)).map(|&(_, what)| what)
    };
    among(&PACKED)
        .map(Error::Packed)
        .or(among(&NOT_TEXT).map(Error::NotHistory))
        .map_or(Ok(()), Err)
}

/// Reading drops NULs, so it would join the commands of such a list into one. A crash leaves its
/// NULs in a run, and UTF-16 has one after each letter and newline.
pub(crate) fn refuse_nul_list(end: &[u8]) -> Result<(), Error> {
    let Some(end) = end.strip_suffix(b"\0") else { return Ok(()) };
    // The first may be cut.
    let commands = || end.split(|&byte| byte == 0).skip(1);
    if commands().all(|command| command.last().is_some_and(|&last| last != b'\n'))
        && commands().any(|command| command.len() > 1)
    {
        let what = "a list with a NUL after each entry, as from fish's `history -z`";
        return Err(Error::NotHistory(what));
    }
    Ok(())
}

pub(super) fn refuse_noise(head: &[u8]) -> Result<(), Error> {
    // psql writes a newline as the byte 1.
    let is_control =
        |byte: &&u8| **byte < b' ' && !matches!(byte, 1 | b'\t' | b'\n' | b'\r' | 0x1b);
    let controls = head.iter().filter(is_control).count();
    if controls >= 8 && controls * 25 > head.len() {
        return Err(Error::NotHistory("binary data"));
    }
    Ok(())
}
