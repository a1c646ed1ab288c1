//! The commands on offer, and which of them match. They arrive newest first while the user types.

use std::{
    cmp::Reverse,
    collections::HashMap,
    io, mem,
    num::NonZeroU32,
    ops::ControlFlow,
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError, atomic::Ordering, mpsc},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use histx_expand::Dialect;
use histx_search::{Leftover, Recent, Run, Scope};
use histx_store::Format;
use ncp_engine::{
    Config, Injector, Item, Match, MatchListConfig, Matcher, Nucleo, Utf32String,
    pattern::{CaseMatching, Normalization},
};

use crate::{own_call::is_this_call, signals, terminal::escape_controls};

/// How long a frame waits for the matcher, in milliseconds.
const PATIENCE: u64 = 5;
/// Nobody reads a screen and answers it sooner.
const GLANCE: Duration = Duration::from_millis(200);

/// More commands than a screen has rows.
const FIRST_SCREEN: u32 = 500;

/// By their numbers, the few commands that differ from the engine's text of them.
type Originals = Mutex<HashMap<u32, Vec<u8>>>;

pub struct Commands {
    engine: Nucleo<Details>,
    loader: Option<JoinHandle<Vec<Leftover>>>,
    /// While this lives, the loader stops after the first screen, and leaves the processor to drawing it.
    brake: Option<mpsc::Sender<()>>,
    originals: Arc<Originals>,
    paths: Vec<PathBuf>,
    /// For the places of the matches on the screen.
    matcher: Matcher,
    query: String,
    is_best_first: bool,
    /// The matches by score. It is empty if the engine's order, by age, is the one to show.
    ranked: Vec<Match>,
    /// Since when there are matches of `query`, and not of an earlier one.
    shown: Option<Instant>,
    is_complete: bool,
}

/// All but the text, which the engine keeps. There may be millions, so it is small.
struct Details {
    time: Option<NonZeroU32>,
    file: u16,
    format: Format,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    details: &'a Details,
    text: &'a Utf32String,
    number: u32,
    commands: &'a Commands,
}

impl Commands {
    /// Waits only for the first command.
    pub fn load(scope: Scope, has_repls: bool, dialect: Dialect) -> io::Result<Self> {
        let order = MatchListConfig { sort_results: false, reverse_items: false };
        let engine =
            Nucleo::with_match_list_config(Config::DEFAULT, Arc::new(|| ()), None, 1, order);
        let paths = scope.files().map(|file| file.path().to_owned()).collect();
        let (injector, (started, has_started)) = (engine.injector(), mpsc::channel::<()>());
        let ((brake, braked), originals) = (mpsc::channel(), Arc::<Originals>::default());
        let kept = Arc::clone(&originals);
        let loader = thread::Builder::new().spawn(move || {
            let mut started = Some(started);
            Recent::new(&scope).with_repls(has_repls).for_each(|run| {
                if !is_this_call(run.command(), dialect) {
                    let number = inject(&injector, &run, &kept);
                    started.take();
                    if number + 1 == FIRST_SCREEN {
                        _ = braked.recv();
                    }
                }
                ControlFlow::Continue(())
            })
        })?;
        _ = has_started.recv();
        Ok(Self {
            engine,
            loader: Some(loader),
            brake: Some(brake),
            originals,
            paths,
            matcher: Matcher::default(),
            query: String::new(),
            is_best_first: true,
            ranked: Vec::new(),
            shown: None,
            is_complete: false,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.engine.injector().injected_items() == 0
    }

    /// The files that could not be read. It does not wait for a reading that has found commands.
    pub fn leftovers(&mut self) -> Vec<Leftover> {
        let is_empty = self.is_empty();
        let loader = self.loader.take().filter(|loader| is_empty || loader.is_finished());
        loader.and_then(|loader| loader.join().ok()).unwrap_or_default()
    }

    /// Takes in what has been matched by now, and says whether anything is new.
    pub fn update(&mut self, query: &str) -> bool {
        if query != self.query {
            let is_longer = query.starts_with(&self.query);
            let (case, accents) = (CaseMatching::Smart, Normalization::Smart);
            self.engine.pattern.reparse(0, query, case, accents, is_longer);
            (self.query, self.shown) = (query.to_owned(), None);
        }
        if self.total() >= FIRST_SCREEN {
            self.brake = None;
        }
        let is_loaded = self.loader.as_ref().is_none_or(JoinHandle::is_finished);
        let status = self.engine.tick(PATIENCE);
        if status.changed {
            let [shown, wanted] = [self.engine.snapshot().pattern(), &self.engine.pattern];
            if shown.column_pattern(0).atoms == wanted.column_pattern(0).atoms && self.matches() > 0
            {
                self.shown.get_or_insert_with(Instant::now);
            }
            self.rank();
        }
        let is_complete = is_loaded && !status.running;
        mem::replace(&mut self.is_complete, is_complete) != is_complete || status.changed
    }

    /// A key means the matches that the user has seen. If it was typed ahead of them, this waits
    /// until so many of the first matches are final.
    pub fn catch_up(&mut self, query: &str, needed: usize) {
        if query == self.query && self.shown.is_some_and(|since| since.elapsed() >= GLANCE) {
            return;
        }
        while !signals::caught().load(Ordering::SeqCst) {
            self.update(query);
            let is_by_age = self.shown.is_some() && self.ranked.is_empty();
            if self.is_complete || (is_by_age && self.matches() >= needed) {
                return;
            }
            thread::sleep(Duration::from_millis(PATIENCE));
        }
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn is_best_first(&self) -> bool {
        self.is_best_first
    }

    pub fn switch_order(&mut self) {
        self.is_best_first ^= true;
        self.rank();
    }

    /// Of two equal matches, the engine's own sort would put the shorter first, and not the newer.
    fn rank(&mut self) {
        let snapshot = self.engine.snapshot();
        self.ranked.clear();
        if self.is_best_first && !snapshot.pattern().is_empty() {
            self.ranked.extend(snapshot.matches());
            self.ranked.sort_unstable_by_key(|it| (Reverse(it.score), it.idx));
        }
    }

    pub fn total(&self) -> u32 {
        self.engine.snapshot().item_count()
    }

    pub fn matches(&self) -> usize {
        self.engine.snapshot().matches().len()
    }

    pub fn get(&self, rank: usize) -> Option<Entry<'_>> {
        let snapshot = self.engine.snapshot();
        let number = self.ranked.get(rank).or(snapshot.matches().get(rank))?.idx;
        let Item { data, matcher_columns } = snapshot.get_item(number)?;
        Some(Entry { details: data, text: &matcher_columns[0], number, commands: self })
    }

    /// Which graphemes of a match's [text](Entry::text) the query found, in order.
    pub fn marks(&mut self, rank: usize) -> Vec<u32> {
        let (mut marks, pattern) = (Vec::new(), self.engine.snapshot().pattern().column_pattern(0));
        let number = self.get(rank).map(|entry| entry.number);
        if let Some(item) = number.and_then(|number| self.engine.snapshot().get_item(number)) {
            pattern.indices(item.matcher_columns[0].slice(..), &mut self.matcher, &mut marks);
        }
        marks.sort_unstable();
        marks
    }
}

/// Gives the command's number.
fn inject(injector: &Injector<Details>, run: &Run<'_>, originals: &Originals) -> u32 {
    let command = run.command();
    let (text, is_exact) = match str::from_utf8(command) {
        Ok(plain) if command.iter().all(|byte| matches!(byte, b' '..=b'~')) => {
            (Utf32String::Ascii(plain.into()), true)
        }
        Ok(wide) if !wide.contains(char::is_control) => {
            let text = Utf32String::from(wide);
            let is_exact = text.slice(..).chars().eq(wide.chars());
            (text, is_exact)
        }
        _ => (escape_controls(command).into(), false),
    };
    if !is_exact {
        let mut originals = originals.lock().unwrap_or_else(PoisonError::into_inner);
        originals.insert(injector.injected_items(), command.to_vec());
    }
    let details = Details {
        time: run.time().and_then(|time| NonZeroU32::new(time.try_into().ok()?)),
        file: run.file().try_into().unwrap_or(u16::MAX),
        format: run.format(),
    };
    injector.push(details, |_, columns| columns[0] = text)
}

impl Entry<'_> {
    pub fn command(self) -> Vec<u8> {
        let originals = self.commands.originals.lock().unwrap_or_else(PoisonError::into_inner);
        originals.get(&self.number).cloned().unwrap_or_else(|| self.text.to_string().into())
    }

    /// With its control characters spelled out.
    pub fn text(self) -> String {
        escape_controls(&self.command())
    }

    pub fn time(self) -> Option<u64> {
        self.details.time.map(|time| time.get().into())
    }

    /// The shell or the REPL. Many REPLs share a format, so only the file's name tells them apart.
    pub fn source(self) -> String {
        let format = self.details.format;
        let path =
            self.commands.paths.get(usize::from(self.details.file)).filter(|_| format.is_of_repl());
        let names =
            path.into_iter().flat_map(|path| path.iter().rev()).map(|it| it.to_string_lossy());
        let program = |name: &str| {
            let mut words = name.split(|it: char| !it.is_ascii_alphanumeric());
            let word = words.find(|word| !word.is_empty())?.trim_end_matches("history");
            (!word.is_empty()).then(|| word.to_owned())
        };
        let mut programs = names.filter_map(|name| program(&name));
        programs.next().unwrap_or_else(|| format.name().trim_end_matches("-sqlite").to_owned())
    }
}
