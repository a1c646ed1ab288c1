//! The options that change how a line is read.

use histx_expand::{Dialect, Switch, Syntax};

use super::{Flag, Options, Variable};

const SWITCHES: [(Flag, Switch); 6] = [
    (Flag::BangHist, Switch::BangHist),
    (Flag::InteractiveComments, Switch::InteractiveComments),
    (Flag::CshJunkieHistory, Switch::CshJunkieHistory),
    (Flag::HistSubstPattern, Switch::HistSubstPattern),
    (Flag::ExtendedGlob, Switch::ExtendedGlob),
    (Flag::ExtGlob, Switch::ExtGlob),
];

impl Options {
    /// Fails on another shell's option: ignoring it would give a line that the user did not expect.
    pub fn syntax(&self, dialect: Dialect) -> Result<Syntax, String> {
        let mut syntax = Syntax::new(dialect);
        let always_comments = syntax.comment().is_some();
        for (flag, switch) in SWITCHES {
            let Some(on) = self.flag(flag) else { continue };
            if on
                && !syntax.has(switch)
                && !(switch == Switch::InteractiveComments && always_comments)
            {
                return Err(format!(
                    "{dialect} has no option {}: choose its shell with --dialect",
                    flag.name()
                ));
            }
            syntax = syntax.with(switch, on);
        }
        self.value(Variable::HistChars).map_or(Ok(syntax), |value| {
            syntax.with_histchars(value).map_err(|error| error.to_string())
        })
    }
}
