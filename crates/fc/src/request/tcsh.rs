//! tcsh's `history`.

use histx_store::Saving;

use super::{
    action::{Action, WantedEvents, file_name, number},
    flags::Flags,
};
use crate::{
    error::Cause,
    listing::Style,
    range::Span,
    subject::{Reading, Writing},
};

/// Also says whether the list is cleared first.
pub(super) fn history(args: &[&[u8]]) -> Result<(bool, Option<Action>), Cause> {
    if args.len() > 2 {
        return Err(Cause::TooManyArguments);
    }
    let flags = Flags::parse(args, "chLMrST", |_| false)?;
    let file = file_name(flags.operands);
    let action = match flags.first_of("LMSc") {
        Some(b'L') => Some(Action::Read(file, Reading::All)),
        Some(b'M') => Some(Action::Read(file, Reading::Merged)),
        Some(b'S') => Some(Action::Write(file, Writing { how: Saving::Merge, only_new: false })),
        Some(_) => None,
        None => {
            let count = flags.operands.first().map(|word| number::<u64>(word)).transpose()?;
            let style = if flags.has(b'h') {
                Style::TcshBare { stamps: flags.has(b'T') }
            } else {
                Style::Tcsh
            };
            // tcsh always shows one event.
            Some(Action::List(
                WantedEvents::of(Span::Newest(count.map(|count| count.max(1))), flags.has(b'r')),
                style,
            ))
        }
    };
    Ok((flags.has(b'c'), action))
}
