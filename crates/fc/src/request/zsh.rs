//! zsh's `fc`, `history` and `r`.

use histx_expand::Syntax;
use histx_modifiers::Pattern;
use histx_store::Saving;

use super::{
    action::{Action, Editing, Origins, WantedEvents, file_name, number, replacements},
    flags::Flags,
};
use crate::{
    Builtin, Error, Variable,
    error::Cause,
    listing::Style,
    range::{Bound, Span},
    subject::{Reading, Writing},
};

/// The flags that show a time, the strongest first.
const TIME_FORMATS: [(u8, &str); 4] = [
    (b'i', "%Y-%m-%d %H:%M"),
    (b'E', "%f.%-m.%Y %H:%M"),
    (b'f', "%-m/%f/%Y %H:%M"),
    (b'd', "%H:%M"),
];

pub(super) fn parse(syntax: Syntax, builtin: Builtin, args: &[&[u8]]) -> Result<Action, Error> {
    let allowed = match builtin {
        Builtin::Fc => "aAdDe:EfiIlLmnpPrRst:W",
        Builtin::History => "adDEfiILmnpPrt:",
        Builtin::R => "IlLmnr",
    };
    let flags = Flags::parse(args, allowed, |word| word[1].is_ascii_digit())?;
    let operands = flags.operands.strip_prefix(&[&b"-"[..]]).unwrap_or(flags.operands);
    let (file, only_new) = (file_name(operands), flags.has(b'I'));
    Ok(match flags.first_of("pPRWA") {
        Some(b'p') if operands.len() <= 3 => {
            let sizes = operands
                .iter()
                .skip(1)
                .zip([Variable::HistSize, Variable::SaveHist])
                .map(|(word, variable)| {
                    number(word).map_err(|_| Cause::BadSize(variable, word.to_vec()))
                })
                .collect::<Result<Vec<u64>, _>>()?;
            Action::Push {
                file,
                size: sizes.first().copied(),
                file_size: sizes.last().copied(),
                with_scope: flags.has(b'a'),
            }
        }
        Some(b'P') if operands.is_empty() => Action::Pop,
        Some(b'R') => Action::Read(file, if only_new { Reading::Unlisted } else { Reading::All }),
        Some(b'W') => Action::Write(file, Writing { how: Saving::Overwrite, only_new }),
        Some(b'A') => Action::Write(file, Writing { how: Saving::Append, only_new }),
        Some(_) => return Err(Cause::TooManyArguments.into()),
        None if builtin == Builtin::History || flags.has(b'l') => {
            Action::List(wanted(syntax, &flags, operands)?, style(&flags))
        }
        None if builtin == Builtin::R || flags.has(b's') => {
            Action::Rerun(wanted(syntax, &flags, operands)?, Editing::Skip)
        }
        None => Action::Rerun(wanted(syntax, &flags, operands)?, Editing::named(flags.value(b'e'))),
    })
}

fn wanted(
    syntax: Syntax,
    flags: &Flags<'_>,
    mut operands: &[&[u8]],
) -> Result<WantedEvents, Error> {
    let pattern = if flags.has(b'm') { operands.split_off_first() } else { None };
    let pattern = pattern.map(|pattern| Pattern::new(pattern, syntax)).transpose()?;
    let replacements = replacements(&mut operands)?;
    if operands.len() > 2 {
        return Err(Cause::TooManyArguments.into());
    }
    let [first, last] = [0, 1].map(|index| operands.get(index).map(|word| bound(word)));
    let origins = match flags.first_of("IL") {
        Some(b'I') => Origins::Typed,
        Some(_) => Origins::Local,
        None => Origins::All,
    };
    Ok(WantedEvents {
        span: Span::Zsh { first, last },
        reverse: flags.has(b'r'),
        origins,
        pattern,
        replacements,
    })
}

/// zsh takes `-0` and `+0` for the start of a command, and only `0` for a number.
fn bound(word: &[u8]) -> Bound {
    match Bound::read(word.strip_prefix(b"+").unwrap_or(word)) {
        Bound::Number(0) if word.starts_with(b"0") => Bound::Number(0),
        Bound::Number(0) | Bound::Back(0) | Bound::Prefix(_) => Bound::Prefix(word.to_vec()),
        bound => bound,
    }
}

fn style(flags: &Flags<'_>) -> Style {
    let named =
        TIME_FORMATS.iter().find(|(flag, _)| flags.has(*flag)).map(|(_, format)| format.as_bytes());
    Style::Zsh {
        numbers: !flags.has(b'n'),
        time: flags.value(b't').or(named).map(<[u8]>::to_vec),
        durations: flags.has(b'D'),
    }
}
