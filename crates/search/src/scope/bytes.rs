//! Searching a file's own bytes, whatever it is.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use histx_store::{HistoryFile, Texts};

use super::copies::with_logs;

const PIECE: usize = 1 << 20;

/// Whether the file, or a database's log beside it, has one of the `texts`.
/// Even with no texts, it fails if the file cannot be opened.
pub(crate) fn has_in_bytes(file: &HistoryFile, texts: &Texts) -> io::Result<bool> {
    let longest = texts.all().iter().map(Vec::len).max().unwrap_or(0);
    // Opening a named pipe would wait for ever.
    for path in with_logs(&file.real_path()).filter(|path| path.is_file()) {
        if has_in_pieces(&path, texts, longest)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Each piece starts with the last `overlap` bytes of the one before.
fn has_in_pieces(path: &Path, texts: &Texts, overlap: usize) -> io::Result<bool> {
    let (file, mut piece) = (File::open(path)?, Vec::new());
    while !texts.is_empty() && (&file).take((PIECE + overlap) as u64).read_to_end(&mut piece)? > 0 {
        if texts.are_in(&piece) {
            return Ok(true);
        }
        piece.drain(..piece.len().saturating_sub(overlap));
    }
    Ok(false)
}

#[test]
fn a_text_is_found_across_two_pieces() {
    let (file, texts) = (tempfile::NamedTempFile::new().unwrap(), Texts::from_iter(["secret"]));
    for start in PIECE - 1..PIECE + 8 {
        std::fs::write(&file, [&vec![0; start][..], b"secret"].concat()).unwrap();
        assert!(has_in_pieces(file.path(), &texts, 6).unwrap(), "{start}");
    }
}
