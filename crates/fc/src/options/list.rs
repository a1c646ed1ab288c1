//! The options that say what a list keeps, and how it reaches its file.

use bstr::ByteSlice;
use histx_expand::Syntax;
use histx_store::{Duplicates, LeadingSpace, Policy, Saving, Size};

use super::{
    error::Refusal,
    names::{Flag, Variable},
    values::Values,
};
use crate::ignore;

pub(super) fn policy(values: &Values, syntax: Syntax) -> Result<Policy, Refusal> {
    let size = values.size(Variable::HistSize)?.or(values.size(Variable::TcshHistory)?);
    let leading_space = if values.is_on(Flag::HistIgnoreSpace) {
        LeadingSpace::Linger
    } else if histcontrol(values, "ignorespace") {
        LeadingSpace::Ignore
    } else {
        LeadingSpace::Keep
    };
    let policy = Policy::default()
        .with_size(size.map(|size| usize::try_from(size).unwrap_or(usize::MAX)))
        .with_duplicates(duplicates(values)?)
        .with_leading_space(leading_space);
    match values.value(Variable::HistIgnore) {
        Some(patterns) => ignore::rule(patterns, syntax)
            .map(|rule| policy.ignoring(rule))
            .map_err(|error| Refusal::Pattern(Variable::HistIgnore, error)),
        None => Ok(policy),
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
