//! The code of `docs/embedding.md`. Each block of that page must stand here, word for word.

use std::{
    borrow::Cow,
    cell::RefCell,
    collections::{HashMap, VecDeque},
    error::Error,
    io::{self, Write},
    ops::Range,
    path::PathBuf,
};

use histx_fc::{Builtin, Dialect, Event, Expander, History, HistoryMut, Host, Reply, Session};

use crate::sandbox::Sandbox;

#[test]
fn the_page_shows_this_code() {
    let unindented = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let ours = unindented(include_str!("embedding.rs"));
    let blocks = include_str!("../../../docs/embedding.md").split("```rust\n").skip(1);
    let blocks: Vec<_> = blocks.map(|rest| rest.split_once("```").unwrap().0).collect();
    assert!(blocks.len() > 4);
    for block in blocks {
        assert!(ours.contains(&unindented(block)), "not compiled:\n{block}");
    }
}

#[test]
fn five_lines() -> Result<(), Box<dyn Error>> {
    let history = ["cp notes.txt /srv/www/notes.txt"];
    let mut expander = Expander::new(Dialect::Zsh);
    let outcome = expander.expand("cd !$:h", &history)?;
    assert_eq!(outcome.text(), "cd /srv/www");
    Ok(())
}

fn shell(history_file: &str) -> Result<(), Box<dyn Error>> {
    let mut session = Session::new(Dialect::Bash);
    session.set("HISTCONTROL=ignoreboth")?;
    session.set_variable("HISTFILE", Some(history_file))?;
    session.load()?;
    let mut draft = String::new();
    while let Some(line) = read_line(&draft) {
        let entered = session.enter(&line);
        eprint!("{}", entered.message());
        draft = entered.to_edit().unwrap_or_default().to_owned();
        if let Some(command) = entered.to_run() {
            execute(&mut session, command).unwrap_or_else(|error| eprintln!("{error}"));
        }
        session.before_prompt().unwrap_or_else(|error| eprintln!("{error}"));
    }
    Ok(session.save().map(drop)?)
}

fn execute(session: &mut Session, command: &str) -> Result<(), Box<dyn Error>> {
    let words: Vec<_> = command.split(' ').collect(); // your own parser goes here
    let Some(builtin) = Builtin::named(words[0]) else { return run(command) };
    let host = &mut io::stdout();
    let again = match session.builtin(builtin, &words[1..], host)? {
        Reply::Done => return Ok(()),
        Reply::Run(command) => command,
        Reply::Edit { editor, text } => session.finish_edit(&edit(&editor, &text)?, host)?,
    };
    eprintln!("{again}");
    execute(session, &again)
}

thread_local! {
    static KEYBOARD: RefCell<VecDeque<&'static str>> = RefCell::default();
    static RAN: RefCell<Vec<String>> = RefCell::default();
}

fn read_line(draft: &str) -> Option<String> {
    KEYBOARD.with_borrow_mut(VecDeque::pop_front).map(|typed| format!("{draft}{typed}"))
}

fn run(command: &str) -> Result<(), Box<dyn Error>> {
    RAN.with_borrow_mut(|ran| ran.push(command.to_owned()));
    Ok(())
}

fn edit(_editor: &str, text: &str) -> io::Result<String> {
    Ok(text.to_ascii_uppercase())
}

#[test]
fn a_whole_shell() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::new();
    KEYBOARD.set(["r tset=test", "fc -e ed", "!m:p", "!nope", "fc -z", " a !$"].into());
    shell(sandbox.write("h", "make tset\n").to_str().unwrap())?;
    assert_eq!(RAN.take(), ["make test", "MAKE TEST", " a -z"]);
    assert_eq!(sandbox.read("h"), b"make tset\nmake test\nMAKE TEST\nmake test\nfc -z\n");
    Ok(())
}

#[test]
fn options() -> Result<(), Box<dyn Error>> {
    let mut session = Session::new(Dialect::Bash);
    session.set("shopt -s histappend histverify")?;
    session.set("set +H")?;
    session.set_variable("HISTSIZE", Some("500"))?;
    session.set_variable("HISTIGNORE", None)?; // unset
    assert_eq!(session.list().policy().size(), Some(500));
    Ok(())
}

#[test]
fn several_lines() -> Result<(), Box<dyn Error>> {
    let mut session = Session::new(Dialect::Bash);
    let is_whole = |text: &str| !text.starts_with("for") || text.ends_with("done");
    for line in ["ls cat", "for pet in !$", "do feed $pet; done"] {
        eprint!("{}", session.add_line(line).message());
        if is_whole(session.command_text())
            && let Some(command) = session.end_command()
        {
            execute(&mut session, &command)?;
        }
    }
    assert_eq!(RAN.take(), ["ls cat", "for pet in cat\ndo feed $pet; done"]);
    Ok(())
}

struct Context {
    stdout: Vec<u8>,
    variables: HashMap<String, String>,
    directory: PathBuf,
}

impl Host for Context {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.stdout
    }

    fn var(&self, name: &str) -> Option<String> {
        self.variables.get(name).cloned()
    }

    fn directory(&self) -> Option<PathBuf> {
        Some(self.directory.clone())
    }
}

#[test]
fn a_host_of_your_own() -> Result<(), Box<dyn Error>> {
    let (sandbox, mut session) = (Sandbox::new(), Session::new(Dialect::Bash));
    sandbox.write("pets", "feed cat\n");
    let variables = HashMap::from([("HISTTIMEFORMAT".to_owned(), "- ".to_owned())]);
    let mut context = Context { stdout: Vec::new(), variables, directory: sandbox.path("") };
    assert_eq!(session.builtin(Builtin::History, &["-r", "pets"], &mut context)?, Reply::Done);
    assert_eq!(session.builtin(Builtin::History, &["1"], &mut context)?, Reply::Done);
    assert_eq!(context.stdout, b"    1  - feed cat\n");
    Ok(())
}

#[derive(Default)]
struct MyHistory(Vec<String>);

impl History for MyHistory {
    fn numbers(&self) -> io::Result<Range<u64>> {
        self.0.numbers() // from 1
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.0.command(number)
    }
}

impl HistoryMut for MyHistory {
    fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        self.0.push(event.text().into_owned());
        Ok(())
    }

    fn delete(&mut self, numbers: Range<u64>) -> io::Result<()> {
        self.0.drain(numbers.start as usize - 1..numbers.end as usize - 1);
        Ok(())
    }
}

#[test]
fn a_history_of_your_own() -> Result<(), Box<dyn Error>> {
    let mine = MyHistory(vec!["make".to_owned(), "ls".to_owned()]);
    let mut session = Session::with_history(Dialect::Bash, mine);
    session.set("HISTCONTROL=erasedups")?;
    assert_eq!(session.enter("!m").to_run(), Some("make"));
    assert_eq!(session.history().0, ["ls", "make"]);

    histx_fc::check_history(&mut MyHistory::default())?;
    Ok(())
}
