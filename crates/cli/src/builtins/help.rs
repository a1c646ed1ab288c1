//! What `--help` says of each shell's builtins.

use histx_expand::{Dialect, Syntax};
use histx_fc::Builtin;
use histx_lexer::rules::Builtins;

const ORDER: &str =
    "Put histx's own options before the builtin's name, as in `histx --file FILE history`.";

const ZSH_RANGE: &str = "\
FIRST and LAST are each a number, an offset such as -3, or the start of a command.
  -m PATTERN   Only events that match PATTERN; put it after all other flags
  -I           Only events typed in this shell
  -L           Leave out events shared by other running shells";

const ZSH_LISTING: &str = "  \
  -n           Leave out the numbers
  -r           Newest first
  -d           Show the time; -f, -E and -i add the date as 1/31/2024, 31.1.2024 and 2024-01-31
  -t FORMAT    Show the time in this strftime format
  -D           Show how long each command ran";

const ZSH_FC: &str = "  \
  -l           List the events, by default the last 16
  -e EDITOR    Use EDITOR instead of $FCEDIT or $EDITOR
  -s           Run without editing
  -R, -W, -A   Read, write or append to FILE; with -I, only what is new";

const BASH_FC: &str = "\
FIRST, LAST and COMMAND are each a number, an offset such as -3, or the start of a command.
  -l           List the events, by default the last 16
  -n           Leave out the numbers
  -r           Newest first
  -e EDITOR    Use EDITOR instead of $FCEDIT or $EDITOR
  -s           Run one event without editing, with OLD replaced by NEW";

const BASH_HISTORY: &str = "\
List all events, or the last COUNT, with their times if HISTTIMEFORMAT is set.
  -d N, -d N-M   Delete these events; a negative number counts from the end
  -s WORD...     Add the words as one event
  -p WORD...     Print each word with its references expanded
  -r             Read the events of FILE into the history
  -n             Read only the events that have not been read yet
  -w             Write all events to FILE
  -a             Append the new events to FILE";

const TCSH_HISTORY: &str = "\
List all events, or the last COUNT.
  -h           Leave out the numbers and times; with -T, write the times as comments
  -r           Newest first
  -S           Save the events to FILE
  -L           Add the events of FILE to the history
  -M           Merge the events of FILE into the history, by time";

/// For `histx NAME --help`.
pub fn of_dialect(builtin: Builtin, dialect: Dialect) -> String {
    let own = flags(builtin, dialect).unwrap_or_else(|| {
        format!("{dialect} has no `{}`; the zsh and bash dialects do.", builtin.name())
    });
    format!("{own}\n\n{ORDER}\nThis help is for {dialect}; --dialect chooses another shell.\n")
}

/// For `histx help NAME` and the manual.
pub fn of_all(builtin: Builtin) -> String {
    let shells = [Dialect::Zsh, Dialect::Bash, Dialect::Tcsh].into_iter();
    let parts =
        shells.filter_map(|shell| Some(format!("\n\nIn {shell}:\n{}", flags(builtin, shell)?)));
    ORDER.to_owned() + &parts.collect::<String>()
}

fn flags(builtin: Builtin, dialect: Dialect) -> Option<String> {
    let (forms, flags, example): (&[_], &[_], _) = match (
        Syntax::new(dialect).rules().builtins,
        builtin,
    ) {
        (Builtins::Zsh, Builtin::Fc) => (
            &[
                "[-e EDITOR | -s] [-LI] [-m PATTERN] [OLD=NEW...] [FIRST [LAST]]",
                "-l [-LInrdfEiD] [-t FORMAT] [-m PATTERN] [OLD=NEW...] [FIRST [LAST]]",
                "-R|-W|-A [-I] [FILE]",
            ],
            &[ZSH_RANGE, ZSH_FC, ZSH_LISTING],
            "-l -i -20",
        ),
        (Builtins::Zsh, Builtin::History) => (
            &["[-LInrdfEiD] [-t FORMAT] [-m PATTERN] [OLD=NEW...] [FIRST [LAST]]"],
            &[ZSH_RANGE, ZSH_LISTING],
            "-m 'git *' 1",
        ),
        (Builtins::Zsh, _) => (
            &["[-LIlnr] [-m PATTERN] [OLD=NEW...] [FIRST [LAST]]"],
            &[
                ZSH_RANGE,
                "  -l           List the events instead of running them; -n and -r work as in `history`",
            ],
            "tset=test make",
        ),
        (Builtins::Bash, Builtin::Fc) => (
            &["[-e EDITOR] [-lnr] [FIRST [LAST]]", "-s [OLD=NEW...] [COMMAND]"],
            &[BASH_FC],
            "-e 'code -w' make",
        ),
        (Builtins::Bash, Builtin::History) => (
            &["[COUNT]", "-d N[-M]", "-s|-p WORD...", "-r|-n|-w|-a [FILE]"],
            &[BASH_HISTORY],
            "-d 120-125",
        ),
        (Builtins::Bash, _) => (
            &["[OLD=NEW...] [COMMAND]"],
            &[
                "The same as `fc -s`. COMMAND is a number, an offset such as -3, or the start of a command.",
            ],
            "tset=test make",
        ),
        (_, Builtin::History) => (&["[-hTr] [COUNT]", "-S|-L|-M [FILE]"], &[TCSH_HISTORY], "-r 20"),
        _ => return None,
    };
    let name = builtin.name();
    let forms: Vec<_> = forms.iter().map(|form| format!("histx {name} {form}")).collect();
    let (forms, flags) = (forms.join("\n       "), flags.join("\n"));
    Some(format!("Usage: {forms}\n\n{flags}\n\nExample: histx {name} {example}"))
}
