//! `search`.

use std::{
    io::{self, BufWriter, Write},
    os::unix::ffi::OsStrExt,
    path::Path,
    process::ExitCode,
};

use bstr::ByteSlice;
use histx_search::{Match, Scope, Search, Searched};
use histx_store::{Format, Writer};
use jiff::tz::TimeZone;

use super::{moment, selectors::Selectors};
use crate::{
    failure::{Failure, warn},
    own_call, progress,
    settings::Settings,
    terminal::{Guarded, escape_controls, takes_colour},
};

const MATCH: &str = "\x1b[1;31m";
const DIM: &str = "\x1b[2m";
const PLAIN: &str = "\x1b[0m";

/// Apple's Terminal alone keeps hundreds of files.
const MOST_NAMED: usize = 12;

pub const REVOKE: &str = "these secrets may have leaked already, so revoke or change them";

pub fn search(
    settings: &Settings,
    selectors: Selectors,
    limit: Option<usize>,
    as_json: bool,
) -> Result<ExitCode, Failure> {
    let finds_secrets = selectors.secrets;
    let (selection, scope) =
        (selectors.selection(settings)?, settings.searched_scope(finds_secrets)?);
    // Some shells have saved it already.
    let is_this_call = |command: &[u8]| {
        command.contains_str("histx ") && own_call::is_this_call(command, settings.dialect)
    };
    let search = Search::new(&scope, &selection).except(&is_this_call);
    let mut printer = Printer::new(&scope, finds_secrets);
    progress::start("searching");
    let searched = limit
        .map_or(search, |limit| search.newest(limit))
        .for_each(|found| if as_json { printer.json(found) } else { printer.line(found) })?;
    printer.flush()?;
    if finds_secrets && !settings.names_one_file() {
        tell_checked(&scope);
    }
    report(&searched);
    if finds_secrets && searched.matches() > 0 {
        let place = if settings.file.is_some() { "FILE" } else { "--all" };
        warn(format!("{REVOKE}\nto remove them: histx delete --secrets --mask {place}"));
    }
    Ok(if searched.matches() > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

pub fn report(searched: &Searched) {
    searched.leftovers().iter().for_each(warn);
    warn(searched.left_out());
}

/// Names the histories that were read, so that their owner can tell if one is missing.
pub fn tell_checked(scope: &Scope) {
    let names: Vec<_> = scope.histories().map(|file| short_name(file.path())).collect();
    let (named, all) = (&names[..names.len().min(MOST_NAMED)], scope.files().count());
    match all - named.len() {
        _ if all == 0 => {}
        0 => warn(format!("checked {}", named.join(", "))),
        _ if named.is_empty() => {
            warn(format!("checked the files with `hist` in their names: {all}"))
        }
        more => warn(format!("checked {} and {more} more", named.join(", "))),
    }
    match scope.unvisited() {
        [] => {}
        [only] => warn(format!("could not look through {}", only.display())),
        [first, rest @ ..] => warn(format!(
            "could not look through {} and {} other folders",
            first.display(),
            rest.len()
        )),
    }
}

struct Printer<'a> {
    /// Each file, with its short name.
    sources: Vec<(&'a Path, String)>,
    names_secrets: bool,
    zone: TimeZone,
    has_colour: bool,
    out: BufWriter<Guarded<io::StdoutLock<'static>>>,
}

impl<'a> Printer<'a> {
    fn new(scope: &'a Scope, names_secrets: bool) -> Self {
        let names: Vec<_> = scope.files().map(|file| short_name(file.path())).collect();
        let width = scope
            .histories()
            .map(|file| short_name(file.path()))
            .map(|name| name.chars().count())
            .max()
            .unwrap_or(0);
        let name = |(file, name): (&'a histx_store::HistoryFile, &String)| {
            let is_unique = names.iter().filter(|other| *other == name).count() == 1;
            let name = if is_unique {
                name.clone()
            } else {
                escape_controls(file.path().as_os_str().as_bytes())
            };
            (file.path(), format!("{name:width$}"))
        };
        Self {
            sources: scope.files().zip(&names).map(name).collect(),
            names_secrets,
            zone: TimeZone::system(),
            has_colour: takes_colour(&io::stdout()),
            out: BufWriter::new(Guarded::stdout()),
        }
    }

    fn line(&mut self, found: &Match<'_>) -> io::Result<()> {
        let (shown, file) = (found.event(), found.file());
        let time = shown.time().and_then(|seconds| moment::local(seconds, &self.zone));
        let time =
            time.map_or("-".to_owned(), |time| time.strftime("%Y-%m-%d %H:%M:%S").to_string());
        let source = self.sources.iter().find(|(path, _)| *path == file.path());
        let label = format!("{time:19}  {}  ", source.map_or("", |(_, name)| name));
        let kinds = found.kinds().iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let note = if kinds.is_empty() { kinds } else { format!("  # {kinds}") };
        if !self.has_colour {
            return self
                .out
                .write_all(&[label.as_bytes(), shown.command(), note.as_bytes(), b"\n"].concat());
        }
        let (command, mut line, mut copied) = (shown.command(), format!("{DIM}{label}{PLAIN}"), 0);
        for place in found.marks() {
            let [before, found] =
                [&command[copied..place.start], &command[place.clone()]].map(escape_controls);
            line += &format!("{before}{MATCH}{found}{PLAIN}");
            copied = place.end;
        }
        line += &format!("{}{DIM}{note}{PLAIN}", escape_controls(&command[copied..]));
        self.out.get_mut().write_styled(&(line + "\n"))
    }

    fn json(&mut self, found: &Match<'_>) -> io::Result<()> {
        let mut line = Vec::new();
        let mut writer = Writer::new(&mut line, Format::Json);
        writer.write(found.event())?;
        writer.finish()?;
        let Some(members) = line.strip_suffix(b"}\n") else { return Ok(()) };
        let mut more =
            format!(",\"path\":{}", serde_json::json!(found.file().path().to_string_lossy()));
        if self.names_secrets {
            let kinds: Vec<_> = found.kinds().iter().map(|kind| kind.name()).collect();
            more += &format!(",\"secrets\":{}", serde_json::json!(kinds));
        }
        self.out.write_all(&[members, more.as_bytes(), b"}\n"].concat())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// With its folder, if the name alone does not tell whose file it is.
fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    let folder =
        path.parent().and_then(Path::file_name).filter(|_| name.as_bytes().starts_with(b"history"));
    escape_controls(Path::new(folder.unwrap_or_default()).join(name).as_os_str().as_bytes())
}
