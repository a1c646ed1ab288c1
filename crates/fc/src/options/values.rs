//! What the user has set, before any meaning is given to it.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use super::{
    error::Refusal,
    names::{Flag, Variable},
};

#[derive(Clone, Debug, Default)]
pub(super) struct Values {
    pub flags: BTreeMap<Flag, bool>,
    pub variables: BTreeMap<Variable, Vec<u8>>,
}

impl Values {
    /// `None` if the user left it alone.
    pub fn flag(&self, flag: Flag) -> Option<bool> {
        self.flags.get(&flag).copied()
    }

    pub fn is_on(&self, flag: Flag) -> bool {
        use Flag::*;
        self.flag(flag).unwrap_or(matches!(
            flag,
            BangHist | History | CmdHist | AppendHistory | HistSaveByCopy | HistBeep | HistLexWords
        ))
    }

    pub fn value(&self, variable: Variable) -> Option<&[u8]> {
        self.variables.get(&variable).map(Vec::as_slice)
    }

    /// The first word of the value. As in bash, an empty or a negative one sets no limit.
    pub fn size(&self, variable: Variable) -> Result<Option<u64>, Refusal> {
        let Some(word) =
            self.value(variable).and_then(|value| value.fields_with(|c| c == ' ').next())
        else {
            return Ok(None);
        };
        let word = word.to_str_lossy();
        match word.parse::<i128>() {
            Ok(..0) => Ok(None),
            Ok(size) => Ok(Some(size.try_into().unwrap_or(u64::MAX))),
            Err(_) => Err(Refusal::BadValue(variable, "a number", word.into_owned())),
        }
    }
}
