//! Keeps the own list of bash or zsh like histx's, for `builtin history`, `$HISTCMD` and the user's hooks.
//!
//! The shell records each line that it reads, by the same options as histx, so the two lists mostly
//! agree. Where they do not, the shell is sent the newer events, or the whole list.

use std::{fs, io, io::Write};

use bstr::ByteSlice;
use histx_fc::{Dialect, Event, Format, List, Variable};
use histx_store::Writer;

use crate::{
    link::Link,
    message::warn,
    process::{Family, Stop},
};

#[derive(Default)]
pub struct OwnList {
    /// The number of the newest event at the last update.
    newest: u64,
    has_warned: bool,
}

impl OwnList {
    /// The shell must be stopped, and not at its second prompt.
    pub fn update(&mut self, link: &mut Link) -> io::Result<()> {
        let is_ready = link.shell.stop() == Stop::Ready;
        let next = link.shared.lock().list().next_number();
        if !link.family().has_hooks() {
            let code = is_ready.then(|| format!("HISTCMD={next}"));
            return code.map_or(Ok(()), |code| link.shell.ask(code.as_bytes()).map(drop));
        }
        let printed = link.shell.ask(b"__histx_newest")?;
        let (number, text) = numbered(&printed).unwrap_or((0, b""));
        // To follow a deletion could lose events: `builtin history -a` before it has saved none.
        let has_shrunk = is_ready && (1..next).contains(&self.newest) && number < self.newest;
        let options = link.shared.options();
        let counts_alike = options.syntax().dialect() == Dialect::Bash
            && options.value(Variable::HistSize) != Some(b"0");
        if has_shrunk && counts_alike && !std::mem::replace(&mut self.has_warned, true) {
            warn(
                "`builtin history` has changed only the shell's copy of the list: use plain `history`",
            );
        }
        self.newest = next - 1;
        send_what_differs(link, number, text)
    }
}

/// `number` and `text` are those of the shell's newest event.
fn send_what_differs(link: &mut Link, number: u64, text: &[u8]) -> io::Result<()> {
    let (family, state) = (link.family(), link.shared.lock());
    let (list, folder) = (state.list(), link.shell.folder());
    let agrees = list.get(number).is_some_and(|event| event.command() == text);
    if number + 1 == list.next_number() && (agrees || number == 0) {
        return Ok(());
    }
    let first = if agrees { number + 1 } else { first_number(list) };
    let events = folder.write("events", &as_file(without_gaps(list, first), family)?)?;
    let code = if agrees {
        "__histx_append".to_owned()
    } else {
        // Neither shell can be told a number, so these bring it up to the first.
        let filler: &[u8] = if family == Family::Bash { b"#1\n:\n" } else { b"x\n" };
        folder.write("skipped", &filler.repeat(usize::try_from(first - 1).unwrap_or(0)))?;
        format!("__histx_replace {} {}", list.next_number() - first, list.len())
    };
    drop(state);
    link.shell.ask(code.as_bytes())?;
    fs::remove_file(events)
}

/// Reads what `__histx_newest` prints.
fn numbered(printed: &[u8]) -> Option<(u64, &[u8])> {
    let line = printed.trim_ascii_start().strip_suffix(b"\n")?;
    let (digits, rest) = line.split_at(line.iter().position(|byte| !byte.is_ascii_digit())?);
    Some((digits.to_str().ok()?.parse().ok()?, rest.get(2..)?))
}

fn first_number(list: &List) -> u64 {
    list.iter().next().map_or(list.next_number(), |(number, _)| number)
}

/// An event for each number from `first` on. A gap is filled with copies of the event after it.
fn without_gaps(list: &List, first: u64) -> impl Iterator<Item = Event<'_>> {
    let mut next = first;
    list.range(first..).flat_map(move |(number, event)| {
        (std::mem::replace(&mut next, number + 1)..=number).map(move |_| event.clone())
    })
}

fn as_file<'a>(events: impl Iterator<Item = Event<'a>>, family: Family) -> io::Result<Vec<u8>> {
    // As in the shells, an event with no time gets that of its loading.
    let (mut file, now) = (Vec::new(), Event::now("").time().unwrap_or(0));
    let timed = events.map(|event| (event.time().unwrap_or(now), event));
    if family == Family::Zsh {
        let mut writer = Writer::new(&mut file, Format::Zsh);
        for (time, event) in timed {
            writer.write(&event.with_time(time)).map_err(io::Error::other)?;
        }
        writer.finish().map_err(io::Error::other)?;
        return Ok(file);
    }
    for (time, event) in timed {
        writeln!(file, "#{time}")?;
        for line in event.command().split_str("\n") {
            // bash would take it for the stamp of another event, and every later number would be off.
            let is_like_stamp = matches!(line, [b'#', b'0'..=b'9', ..]);
            file.extend([if is_like_stamp { &b" "[..] } else { b"" }, line, b"\n"].concat());
        }
    }
    Ok(file)
}
