//! The code of `docs/embedding.md`. Each block of that page must stand here, word for word.

use std::{
    borrow::Cow,
    error::Error,
    io::{self, Write},
    ops::Range,
};

use histx_expand::Outcome;
use histx_fc::{
    Builtin, Dialect, Event, Expander, History, HistoryMut, Host, List, Options, Request, Stack,
    Step,
};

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

#[test]
fn options() -> Result<(), Box<dyn Error>> {
    let mut options = Options::new(Dialect::Bash);
    options.set("HISTCONTROL=ignoreboth")?;
    options.run(&["shopt", "-s", "histappend"])?;

    let mut list = List::with_policy(options.policy().clone());
    assert_eq!(list.record(Event::now(" export TOKEN=secret")), None);
    Ok(())
}

#[derive(Default)]
struct Terminal {
    screen: Vec<u8>,
}

impl Host for Terminal {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.screen
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        std::env::var(name).ok().map(String::into_bytes)
    }
}

struct Shell {
    stack: Stack,
    expander: Expander,
    terminal: Terminal,
}

impl Shell {
    fn start(options: Options) -> Result<Self, Box<dyn Error>> {
        let expander = Expander::new(options.syntax());
        Ok(Self { stack: Stack::open(options, None)?, expander, terminal: Terminal::default() })
    }

    fn enter(&mut self, line: &str) -> Result<(), Box<dyn Error>> {
        let outcome = self.expander.expand(line, self.stack.current().list())?;
        self.stack.record(Event::now(outcome.text()).with_literal(line))?;
        if !matches!(outcome, Outcome::Print(_)) {
            self.execute(outcome.text())?;
        }
        Ok(self.stack.current_mut().refresh()?)
    }

    fn execute(&mut self, command: &str) -> Result<(), Box<dyn Error>> {
        let words: Vec<_> = command.split(' ').collect(); // your own parser goes here
        if let Some(builtin) = Builtin::named(words[0]) {
            let request = Request::parse(self.expander.syntax(), builtin, &words[1..])?;
            let again =
                match request.start(&mut self.stack, &mut self.expander, &mut self.terminal)? {
                    Step::Done => return Ok(()),
                    Step::Run(command) => command,
                    Step::Edit(edit) => {
                        let edited = run_editor(edit.editor(), edit.text())?; // you may await here
                        edit.finish(&edited, &mut self.stack, &mut self.terminal)?
                    }
                };
            self.execute(&String::from_utf8(again)?)
        } else if matches!(words[0], "setopt" | "unsetopt" | "export" | "unset") {
            let mut options = self.stack.options().clone();
            options.run(&words)?;
            self.expander.set_syntax(options.syntax());
            Ok(self.stack.set_options(options)?)
        } else {
            Ok(writeln!(self.terminal.screen, "running {command}")?)
        }
    }
}

fn run_editor(_editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
    Ok(text.to_ascii_uppercase())
}

#[test]
fn a_whole_shell() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::new();
    let mut options = Options::new(Dialect::Zsh);
    options.set(format!("HISTFILE={}", sandbox.write("h", "make tset\n").display()))?;
    let mut shell = Shell::start(options)?;
    for line in ["r tset=test", "fc -e ed", "!m:p", "setopt nobanghist histignorealldups", "a!!"] {
        shell.enter(line)?;
    }
    shell.stack.save()?;
    assert_eq!(shell.terminal.screen, b"running make test\nrunning MAKE TEST\nrunning a!!\n");
    assert!(sandbox.read("h").ends_with(b"make test\nsetopt nobanghist histignorealldups\na!!\n"));
    Ok(())
}

struct MyHistory {
    lines: Vec<Vec<u8>>,
    running: Option<u64>,
}

impl History for MyHistory {
    fn numbers(&self) -> io::Result<Range<u64>> {
        self.lines.numbers()
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.lines.command(number)
    }
}

impl HistoryMut for MyHistory {
    fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        self.lines.push(event.command().to_vec());
        Ok(())
    }

    fn delete(&mut self, numbers: Range<u64>) -> io::Result<()> {
        self.lines.drain(numbers.start as usize - 1..numbers.end as usize - 1);
        self.running = None;
        Ok(())
    }

    fn own_line(&self) -> Option<u64> {
        self.running
    }
}

#[test]
fn a_history_of_your_own() -> Result<(), Box<dyn Error>> {
    let lines = ["make tset", "ls", "fc -s tset=test make"].map(Vec::from).to_vec();
    let mut history = MyHistory { lines, running: Some(3) };
    let (mut expander, mut terminal) = (Expander::new(Dialect::Bash), Terminal::default());

    let request = Request::parse(Dialect::Bash, Builtin::Fc, &["-s", "tset=test", "make"])?;
    let step = request.start(&mut history, &mut expander, &mut terminal)?;
    assert!(matches!(step, Step::Run(command) if command == b"make test"));

    let file = Sandbox::new();
    let out = file.path("out").display().to_string();
    let mut run = |args: &[&str]| {
        Request::parse(Dialect::Bash, Builtin::History, args)?.run_on(
            &mut history,
            &mut expander,
            &mut terminal,
        )
    };
    for args in [&["-d", "1"][..], &["-w", &out], &["-c"], &["-r", &out], &["-n", &out]] {
        run(args)?;
    }
    assert_eq!(run(&["-a", &out]).unwrap_err().kind(), histx_fc::ErrorKind::NotApplicable);
    assert_eq!(history.lines, [&b"ls"[..], b"make test"]);
    Ok(())
}
