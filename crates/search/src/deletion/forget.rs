//! Getting a secret out of a running shell's memory.

use histx_store::Format;

/// What to type in a running shell whose history has this format, so that it neither keeps a
/// secret nor writes it back. `None` for a program that has to be closed instead.
///
/// A shell may hold commands that no file has. So the line saves those, cleans the file once more
/// with the command `again`, and only then reads the list anew.
pub fn to_forget(format: Format, again: &str) -> Option<String> {
    Some(match format {
        Format::Bash => format!("history -a; {again}; history -c; history -r"),
        // zsh has no command that empties its list.
        Format::Zsh => format!("fc -AI; {again}; () {{ local HISTSIZE=0; }}; fc -R"),
        // It can only write its whole list, so that takes in the other shells' commands first.
        Format::Tcsh => format!("history -M; history -S; {again}; history -c; history -L"),
        // These two save each command at once.
        Format::Fish => "history merge".to_owned(),
        Format::Nu | Format::NuSqlite => "exec nu".to_owned(),
        _ => return None,
    })
}
