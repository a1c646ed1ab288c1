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
    (Flag::KshGlob, Switch::KshGlob),
    (Flag::RcQuotes, Switch::RcQuotes),
    (Flag::BackslashQuote, Switch::BackslashQuote),
    (Flag::Posix, Switch::Posix),
    (Flag::HistLexWords, Switch::HistLexWords),
    (Flag::HistReduceBlanks, Switch::HistReduceBlanks),
    (Flag::HistAllowClobber, Switch::HistAllowClobber),
    (Flag::CmdHist, Switch::CmdHist),
    (Flag::LitHist, Switch::LitHist),
];

/// Fails on another shell's option: ignoring it would give a line that the user did not expect.
pub(super) fn syntax(values: &Values, dialect: Dialect) -> Result<Syntax, Refusal> {
    let mut syntax = Syntax::new(dialect);
    let always_comments = syntax.comment().is_some();
    for &(flag, switch) in SWITCHES {
        let Some(on) = values.flag(flag) else { continue };
        if on && !syntax.has(switch) && !(switch == Switch::InteractiveComments && always_comments)
        {
            return Err(Refusal::OtherDialect(dialect, flag.name()));
        }
        syntax = syntax.with(switch, on);
    }
    for (variable, shell) in
        [(Variable::BashVersion, Dialect::Bash), (Variable::ZshVersion, Dialect::Zsh)]
    {
        let Some(version) = values.value(variable).map(|version| version.to_str_lossy()) else {
            continue;
        };
        if Syntax::new(shell).rules().builtins != syntax.rules().builtins {
            return Err(Refusal::OtherDialect(dialect, variable.name()));
        }
        let refusal = || Refusal::BadValue(variable, "a version such as 5.3", version.to_string());
        syntax = syntax.with_version(&version).map_err(|_| refusal())?;
    }
    values.value(Variable::HistChars).map_or(Ok(syntax), |value| {
        syntax.with_histchars(&value.to_str_lossy()).map_err(Refusal::Histchars)
    })
}
