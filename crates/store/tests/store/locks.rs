use std::{
    fs::{self, File},
    os::unix::fs::symlink,
    sync::{Arc, atomic::AtomicBool},
    thread,
    time::{Duration, SystemTime},
};

use histx_store::{ErrorKind, Event, Format, Output, Size, Transfer};

use crate::Fixture;

#[track_caller]
fn assert_gives_up_on(fixture: &Fixture, lock: &str) {
    let error =
        fixture.file.clone().with_patience(Duration::ZERO).append(&[Event::now("x")]).unwrap_err();
    assert!(error.kind() == ErrorKind::Locked && error.to_string().contains(lock), "{error}");
    assert_eq!(fixture.text(), "");
}

fn lock_of_age(fixture: &Fixture, name: &str, seconds: u64) {
    File::create(fixture.folder.path().join(name))
        .unwrap()
        .set_modified(SystemTime::now() - Duration::from_secs(seconds))
        .unwrap();
}

#[test]
fn zshs_lock_holds_until_it_is_stale() {
    let fixture = Fixture::new(Format::Zsh, "");
    symlink("/pid-1/host-elsewhere", fixture.folder.path().join("history.LOCK")).unwrap();
    assert_gives_up_on(&fixture, "history.LOCK");
    fs::remove_file(fixture.folder.path().join("history.LOCK")).unwrap();
    lock_of_age(&fixture, "history.LOCK", 11);
    fixture.file.append(&[Event::now("x")]).unwrap();
    assert_eq!(fixture.names(), ["history"]);
}

#[test]
fn tcshs_lock_is_never_stale() {
    let fixture = Fixture::new(Format::Tcsh, "");
    lock_of_age(&fixture, "history.lock", 100_000);
    assert_gives_up_on(&fixture, "history.lock");
    assert_eq!(fixture.names(), ["history", "history.lock"]);
}

#[test]
fn fish_locks_the_folder_or_the_file() {
    let fixture = Fixture::new(Format::Fish, "");
    for path in [fixture.folder.path(), &fixture.path] {
        let held = File::open(path).unwrap();
        held.lock().unwrap();
        assert_gives_up_on(&fixture, &format!("flock lock on {}", path.display()));
    }
}

#[test]
fn a_wait_can_be_interrupted() {
    let fixture = Fixture::new(Format::Tcsh, "");
    lock_of_age(&fixture, "history.lock", 0);
    let file = fixture.file.clone().with_interrupt(Arc::new(AtomicBool::new(true)));
    assert_eq!(file.append(&[Event::now("x")]).unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn appends_and_rewrites_at_once_lose_nothing() {
    for &format in Format::WRITABLE {
        let fixture = Fixture::new(format, "");
        let file = fixture.file.clone().with_patience(Duration::from_secs(120));
        file.append(&vec![Event::now("old"); 20]).unwrap();
        thread::scope(|scope| {
            for writer in 0..3 {
                let file = &file;
                scope.spawn(move || {
                    (0..30).for_each(|index| {
                        _ = file.append(&[Event::now(&format!("{writer} {index}"))]).unwrap()
                    })
                });
            }
            (0..10).for_each(|_| {
                _ = Transfer::export(&file, format).write(Output::File(&file)).unwrap()
            });
        });
        file.trim(Size::Events(90)).unwrap();
        let mut commands = fixture.commands();
        commands.sort();
        commands.dedup();
        assert!(
            commands.len() == 90 && !commands.contains(&"old".to_owned()),
            "{format}: {commands:?}"
        );
    }
}

#[test]
fn fishs_folder_is_the_one_that_a_symlink_leads_to() {
    let (real, mut linked) = (Fixture::new(Format::Fish, ""), Fixture::new(Format::Fish, ""));
    let link = linked.folder.path().join("link");
    symlink(&real.path, &link).unwrap();
    linked.file = linked.file.sibling(link);
    let held = File::open(real.folder.path()).unwrap();
    held.lock().unwrap();
    assert_gives_up_on(&linked, "flock lock on");
}
