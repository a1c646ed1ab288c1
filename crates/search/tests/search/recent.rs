use std::{
    fs::File,
    ops::ControlFlow,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::{Duration, UNIX_EPOCH},
};

use histx_search::{Recent, Scope};
use histx_store::{Format, HistoryFile};

use crate::Fixture;

/// Each as its command and the number of its file.
fn offered(recent: Recent<'_>) -> String {
    let mut runs = Vec::new();
    let leftovers = recent.for_each(|run| {
        runs.push(format!("{}{}", run.command().escape_ascii(), run.file()));
        ControlFlow::Continue(())
    });
    assert!(leftovers.is_empty());
    runs.join(" ")
}

fn scope(fixtures: &[&Fixture]) -> Scope {
    Scope::of(fixtures.iter().map(|fixture| fixture.file.clone()))
}

#[test]
fn each_command_comes_once_at_its_newest() {
    let zsh = Fixture::of_events(Format::Zsh, "a@10|b@30|c@50|late@20| @60");
    let fish = Fixture::of_events(Format::Fish, "c@15|a@40");
    assert_eq!(offered(Recent::new(&scope(&[&zsh, &fish]))), "c0 a1 b0 late0");
}

#[test]
fn events_with_no_time_are_as_new_as_their_file() {
    let zsh = Fixture::of_events(Format::Zsh, "a@10|b@30");
    let bash = Fixture::new(Format::Bash, "x\ny\n");
    for (changed, expected) in [(40, "y1 x1 b0 a0"), (20, "b0 y1 x1 a0")] {
        let file = File::options().append(true).open(bash.file.path()).unwrap();
        file.set_modified(UNIX_EPOCH + Duration::from_secs(changed)).unwrap();
        assert_eq!(offered(Recent::new(&scope(&[&zsh, &bash]))), expected);
    }
}

#[test]
fn a_repl_counts_only_on_request() {
    let python = Fixture::new(Format::Python, "pass\n");
    let scope = Scope::of([python.file.clone().with_format(Format::Python)]);
    assert_eq!(offered(Recent::new(&scope)), "");
    assert_eq!(offered(Recent::new(&scope).with_repls(true)), "pass0");
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_the_others_are_offered() {
    let zsh = Fixture::of_events(Format::Zsh, "a@10");
    let missing = HistoryFile::new(zsh.folder().join("missing"), Format::Zsh);
    let mut files = Vec::new();
    let leftovers = Recent::new(&Scope::of([missing.clone(), zsh.file.clone()])).for_each(|run| {
        files.push(run.file());
        ControlFlow::Continue(())
    });
    assert_eq!((files, leftovers[0].path()), (vec![1], missing.path()));
}

#[test]
fn a_long_file_is_read_from_its_end_and_then_whole() {
    let events = (0..100_000).map(|index| format!(": {}:0;echo {index}\n", 1_700_000_000 + index));
    let (zsh, read) =
        (Fixture::new(Format::Zsh, events.collect::<String>()), Arc::new(AtomicU64::new(0)));
    let scope = Scope::of([zsh.file.clone().with_progress(Arc::clone(&read))]);
    Recent::new(&scope).for_each(|_| ControlFlow::Break(()));
    assert!((1..zsh.text().len() as u64 / 4).contains(&read.load(Ordering::SeqCst)));

    let mut left = 100_000;
    Recent::new(&scope).for_each(|run| {
        left -= 1;
        assert_eq!(run.command(), format!("echo {left}").as_bytes());
        ControlFlow::Continue(())
    });
    assert_eq!(left, 0);
}
