//! bash's `fc` and `history`.

use histx_store::Saving;

use super::{
    action::{Action, Editing, Position, WantedEvents, file_name, number, replacements},
    flags::Flags,
};
use crate::{
    Builtin,
    error::Cause,
    listing::Style,
    range::{Bound, Span},
    subject::{Reading, Writing},
};

pub(super) fn fc(builtin: Builtin, args: &[&[u8]]) -> Result<Action, Cause> {
    let flags = Flags::parse(args, "e:lnrs", |word| word[1..].iter().all(u8::is_ascii_digit))?;
    let (mut operands, editing) = (flags.operands, Editing::named(flags.value(b'e')));
    let bound = |word: Option<&&[u8]>| word.map(|word| Bound::read(word));
    if builtin == Builtin::R || flags.has(b's') || matches!(editing, Editing::Skip) {
        let replacements = replacements(&mut operands)?;
        let wanted = WantedEvents {
            replacements,
            ..WantedEvents::of(Span::BashOne(bound(operands.first())), false)
        };
        return Ok(Action::Rerun(wanted, Editing::Skip));
    }
    let wanted = WantedEvents::of(
        Span::Bash { first: bound(operands.first()), last: bound(operands.get(1)) },
        flags.has(b'r'),
    );
    Ok(if flags.has(b'l') {
        Action::List(wanted, Style::BashFc { numbers: !flags.has(b'n') })
    } else {
        Action::Rerun(wanted, editing)
    })
}

/// Also says whether the list is cleared first.
pub(super) fn history(args: &[&[u8]]) -> Result<(bool, Option<Action>), Cause> {
    let flags = Flags::parse(args, "acd:npsrw", |_| false)?;
    if "anrw".bytes().filter(|&flag| flags.has(flag)).count() > 1 {
        return Err(Cause::Exclusive("anrw"));
    }
    let (operands, file) = (flags.operands, file_name(flags.operands));
    let action = match flags.first_of("spdanrw") {
        _ if flags.has(b'c') && operands.is_empty() => None,
        Some(b's' | b'p') if operands.is_empty() => None,
        Some(b's') => Some(Action::Store(operands.join(&b' '))),
        Some(b'p') => Some(Action::Expand(operands.iter().map(|word| word.to_vec()).collect())),
        Some(b'd') => flags.value(b'd').map(deletion).transpose()?,
        Some(b'a') => Some(Action::Write(file, Writing { how: Saving::Append, only_new: true })),
        Some(b'w') => {
            Some(Action::Write(file, Writing { how: Saving::Overwrite, only_new: false }))
        }
        Some(b'n') => Some(Action::Read(file, Reading::New)),
        Some(_) => Some(Action::Read(file, Reading::All)),
        None if operands.len() > 1 => return Err(Cause::TooManyArguments),
        None => {
            let count =
                operands.first().map(|word| number(word).map(i64::unsigned_abs)).transpose()?;
            Some(Action::List(WantedEvents::of(Span::Newest(count), false), Style::BashHistory))
        }
    };
    Ok((flags.has(b'c'), action))
}

/// `3`, `-1`, `2-5`, `-3--1`
fn deletion(word: &[u8]) -> Result<Action, Cause> {
    let dash = word.iter().skip(1).position(|&byte| byte == b'-').map(|index| index + 1);
    let (first, last) = dash.map_or((word, word), |dash| (&word[..dash], &word[dash + 1..]));
    let position = |text: &[u8]| match number(text) {
        Ok(offset) => Ok(Position { offset, typed: text.to_vec() }),
        Err(_) => Err(Cause::OutOfRange(word.to_vec())),
    };
    Ok(Action::Delete(position(first)?, position(last)?))
}
