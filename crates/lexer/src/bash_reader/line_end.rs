//! What the end of a line can come in the middle of.

/// Why bash asks for another line. Where there are several reasons, this is the innermost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unfinished {
    /// The next line is inside `'...'`, `"..."` or backquotes.
    Quote,
    /// The next line belongs to a here-document, or ends it.
    HereDocument,
    /// A `$(`, `${`, `((`, `name=(` or the like is open.
    Bracket,
    /// An `if`, `for`, `while`, `case`, `{`, `(` or `[[` is open, or a function has no body yet.
    Compound,
    /// The last word was `&&`, `||` or `|`.
    Operator,
    /// The line ended in a backslash.
    Backslash,
}

/// Where a line ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineEnd {
    /// In quotes or `$(...)`.
    InString,
    /// In `${...}` or a pattern.
    InParameter,
    /// In `((...))`, `$[...]` or a subscript.
    InArithmetic,
    Between(Break),
}

/// What a newline between words comes after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Break {
    AfterCommand,
    AfterSubshell {
        in_case: bool,
    },
    /// That of a function, the pattern of a `case`, or an element of an array.
    AfterHeader,
    AfterLoopName,
    /// Anything that a `;` may not follow.
    Other,
}
