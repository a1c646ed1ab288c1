//! Keeps histx's options and the shell's own variables and options alike.
//!
//! Only changes cross over, so a default of the shell, such as zsh's `HISTSIZE` of 30, limits nothing.

use std::os::unix::ffi::OsStringExt;

use bstr::ByteSlice;
use histx_fc::{Dialect, Flag, Options, Variable};
use histx_lexer::words;

use crate::{
    message::warn, owner::ensure_takes_sh, process::Family, quote::assignment, snapshot::Snapshot,
};

/// zsh's sizes are always numbers.
const NO_LIMIT: &[u8] = b"999999999";

/// The variables that can be set at the prompt, under each of their names.
pub fn variables() -> impl Iterator<Item = (Variable, &'static str)> {
    let is_fixed =
        |variable: &Variable| matches!(variable, Variable::BashVersion | Variable::ZshVersion);
    Variable::ALL.iter().copied().filter(move |variable| !is_fixed(variable)).flat_map(|variable| {
        let names = variable.names().iter().filter(|(shell, _)| *shell != Dialect::Tcsh);
        let mut names: Vec<_> = names.map(|&(_, name)| (variable, name)).collect();
        names.sort_unstable();
        names.dedup();
        names
    })
}

/// The options with the wanted variables of the `new` snapshot, and with the flags that have changed
/// since the `old` one if the name `options` is wanted. `None` if no name is.
pub fn taken_in(
    options: &Options,
    old: &Snapshot,
    new: &Snapshot,
    is_wanted: impl Fn(&str) -> bool,
) -> Option<Options> {
    variables().map(|(_, name)| name).chain(["options"]).find(|name| is_wanted(name))?;
    let mut options = options.clone();
    for (variable, name) in variables().filter(|(_, name)| is_wanted(name)) {
        let value = new.get(name).filter(|&value| value != NO_LIMIT);
        set(&mut options, variable, value, new);
    }
    let (old, new) = (old.flags(), new.flags());
    for flag in old.symmetric_difference(&new).filter(|_| is_wanted("options")) {
        options.set_flag(*flag, new.contains(flag)).unwrap_or_else(warn);
    }
    Some(options)
}

/// `HISTFILE` gets the path that its value means to the shell.
fn set(options: &mut Options, variable: Variable, value: Option<&[u8]>, seen: &Snapshot) {
    let value = value.map(|value| match variable {
        Variable::HistFile if seen.is_stream(value) => {
            warn(format!("HISTFILE={} is not a file, so nothing is saved", value.as_bstr()));
            Vec::new()
        }
        Variable::HistFile if !value.is_empty() => {
            let path = seen.locate(value);
            match ensure_takes_sh(&path) {
                Ok(()) => path.into_os_string().into_vec(),
                Err(error) => {
                    warn(format!("{error}, so nothing is saved"));
                    Vec::new()
                }
            }
        }
        _ => value.to_vec(),
    });
    options.set_variable(variable, value.as_deref()).unwrap_or_else(warn);
}

/// The options after the assignments and `unset`s in `command`, as far as its text shows them.
pub fn after_command(options: &Options, command: &[u8], seen: &Snapshot) -> Options {
    let (mut options, mut is_unset, mut takes_names) = (options.clone(), false, true);
    for word in words(command, Dialect::Bash).map(|span| &command[span.range()]) {
        let (name, value) =
            word.split_once_str("=").map_or((word, None), |(name, value)| (name, Some(value)));
        match word {
            [b';' | b'&' | b'|' | b'\n' | b'{', ..] | b"then" | b"else" | b"do" => {
                (is_unset, takes_names) = (false, true)
            }
            b"unset" => is_unset = takes_names,
            b"export" | b"declare" | b"typeset" | b"builtin" | b"command" => {}
            _ => takes_names &= is_unset || value.is_some(),
        }
        let named = variables().find(|(_, own)| takes_names && own.as_bytes() == name);
        let Some((variable, name)) = named else { continue };
        // This takes the quotes off, and fails if only a shell could tell the value.
        let mut read = Options::default();
        if value.is_some() && read.set([b"export ", word].concat()).is_err() {
            warn(format!(
                "the shell has gone without telling the new {name}, which is taken as unset"
            ));
        }
        set(&mut options, variable, read.value(variable), seen);
    }
    options
}

/// Code that gives the shell what has changed in histx's options, or with no `old` ones, all of them.
pub fn code_for_changes(old: Option<&Options>, new: &Options, family: Family) -> Vec<u8> {
    let mut code = Vec::new();
    for (variable, name) in variables() {
        if old.is_some_and(|old| old.value(variable) == new.value(variable)) {
            continue;
        }
        code.extend(match (variable, new.value(variable), family) {
            // The Korn shells would write to the file themselves.
            (Variable::HistFile, _, Family::Other) => continue,
            (Variable::HistFile, Some(value), _) => {
                [&b"! __histx_may_set HISTFILE || "[..], &assignment(name, value)].concat()
            }
            (_, Some(value), _) => assignment(name, value),
            (Variable::HistSize | Variable::SaveHist, None, Family::Zsh) => {
                assignment(name, NO_LIMIT)
            }
            // Unset, they would become 500 at the next `set -o history`, and bash would cut the file.
            (Variable::HistSize | Variable::HistFileSize, None, Family::Bash) => {
                assignment(name, b"")
            }
            (_, None, _) if old.is_some() => format!("unset {name}\n").into_bytes(),
            (_, None, _) => continue,
        });
    }
    for &flag in Flag::ALL {
        let differs_by_default = matches!(flag, Flag::BangHist | Flag::AppendHistory)
            || (flag == Flag::InteractiveComments && family == Family::Zsh);
        let is_news = match old {
            Some(old) => old.is_on(flag) != new.is_on(flag),
            None => new.flag(flag).is_some() || differs_by_default,
        };
        if let Some((_, name)) =
            flag.names().iter().find(|(shell, _)| is_news && Some(*shell) == dialect_of(family))
        {
            let (name, value) =
                (shell_spelling(name, family), if new.is_on(flag) { "on" } else { "off" });
            code.extend(format!("__histx_option {name} {value}\n").bytes());
        }
    }
    code
}

/// The options after `line`, if all that it does is to set some in a way that the shell lacks,
/// such as `set +H` over dash.
pub fn after_foreign_setting(options: &Options, line: &[u8], family: Family) -> Option<Options> {
    let (dialect, own) = (options.syntax().dialect(), dialect_of(family));
    let is_csh = matches!(dialect, Dialect::Tcsh | Dialect::Csh);
    let is_foreign = match line.fields_with(char::is_whitespace).take(2).collect::<Vec<_>>()[..] {
        [b"setopt" | b"unsetopt", _] => own != Some(Dialect::Zsh),
        [b"shopt", b"-s" | b"-u"] => own != Some(Dialect::Bash),
        [b"set", b"-H" | b"+H" | b"-o" | b"+o"] => own != Some(dialect),
        [b"set" | b"unset", name] => is_csh && name[0].is_ascii_lowercase(),
        _ => false,
    };
    let mut changed = is_foreign.then(|| options.clone())?;
    let names_one = line
        .fields_with(char::is_whitespace)
        .last()
        .is_some_and(|word| !matches!(word, b"-o" | b"+o" | b"-s" | b"-u"));
    (names_one && changed.set(line.trim_ascii()).is_ok()).then_some(changed)
}

fn dialect_of(family: Family) -> Option<Dialect> {
    match family {
        Family::Bash => Some(Dialect::Bash),
        Family::Zsh => Some(Dialect::Zsh),
        Family::Ash | Family::Other => None,
    }
}

fn shell_spelling(name: &str, family: Family) -> String {
    if family == Family::Zsh { name.replace('_', "").to_ascii_lowercase() } else { name.to_owned() }
}
