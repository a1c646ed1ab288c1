//! Control characters as zsh and tcsh show them.

use std::{io::Write, ops::Range};

use bstr::ByteSlice;

/// How many lines are checked at once.
const GROUP: usize = 64;

/// Where the commands are in the last lines of a zsh listing, which were copied as they are. Few
/// have a character to spell out, and it is quicker to look for one in many lines at once.
pub(super) struct Unchecked {
    commands: [Range<usize>; GROUP],
    count: usize,
}

impl Unchecked {
    pub fn new() -> Self {
        Self { commands: [const { 0..0 }; GROUP], count: 0 }
    }

    /// Notes that `out` ends in `command` and a newline.
    pub fn note(&mut self, command: &[u8], out: &mut Vec<u8>) {
        let end = out.len() - 1;
        self.commands[self.count] = end - command.len()..end;
        self.count += 1;
        if self.count == GROUP {
            self.check(out);
        }
    }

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
    // 0xC2 starts the control characters above ASCII.
    let may_be_control = |byte: u8| (byte < b' ') | (byte == 0x7f) | (byte == 0xc2);
    // A sum that fits a byte is one that the compiler makes with vector instructions.
    let count = |part: &[u8]| {
        usize::from(
            part.iter().fold(0_u8, |sum, &byte| sum.wrapping_add(may_be_control(byte).into())),
        )
    };
    let (parts, rest) = text.as_chunks::<240>();
    parts.iter().map(|part| count(part)).sum::<usize>() + count(rest) == newlines
        && simdutf8::basic::from_utf8(text).is_ok()
}

#[test]
fn lines_checked_together_read_as_if_each_were_spelled_out_alone() {
    let odd: [&[u8]; 7] = [b"\n", b"\t", b"\x7f", b"\xc2\x85", b"\xc3", b"\xa9", "é".as_bytes()];
    let mut random = fastrand::Rng::with_seed(1);
    let (mut unchecked, mut out, mut wanted) = (Unchecked::new(), Vec::new(), Vec::new());
    for _ in 0..100 * GROUP {
        let mut command = vec![b'a'; random.usize(..40)];
        command.extend_from_slice(odd.get(random.usize(..500)).copied().unwrap_or_default());
        out.extend([b"1  ", &command[..], b"\n"].concat());
        unchecked.note(&command, &mut out);
        wanted.extend(b"1  ");
        zsh(&command, &mut wanted);
        wanted.push(b'\n');
    }
    unchecked.check(&mut out);
    assert_eq!(out.as_bstr(), wanted.as_bstr());
}
