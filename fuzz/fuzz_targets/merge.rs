//! A merge drops no repeat, and doing it again changes nothing. Each byte is an event.
#![no_main]

use histx_store::{Event, Format, HistoryFile, List, Reader, Writer, merge};

fn reader<'a>(events: impl Iterator<Item = Event<'a>>) -> Reader {
    let mut content = Vec::new();
    let mut writer = Writer::new(&mut content, Format::Zsh);
    events.for_each(|event| writer.write(&event).unwrap());
    writer.finish().unwrap();
    let file = HistoryFile::new("input", Format::Zsh).with_format(Format::Zsh);
    file.with_content(&content[..]).unwrap().open().unwrap()
}

fn merged(left: &List, right: &List) -> List {
    merge(&[left, right].map(|list| reader(list.iter().map(|(_, event)| event)))).unwrap()
}

fn keys(list: &List) -> Vec<(Vec<u8>, Option<u64>)> {
    list.iter().map(|(_, event)| (event.command().to_vec(), event.time())).collect()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&split, data)) = data.split_first() else { return };
    let (left, right) = data.split_at(data.len() * usize::from(split) / 256);
    let event = |&byte: &u8| {
        let time = u64::from(byte >> 2 & 15).saturating_sub(8);
        Event::new(["a", "b", "c", "d"][usize::from(byte & 3)]).with_time(time)
    };
    let [left, right]: [List; 2] = [left, right].map(|side| side.iter().map(event).collect());
    let both = merged(&left, &right);
    assert_eq!(keys(&merged(&left, &left)), keys(&left));
    for side in [&left, &right] {
        assert_eq!(keys(&merged(&both, side)), keys(&both));
        for command in [b"a", b"b", b"c", b"d"] {
            let count =
                |list: &List| list.iter().filter(|(_, event)| event.command() == command).count();
            assert!(count(&both) >= count(side));
        }
    }
});
