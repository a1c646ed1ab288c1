//! The shortcuts of a long listing change nothing in what it prints.
#![cfg(feature = "files")]
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::io::Write;

use histx_fc::{
    Builtin, Dialect, Event, Expander, FileTarget, Format, HistoryFile, Host, Options, Request,
};

struct Screen(Vec<u8>);

impl Host for Screen {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.0
    }

    fn var(&self, name: &str) -> Option<String> {
        (name == "TZ").then(|| "CET-1CEST,M3.5.0,M10.5.0/3".to_owned())
    }
}

fn listed(file: &HistoryFile, setting: &str, operands: &[&str]) -> String {
    let args = [&["-lDt", "%F %T %z %p"], operands].concat();
    let mut options = Options::new(Dialect::Zsh);
    options.set(setting).unwrap();
    let mut target = FileTarget::new(file.clone(), file.open().unwrap(), options);
    let (request, mut screen) = (Request::parse(Dialect::Zsh, Builtin::Fc, &args), Screen(vec![]));
    _ = request.unwrap().start(&mut target, &mut Expander::new(Dialect::Zsh), &mut screen).unwrap();
    String::from_utf8(screen.0).unwrap()
}

#[test]
fn a_listing_is_its_events_listed_one_at_a_time() {
    const EVENTS: u64 = 250;
    const BEFORE_THE_CLOCKS_GO_BACK: u64 = 1_698_530_000;
    let folder = tempfile::tempdir().unwrap();
    let file = HistoryFile::new(folder.path().join(".zsh_history"), Format::Zsh);
    let commands = ["ls", "make -C build/release install", "echo 'é\n\t'"];
    let event = |index: u64| {
        Event::new(commands[index as usize % 3]).with_time(BEFORE_THE_CLOCKS_GO_BACK + 97 * index)
    };
    file.append(&(0..EVENTS).map(event).collect::<Vec<_>>()).unwrap();

    // With a limit on its size, a file is visited as any other history is.
    let numbers = (1..=EVENTS).map(|number| number.to_string());
    let one_at_a_time: String =
        numbers.map(|at| listed(&file, "HISTSIZE=1000", &[&at, &at])).collect();
    assert_eq!(one_at_a_time.lines().count() as u64, EVENTS);
    assert_eq!(listed(&file, "HISTSIZE=", &["1"]), one_at_a_time);
    // With a pattern, each event is looked at before it is taken.
    assert_eq!(listed(&file, "HISTSIZE=", &["-m", "*", "1"]), one_at_a_time);
}
