//! The commands and their names.

/// What a key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Shows the event before.
    UpHistory,
    /// Shows the event after, and in the end the line that was being typed.
    DownHistory,
    /// Shows the event before that starts with the text up to the cursor, which may be a pattern.
    HistorySearchBackward,
    /// The same, forwards.
    HistorySearchForward,
    /// Starts an incremental search for a substring, or goes to its next match.
    ISearchBack,
    /// The same, forwards.
    ISearchFwd,
    /// Asks for a pattern, and then shows the event before that contains it. `^` anchors it.
    ViSearchBack,
    /// The same, forwards. From the line being typed, there is only one way to go.
    ViSearchFwd,
    /// Repeats the last vi search in its own direction: vi's `n`.
    ViRepeatSearchFwd,
    /// Repeats it in the other direction: vi's `N`.
    ViRepeatSearchBack,
    /// Repeats the word before the cursor.
    CopyPrevWord,
    /// Inserts the last word of the previous command; again, that of the one before. Commands
    /// from other shells do not count.
    InsertLastWord,
    /// Switches the event on show between its typed and its expanded form.
    ToggleLiteralHistory,
    /// Expands the current word.
    ExpandHistory,
    /// Expands the whole line.
    ExpandLine,
    /// Expands the line up to the cursor, and inserts a space.
    MagicSpace,
    /// Adds a character to the search that is being typed.
    SearchInput(char),
    /// Takes its last character away.
    SearchErase,
    /// Ends the search at what it has found.
    SearchAccept,
    /// Ends the search, and goes back to where it started.
    SearchCancel,
    /// Appends a blank and the last word of the previous command after the character under the
    /// cursor: bash's vi `_`. The editor should then be in insert mode.
    ViAppendLastWord,
}

impl Command {
    /// The commands that can be bound to a key, under tcsh's names.
    pub const NAMED: &[(&str, Command)] = &[
        ("up-history", Self::UpHistory),
        ("down-history", Self::DownHistory),
        ("history-search-backward", Self::HistorySearchBackward),
        ("history-search-forward", Self::HistorySearchForward),
        ("i-search-back", Self::ISearchBack),
        ("i-search-fwd", Self::ISearchFwd),
        ("vi-search-back", Self::ViSearchBack),
        ("vi-search-fwd", Self::ViSearchFwd),
        ("vi-repeat-search-fwd", Self::ViRepeatSearchFwd),
        ("vi-repeat-search-back", Self::ViRepeatSearchBack),
        ("copy-prev-word", Self::CopyPrevWord),
        ("insert-last-word", Self::InsertLastWord),
        ("vi-append-last-word", Self::ViAppendLastWord),
        ("toggle-literal-history", Self::ToggleLiteralHistory),
        ("expand-history", Self::ExpandHistory),
        ("expand-line", Self::ExpandLine),
        ("magic-space", Self::MagicSpace),
    ];

    pub(super) fn starts_search(self) -> bool {
        matches!(self, Self::HistorySearchBackward | Self::ISearchBack | Self::ViSearchBack)
    }
}
