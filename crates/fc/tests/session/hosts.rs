//! A small shell around a session, and history types such as shells have.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    fmt::Write as _,
    io::{self, Write},
    ops::{ControlFlow, Range},
    path::PathBuf,
    time::{Duration, SystemTime},
};

use histx_fc::{
    Builtin, Dialect, Direction, Event, Failure, History, HistoryMut, Host, ListOnly, Reply,
    Session, Visitor,
};
use tempfile::TempDir;

pub const NOW: u64 = 1_700_000_000;

pub struct Terminal {
    pub screen: Vec<u8>,
    pub folder: TempDir,
}

impl Host for Terminal {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.screen
    }

    fn var(&self, name: &str) -> Option<String> {
        (name == "TZ").then(|| "UTC0".to_owned())
    }

    fn directory(&self) -> Option<PathBuf> {
        Some(self.folder.path().to_owned())
    }

    fn now(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(NOW)
    }
}

pub struct Shell<H = ListOnly> {
    pub session: Session<H>,
    pub terminal: Terminal,
}

impl Shell {
    pub fn new(dialect: Dialect) -> Self {
        Self::around(Session::new(dialect))
    }
}

impl<H: HistoryMut> Shell<H> {
    pub fn around(mut session: Session<H>) -> Self {
        session.set_clock(|| Some(NOW));
        let terminal = Terminal { screen: Vec::new(), folder: tempfile::tempdir().unwrap() };
        Self { session, terminal }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.terminal.folder.path().join(name)
    }

    pub fn commands(&self) -> Vec<String> {
        self.session.list().iter().map(|(_, event)| text(event.command())).collect()
    }

    /// All that the user sees. `setting X` hands X to the session, and the editor appends a word.
    pub fn type_in(&mut self, lines: &[&str]) -> String {
        let mut seen = String::new();
        for line in lines {
            let entered = self.session.enter(line);
            seen += &entered.message();
            if let Some(draft) = entered.to_edit() {
                writeln!(seen, "(edit {draft})").unwrap();
            }
            for command in entered.to_run().into_iter().flat_map(|it| it.split("; ")) {
                if let Err(failure) = self.execute(command, &mut seen) {
                    seen += &text(&std::mem::take(&mut self.terminal.screen));
                    writeln!(seen, "{}(status {})", failure.report("bash"), failure.status())
                        .unwrap();
                }
            }
            if let Err(error) = self.session.before_prompt() {
                writeln!(seen, "{error}").unwrap();
            }
        }
        seen.replace(self.terminal.folder.path().to_str().unwrap(), "~")
    }

    fn execute(&mut self, command: &str, seen: &mut String) -> Result<(), Failure> {
        let words: Vec<_> = command.split_whitespace().map(|it| it.trim_matches('\'')).collect();
        let Some(builtin) = words.first().and_then(Builtin::named) else {
            match command.strip_prefix("setting ").map(|setting| self.session.set(setting)) {
                Some(Ok(())) => {}
                Some(Err(error)) => writeln!(seen, "{error}").unwrap(),
                None => writeln!(seen, "(ran {command})").unwrap(),
            }
            return Ok(());
        };
        let reply = self.session.builtin(builtin, &words[1..], &mut self.terminal)?;
        *seen += &text(&std::mem::take(&mut self.terminal.screen));
        let again = match reply {
            Reply::Done => return Ok(()),
            Reply::Run(command) => command,
            Reply::Edit { text, .. } => {
                let edited = format!("{} edited\n", text.trim_end());
                self.session.finish_edit(&edited, &mut self.terminal)?
            }
        };
        self.execute(&again, seen)
    }
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The least that a host can write. Later events move up. Each has a serial number of the host's own.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    pub lines: Vec<(String, usize)>,
    pub added: usize,
    pub is_failing: bool,
    pub most: Option<usize>,
}

impl Lines {
    pub fn of(commands: &[&str]) -> Self {
        let mut lines = Self::default();
        commands.iter().for_each(|command| lines.add(Event::new(command)).unwrap());
        lines
    }

    pub fn commands(&self) -> Vec<String> {
        self.lines.iter().map(|(command, _)| command.clone()).collect()
    }

    fn check(&self) -> io::Result<()> {
        if self.is_failing { Err(io::Error::other("the store is busy")) } else { Ok(()) }
    }
}

impl History for Lines {
    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(1..self.lines.len() as u64 + 1)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let line = (number as usize).checked_sub(1).and_then(|index| self.lines.get(index));
        Ok(line.map(|(command, _)| command.as_bytes().into()))
    }
}

impl HistoryMut for Lines {
    fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        self.check()?;
        self.added += 1;
        self.lines.push((text(event.command()), self.added));
        self.lines.drain(..self.most.map_or(0, |most| self.lines.len().saturating_sub(most)));
        Ok(())
    }

    fn delete(&mut self, numbers: Range<u64>) -> io::Result<()> {
        self.check()?;
        self.lines.drain(numbers.start as usize - 1..numbers.end as usize - 1);
        Ok(())
    }
}

/// Like a database: events keep their ids, `walk` is its own, and it insists on numbers that it has.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    pub rows: BTreeMap<u64, Event<'static>>,
    pub last_id: u64,
    pub clearings: usize,
}

impl Rows {
    pub fn commands(&self) -> Vec<String> {
        self.rows.values().map(|event| text(event.command())).collect()
    }

    fn insist_on(&self, numbers: &Range<u64>) {
        let all = self.numbers().unwrap();
        assert!(all.start <= numbers.start && numbers.end <= all.end, "{numbers:?} of {all:?}");
        assert!(!numbers.is_empty());
    }
}

impl History for Rows {
    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(self.rows.keys().next().copied().unwrap_or(self.last_id + 1)..self.last_id + 1)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(self.rows.get(&number).map(|event| event.command().into()))
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        self.insist_on(&numbers);
        let mut rows = self.rows.range(numbers);
        let visit = |(&id, event): (&u64, &Event<'_>)| visitor(id, event);
        let _: ControlFlow<()> = match direction {
            Direction::Forward => rows.try_for_each(visit),
            Direction::Backward => rows.rev().try_for_each(visit),
        };
        Ok(())
    }
}

impl HistoryMut for Rows {
    fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        self.last_id += 1;
        self.rows.insert(self.last_id, event.into_owned());
        Ok(())
    }

    fn delete(&mut self, numbers: Range<u64>) -> io::Result<()> {
        self.insist_on(&numbers);
        self.rows.retain(|id, _| !numbers.contains(id));
        Ok(())
    }

    fn clear(&mut self) -> io::Result<()> {
        self.clearings += 1;
        self.rows.clear();
        Ok(())
    }
}
