//! The table in `options.md` beside this file, typed into a small shell made of the libraries.

use std::{
    fs::File,
    io::{self, Write},
    os::unix::fs::MetadataExt,
    path::PathBuf,
    time::{Duration, SystemTime},
};

use histx_fc::{Builtin, Event, Flag, HistoryFile, Host, Reply, Session, Variable};

use crate::{docs::table, sandbox::Sandbox};

const PAGE: &str = include_str!("../../../docs/options.md");
const EFFECTS: &str = include_str!("options.md");
/// 08:00 in UTC.
const NOW: u64 = 1_700_035_200;

struct Shell {
    sandbox: Sandbox,
    output: Vec<u8>,
}

impl Host for Shell {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn var(&self, name: &str) -> Option<String> {
        (name == "TZ").then(|| "UTC".to_owned())
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        self.sandbox.path(str::from_utf8(name).unwrap())
    }
}

impl Shell {
    fn enter(&mut self, line: &str, session: &mut Session) -> io::Result<()> {
        session.before_prompt().map_err(io::Error::other)?;
        let entered = session.enter(line);
        let command = entered.to_run().ok_or_else(|| io::Error::other(entered.message()))?;
        let words: Vec<_> = command.split(' ').collect();
        let Some(builtin) = Builtin::named(words[0]) else { return Ok(()) };
        match session.builtin(builtin, &words[1..], self).map_err(io::Error::other)? {
            Reply::Edit { editor, .. } => write!(self.output, "edited with {editor}"),
            _ => Ok(()),
        }
    }
}

/// `given` is a dialect and any settings, with blanks between them.
fn shown(given: &str, setting: Option<&str>, typed: &str, then: &str) -> String {
    let mut shell = Shell { sandbox: Sandbox::new(), output: Vec::new() };
    let mut given = given.split(' ');
    let mut session = Session::new(given.next().unwrap().parse().unwrap());
    session.set_clock(|| Some(NOW));
    given.for_each(|setting| session.set(setting).unwrap());
    shell.sandbox.write("quoted", "a 'b c'\n");
    let file = HistoryFile::new(shell.sandbox.write("h", "old\n"), session.options().format())
        .with_patience(Duration::ZERO);
    let first_file = File::open(file.path()).unwrap();
    session.load_from(file.clone()).unwrap();
    setting.inspect(|setting| session.set(setting).unwrap());

    if typed.split(" ¦ ").any(|line| shell.enter(line, &mut session).is_err()) {
        return "error".to_owned();
    }
    let text = |event: &Event<'_>| String::from_utf8_lossy(event.command()).into_owned();
    let list = session.list().clone();
    let events: Vec<_> = match then {
        "output" => return String::from_utf8_lossy(&shell.output).trim().to_owned(),
        "last event" => return text(&list.iter().next_back().unwrap().1),
        "list" => list.iter().map(|(number, event)| format!("{number} {}", text(&event))).collect(),
        "how the file was written" => {
            let is_replaced = first_file.metadata().unwrap().nlink() == 0;
            return if is_replaced { "renamed over" } else { "in place" }.to_owned();
        }
        "exit beside a lock file" => return exit_beside_a_lock_file(&shell.sandbox, &mut session),
        "file at exit" | "file while the last runs" => {
            if then == "file at exit" {
                session.save().unwrap();
            }
            let mut saved = histx_fc::List::new();
            file.open().unwrap().read_into(&mut saved).unwrap();
            // tcsh's file always has times.
            let is_tcsh = session.options().format() == histx_fc::Format::Tcsh;
            let time =
                |event: &Event<'_>| Some(format!(" at {}", event.time().filter(|_| !is_tcsh)?));
            saved
                .iter()
                .map(|(_, event)| text(&event) + &time(&event).unwrap_or_default())
                .collect()
        }
        other => panic!("nothing called {other}"),
    };
    events.join(" ¦ ")
}

fn exit_beside_a_lock_file(sandbox: &Sandbox, session: &mut Session) -> String {
    let name =
        if session.options().format() == histx_fc::Format::Tcsh { "h.lock" } else { "h.LOCK" };
    // Dated ahead, so that it is not stale however slow the test is.
    let tomorrow = SystemTime::now() + Duration::from_secs(86_400);
    File::create(sandbox.path(name)).unwrap().set_modified(tomorrow).unwrap();
    match session.save() {
        Ok(_) if sandbox.read("h").ends_with(b"a\n") => "saves".to_owned(),
        Err(error) if error.to_string().contains(name) => "waits".to_owned(),
        other => format!("{other:?}"),
    }
}

#[test]
fn each_option_has_the_effect_that_the_table_shows() {
    let mut wrong = Vec::new();
    for row in &table(EFFECTS, "# What each option does")[1..] {
        let [setting, given, typed, then, without, with] = &row[..] else { panic!("{row:?}") };
        assert_ne!(without, with, "{setting} shows no effect");
        let with = if with == "the same" { without } else { with };
        let ours = [None, Some(&setting[..])].map(|setting| shown(given, setting, typed, then));
        if [&ours[0], &ours[1]] != [without, with] {
            wrong.push(format!("{setting}: {ours:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_name_is_on_the_page() {
    let flags = Flag::ALL.iter().flat_map(|flag| flag.names());
    let names = flags.chain(Variable::ALL.iter().flat_map(|variable| variable.names()));
    for (_, name) in names {
        let spellings = ["`", "`no", "`NO_"].map(|before| format!("{before}{name}"));
        assert!(spellings.iter().any(|spelling| PAGE.contains(spelling)), "{name}");
    }
}
