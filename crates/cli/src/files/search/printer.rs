//! What `search` prints for each event.

use std::{
    io::{self, BufWriter, Write},
    os::unix::ffi::OsStrExt,
    path::Path,
};

use histx_search::{Match, Scope};
use histx_store::{Format, Writer};
use jiff::tz::TimeZone;

use super::Layout;
use crate::{
    files::moment,
    terminal::{Guarded, escape_controls, takes_colour},
};

const MATCH: &str = "\x1b[1;31m";
const DIM: &str = "\x1b[2m";
const PLAIN: &str = "\x1b[0m";

pub struct Printer<'a> {
    /// Each file, with its short name.
    sources: Vec<(&'a Path, String)>,
    layout: Layout,
    names_secrets: bool,
    zone: TimeZone,
    has_colour: bool,
    out: BufWriter<Guarded<io::StdoutLock<'static>>>,
}

impl<'a> Printer<'a> {
    pub fn new(scope: &'a Scope, layout: Layout, names_secrets: bool) -> Self {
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
            layout,
            names_secrets,
            zone: TimeZone::system(),
            has_colour: takes_colour(&io::stdout()),
            out: BufWriter::new(Guarded::stdout()),
        }
    }

    pub fn print(&mut self, found: &Match<'_>) -> io::Result<()> {
        match self.layout {
            Layout { json: true, .. } => self.json(found),
            Layout { null: true, .. } => {
                self.out.write_all(&[found.event().command(), b"\0"].concat())
            }
            Layout { commands: true, .. } => self.line("", found, ""),
            _ => {
                let kinds: Vec<_> = found.kinds().iter().map(ToString::to_string).collect();
                let start = if kinds.is_empty() { "" } else { "  # " };
                self.line(&self.label(found), found, &(start.to_owned() + &kinds.join(", ")))
            }
        }
    }

    fn label(&self, found: &Match<'_>) -> String {
        let time = found.event().time().and_then(|seconds| moment::local(seconds, &self.zone));
        let time =
            time.map_or("-".to_owned(), |time| time.strftime("%Y-%m-%d %H:%M:%S").to_string());
        let source = self.sources.iter().find(|(path, _)| *path == found.file().path());
        let gap = if found.follows_gap() { "--\n" } else { "" };
        let mut label = format!("{gap}{time:19}  {}  ", source.map_or("", |(_, name)| name));
        if self.layout.unique {
            let count =
                if found.is_context() { String::new() } else { format!("{}x", found.count()) };
            label += &format!("{count:>5}  ");
        }
        if self.layout.context.is_some_and(|events| events > 0) {
            label += if found.is_context() { "  " } else { "> " };
        }
        label
    }

    fn line(&mut self, label: &str, found: &Match<'_>, note: &str) -> io::Result<()> {
        let command = found.event().command();
        if !self.has_colour {
            return self
                .out
                .write_all(&[label.as_bytes(), command, note.as_bytes(), b"\n"].concat());
        }
        let (mut line, mut copied) = (format!("{DIM}{label}{PLAIN}"), 0);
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
        if self.layout.unique {
            more += &format!(",\"count\":{}", found.count());
        }
        if self.layout.context.is_some() {
            more += &format!(",\"context\":{}", found.is_context());
        }
        if self.names_secrets {
            let kinds: Vec<_> = found.kinds().iter().map(|kind| kind.name()).collect();
            more += &format!(",\"secrets\":{}", serde_json::json!(kinds));
        }
        self.out.write_all(&[members, more.as_bytes(), b"}\n"].concat())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// With its folder, if the name alone does not tell whose file it is.
pub fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    let folder =
        path.parent().and_then(Path::file_name).filter(|_| name.as_bytes().starts_with(b"history"));
    escape_controls(Path::new(folder.unwrap_or_default()).join(name).as_os_str().as_bytes())
}
