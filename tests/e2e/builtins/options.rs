//! The first table in `docs/options.md`, typed into a small shell made of the libraries.
//! `tests/shells/prompt/options.rs` runs the second.

use std::{
    fs::File,
    io::{self, Write},
    os::unix::fs::MetadataExt,
    path::PathBuf,
    time::{Duration, SystemTime},
};

use histx_fc::{
    Builtin, Event, Expander, Flag, HistoryFile, Host, Options, Request, Stack, Step, Variable,
};

use crate::{docs::table, sandbox::Sandbox};

const PAGE: &str = include_str!("../../../docs/options.md");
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

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        (name == "TZ").then(|| b"UTC".to_vec())
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        self.sandbox.path(str::from_utf8(name).unwrap())
    }
}

impl Shell {
    fn enter(&mut self, line: &str, stack: &mut Stack) -> io::Result<()> {
        let syntax = stack.options().syntax();
        let mut expander = Expander::new(syntax);
        stack.current_mut().refresh()?;
        let outcome = expander.expand(line, stack.current().list()).map_err(io::Error::other)?;
        stack.record(Event::new(outcome.text()).with_literal(line).with_time(NOW)).unwrap();
        let words: Vec<_> = line.split(' ').collect();
        let Some(builtin) = Builtin::named(words[0]) else { return Ok(()) };
        let request = Request::parse(syntax, builtin, &words[1..]).map_err(io::Error::other)?;
        match request.start(stack, &mut expander, self).map_err(io::Error::other)? {
            Step::Edit(edit) => write!(self.output, "edited with {}", edit.editor().escape_ascii()),
            _ => Ok(()),
        }
    }
}

/// `given` is a dialect and any settings, with blanks between them.
fn shown(given: &str, setting: Option<&str>, typed: &str, then: &str) -> String {
    let mut shell = Shell { sandbox: Sandbox::new(), output: Vec::new() };
    let mut given = given.split(' ');
    let mut options = Options::new(given.next().unwrap().parse().unwrap());
    given.for_each(|setting| options.set(setting).unwrap());
    shell.sandbox.write("quoted", "a 'b c'\n");
    let file = HistoryFile::new(shell.sandbox.write("h", "old\n"), options.format())
        .with_patience(Duration::ZERO);
    let first_file = File::open(file.path()).unwrap();
    let mut stack = Stack::open(options, Some(file.clone())).unwrap();
    let mut options = stack.options().clone();
    setting.inspect(|setting| options.set(setting).unwrap());
    stack.set_options(options).unwrap();

    if typed.split(" ¦ ").any(|line| shell.enter(line, &mut stack).is_err()) {
        return "error".to_owned();
    }
    let text = |event: &Event<'_>| String::from_utf8_lossy(event.command()).into_owned();
    let list = stack.current().list().clone();
    let events: Vec<_> = match then {
        "output" => return String::from_utf8_lossy(&shell.output).trim().to_owned(),
        "last event" => return text(&list.iter().next_back().unwrap().1),
        "list" => list.iter().map(|(number, event)| format!("{number} {}", text(&event))).collect(),
        "how the file was written" => {
            let is_replaced = first_file.metadata().unwrap().nlink() == 0;
            return if is_replaced { "renamed over" } else { "in place" }.to_owned();
        }
        "exit beside a lock file" => return exit_beside_a_lock_file(&shell.sandbox, &mut stack),
        "file at exit" | "file while the last runs" => {
            if then == "file at exit" {
                stack.save().unwrap();
            }
            let mut saved = histx_fc::List::new();
            file.open().unwrap().read_into(&mut saved).unwrap();
            // tcsh's file always has times.
            let is_tcsh = stack.options().format() == histx_fc::Format::Tcsh;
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

fn exit_beside_a_lock_file(sandbox: &Sandbox, stack: &mut Stack) -> String {
    let name = if stack.options().format() == histx_fc::Format::Tcsh { "h.lock" } else { "h.LOCK" };
    // Dated ahead, so that it is not stale however slow the test is.
    let tomorrow = SystemTime::now() + Duration::from_secs(86_400);
    File::create(sandbox.path(name)).unwrap().set_modified(tomorrow).unwrap();
    match stack.save() {
        Ok(_) if sandbox.read("h").ends_with(b"a\n") => "saves".to_owned(),
        Err(error) if error.to_string().contains(name) => "waits".to_owned(),
        other => format!("{other:?}"),
    }
}

#[test]
fn each_option_has_the_effect_that_the_table_shows() {
    let mut wrong = Vec::new();
    for row in &table(PAGE, "## What each one does")[1..] {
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
fn the_page_has_no_table_but_the_two_that_are_run() {
    assert_eq!(PAGE.matches("\n|---").count(), 2);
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
