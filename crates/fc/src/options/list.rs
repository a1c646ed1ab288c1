//! The options that say what a list keeps, and how it reaches its file.

use bstr::ByteSlice;
use histx_expand::Syntax;
use histx_lexer::{as_recorded, defines_function, rules::Builtins, words};
use histx_modifiers::Pattern;
use histx_store::{Duplicates, LeadingSpace, ListDialect, Policy, Saving, Size};

use super::{
    error::Refusal,
    histignore,
    names::{Flag, Variable},
    values::Values,
};

pub(super) fn policy(values: &Values, syntax: Syntax) -> Result<Policy, Refusal> {
    let size = values.size(Variable::HistSize)?.or(values.size(Variable::TcshHistory)?);
    let leading_space = if values.is_on(Flag::HistIgnoreSpace) {
        LeadingSpace::Linger
    } else if histcontrol(values, "ignorespace") {
        LeadingSpace::Ignore
    } else {
        LeadingSpace::Keep
    };
    let dialect = match syntax.rules().builtins {
        Builtins::Zsh => ListDialect::Zsh,
        Builtins::Bash => ListDialect::Bash,
        _ => ListDialect::Plain,
    };
    let records = values.is_on(Flag::History);
    let (no_store, no_functions) =
        (values.is_on(Flag::HistNoStore), values.is_on(Flag::HistNoFunctions));
    let mut policy = Policy::default()
        .with_size(size.map(count))
        .with_dialect(dialect)
        .with_duplicates(duplicates(values)?)
        .with_unique_events(values.is_on(Flag::HistIgnoreAllDups))
        .with_unique_saving(values.is_on(Flag::HistSaveNoDups))
        .with_leading_space(leading_space)
        .rewriting(move |command| if records { as_recorded(command, syntax) } else { Vec::new() })
        .lingering(move |command| {
            (no_store && lists_history(command, syntax))
                || (no_functions && defines_function(command, syntax))
        });
    if values.is_on(Flag::HistExpireDupsFirst) {
        policy = policy.expiring_copies_first(saved_events(values)?.map(count));
    }
    if let Some(patterns) = values.value(Variable::HistIgnore) {
        policy = histignore::ignoring(policy, patterns, syntax)
            .map_err(|error| Refusal::Pattern(Variable::HistIgnore, error))?;
    }
    if let Some(pattern) = values.value(Variable::HistoryIgnore) {
        let pattern = Pattern::new(pattern, syntax)
            .map_err(|error| Refusal::Pattern(Variable::HistoryIgnore, error))?;
        policy = policy.not_saving(move |command| pattern.is_match(command) == Ok(true));
    }
    Ok(policy)
}

fn count(size: u64) -> usize {
    usize::try_from(size).unwrap_or(usize::MAX)
}

/// What `HIST_NO_STORE` looks for: `history`, `r`, or `fc` with `l` in its first word of flags.
fn lists_history(command: &[u8], syntax: Syntax) -> bool {
    let is_redirection = |word: &[u8]| {
        let operator =
            word.trim_start_with(|character| character.is_ascii_digit() || character == '&');
        matches!(operator, [b'<' | b'>', ..])
    };
    let mut words = words(command, syntax).map(|word| &command[word.range()]).peekable();
    while words.next_if(|word| is_redirection(word)).is_some() {
        words.next();
    }
    words.next_if_eq(&&b"builtin"[..]);
    match (words.next(), words.next()) {
        (Some(b"history" | b"r"), _) => true,
        (Some(b"fc"), Some([b'-', flags @ ..])) => {
            flags.iter().take_while(|flag| flag.is_ascii_alphabetic()).any(|&flag| flag == b'l')
        }
        _ => false,
    }
}

fn duplicates(values: &Values) -> Result<Duplicates, Refusal> {
    let all = values.is_on(Flag::HistIgnoreAllDups);
    let ignores_repeat =
        all || values.is_on(Flag::HistIgnoreDups) || histcontrol(values, "ignoredups");
    let erases = all || histcontrol(values, "erasedups");
    Ok(match (values.value(Variable::HistDup).unwrap_or_default(), ignores_repeat, erases) {
        (b"all", ..) => Duplicates::IgnoreAny,
        (b"prev", ..) | (b"", true, false) => Duplicates::IgnoreRepeat,
        (b"erase", ..) | (b"", false, true) => Duplicates::EraseOlder,
        (b"", true, true) => Duplicates::IgnoreRepeatAndEraseOlder,
        (b"", false, false) => Duplicates::Keep,
        (other, ..) => {
            let other = other.to_str_lossy().into_owned();
            return Err(Refusal::BadValue(Variable::HistDup, "all, prev or erase", other));
        }
    })
}

fn histcontrol(values: &Values, wanted: &str) -> bool {
    let mut words = values.value(Variable::HistControl).unwrap_or_default().split_str(":");
    words.any(|word| {
        word == wanted.as_bytes() || (word == b"ignoreboth" && wanted.starts_with("ignore"))
    })
}

/// To zsh and tcsh, 0 events means that the file is left alone.
pub(super) fn file_size(values: &Values) -> Result<Option<Size>, Refusal> {
    let lines = values.size(Variable::HistFileSize)?.map(Size::Lines);
    Ok(saved_events(values)?.filter(|&events| events > 0).map(Size::Events).or(lines))
}

pub(super) fn saving(values: &Values) -> Result<Saving, Refusal> {
    let savehist = values.value(Variable::TcshSaveHist);
    Ok(match values.flag(Flag::AppendHistory) {
        _ if saved_events(values)? == Some(0) => Saving::Never,
        _ if values.is_on(Flag::ShareHistory) => Saving::Share,
        _ if values.is_on(Flag::IncAppendHistory) => Saving::Incremental,
        _ if values.is_on(Flag::IncAppendHistoryTime) => Saving::AfterCommand,
        _ if savehist.is_some_and(|value| value.contains_str("merge")) => Saving::Merge,
        Some(false) => Saving::Overwrite,
        None if savehist.is_some() => Saving::Overwrite,
        _ => Saving::Append,
    })
}

fn saved_events(values: &Values) -> Result<Option<u64>, Refusal> {
    Ok(values.size(Variable::SaveHist)?.or(values.size(Variable::TcshSaveHist)?))
}
