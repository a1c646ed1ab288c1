//! Each reader gives the same events from either end, and what is written from them is healthy.
//! The first byte chooses the format, and the second how often the content is repeated.
#![no_main]

use std::ops::ControlFlow;

use histx_store::{DamageKind, Direction, Format, HistoryFile, List, Reader, Writer};

fn open(format: Option<&Format>, content: &[u8]) -> Option<Reader> {
    let file = HistoryFile::new("input", Format::Zsh).with_content(content).ok()?;
    format.map_or(file.clone(), |&format| file.with_format(format)).open().ok()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [format, repeats, content @ ..] = data else { return };
    let content = content.repeat(if *repeats > 240 { 60 } else { 1 });
    // Half of the inputs have their format detected.
    let format = Format::READABLE.get(usize::from(*format) % (2 * Format::READABLE.len()));
    let Some(reader) = open(format, &content) else { return };
    reader.check().unwrap();
    reader.is_ambiguous().unwrap();
    let mut list = List::new();
    reader.read_into(&mut list).unwrap();
    let mut forward = list.iter().rev();
    let same = |number, event: &histx_store::Event<'_>| {
        assert_eq!(forward.next(), Some((number, event.clone())));
        ControlFlow::Continue(())
    };
    reader.visit(0..u64::MAX, Direction::Backward, same).unwrap();
    assert_eq!(forward.next(), None);

    let (mut written, format) = (Vec::new(), reader.format().written_as());
    let mut writer = Writer::new(&mut written, format);
    list.iter().for_each(|(_, event)| writer.write(&event).unwrap());
    let losses = writer.finish().unwrap();
    let again = open(Some(&format), &written).unwrap();
    // Commands may themselves spell out a conflict.
    let damage = again.check().unwrap();
    assert!(damage.iter().all(|damage| damage.kind() == DamageKind::ConflictMarker), "{damage:?}");
    let mut reread = List::new();
    again.read_into(&mut reread).unwrap();
    // zsh's empty events have numbers, but are not written.
    let commands = |list: &List| {
        let all = list.iter().map(|(_, event)| event.command().to_vec());
        all.filter(|command| !command.is_empty()).collect::<Vec<_>>()
    };
    assert!(!losses.is_empty() || commands(&list) == commands(&reread));
});
