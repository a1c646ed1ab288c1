//! Searching a file's own bytes, whatever it is.

use std::{
    fs::File,
    io::{self, Read},
};

use histx_store::{HistoryFile, Texts};

use super::copies::with_logs;

const PIECE: usize = 1 << 20;
const LONGEST_TOKEN: usize = 4 << 10;

/// Whether the file, or a database's log beside it, has one of the `texts`.
/// Even with no texts, it fails if the file cannot be opened.
pub(crate) fn has_in_bytes(file: &HistoryFile, texts: &Texts) -> io::Result<bool> {
    match texts.all().iter().map(Vec::len).max() {
        Some(longest) => any_piece(file, longest, |piece| texts.are_in(piece)),
        None => open_all(file).map(|_| false),
    }
}

/// Whether the finder finds anything there. Binary data has no commands, so only a token counts in it.
pub(crate) fn has_secret_in_bytes(file: &HistoryFile) -> io::Result<bool> {
    any_piece(file, LONGEST_TOKEN, |piece| {
        let is_text = !piece.contains(&0);
        let mut secrets = piece.split(u8::is_ascii_control).flat_map(histx_secrets::find);
        secrets.any(|secret| is_text || secret.kind().is_known_by_shape())
    })
}

/// Each piece starts with the last `overlap` bytes of the one before.
fn any_piece(file: &HistoryFile, overlap: usize, test: impl Fn(&[u8]) -> bool) -> io::Result<bool> {
    for file in open_all(file)? {
        let mut piece = Vec::new();
        while (&file).take((PIECE + overlap) as u64).read_to_end(&mut piece)? > 0 {
            if test(&piece) {
                return Ok(true);
            }
            piece.drain(..piece.len().saturating_sub(overlap));
        }
    }
    Ok(false)
}

fn open_all(file: &HistoryFile) -> io::Result<Vec<File>> {
    // Opening a named pipe would wait for ever.
    with_logs(&file.real_path()).filter(|path| path.is_file()).map(File::open).collect()
}

#[test]
fn a_text_is_found_across_two_pieces() {
    let (file, texts) = (tempfile::NamedTempFile::new().unwrap(), Texts::from_iter(["secret"]));
    for start in PIECE - 1..PIECE + 8 {
        std::fs::write(&file, [&vec![0; start][..], b"secret"].concat()).unwrap();
        let file = HistoryFile::new(file.path(), histx_store::Format::Zsh);
        assert!(has_in_bytes(&file, &texts).unwrap(), "{start}");
    }
}
