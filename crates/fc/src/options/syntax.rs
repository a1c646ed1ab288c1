//! The options that change how a line is read.

use bstr::ByteSlice;
use histx_expand::{Dialect, Switch, Syntax};

use super::{
    error::Refusal,
    names::{Flag, Variable},
    values::Values,
};

const SWITCHES: &[(Flag, Switch)] = &[
    (Flag::BangHist, Switch::BangHist),
    (Flag::InteractiveComments, Switch::InteractiveComments),
    (Flag::CshJunkieHistory, Switch::CshJunkieHistory),
    (Flag::HistSubstPattern, Switch::HistSubstPattern),
    (Flag::ExtendedGlob, Switch::ExtendedGlob),
    (Flag::ExtGlob, Switch::ExtGlob),
];

/// Fails on another shell's option: ignoring it would give a line that the user did not expect.
pub(super) fn syntax(values: &Values, dialect: Dialect) -> Result<Syntax, Refusal> {
    let mut syntax = Syntax::new(dialect);
    let always_comments = syntax.comment().is_some();
    for &(flag, switch) in SWITCHES {
        let Some(on) = values.flag(flag) else { continue };
        if on && !syntax.has(switch) && !(switch == Switch::InteractiveComments && always_comments)
        {
            return Err(Refusal::OtherDialect(dialect, flag));
        }
        syntax = syntax.with(switch, on);
    }
    values.value(Variable::HistChars).map_or(Ok(syntax), |value| {
        syntax.with_histchars(&value.to_str_lossy()).map_err(Refusal::Histchars)
    })
}
