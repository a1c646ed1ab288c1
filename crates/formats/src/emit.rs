//! Appends the pieces that the records of most formats are made of.

use crate::scan::any_byte;

/// Appends a line of a format with no escapes. It cannot hold NUL, and a CR at its end would be
/// read as half of a CRLF. Says whether the line had to be changed.
pub(crate) fn push_line(line: &[u8], out: &mut Vec<u8>) -> bool {
    let start = out.len();
    if any_byte(line, |byte| byte == 0) {
        out.extend(line.iter().filter(|&&byte| byte != 0));
    } else {
        out.extend_from_slice(line);
    }
    let hidden = out[start..].ends_with(b"\r") || (out.len() == start && !line.is_empty());
    let changed = hidden || out.len() - start != line.len();
    out.extend(hidden.then_some(b' '));
    out.push(b'\n');
    changed
}

/// Appends a line that [is plain](crate::spec::Writing::is_plain).
pub(crate) fn push_plain_line(line: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(line);
    out.push(b'\n');
}

pub(crate) fn push_number(number: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
