//! The name of a file, as a clue to its format.

use std::path::Path;

/// In lower case.
pub struct FileName {
    /// The last part of its path.
    pub name: String,
    /// The part before that.
    pub folder: String,
}

impl FileName {
    /// The name that `path` gives.
    pub fn of(path: &Path) -> Self {
        let last =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        Self { name: last(path), folder: path.parent().map(last).unwrap_or_default() }
    }

    pub(crate) fn has_word(&self, word: &str) -> bool {
        words(&self.name).any(|other| other == word)
    }

    /// With or without a dot before it, and perhaps with a backup's ending after it.
    pub(crate) fn is_named(&self, name: &str) -> bool {
        let name = name.trim_start_matches('.').to_lowercase();
        let rest = self.name.trim_start_matches('.').strip_prefix(&name);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '-', '~']))
    }

    /// As `laptop.zsh_history.old`, `zshhistory` and `zsh/history` are for `zsh`.
    pub(crate) fn is_history_of(&self, shell: &str) -> bool {
        let names_shell = |word: &str| {
            word.strip_prefix(shell).is_some_and(|rest| rest.is_empty() || rest.starts_with("hist"))
        };
        let is_in_its_folder = matches!(
            self.folder.trim_start_matches('.').strip_prefix(shell),
            Some("" | "_sessions")
        );
        self.name.contains("hist") && (words(&self.name).any(names_shell) || is_in_its_folder)
    }

    /// The same, as if it were in no folder.
    pub(crate) fn alone(&self) -> Self {
        Self { name: self.name.clone(), folder: String::new() }
    }
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_ascii_alphabetic())
}
