//! Text files that are plainly no history. They look like plain lines, but something would run or
//! misread whatever was added to them.

use std::{fs, ops::ControlFlow, path::Path};

use histx_formats::{
    detect,
    scan::Lines,
    spec::{BlockEnd, FileName, Stamps},
    text::{Text, samples},
};
use memchr::memmem;
use serde::de::IgnoredAny;

use crate::{
    Basis, DamageKind, HistoryFile,
    error::{Cause, Error},
    os,
    path::names,
};

const STARTUP_FILE: &str = "a shell's start-up file";
const SCRIPT: &str = "a script";
const SETTINGS: &str = "a file of settings";
const DOCUMENT: &str = "a document";
const RECORDS: &str = "another program's records";

const SCRIPT_ENDINGS: &str = "sh py rb pl js mjs ts lua vim el ps1 bat awk php rs go c h cc cpp java \
                              mk bats command zsh-theme";
const COUNTRY_ENDINGS: &str = "pl rs cc mk";
const SETTINGS_ENDINGS: &str = "toml yaml yml ini conf cfg env properties plist service desktop rc";
const RECORDS_ENDINGS: &str = "csv tsv xml html lock pem";
/// A history of SQL or of notes may be named so too.
const DOCUMENT_ENDINGS: &str = "md rst tex patch diff sql";
const RECORDS_NAMES: &str = "z fasd zcompdump wget-hsts go.mod go.sum";
const SCRIPT_NAMES: &str = "makefile gnumakefile dockerfile justfile gemfile rakefile crontab";
const SETTINGS_NAMES: &str = "config credentials gitconfig gitignore gitattributes editorconfig env \
                              authorized_keys known_hosts hosts fstab passwd sudoers pgpass \
                              fish_variables fish_plugins requirements.txt";
/// These end the names of scripts, and also those of exported histories.
const SHELL_ENDINGS: &str = "zsh bash fish nu csh tcsh ksh";
/// As in `.zsh_aliases` and `.exports`.
const STARTUP_WORDS: &str = "aliases functions exports";
/// The first words of most lines in a shell's settings.
const SCRIPT_WORDS: &str = "alias abbr export set setopt unsetopt shopt source . eval bind bindkey \
                            zstyle autoload function def let local if else fi then for do done end }";

/// How some programs start their files, whatever the name.
const FIRST_BYTES: [(&str, &str); 10] = [
    (".less-history-file:", RECORDS),
    ("# This viminfo file", RECORDS),
    ("#files: ", RECORDS),
    ("\nStart-Date: ", RECORDS),
    ("<?xml", RECORDS),
    ("<!DOCTYPE", RECORDS),
    ("<!doctype", RECORDS),
    ("-----BEGIN ", "a key or a certificate"),
    ("#compdef ", SCRIPT),
    ("%YAML", SETTINGS),
];

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|other| other == word)
}

fn is_named_as_history(name: &str) -> bool {
    let mut words = name.split(|letter: char| !letter.is_ascii_alphabetic());
    words.any(|word| ["history", "hist", "histfile"].iter().any(|end| word.ends_with(end)))
}

/// Such a file is refused even if it is empty or missing. Its copies count too, as `.zshrc.old` does.
pub(super) fn refuse_startup_file(path: &Path) -> Result<(), Error> {
    let is_like_one = |FileName { name, .. }| {
        let mut stems = name.match_indices(['.', '_', '-', '~']).map(|(at, _)| &name[..at]);
        let last_word = name.rsplit(['.', '_', '-']).next().unwrap_or_default();
        !is_named_as_history(&name)
            && name.starts_with('.')
            && (is_among(last_word, STARTUP_WORDS)
                || stems.any(|stem| detect::is_startup_file(&[FileName::of(Path::new(stem))])))
    };
    if detect::is_startup_file(&names(path)) || names(path).into_iter().any(is_like_one) {
        return Err(Cause::Foreign(STARTUP_FILE).into());
    }
    Ok(())
}

/// `text` is the content of `file`, and is not empty.
pub(super) fn refuse_by_content(file: &HistoryFile, text: &Text) -> Result<(), Error> {
    let (path, names, head) = (file.path(), names(file.path()), samples(&text.source)?.head);
    let is_history = names.iter().any(|it| is_named_as_history(&it.name));
    let ends_in = |endings| names.iter().any(|it| is_among(ending(&it.name), endings));
    let is_vouched_for = is_history || text.basis == Basis::Given || ends_in("jsonl ndjson");
    if !is_vouched_for && describes_a_task(&head, text) {
        return Err(Cause::SeemsForeign(SETTINGS).into());
    }
    if detect::starts_with_header(head.trim_ascii_start()) {
        return Ok(());
    }
    let is_executable = fs::metadata(path).is_ok_and(|file| os::is_executable(&file));
    let is_bare_lines = text.layout.lines.traits().stamps != Stamps::Required;
    // Anything may have been pasted at a prompt, and a host's name may end like a script's.
    let is_usual = names.iter().any(|it| it.name.starts_with('.') && is_named_as_history(&it.name));
    let plainly = names
        .iter()
        .find_map(by_name)
        .filter(|_| !(is_usual && ends_in(COUNTRY_ENDINGS)))
        .or_else(|| by_first_bytes(&head).filter(|_| text.basis != Basis::Content && !is_usual))
        .or((head.starts_with(b"#!") && (is_executable || !is_history)).then_some(SCRIPT))
        .or((is_bare_lines && !is_history && starts_with_json(&head)).then_some(RECORDS));
    if let Some(what) = plainly {
        return Err(Cause::Foreign(what).into());
    }
    if !is_bare_lines && has_no_record(&head, text) {
        return Err(Cause::OtherFormat(text.layout.format.name()).into());
    }
    let may_be_run = ends_in(SHELL_ENDINGS) || names.iter().any(|it| it.folder.ends_with(".d"));
    let seemingly = match () {
        _ if text.basis == Basis::Given => return Ok(()),
        _ if may_be_run && reads_like_script(&head) => SCRIPT,
        _ if ends_in(DOCUMENT_ENDINGS) => DOCUMENT,
        _ if is_history || file.is_live => return Ok(()),
        _ if is_executable => SCRIPT,
        _ if reads_like_settings(&head) => SETTINGS,
        _ => return Ok(()),
    };
    Err(Cause::SeemsForeign(seemingly).into())
}

fn ending(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(_, ending)| ending)
}

fn by_name(FileName { name, folder }: &FileName) -> Option<&'static str> {
    let (ending, bare) = (ending(name), name.trim_start_matches('.'));
    let is_hidden_settings = (name.starts_with('.') && name.ends_with("rc"))
        || name.starts_with(".env.")
        || [".ssh", ".git"].contains(&folder.as_str());
    if is_among(ending, SCRIPT_ENDINGS) || is_among(bare, SCRIPT_NAMES) {
        Some(SCRIPT)
    } else if is_among(ending, SETTINGS_ENDINGS)
        || is_among(bare, SETTINGS_NAMES)
        || (is_hidden_settings && !is_named_as_history(name))
    {
        Some(SETTINGS)
    } else {
        (is_among(ending, RECORDS_ENDINGS) || is_among(bare, RECORDS_NAMES)).then_some(RECORDS)
    }
}

fn by_first_bytes(head: &[u8]) -> Option<&'static str> {
    FIRST_BYTES.iter().find(|(start, _)| head.starts_with(start.as_bytes())).map(|&(_, what)| what)
}

fn starts_with_json(head: &[u8]) -> bool {
    let line = Lines::new(head).line();
    line.starts_with(b"{\"") && serde_json::from_slice::<IgnoredAny>(line).is_ok()
}

/// JSON with a command, other members, and nothing about a time, as in an editor's `tasks.json`.
fn describes_a_task(head: &[u8], text: &Text) -> bool {
    let first = || text.layout.lines.read(&mut Lines::new(head), text.layout.style, BlockEnd::Open);
    starts_with_json(head)
        && memmem::find(head, br#""time""#).is_none()
        && first().event.is_some_and(|event| event.time().is_none() && event.extra().is_some())
}

/// For a format in which every line belongs to a record.
fn has_no_record(head: &[u8], text: &Text) -> bool {
    let (layout, mut has_other_lines) = (text.layout, false);
    let found = layout.lines.records(head, layout.style, BlockEnd::Open, &mut |_, record| {
        has_other_lines |= record.flaw == Some(DamageKind::Unreadable);
        if record.stamped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    found.is_continue() && has_other_lines
}

/// Most lines are indented, empty, comments or definitions.
fn reads_like_script(head: &[u8]) -> bool {
    let is_typical = |line: &&[u8]| {
        let first =
            String::from_utf8_lossy(line.split(|&byte| byte == b' ').next().unwrap_or_default());
        first.trim().is_empty()
            || first.starts_with(['#', '\t', '$'])
            || first.contains(['=', '('])
            || is_among(&first, SCRIPT_WORDS)
    };
    Lines::new(head).filter(is_typical).count() * 2 > Lines::new(head).count()
}

/// There is a `[section]` at the start, or every line is `key = value` or `key: value`.
fn reads_like_settings(head: &[u8]) -> bool {
    let lines = || {
        let lines = Lines::new(head).map(<[u8]>::trim_ascii);
        lines.filter(|line| !matches!(line, [] | [b'#' | b';', ..]))
    };
    let is_section =
        |line: &[u8]| matches!(line, [b'[', second, .., b']'] if second.is_ascii_alphabetic());
    let is_pair = |line: &[u8]| {
        let is_of_key = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_-.".contains(byte);
        let (key, rest) = line.split_at(line.iter().take_while(is_of_key).count());
        !key.is_empty() && (rest.starts_with(b" = ") || rest.starts_with(b": ") || rest == b":")
    };
    lines().next().is_some_and(|first| is_section(first) || first == b"---")
        || (lines().nth(1).is_some() && lines().all(is_pair))
}
