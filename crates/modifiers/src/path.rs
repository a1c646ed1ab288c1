//! `:h`, `:t`, `:r` and `:e`: which part of a path stays.

use std::{num::NonZeroUsize, ops::Range};

use bstr::ByteSlice;
use histx_lexer::rules::Paths;
use histx_parser::Action;

pub(crate) enum Cut<'a> {
    Keep(Range<usize>),
    /// There was nothing to cut at. Outside history, zsh then has an answer all the same.
    Failed(Option<&'a [u8]>),
}

pub(crate) fn cut<'a>(text: &'a [u8], action: Action<'_>, style: Paths) -> Cut<'a> {
    let keep = |range: Option<Range<usize>>| range.map_or(Cut::Failed(None), Cut::Keep);
    let (slash, end) = (text.rfind_byte(b'/'), text.len());
    let dot =
        || text.rfind_byte(b'.').filter(|&dot| style == Paths::LastCharacter || Some(dot) > slash);
    match (action, style) {
        (Action::Head(count), Paths::Components) => head(text, count),
        (Action::Tail(count), Paths::Components) => tail(text, count),
        (Action::Head(_), _) => keep(slash.map(|slash| 0..slash)),
        (Action::Tail(_), _) => keep(slash.map(|slash| slash + 1..end)),
        (Action::Root, Paths::LastInName) => Cut::Keep(0..dot().unwrap_or(end)),
        (Action::Root, _) => keep(dot().map(|dot| 0..dot)),
        (Action::Extension, Paths::LastCharacter) => keep(dot().map(|dot| dot..end)),
        (Action::Extension, Paths::LastInName) => Cut::Keep(dot().map_or(end, |dot| dot + 1)..end),
        (Action::Extension, Paths::Components) => {
            dot().map_or(Cut::Failed(Some(b"")), |dot| Cut::Keep(dot + 1..end))
        }
        _ => Cut::Failed(None),
    }
}

fn without_trailing_slashes(text: &[u8]) -> &[u8] {
    &text[..text.rfind_not_byteset(b"/").map_or(0, |last| last + 1)]
}

/// The runs of slashes in `text`.
fn separators(text: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    (0..text.len()).filter(|&index| text[index] == b'/' && (index == 0 || text[index - 1] != b'/'))
}

fn head(text: &[u8], count: Option<NonZeroUsize>) -> Cut<'_> {
    let path = without_trailing_slashes(text);
    let no_head = Cut::Failed(Some(if text.starts_with(b"/") { b"/" } else { b"." }));
    match count {
        _ if path.is_empty() && !text.is_empty() => no_head,
        Some(count) => Cut::Keep(
            0..separators(path).nth(count.get() - 1).map_or(text.len(), |slash| slash.max(1)),
        ),
        None => match separators(path).next_back() {
            None => no_head,
            // POSIX lets exactly two leading slashes mean something of their own.
            Some(0) => Cut::Keep(
                0..if path.starts_with(b"//") && !path.starts_with(b"///") { 2 } else { 1 },
            ),
            Some(slash) => Cut::Keep(0..slash),
        },
    }
}

fn tail(text: &[u8], count: Option<NonZeroUsize>) -> Cut<'_> {
    let path = without_trailing_slashes(text);
    let name_after =
        |slash: usize| slash + path[slash..].iter().take_while(|&&byte| byte == b'/').count();
    match separators(path).nth_back(count.map_or(0, |count| count.get() - 1)) {
        Some(slash) => Cut::Keep(name_after(slash)..path.len()),
        None if path.starts_with(b"/") && !path.starts_with(b"//") => Cut::Keep(0..path.len()),
        None => Cut::Failed(Some(path)),
    }
}
