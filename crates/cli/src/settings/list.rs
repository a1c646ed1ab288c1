//! The options of the history list. Sizes come only from `-o`, never from the environment.

use histx_store::{Duplicates, LeadingSpace, Policy, Saving, Size};

use super::{Flag, Settings, Variable};
use crate::failure::Failure;

impl Settings {
    pub fn policy(&self) -> Result<Policy, Failure> {
        let control = |wanted: &str| {
            let words = self.options.value(Variable::HistControl).unwrap_or_default();
            words.split(':').any(|word| {
                word == wanted || (word == "ignoreboth" && wanted.starts_with("ignore"))
            })
        };
        let all_dups = self.options.is_on(Flag::HistIgnoreAllDups);
        let ignores_repeat =
            all_dups || self.options.is_on(Flag::HistIgnoreDups) || control("ignoredups");
        let duplicates = match (
            self.options.value(Variable::HistDup),
            ignores_repeat,
            all_dups || control("erasedups"),
        ) {
            (Some("all"), ..) => Duplicates::IgnoreAny,
            (Some("prev"), ..) | (None, true, false) => Duplicates::IgnoreRepeat,
            (Some("erase"), ..) | (None, false, true) => Duplicates::EraseOlder,
            (Some(other), ..) => {
                return Err(Failure::usage(format!(
                    "histdup is all, prev or erase, not {other:?}"
                )));
            }
            (None, true, true) => Duplicates::IgnoreRepeatAndEraseOlder,
            (None, false, false) => Duplicates::Keep,
        };
        let leading_space =
            match (self.options.is_on(Flag::HistIgnoreSpace), control("ignorespace")) {
                (true, _) => LeadingSpace::Linger,
                (_, true) => LeadingSpace::Ignore,
                _ => LeadingSpace::Keep,
            };
        let size = self.size(Variable::HistSize)?.or(self.size(Variable::TcshHistory)?);
        let size = size.map(|size| usize::try_from(size).unwrap_or(usize::MAX));
        let policy = Policy::default()
            .with_size(size)
            .with_duplicates(duplicates)
            .with_leading_space(leading_space);
        match self.options.value(Variable::HistIgnore) {
            Some(patterns) => {
                histx_fc::with_histignore(policy, patterns, self.syntax()?).map_err(Failure::usage)
            }
            None => Ok(policy),
        }
    }

    pub fn file_size(&self) -> Result<Option<Size>, Failure> {
        let events = self.saved_events()?.filter(|&events| events > 0).map(Size::Events);
        Ok(events.or(self.size(Variable::HistFileSize)?.map(Size::Lines)))
    }

    /// To zsh and tcsh, a size of 0 means that the file is left alone.
    pub fn saves(&self) -> Result<bool, Failure> {
        Ok(self.saved_events()? != Some(0))
    }

    pub fn saving(&self) -> Saving {
        let savehist = self.options.value(Variable::TcshSaveHist);
        match self.options.flag(Flag::AppendHistory) {
            _ if self.options.is_on(Flag::ShareHistory) => Saving::Share,
            _ if self.options.is_on(Flag::IncAppendHistory) => Saving::Incremental,
            _ if savehist.is_some_and(|value| value.contains("merge")) => Saving::Merge,
            Some(false) => Saving::Overwrite,
            None if savehist.is_some() => Saving::Overwrite,
            _ => Saving::Append,
        }
    }

    fn saved_events(&self) -> Result<Option<u64>, Failure> {
        Ok(self.size(Variable::SaveHist)?.or(self.size(Variable::TcshSaveHist)?))
    }

    /// The first word of the value. As in bash, an empty or a negative one sets no limit.
    fn size(&self, variable: Variable) -> Result<Option<u64>, Failure> {
        let word = self
            .options
            .value(variable)
            .and_then(|value| value.split([' ', '(', ')']).find(|word| !word.is_empty()));
        let size = word.map(|word| {
            word.parse::<i64>().map_err(|_| {
                Failure::usage(format!("{} must be a number, not {word:?}", variable.name()))
            })
        });
        Ok(size.transpose()?.and_then(|size| size.try_into().ok()))
    }
}
