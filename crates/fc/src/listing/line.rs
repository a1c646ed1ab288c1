//! Copies a command into a listing.

/// So many bytes are copied by one instruction.
const STEP: usize = 16;
/// Few commands are longer.
const USUAL: usize = 5 * STEP;

/// Appends `command` and a newline. A usual command is copied in five steps that may overlap,
/// since a copy that branches on the length takes the CPU by surprise on most lines.
#[inline(always)]
pub(super) fn push_line(command: &[u8], out: &mut Vec<u8>) {
    if !(STEP..=USUAL).contains(&command.len()) {
        out.extend_from_slice(command);
        return out.push(b'\n');
    }
    let start = out.len();
    out.extend_from_slice(&[b'\n'; USUAL + 1]);
    let room = &mut out[start..][..command.len()];
    for step in 0..USUAL / STEP {
        let at = (step * STEP).min(command.len() - STEP);
        room[at..at + STEP].copy_from_slice(&command[at..at + STEP]);
    }
    out.truncate(start + command.len() + 1);
}

#[test]
fn a_command_of_any_length_is_copied_whole() {
    let text: Vec<_> = (b'!'..=b'~').cycle().take(USUAL + STEP).collect();
    for command in (0..text.len()).map(|length| &text[..length]) {
        let mut out = b"1 ".to_vec();
        push_line(command, &mut out);
        assert_eq!(out, [b"1 ", command, b"\n"].concat());
    }
}
