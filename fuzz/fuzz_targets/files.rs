//! Each reader gives the same events from either end, and what is written from them is healthy.
//! The first byte chooses the format, and the second how often the content is repeated.
#![no_main]

use std::{fs, ops::ControlFlow, sync::LazyLock};

use histx_store::{Direction, Format, HistoryFile, List, Writer};

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

fn open(format: Option<&Format>, content: &[u8]) -> Option<histx_store::Reader> {
    let file = HistoryFile::new(FOLDER.path().join("history"), Format::Zsh);
    fs::write(file.path(), content).unwrap();
    format.map_or(file.clone(), |&format| file.with_format(format)).open().ok()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [format, repeats, content @ ..] = data else { return };
    let content = content.repeat(if *repeats > 240 { 60 } else { 1 });
    let Some(reader) = open(Format::ALL.get(usize::from(format % 7)), &content) else { return };
    reader.check().unwrap();
    let mut list = List::new();
    list.read(&reader).unwrap();
    let mut forward = list.iter().rev();
    let same = |number, event: &histx_store::Event<'_>| {
        assert_eq!(forward.next(), Some((number, event.clone())));
        ControlFlow::Continue(())
    };
    reader.visit(0..u64::MAX, Direction::Backward, same).unwrap();
    assert_eq!(forward.next(), None);

    let mut written = Vec::new();
    let mut writer = Writer::new(&mut written, reader.format());
    list.iter().for_each(|(_, event)| writer.write(&event).unwrap());
    let losses = writer.finish().unwrap();
    let again = open(Some(&reader.format()), &written).unwrap();
    assert_eq!(again.check().unwrap(), []);
    let mut reread = List::new();
    reread.read(&again).unwrap();
    let commands =
        |list: &List| list.iter().map(|(_, event)| event.command().to_vec()).collect::<Vec<_>>();
    assert!(!losses.is_empty() || commands(&list) == commands(&reread));
});
