//! xonsh's JSON: a file for each session, with its commands under `data` and `cmds`.

use std::{borrow::Cow, collections::BTreeMap, path::PathBuf};

use histx_history::Event;
use memchr::memmem;
use serde::Deserialize;
use serde_json::{Map, Value, value::RawValue};

use crate::{
    error::Error,
    members::extra_of,
    scan::{seconds, without_last_newlines},
    spec::{Contents, Definition, Environment, Storage, WholeFormat},
};

pub(super) static DEFINITION: Definition = Definition {
    other_places: every_session,
    startup_files: &["xonshrc", "rc.xsh"],
    ..Definition::new("xonsh", Storage::Whole(WholeFormat { is_binary: false, recognises, events }))
};

pub(super) fn data_folder(home: &dyn Environment) -> Option<PathBuf> {
    home.path("XONSH_DATA_DIR").or_else(|| home.data("xonsh"))
}

/// Older versions keep them in the data folder itself.
fn every_session(home: &dyn Environment) -> Vec<PathBuf> {
    let folders = data_folder(home).into_iter().flat_map(|data| [data.join("history_json"), data]);
    let is_session = |path: &PathBuf| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"xonsh-"))
    };
    folders.flat_map(|folder| home.files_in(&folder, ".json")).filter(is_session).collect()
}

/// xonsh starts with `locs`. A tool that sorts the keys puts `data` first.
pub(super) fn recognises(head: &[u8]) -> bool {
    let Some(members) = head.trim_ascii_start().strip_prefix(b"{") else { return false };
    [&br#""locs""#[..], br#""data""#].iter().any(|key| members.trim_ascii_start().starts_with(key))
        && memmem::find(members, br#""cmds":"#).is_some()
}

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    data: Session<'a>,
}

#[derive(Deserialize)]
struct Session<'a> {
    #[serde(borrow)]
    cmds: Vec<Command<'a>>,
    #[serde(borrow)]
    env: Option<BTreeMap<Text<'a>, &'a RawValue>>,
}

/// A string as bytes, since Python writes half a surrogate pair for a byte that is no character.
#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(transparent)]
struct Text<'a>(#[serde(borrow)] Cow<'a, [u8]>);

#[derive(Deserialize)]
struct Command<'a> {
    #[serde(borrow)]
    inp: Text<'a>,
    #[serde(borrow)]
    out: Option<&'a RawValue>,
    /// Its start and its end.
    ts: Option<[Option<f64>; 2]>,
    rtn: Option<i64>,
    cwd: Option<String>,
}

fn events(text: &[u8]) -> Result<Contents, Error> {
    let file: File<'_> = serde_json::from_slice(text).map_err(|error| {
        Error::Malformed(format!("this xonsh session file has bad JSON: {error}"))
    })?;
    let Session { cmds, env } = file.data;
    let variables =
        env.into_iter().flatten().map(|(name, value)| [name.0, text_of(value)].join(&b'='));
    let outputs = cmds.iter().filter_map(|command| Some(text_of(command.out?).into_owned()));
    let other_texts = variables.chain(outputs).collect();
    let events = cmds.into_iter().filter_map(event).collect();
    Ok(Contents { events, other_texts, ..Contents::default() })
}

fn text_of(value: &RawValue) -> Cow<'_, [u8]> {
    serde_json::from_str(value.get()).map_or(value.get().as_bytes().into(), |Text(text)| text)
}

fn event(Command { inp, ts, rtn, cwd, .. }: Command<'_>) -> Option<Event<'static>> {
    let command = Some(without_last_newlines(&inp.0)).filter(|command| !command.is_empty())?;
    let [start, end] = ts.unwrap_or_default();
    let members = [("cwd", cwd.map(Value::from)), ("exit_status", rtn.map(Value::from))];
    let members: Map<_, _> =
        members.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect();
    let time = start.and_then(|start| seconds(start as u64));
    // Both stamps may count parts of a second.
    let per_second = start.zip(time).map_or(1, |(start, time)| start as u64 / time);
    let duration = start.zip(end).map(|(start, end)| ((end - start) / per_second as f64) as u32);
    let event = Event::from_file(command.to_vec(), time);
    Some(event.with_duration(duration).with_extra(extra_of(members)))
}
