//! Whether a file that was come upon is a history.

use std::{fs::File, io::Read, ops::ControlFlow, path::Path, time::Duration};

use histx_store::{Basis, Direction, ErrorKind, HistoryFile, Reader};

use super::{Role, copies::says_copy};

/// How a word for a history ends, as in `zhistory` and `HISTFILE`.
const HISTORY_WORDS: [&str; 3] = ["history", "histfile", "hist"];
/// Those of source code and its documents. The finder runs on a file with any other.
const CODE_ENDINGS: &str = "awk bash bat c cc clj cpp cs csh css cjs dart el elv erl ex exs fish go h hpp hs \
                            html java jl js jsx ksh kt lisp lua m map md mjs ml nix nu php pl pm po \
                            pod ps1 psm1 py pyi r rb rs rst scala scm sh svelte swift tcl tex texi ts \
                            tsx vim vue zig zsh";
/// A document such as a `.docx` is a zip file too, but has no history in it.
const PACKED_ENDINGS: &str = "bz2 gz tgz xz zip zst";
/// A shell's stamp has nine digits or more. `#1234` is a comment.
const EARLIEST_STAMP: u64 = 100_000_000;

/// What led to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lead {
    /// It is named as a copy of a history.
    Copy,
    /// A variable points to it, or its name has that of a history in it.
    Pointer,
    /// It has `hist` in its name.
    Name,
}

pub(super) fn role(file: &HistoryFile, lead: Lead) -> Role {
    let name = file.path().file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let after_history = after_history(&name);
    let is_code = has_ending(&name, CODE_ENDINGS) || is_script(file.path());
    let no_history = if is_code { Role::Code } else { Role::Data };
    // A browser keeps its `History` locked for as long as it runs.
    let content = match file.quiet().with_patience(Duration::ZERO).open() {
        Ok(content) if file.is_something_else(&content) => return no_history,
        Ok(content) => content,
        Err(error) if error.kind() == ErrorKind::Compressed => {
            let may_be_history = lead != Lead::Name
                || (after_history.is_some() && has_ending(&name, PACKED_ENDINGS));
            return if may_be_history { Role::Compressed } else { no_history };
        }
        Err(error) if lead == Lead::Name || error.kind() == ErrorKind::NotHistory => {
            return no_history;
        }
        // Reading it for good will give the error.
        Err(_) => return Role::Doubtful,
    };
    let has_only_history_name = after_history.is_some_and(says_copy);
    match (lead, content.basis()) {
        (Lead::Copy, _) => Role::History,
        (Lead::Name, _) if is_code && starts_with_a_time(&content) => Role::Doubtful,
        (Lead::Name, _) if is_code => Role::Code,
        (_, Basis::Content) if has_only_history_name || starts_with_a_time(&content) => {
            Role::History
        }
        (_, Basis::Name) if has_only_history_name => Role::History,
        _ => Role::Doubtful,
    }
}

/// What follows the last word for a history in `name`. `histogram` has none.
fn after_history(name: &str) -> Option<&str> {
    let rests = HISTORY_WORDS.iter().filter_map(|word| Some(name.rsplit_once(word)?.1));
    rests.filter(|rest| !rest.starts_with(char::is_alphabetic)).min_by_key(|rest| rest.len())
}

fn has_ending(name: &str, endings: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, ending)| endings.split(' ').any(|it| it == ending))
}

fn is_script(path: &Path) -> bool {
    let mut start = [0; 2];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"#!"
}

fn starts_with_a_time(content: &Reader) -> bool {
    let mut has_time = false;
    _ = content.visit(1..2, Direction::Forward, |_, event| {
        has_time = event.time() >= Some(EARLIEST_STAMP);
        ControlFlow::Break(())
    });
    has_time || content.format().is_database()
}
