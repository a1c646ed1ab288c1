//! Whether a file that was come upon is a history.

use std::{fs::File, io::Read, ops::ControlFlow, path::Path, time::Duration};

use histx_store::{Basis, Direction, ErrorKind, HistoryFile, Reader};

use super::{Role, copies::says_copy};

/// How a word for a history ends, as in `zhistory` and `HISTFILE`.
const HISTORY_WORDS: [&str; 3] = ["history", "histfile", "hist"];
/// The endings that say nothing of what a text is. Any other is taken for that of source code.
const NEUTRAL_ENDINGS: [&str; 2] = ["txt", "log"];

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
    // A browser keeps its `History` locked for as long as it runs.
    let content = match file.quiet().with_patience(Duration::ZERO).open() {
        Ok(content) if file.is_something_else(&content) => return Role::Other,
        Ok(content) => content,
        Err(error) if error.kind() == ErrorKind::Compressed => {
            let may_be_history = lead != Lead::Name || after_history.is_some();
            return if may_be_history { Role::Compressed } else { Role::Other };
        }
        Err(error) if lead == Lead::Name || error.kind() == ErrorKind::NotHistory => {
            return Role::Other;
        }
        // Reading it for good will give the error.
        Err(_) => return Role::Doubtful,
    };
    let has_only_history_name = after_history.is_some_and(says_copy);
    match (lead, content.basis()) {
        (Lead::Copy, _) => Role::History,
        (_, Basis::Content) if has_only_history_name || starts_with_a_time(&content) => {
            Role::History
        }
        (Lead::Name, _) if has_ending_of_code(&name) || is_script(file.path()) => Role::Other,
        (_, Basis::Name) if has_only_history_name => Role::History,
        _ => Role::Doubtful,
    }
}

/// What follows the last word for a history in `name`. `histogram` has none.
fn after_history(name: &str) -> Option<&str> {
    let rests = HISTORY_WORDS.iter().filter_map(|word| Some(name.rsplit_once(word)?.1));
    rests.filter(|rest| !rest.starts_with(char::is_alphabetic)).min_by_key(|rest| rest.len())
}

/// After the name of a hidden file, such as `.bash_history`, people put that of a host or a project.
fn has_ending_of_code(name: &str) -> bool {
    let ending = name.rsplit_once('.').filter(|_| !name.starts_with('.')).map(|(_, ending)| ending);
    ending.is_some_and(|ending| {
        !NEUTRAL_ENDINGS.contains(&ending) && !ending.contains("hist") && !says_copy(ending)
    })
}

fn is_script(path: &Path) -> bool {
    let mut start = [0; 2];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"#!"
}

fn starts_with_a_time(content: &Reader) -> bool {
    let mut has_time = false;
    _ = content.visit(1..2, Direction::Forward, |_, event| {
        has_time = event.time().is_some();
        ControlFlow::Break(())
    });
    has_time || content.format().is_database()
}
