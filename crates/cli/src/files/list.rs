//! `files`.

use std::io::Write;

use histx_store::{Choice, Error, HistoryFile};
use jiff::tz::TimeZone;
use serde::Serialize;

use super::moment;
use crate::{
    failure::{Failure, warn},
    progress,
    settings::Settings,
    terminal::{Guarded, escape_controls},
};

#[derive(Default, Serialize)]
struct Entry {
    path: String,
    format: Option<&'static str>,
    events: Option<u64>,
    /// In seconds since 1970.
    newest: Option<u64>,
    default: bool,
    /// Why it is the default.
    reason: Option<String>,
    error: Option<String>,
}

pub fn list(settings: &Settings, as_json: bool) -> Result<(), Failure> {
    let (default, reason) = default(settings)?;
    let files = settings.all_files()?;
    progress::start("reading");
    let entries: Vec<_> = files
        .iter()
        .map(|file| Entry::of(file, file.is_same_file(&default).then_some(&reason)))
        .collect();
    progress::stop();
    let advice = match entries.is_empty() {
        true => "name one with --file",
        false => "use --dialect or --file to choose one from this list",
    };
    settings.absence_with(advice).into_iter().for_each(warn);
    let mut out = Guarded::stdout();
    if as_json {
        return entries.iter().try_for_each(|entry| {
            Ok(writeln!(out, "{}", serde_json::to_string(entry).map_err(Failure::failed)?)?)
        });
    }
    let rows: Vec<_> = entries.iter().map(Entry::cells).collect();
    let [path_width, format_width, events_width, time_width, _] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    for [path, format, events, time, remark] in &rows {
        let line = format!(
            "{path:path_width$}  {format:format_width$}  {events:>events_width$}  {time:time_width$}  {remark}"
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn default(settings: &Settings) -> Result<(HistoryFile, String), Failure> {
    let by_histfile = "HISTFILE names it".to_owned();
    if let Some(path) = settings.named_file() {
        let reason =
            if settings.file.is_some() { "--file names it".to_owned() } else { by_histfile };
        return Ok((HistoryFile::new(path, settings.usual_format()), reason));
    }
    let (default, shell) = (settings.default_file()?, settings.dialect);
    let reason = match default.choice() {
        Choice::Histfile => by_histfile,
        Choice::Newest => format!("the newest of {shell}'s usual files"),
        _ => format!("{shell}'s usual file"),
    };
    Ok((HistoryFile::new(default.path(), settings.usual_format()), reason))
}

impl Entry {
    fn of(file: &HistoryFile, reason: Option<&String>) -> Self {
        let (path, default) = (file.path().to_string_lossy().into_owned(), reason.is_some());
        let mut entry = Self { path, default, reason: reason.cloned(), ..Self::default() };
        let read = file.quiet().open().and_then(|reader| {
            let mut events = 0;
            entry.format = Some(reader.format().name());
            reader.for_each(|event| {
                (events, entry.newest) = (events + 1, entry.newest.max(event.time()));
                Ok::<_, Error>(())
            })?;
            Ok(events)
        });
        Self {
            events: read.as_ref().ok().copied(),
            error: read.err().map(|error| error.to_string()),
            ..entry
        }
    }

    fn cells(&self) -> [String; 5] {
        let local = |seconds| moment::local(seconds, &TimeZone::system());
        let remarks =
            [self.reason.as_ref().map(|reason| format!("default: {reason}")), self.error.clone()];
        [
            Some(self.path.clone()),
            self.format.map(str::to_owned),
            self.events.map(|count| format!("{count} event{}", if count == 1 { " " } else { "s" })),
            self.newest.and_then(local).map(|time| time.strftime("%Y-%m-%d %H:%M").to_string()),
            Some(remarks.into_iter().flatten().collect::<Vec<_>>().join("; ")),
        ]
        .map(|cell| escape_controls(cell.as_deref().unwrap_or("-").as_bytes()).replace('\n', "\\n"))
    }
}
