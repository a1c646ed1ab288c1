//! The rules of a merge, on random histories in any mix of formats. `MERGE_CASES` asks for more.

use std::{collections::HashMap, fmt::Write, fs, hash::Hash, path::Path};

use fastrand::Rng;
use histx_store::{Event, Format, HistoryFile, MASK, Output, Transfer};
use rusqlite::Connection;

use crate::written;

const MIDNIGHT: u64 = 1_699_920_000;
const SECRETS: [&str; 2] = ["kiwi", "plum"];

/// A command, and its time or 0.
type Entry = (String, u64);

#[derive(Clone, Debug)]
struct Input {
    format: Format,
    /// As they are read back.
    entries: Vec<Entry>,
    file: HistoryFile,
}

impl Input {
    fn new(path: &Path, format: Format, entries: &[Entry]) -> Self {
        let events: Vec<_> = entries.iter().map(|it| Event::new(&it.0).with_time(it.1)).collect();
        let file = HistoryFile::new(path, format).with_format(format);
        match format {
            Format::Atuin => write_atuin(path, entries),
            Format::Listing => fs::write(path, listing(entries)).unwrap(),
            Format::NuSqlite => _ = file.append(&events).unwrap(),
            _ => fs::write(path, written(format, &events).0).unwrap(),
        }
        Self { format, entries: entries_of(&file), file }
    }

    fn is_exact(&self) -> bool {
        !matches!(self.format, Format::Atuin | Format::Listing)
    }

    fn is_untimed(&self) -> bool {
        self.entries.iter().all(|entry| entry.1 == 0)
    }

    /// Whether its `entry` may be what one of these masked entries was made from.
    fn fits(&self, entry: &Entry, others: &[Self]) -> bool {
        let fits = |other: &Self, (mask, time): &Entry| {
            let is_exact = self.is_exact() && other.is_exact();
            let is_then = entry.1 != 0 && *time != 0 && (entry.1 == *time || !is_exact);
            match mask.strip_suffix(MASK) {
                _ if *mask == entry.0 => false,
                Some("") => is_then,
                Some(start) => entry.0.starts_with(start) && (is_then || entry.1.min(*time) == 0),
                None => false,
            }
        };
        others.iter().any(|other| other.entries.iter().any(|mask| fits(other, mask)))
    }
}

fn write_atuin(path: &Path, entries: &[Entry]) {
    let mut sql = "PRAGMA synchronous = OFF; BEGIN;
        CREATE TABLE history (timestamp, duration, exit, command, cwd, hostname);"
        .to_owned();
    for (row, (command, time)) in (0..).zip(entries) {
        let late = (time + row / 4) * 1_000_000_000 + row;
        write!(sql, "INSERT INTO history (timestamp, command) VALUES ({late}, '{command}');")
            .unwrap();
    }
    Connection::open(path).unwrap().execute_batch(&(sql + "COMMIT")).unwrap();
}

fn listing(entries: &[Entry]) -> String {
    let line = |(number, (command, time)): (u32, &Entry)| {
        let minute = (time - MIDNIGHT) / 60;
        format!("{number:5}  2023-11-14 {:02}:{:02}  {command}\n", minute / 60, minute % 60)
    };
    (1..).zip(entries).map(line).collect()
}

fn entries_of(file: &HistoryFile) -> Vec<Entry> {
    let mut entries = Vec::new();
    let each = |event: Event<'_>| {
        entries.push((event.text().into_owned(), event.time().unwrap_or(0)));
        Ok::<_, histx_store::Error>(())
    };
    file.open().unwrap().for_each(each).unwrap();
    entries
}

/// Few commands and close times, so that much is equal by chance.
fn typed(random: &mut Rng, mut time: u64, count: usize) -> Vec<Entry> {
    let (habits, pause) = (random.u8(2..12), [2, 4, 100][random.usize(..3)]);
    let entry = |_| {
        time += random.u64(..pause);
        let command = match random.u8(..12) {
            0 => format!("login {}", SECRETS[random.usize(..2)]),
            1 => SECRETS[0].to_owned(),
            2..5 => format!("vim f{}", random.u16(..)),
            _ => format!("job{}", random.u8(..habits)),
        };
        // A shell may record a long command after later ones.
        (command, time - u64::from(random.u8(..15) == 0) * random.u64(..9))
    };
    (0..count).map(entry).collect()
}

/// Machines with a common past, of which each keeps a part. The first gets the result.
fn machines(random: &mut Rng, folder: &Path) -> Vec<Input> {
    let past = typed(random, MIDNIGHT + 100, 24);
    let count = if random.bool() { random.usize(1..=3) } else { random.usize(4..=12) };
    let has_masks = random.bool();
    let others = [Format::Atuin, Format::Listing, Format::NuSqlite];
    let machine = |number: usize| {
        let end = random.usize(1..=past.len());
        let mut entries = past[random.usize(..end)..end].to_vec();
        if entries.len() > 1 && random.u8(..4) == 0 {
            entries.remove(random.usize(..entries.len()));
        }
        let count = random.usize(..12).saturating_sub(4);
        entries.extend(typed(random, past[end - 1].1, count));
        if has_masks && random.u8(..3) == 0 {
            let secret = SECRETS[random.usize(..2)];
            entries.iter_mut().for_each(|entry| entry.0 = entry.0.replace(secret, MASK));
        }
        let format = match random.u8(..8) {
            0 if number == 0 => Format::NuSqlite,
            0 | 1 if number > 0 => others[random.usize(..others.len())],
            _ => Format::WRITABLE[random.usize(..Format::WRITABLE.len())],
        };
        let keeps_time = match random.u8(..6) {
            _ if matches!(format, Format::Atuin | Format::Listing) => 4,
            0 | 1 => 0,
            2 => 2,
            _ => 4,
        };
        entries.iter_mut().for_each(|it| it.1 *= u64::from(random.u8(..4) < keeps_time));
        Input::new(&folder.join(number.to_string()), format, &entries)
    };
    (0..count).map(machine).collect()
}

fn merge_into<'a>(own: &Input, inputs: impl IntoIterator<Item = &'a Input>) -> Vec<Entry> {
    let files: Vec<_> = inputs.into_iter().map(|input| input.file.clone()).collect();
    Transfer::merge(&files, None).write(Output::File(&own.file)).unwrap();
    entries_of(&own.file)
}

fn counts<T: Eq + Hash>(all: impl IntoIterator<Item = T>) -> HashMap<T, usize> {
    let mut counts = HashMap::new();
    all.into_iter().for_each(|one| *counts.entry(one).or_default() += 1);
    counts
}

fn count(entries: &[Entry], command: &str) -> usize {
    entries.iter().filter(|entry| entry.0 == command).count()
}

fn has_in_order<'a>(all: &[Entry], part: impl IntoIterator<Item = &'a Entry>) -> bool {
    let mut all = all.iter();
    part.into_iter().all(|entry| all.any(|other| other.0 == entry.0))
}

/// Rules 1 to 3.
fn nothing_is_lost(inputs: &[Input], result: &[Entry]) -> Result<(), String> {
    let mut exact = HashMap::<&Entry, usize>::new();
    for input in inputs {
        let owed = || input.entries.iter().filter(|entry| !input.fits(entry, inputs));
        if input.is_untimed() && !has_in_order(result, owed()) {
            return Err(format!("rule 2: {:?}", input.entries));
        }
        let commands = counts(owed().map(|entry| &entry.0));
        if let Some(lost) = commands.iter().find(|(it, owed)| count(result, it) < **owed) {
            return Err(format!("rule 3: {lost:?}"));
        }
        for (entry, copies) in counts(owed().filter(|entry| entry.1 != 0 && input.is_exact())) {
            exact.entry(entry).and_modify(|most| *most = copies.max(*most)).or_insert(copies);
        }
    }
    let (found, are_all_exact) = (counts(result), inputs.iter().all(Input::is_exact));
    let is_wrong = |&(&entry, &owed): &(&&Entry, &usize)| match inputs[0].format {
        Format::Nu => {
            let same_text = exact.iter().filter(|(other, _)| other.0 == entry.0);
            count(result, &entry.0) < same_text.map(|(_, owed)| owed).sum()
        }
        _ if are_all_exact && !entry.0.contains(MASK) => found.get(entry) != Some(&owed),
        _ => found.get(entry) < Some(&owed),
    };
    exact.iter().find(is_wrong).map_or(Ok(()), |wrong| Err(format!("rule 1: {wrong:?}")))
}

/// Rule 6.
fn no_secret_comes_in(inputs: &[Input], result: &[Entry]) -> Result<(), String> {
    let (own, others) = inputs.split_at(1);
    for (command, _) in result.iter().filter(|entry| !entry.0.contains(MASK)) {
        let may_come = |input: &Input| {
            input.entries.iter().filter(|it| it.0 == *command && !input.fits(it, own)).count()
        };
        // A bare mask reaches less far than `fits` allows for, where a time is inexact.
        let is_unsure = own[0].entries.iter().any(|it| it.0 == MASK)
            && others.iter().any(|input| !input.is_exact());
        let most = count(&own[0].entries, command) + others.iter().map(may_come).sum::<usize>();
        if count(result, command) > most && !is_unsure {
            return Err(format!("rule 6: {command} came in"));
        }
    }
    let untimed = own[0].entries.iter().filter(|entry| entry.1 == 0);
    match counts(untimed.map(|it| &it.0)).iter().find(|(it, had)| count(result, it) < **had) {
        Some(masked) => Err(format!("rule 6: {masked:?} was masked with no time to go by")),
        None => Ok(()),
    }
}

/// Rules 4 and 5. Copies and empty files make any merge one of many inputs.
fn nothing_more_changes(inputs: &[Input], random: &mut Rng, before: &Input) -> Result<(), String> {
    let (own, result) = (&inputs[0], entries_of(&inputs[0].file));
    let mut shuffled: Vec<_> = inputs.iter().collect();
    let again = merge_into(own, inputs);
    random.shuffle(&mut shuffled);
    if let Some(other) = [again, merge_into(own, shuffled)].iter().find(|it| **it != result) {
        return Err(format!("rule 4: {other:?}"));
    }
    let empty = Input::new(&own.file.path().with_extension("empty"), Format::Zsh, &[]);
    let padding = [&empty; 9].into_iter().filter(|_| inputs.len() > 1);
    let padded = merge_into(before, [before].into_iter().chain(padding).chain(&inputs[1..]));
    if padded == result { Ok(()) } else { Err(format!("rule 5: {padded:?}")) }
}

#[test]
fn the_rules_hold_for_any_mix_of_histories() {
    for seed in 0..std::env::var("MERGE_CASES").map_or(100, |cases| cases.parse().unwrap()) {
        let (mut random, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let inputs = machines(&mut random, folder.path());
        let before = Input::new(&folder.path().join("copy"), inputs[0].format, &inputs[0].entries);
        let result = merge_into(&inputs[0], &inputs);
        let verdict = nothing_is_lost(&inputs, &result)
            .and_then(|()| no_secret_comes_in(&inputs, &result))
            .and_then(|()| nothing_more_changes(&inputs, &mut random, &before));
        let case: Vec<_> =
            inputs.iter().map(|it| format!("{} {:?}", it.format, it.entries)).collect();
        assert_eq!(
            verdict,
            Ok(()),
            "seed {seed}:
{}
gave {result:?}",
            case.join(
                "
"
            )
        );
    }
}

#[test]
fn a_sync_adds_no_more_than_was_typed_since_the_last() {
    for seed in 0..40 {
        let (mut random, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let formats = [(); 2].map(|()| Format::WRITABLE[random.usize(..Format::WRITABLE.len())]);
        let own =
            Input::new(&folder.path().join("own"), formats[0], &typed(&mut random, MIDNIGHT, 20));
        let (mut laptop, mut length) = (Vec::new(), own.entries.len());
        for day in 1..5 {
            let new = random.usize(1..12);
            laptop.drain(..random.usize(..=laptop.len() / 2));
            let mut today = typed(&mut random, MIDNIGHT + day * 10_000, new);
            today.sort_by_key(|entry| entry.1);
            laptop.extend(today);
            let other = Input::new(&folder.path().join("laptop"), formats[1], &laptop);
            let before = std::mem::replace(&mut length, merge_into(&own, [&own, &other]).len());
            assert!(length <= before + new, "seed {seed}, day {day}");
        }
    }
}
