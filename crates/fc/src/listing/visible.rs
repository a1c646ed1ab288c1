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
#[inline(always)]
fn with_controls(command: &[u8], out: &mut Vec<u8>, show: fn(u8, &mut Vec<u8>)) {
    // 0xC2 starts the control characters above ASCII.
    let may_have_control =
        || any_byte(command, |byte| (byte < b' ') | (byte == 0x7f) | (byte == 0xc2));
    if !any_byte(command, |byte| !matches!(byte, b' '..=b'~'))
        || (!may_have_control() && is_utf8(command))
    {
        return out.extend_from_slice(command);
    }
    spell_out(command, out, show);
}

/// Quicker than `from_utf8` on a short command, most of which is ASCII.
#[inline]
fn is_utf8(mut text: &[u8]) -> bool {
    while let Some(start) = text.find_non_ascii_byte() {
        match bstr::decode_utf8(&text[start..]) {
            (Some(_), length) => text = &text[start + length..],
            (None, _) => return false,
        }
    }
    true
}

#[cold]
fn spell_out(command: &[u8], out: &mut Vec<u8>, show: fn(u8, &mut Vec<u8>)) {
    for (start, end, character) in command.char_indices() {
        match u8::try_from(character) {
            Ok(control) if character.is_control() => show(control, out),
            _ if command[start..end].is_utf8() => out.extend_from_slice(&command[start..end]),
            _ => command[start..end].iter().for_each(|&byte| show(byte, out)),
        }
    }
}

/// In whole blocks with no early exit, which the compiler turns into vector instructions.
#[inline(always)]
fn any_byte(text: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let in_block =
        |block: &[u8; 16]| block.iter().fold(0, |any, &byte| any | u8::from(test(byte))) != 0;
    match text.last_chunk() {
        Some(last) => in_block(last) || text.as_chunks().0.iter().any(in_block),
        None => text.iter().any(|&byte| test(byte)),
    }
}
