//! The half of a hook that the shell loads.

use std::{env, io, path};

use histx_expand::{Dialect, Syntax};

const FISH: &str = concat!(
    include_str!("scripts/fish/session.fish"),
    include_str!("scripts/fish/line.fish"),
    include_str!("scripts/fish/builtins.fish"),
    include_str!("scripts/fish/follow.fish"),
    include_str!("scripts/fish/keys.fish"),
);
const NU: &str = concat!(
    include_str!("scripts/nu/session.nu"),
    include_str!("scripts/nu/line.nu"),
    include_str!("scripts/nu/builtins.nu"),
    include_str!("scripts/nu/menus.nu"),
    include_str!("scripts/nu/keys.nu"),
);
const ZSH: &str = concat!(include_str!("scripts/zsh/list.zsh"), include_str!("scripts/wrapper.sh"));
const BASH: &str =
    concat!(include_str!("scripts/bash/list.bash"), include_str!("scripts/wrapper.sh"));

/// A shell that there is a hook for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shell {
    /// fish 3.6 and later.
    Fish,
    /// nushell.
    Nu,
    /// zsh, which keeps its own expansion and builtins. See [`Caller`](crate::Caller).
    Zsh,
    /// bash, likewise.
    Bash,
}

impl Shell {
    /// Every such shell.
    pub const ALL: &[Self] = &[Self::Zsh, Self::Bash, Self::Fish, Self::Nu];

    /// The rules of its lines.
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Fish => Dialect::Fish,
            Self::Nu => Dialect::Nu,
            Self::Zsh => Dialect::Zsh,
            Self::Bash => Dialect::Bash,
        }
    }

    /// What to put after the [`script`](Self::script), to bind Ctrl-R to `histx pick`.
    pub fn ctrl_r(self) -> &'static str {
        match self {
            Self::Fish => include_str!("scripts/fish/ctrl_r.fish"),
            Self::Nu => include_str!("scripts/nu/ctrl_r.nu"),
            Self::Zsh => include_str!("scripts/zsh/ctrl_r.zsh"),
            Self::Bash => include_str!("scripts/bash/ctrl_r.bash"),
        }
    }

    /// The script for the shell to load.
    ///
    /// The script calls the first of the `programs` that it finds, with the arguments of `histx hook`
    /// and a `-o` for each of the `settings`. `syntax` is what those settings make of the
    /// [`dialect`](Self::dialect): a line without its history characters starts no process.
    pub fn script(self, programs: &[String], settings: &[String], syntax: Syntax) -> String {
        let template = match self {
            Self::Fish => FISH,
            Self::Nu => NU,
            Self::Zsh => ZSH,
            Self::Bash => BASH,
        };
        let options = settings.iter().flat_map(|setting| ["-o", setting]);
        let arguments =
            self.quoted(["--dialect", self.dialect().name()].into_iter().chain(options));
        let (programs, trigger) =
            (self.quoted(programs.iter().map(String::as_str)), trigger(syntax));
        // In one pass, so that a path or an option is never taken for a placeholder.
        let filled = template.split("@@").map(|piece| match piece {
            "PROGRAMS" => &programs,
            "ARGUMENTS" => &arguments,
            "TRIGGER" => &trigger,
            "SHELL" => self.dialect().name(),
            _ => piece,
        });
        filled.collect()
    }

    fn quoted<'a>(self, words: impl Iterator<Item = &'a str>) -> String {
        let (opening, quote) = match self {
            Self::Fish => ("'", '\''),
            Self::Nu => ("\"", '"'),
            Self::Zsh | Self::Bash => ("$'", '\''),
        };
        let escaped = |word: &str| word.replace('\\', r"\\").replace(quote, &format!("\\{quote}"));
        words.map(|word| format!("{opening}{}{quote}", escaped(word))).collect::<Vec<_>>().join(" ")
    }
}

/// A regular expression that finds the history characters. `(?!)` finds nothing.
fn trigger(syntax: Syntax) -> String {
    let bang = syntax.bang().map_or("(?!)".to_owned(), |bang| format!(r"\x{bang:02x}"));
    syntax.caret().map_or(bang.clone(), |caret| format!(r"{bang}|^ *\x{caret:02x}"))
}

/// The `programs` for [`Shell::script`]: the path of the running program, unless `name` is on `PATH`,
/// and then `name`, which lets a saved script outlive a move of the program.
///
/// # Errors
///
/// If the path is needed, and is unknown or not UTF-8.
pub fn names_of_this_program(name: &str) -> io::Result<Vec<String>> {
    let folders = env::var_os("PATH").unwrap_or_default();
    if env::split_paths(&folders).any(|folder| folder.is_absolute() && folder.join(name).is_file())
    {
        return Ok(vec![name.to_owned()]);
    }
    let not_text = |_| io::Error::other(format!("the path of {name} is not UTF-8: put it on PATH"));
    // Without /proc, the name that started the program is its path, since it is not on `PATH`.
    let as_started = |error| path::absolute(env::args_os().next().ok_or(error)?);
    let path =
        env::current_exe().or_else(as_started)?.into_os_string().into_string().map_err(not_text)?;
    Ok(vec![path, name.to_owned()])
}
