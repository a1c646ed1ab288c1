//! The flags of a builtin. They end at the first word that is none, and `-3` may be such a word.

use crate::error::Cause;

pub(super) struct Flags<'a> {
    given: Vec<(u8, &'a [u8])>,
    pub operands: &'a [&'a [u8]],
}

impl<'a> Flags<'a> {
    /// `allowed` has a `:` after each letter that takes a value.
    pub fn parse(
        mut args: &'a [&'a [u8]],
        allowed: &'static str,
        is_operand: fn(&[u8]) -> bool,
    ) -> Result<Self, Cause> {
        let mut given = Vec::new();
        while let [word @ [b'-', _, ..], rest @ ..] = args
            && !is_operand(word)
        {
            args = rest;
            if *word == b"--" {
                break;
            }
            for (index, &flag) in word.iter().enumerate().skip(1) {
                let place = allowed
                    .bytes()
                    .position(|letter| letter == flag && flag != b':')
                    .ok_or(Cause::BadFlag { flag, allowed })?;
                if !allowed[place + 1..].starts_with(':') {
                    given.push((flag, &word[..0]));
                    continue;
                }
                let attached = Some(&word[index + 1..]).filter(|value| !value.is_empty());
                given.push((
                    flag,
                    attached
                        .or_else(|| args.split_off_first().copied())
                        .ok_or(Cause::MissingValue(flag))?,
                ));
                break;
            }
        }
        Ok(Self { given, operands: args })
    }

    pub fn has(&self, flag: u8) -> bool {
        self.value(flag).is_some()
    }

    pub fn value(&self, wanted: u8) -> Option<&'a [u8]> {
        self.given.iter().rfind(|(flag, _)| *flag == wanted).map(|&(_, value)| value)
    }

    /// The first of these flags that was given.
    pub fn first_of(&self, flags: &str) -> Option<u8> {
        flags.bytes().find(|&flag| self.has(flag))
    }
}
