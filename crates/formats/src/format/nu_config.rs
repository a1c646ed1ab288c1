//! Where nushell's settings say that its history is. They are a program, so only their plain forms are read.

use std::path::{Path, PathBuf};

use crate::spec::{Environment, System, known};

const TEXT: &str = "history.txt";
const DATABASE: &str = "history.sqlite3";

pub(super) fn text_places(home: &dyn Environment) -> Vec<PathBuf> {
    places(home, TEXT, "sqlite")
}

pub(super) fn database_places(home: &dyn Environment) -> Vec<PathBuf> {
    places(home, DATABASE, "plaintext")
}

/// A file stays behind when the settings change.
pub(super) fn all_text_places(home: &dyn Environment) -> Vec<PathBuf> {
    known([in_config_folder(home, TEXT)])
}

pub(super) fn all_database_places(home: &dyn Environment) -> Vec<PathBuf> {
    known([in_config_folder(home, DATABASE)])
}

/// Empty if `other_format` is set, or if the path is computed in a way that we cannot follow.
fn places(home: &dyn Environment, name: &str, other_format: &str) -> Vec<PathBuf> {
    let read = |file| home.text_of(&in_config_folder(home, file)?);
    let config = ["env.nu", "config.nu"].map(|file| read(file).unwrap_or_default()).join("\n");
    let format = setting(&config, "file_format").map(|value| value.trim_start_matches(['"', '\'']));
    if format.is_some_and(|format| format.starts_with(other_format)) {
        return Vec::new();
    }
    let path = match setting(&config, "path").filter(|value| !value.starts_with("null")) {
        Some(value) => path_of(home, value),
        None => Some(PathBuf::new()),
    };
    let with_name =
        |path: PathBuf| if home.entries_of(&path).is_some() { path.join(name) } else { path };
    match path {
        None => Vec::new(),
        Some(path) if path.as_os_str().is_empty() => known([in_config_folder(home, name)]),
        Some(path) => meanings(home, &path).into_iter().map(with_name).collect(),
    }
}

/// nushell's manual expands `~`, and puts a bare name in the configuration folder. Version 0.115
/// does neither, and takes the path from the folder that it starts in, which is mostly the home.
fn meanings(home: &dyn Environment, path: &Path) -> Vec<PathBuf> {
    let documented = match path.strip_prefix("~") {
        Ok(rest) => home.join("").map(|home| home.join(rest)),
        Err(_) => in_config_folder(home, "").map(|folder| folder.join(path)),
    };
    known([documented, home.join("").map(|home| home.join(path))])
}

/// The text from the value of the last `history.KEY = value`, or `KEY: value` in a record for `history`.
fn setting<'a>(config: &'a str, key: &str) -> Option<&'a str> {
    let in_record = |before: &str| {
        before.rsplit_once('{').is_some_and(|(owner, inside)| {
            let owner =
                owner.trim_end().trim_end_matches("merge").trim_end_matches([' ', ':', '=', '|']);
            owner.ends_with("history") && !inside.contains('}')
        })
    };
    config.rmatch_indices(key).find_map(|(at, _)| {
        let (before, after) = (&config[..at], config[at + key.len()..].trim_start_matches(' '));
        let is_comment = before.rsplit('\n').next().is_some_and(|line| line.contains('#'));
        let value = match before.ends_with("history.") {
            true => after.strip_prefix('='),
            false => after.strip_prefix(':').filter(|_| in_record(before)),
        };
        value.filter(|_| !is_comment).map(str::trim_start)
    })
}

/// The value at the start of `text`: a string, a variable, or one of those with `path join` and `path expand`.
fn path_of(home: &dyn Environment, text: &str) -> Option<PathBuf> {
    let mut rest = text.trim_start_matches(['(', ' ']);
    let mut path = PathBuf::from(word(home, &mut rest)?);
    while let Some(command) = rest.trim_start().strip_prefix('|') {
        let command = command.trim_start().strip_prefix("path ")?;
        rest = command.strip_prefix("join").or_else(|| command.strip_prefix("expand"))?;
        while !is_at_end(rest) {
            path.push(word(home, &mut rest)?);
        }
    }
    is_at_end(rest).then_some(path)
}

/// Whether no further word of the value follows.
fn is_at_end(rest: &str) -> bool {
    let rest = rest.trim_start_matches(' ');
    let next_is_key = rest.split(' ').next().is_some_and(|word| word.ends_with(':'));
    rest.is_empty() || rest.starts_with(['|', ')', '}', ',', ';', '#', '\n', '\r']) || next_is_key
}

/// Takes one word off `rest`, and gives its value.
fn word(home: &dyn Environment, rest: &mut &str) -> Option<String> {
    let text = rest.trim_start_matches(' ');
    let unmarked = text.strip_prefix('$').unwrap_or(text);
    let Some(quote) = unmarked.chars().next().filter(|it| "\"'`".contains(*it)) else {
        let end = text.find([' ', '|', '(', ')', '}', ',', ';', '\n', '\r']).unwrap_or(text.len());
        *rest = &text[end..];
        let bare = Some(&text[..end]).filter(|bare| !bare.is_empty())?;
        return if bare.starts_with('$') { variable(home, bare) } else { Some(bare.to_owned()) };
    };
    let (string, after) = unmarked[1..].split_once(quote)?;
    *rest = after;
    if unmarked.len() == text.len() {
        return Some(string.to_owned());
    }
    let mut parts = string.split('(');
    parts.next().map(str::to_owned).and_then(|start| {
        parts.try_fold(start, |all, part| {
            let (name, text) = part.split_once(')')?;
            Some(all + &variable(home, name)? + text)
        })
    })
}

fn variable(home: &dyn Environment, name: &str) -> Option<String> {
    let path = match name {
        "$nu.home-dir" | "$nu.home-path" => home.join(""),
        "$nu.default-config-dir" => in_config_folder(home, ""),
        "$nu.data-dir" => home.data("nushell"),
        _ => home.path(name.strip_prefix("$env.")?),
    };
    path?.components().as_path().to_str().map(str::to_owned)
}

fn in_config_folder(home: &dyn Environment, name: &str) -> Option<PathBuf> {
    let usual = match home.system() {
        System::MacOs => home.join("Library/Application Support"),
        System::Windows => home.path("APPDATA"),
        System::Linux => home.join(".config"),
    };
    // nushell ignores a relative one.
    let named = home.path("XDG_CONFIG_HOME").filter(|folder| folder.is_absolute());
    Some(named.or(usual)?.join("nushell").join(name))
}
