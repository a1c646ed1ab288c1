//! Event numbers as text. Most share all but their last two digits with the one before.

use std::ops::Range;

use super::time::two_digits;

/// Room for the digits of any number, and for what follows them.
const LONGEST_LABEL: usize = 24;
/// So many bytes are copied by one instruction.
const STEP: usize = 16;
/// Few commands are longer.
const USUAL_COMMAND: usize = 5 * STEP;
const USUAL_LINE: usize = LONGEST_LABEL + USUAL_COMMAND + 1;

/// The start of a line: a number, padded on the left, and a few bytes after it.
pub(super) struct Label {
    width: usize,
    suffix: &'static [u8],
    /// The numbers that `template` holds for, but for their last two digits.
    hundred: Range<u64>,
    /// The label, and then newlines. Copying too much of a fixed size is quicker than a call.
    template: [u8; USUAL_LINE],
    /// Where the last two digits are.
    tens: usize,
    length: usize,
}

impl Label {
    pub fn new(width: usize, suffix: &'static [u8]) -> Self {
        Self { width, suffix, hundred: 0..0, template: [0; USUAL_LINE], tens: 0, length: 0 }
    }

    #[inline(always)]
    pub fn write(&mut self, number: u64, out: &mut Vec<u8>) {
        if !self.hundred.contains(&number) {
            return self.write_anew(number, out);
        }
        let end = out.len() + self.length;
        self.start_line::<{ LONGEST_LABEL + 2 }>(number, out);
        out.truncate(end);
    }

    /// The label, `command` and a newline.
    #[inline(always)]
    pub fn write_line(&mut self, number: u64, command: &[u8], out: &mut Vec<u8>) {
        if !self.hundred.contains(&number) || command.len() > USUAL_COMMAND {
            self.write(number, out);
            out.extend_from_slice(command);
            return out.push(b'\n');
        }
        let indent = self.length.min(LONGEST_LABEL);
        let end = out.len() + indent + command.len() + 1;
        copy_usual(command, &mut self.start_line::<USUAL_LINE>(number, out)[indent..]);
        out.truncate(end);
    }

    /// Adds the first `N` bytes of the template, and gives them.
    #[inline(always)]
    fn start_line<'a, const N: usize>(&self, number: u64, out: &'a mut Vec<u8>) -> &'a mut [u8] {
        let (start, tens) = (out.len(), self.tens.min(LONGEST_LABEL));
        let digits = two_digits(number - self.hundred.start);
        out.extend_from_slice(&self.template[..N]);
        let line = &mut out[start..][..N];
        line[tens..][..2].copy_from_slice(&digits);
        line
    }

    #[cold]
    fn write_anew(&mut self, number: u64, out: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        let (digits, start) = (buffer.format(number).as_bytes(), out.len());
        out.resize(start + self.width.saturating_sub(digits.len()), b' ');
        out.extend_from_slice(digits);
        self.tens = (out.len() - start).saturating_sub(2);
        out.extend_from_slice(self.suffix);
        self.length = out.len() - start;
        self.template = [b'\n'; USUAL_LINE];
        self.template[..self.length].copy_from_slice(&out[start..]);
        let first = number - number % 100;
        self.hundred = if first == 0 { 0..0 } else { first..first.saturating_add(100) };
    }
}

/// Always takes the same number of steps, which may overlap: the CPU cannot foresee a length.
#[inline(always)]
fn copy_usual(command: &[u8], room: &mut [u8]) {
    let room = &mut room[..command.len()];
    let Some(last) = command.len().checked_sub(STEP) else {
        return room.copy_from_slice(command);
    };
    room[..STEP].copy_from_slice(&command[..STEP]);
    for at in [STEP, 2 * STEP, 3 * STEP, 4 * STEP].map(|at| at.min(last)) {
        room[at..at + STEP].copy_from_slice(&command[at..at + STEP]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_right_for_any_number_and_length() {
        let text: String = ('!'..='~').cycle().take(USUAL_LINE + STEP).collect();
        let numbers = [0, 99, 100, 101, 199, 99_999, 100_000, u64::MAX - 1, u64::MAX];
        for (width, suffix) in [(0, "\t "), (5, "  "), (6, "")] {
            let (mut label, mut out) = (Label::new(width, suffix.as_bytes()), Vec::new());
            let mut wanted = String::new();
            for number in numbers {
                for command in (0..text.len()).map(|length| &text[..length]) {
                    label.write_line(number, command.as_bytes(), &mut out);
                    label.write(number, &mut out);
                    wanted += &format!("{number:width$}{suffix}{command}\n{number:width$}{suffix}");
                }
            }
            assert_eq!(String::from_utf8(out).unwrap(), wanted);
        }
    }
}
