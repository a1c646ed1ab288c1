//! What the shells themselves print, and the status that they give, when a builtin fails.

use bstr::ByteSlice;
use histx_expand::Dialect;
use histx_lexer::rules::Builtins;

use super::{Cause, Error};
use crate::{Builtin, Syntax};

const FC_USAGE: &str =
    "fc: usage: fc [-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]\n";
const HISTORY_USAGE: &str = "history: usage: history [-c] [-d offset] [n] \
    or history -anrw [filename] or history -ps arg [arg...]\n";

impl Error {
    /// The exit status that the dialect's own builtin gives.
    pub fn status(&self, dialect: Dialect) -> u8 {
        match (Syntax::new(dialect).rules().builtins, &*self.0) {
            (Builtins::Bash, Cause::BadFlag { .. } | Cause::MissingValue(_)) => 2,
            _ => 1,
        }
    }

    /// The message that the dialect's own shell prints, without the `bash: ` that bash puts before
    /// it, and without bash's usage line. It is one line, or one for each word that `history -p`
    /// could not expand. Where the shell has no such failure, or is silent, this is our own wording.
    ///
    /// ```
    /// use histx_fc::{Builtin, Dialect, Request};
    ///
    /// let error = Request::parse(Dialect::Bash, Builtin::History, &["kiwi"]).unwrap_err();
    /// assert_eq!(
    ///     error.shell_message(Dialect::Bash, Builtin::History),
    ///     "history: kiwi: numeric argument required"
    /// );
    /// ```
    pub fn shell_message(&self, dialect: Dialect, builtin: Builtin) -> String {
        let theirs = match Syntax::new(dialect).rules().builtins {
            Builtins::Zsh => zsh(&self.0, builtin),
            Builtins::Bash => bash(&self.0, builtin),
            _ => tcsh(&self.0),
        };
        theirs.unwrap_or_else(|| format!("{}: {self}", builtin.name()))
    }

    /// All that the dialect's own shell prints, if it is called `shell`. Each line ends in a newline.
    ///
    /// ```
    /// use histx_fc::{Builtin, Dialect, Request};
    ///
    /// let error = Request::parse(Dialect::Bash, Builtin::Fc, &["-z"]).unwrap_err();
    /// assert_eq!(
    ///     error.shell_report(Dialect::Bash, Builtin::Fc, "bash"),
    ///     "bash: fc: -z: invalid option\n\
    ///      fc: usage: fc [-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]\n"
    /// );
    /// ```
    pub fn shell_report(&self, dialect: Dialect, builtin: Builtin, shell: &str) -> String {
        let message = self.shell_message(dialect, builtin);
        if Syntax::new(dialect).rules().builtins != Builtins::Bash {
            return message + "\n";
        }
        let messages = match &*self.0 {
            Cause::Expansion(failures) => {
                failures.iter().map(|(word, _)| unexpanded(word)).collect()
            }
            _ => vec![message],
        };
        let usage = match (&*self.0, builtin) {
            (Cause::BadFlag { .. } | Cause::MissingValue(_), Builtin::History) => HISTORY_USAGE,
            (Cause::BadFlag { .. } | Cause::MissingValue(_), _) => FC_USAGE,
            _ => "",
        };
        let prefix = if shell.is_empty() { String::new() } else { format!("{shell}: ") };
        messages.iter().map(|message| format!("{prefix}{message}\n")).collect::<String>() + usage
    }
}

fn zsh(cause: &Cause, builtin: Builtin) -> Option<String> {
    let name = builtin.name();
    Some(match cause {
        Cause::BadFlag { flag, .. } => format!("{name}: bad option: -{}", flag.escape_ascii()),
        Cause::MissingValue(flag) => format!("{name}: argument expected: -{}", flag.escape_ascii()),
        Cause::EmptyOld(word) => format!("{name}: invalid replacement pattern: {}", word.as_bstr()),
        Cause::Pattern(_) => format!("{name}: invalid match pattern"),
        Cause::BadSize(variable, _) => format!("fc: {} must be an integer", variable.name()),
        Cause::Reference(error) => error.shell_message(),
        Cause::TooManyArguments => "fc: too many arguments".to_owned(),
        Cause::NotFound(prefix) => format!("fc: event not found: {}", prefix.as_bstr()),
        Cause::NoEventsInRange => "fc: no events in that range".to_owned(),
        Cause::NoMatchingEvents => "fc: no matching events found".to_owned(),
        Cause::NoSubstitution => "fc: no substitutions performed".to_owned(),
        Cause::Backwards => "fc: history events can't be executed backwards, aborted".to_owned(),
        Cause::OwnLine => "fc: current history line would recurse endlessly, aborted".to_owned(),
        _ => return None,
    })
}

fn bash(cause: &Cause, builtin: Builtin) -> Option<String> {
    let name = if builtin == Builtin::History { "history" } else { "fc" };
    let message = match cause {
        Cause::BadFlag { flag, .. } => format!("-{}: invalid option", flag.escape_ascii()),
        Cause::MissingValue(flag) => {
            format!("-{}: option requires an argument", flag.escape_ascii())
        }
        Cause::NotANumber(word) => format!("{}: numeric argument required", word.as_bstr()),
        Cause::Exclusive(flags) => format!("cannot use more than one of -{flags}"),
        Cause::OutOfRange(_) if name == "fc" => "history specification out of range".to_owned(),
        Cause::OutOfRange(word) => format!("{}: history position out of range", word.as_bstr()),
        Cause::NotFound(_) | Cause::NoEventsInRange | Cause::NoCommand => {
            "no command found".to_owned()
        }
        Cause::Reference(error) => return Some(error.shell_message()),
        Cause::Expansion(failures) => {
            let lines: Vec<_> = failures.iter().map(|(word, _)| unexpanded(word)).collect();
            return Some(lines.join("\n"));
        }
        _ => return None,
    };
    Some(format!("{name}: {message}"))
}

fn unexpanded(word: &[u8]) -> String {
    format!("history: {}: history expansion failed", word.as_bstr())
}

fn tcsh(cause: &Cause) -> Option<String> {
    Some(match cause {
        Cause::BadFlag { .. } => "Usage: history [-chrSLMT] [# number of events].".to_owned(),
        Cause::NotANumber(_) => "history: Badly formed number.".to_owned(),
        Cause::TooManyArguments => "history: Too many arguments.".to_owned(),
        Cause::NoSuchBuiltin { name, .. } => format!("{name}: Command not found."),
        _ => return None,
    })
}
