//! What the user entered.

pub enum Line {
    Text(Vec<u8>),
    /// Ctrl-X Ctrl-E was pressed on it.
    ToEdit(Vec<u8>),
    Interrupted,
    /// Ctrl-D on an empty line.
    Leave,
    /// There will be no more.
    End,
}
