//! Control characters as zsh and tcsh show them.

use std::io::Write;

use bstr::ByteSlice;

/// `\n`, `\t`, `^A`, and `\M-x` for a byte that is no character.
#[inline]
pub(super) fn zsh(command: &[u8], out: &mut Vec<u8>) {
    with_controls(command, out, |byte, out| {
        if !byte.is_ascii() {
            out.extend_from_slice(br"\M-");
        }
        match byte & 0x7f {
            b'\n' => out.extend_from_slice(br"\n"),
            b'\t' => out.extend_from_slice(br"\t"),
            low if low.is_ascii_control() => out.extend([b'^', low ^ 0x40]),
            low => out.push(low),
        }
    });
}

/// `^A`, and octal for a byte that is no character.
pub(super) fn tcsh(command: &[u8], out: &mut Vec<u8>) {
    with_controls(command, out, |byte, out| match byte {
        b'\n' | b'\t' => out.push(byte),
        _ if byte.is_ascii() => out.extend([b'^', byte ^ 0x40]),
        _ => _ = write!(out, "\\{byte:03o}"),
    });
}

/// Copies `command`, but hands each control character and stray byte to `show`.
#[inline]
fn with_controls(command: &[u8], out: &mut Vec<u8>, show: fn(u8, &mut Vec<u8>)) {
    // With no early exit, this is checked many bytes at a time.
    if command.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
        return out.extend_from_slice(command);
    }
    for (start, end, character) in command.char_indices() {
        match u8::try_from(character) {
            Ok(control) if character.is_control() => show(control, out),
            _ if command[start..end].is_utf8() => out.extend_from_slice(&command[start..end]),
            _ => command[start..end].iter().for_each(|&byte| show(byte, out)),
        }
    }
}
