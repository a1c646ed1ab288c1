//! Control characters as zsh and tcsh show them.

use std::{io::Write, ops::Range};

use bstr::ByteSlice;

/// How many lines are checked at once.
const GROUP: usize = 64;

/// The commands in the last lines of a zsh listing, copied as they are. Few have anything to spell
/// out, and many lines are checked in much less time together than one by one.
pub(super) struct Unchecked {
    commands: [Range<usize>; GROUP],
    count: usize,
}

impl Unchecked {
    pub fn new() -> Self {
        Self { commands: [const { 0..0 }; GROUP], count: 0 }
    }

    /// Notes that `out` ends in `command` and a newline.
    #[inline]
    pub fn note(&mut self, command: &[u8], out: &mut Vec<u8>) {
        let end = out.len() - 1;
        self.commands[self.count] = end - command.len()..end;
        self.count += 1;
        if self.count == GROUP {
            self.check(out);
        }
    }

    #[cold]
    #[inline(never)]
    pub fn check(&mut self, out: &mut Vec<u8>) {
        let commands = &self.commands[..std::mem::take(&mut self.count)];
        if let Some(&Range { start, .. }) = commands.first()
            && !is_plain(&out[start..], commands.len())
        {
            let (lines, mut copied) = (out.split_off(start), 0);
            for command in commands {
                out.extend_from_slice(&lines[copied..command.start - start]);
                copied = command.end - start;
                zsh(&lines[command.start - start..copied], out);
            }
            out.push(b'\n');
        }
    }
}

/// `\n`, `\t`, `^A`, and `\M-x` for a byte that is no character.
fn zsh(command: &[u8], out: &mut Vec<u8>) {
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
fn with_controls(command: &[u8], out: &mut Vec<u8>, show: fn(u8, &mut Vec<u8>)) {
    if is_plain(command, 0) {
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

/// Whether `text`, which is known to have these `newlines`, surely has nothing else to spell out.
fn is_plain(text: &[u8], newlines: usize) -> bool {
    // A sum that fits a byte is one that the compiler makes with vector instructions.
    let count = |part: &[u8]| {
        usize::from(part.iter().fold(0_u8, |sum, &byte| sum.wrapping_add((byte < b' ').into())))
    };
    let (parts, rest) = text.as_chunks::<240>();
    parts.iter().map(|part| count(part)).sum::<usize>() + count(rest) == newlines
        // 0xC2 starts the control characters above ASCII.
        && memchr::memchr2(0x7f, 0xc2, text).is_none()
        && simdutf8::basic::from_utf8(text).is_ok()
}
