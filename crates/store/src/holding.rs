//! What a file would make of an event that is written to it.

use std::borrow::Cow;

use histx_formats::{
    scan::Lines,
    spec::{BlockEnd, Position, Storage, Style},
    text::Layout,
};

use crate::{Event, Reader};

/// What a file does to a command. Commands are compared as it would hold them, or one that it
/// changes would seem new each time.
#[derive(Clone, Copy)]
pub(crate) enum Holding {
    Everything,
    Lines(Layout),
    /// A database.
    Utf8,
}

impl Holding {
    pub fn of(file: &Reader) -> Self {
        match (file.text(), file.format().definition().storage) {
            (Some(text), _) => Self::Lines(text.layout),
            (None, Storage::Database(_)) => Self::Utf8,
            (None, _) => Self::Everything,
        }
    }

    pub fn stored<'a>(self, event: &'a Event<'_>) -> Cow<'a, [u8]> {
        let command = event.command();
        match self {
            Self::Lines(layout) => read_back(event, layout).map_or(command.into(), Cow::Owned),
            Self::Utf8 if str::from_utf8(command).is_err() => {
                String::from_utf8_lossy(command).into_owned().into_bytes().into()
            }
            _ => command.into(),
        }
    }
}

fn read_back(event: &Event<'_>, layout: Layout) -> Option<Vec<u8>> {
    let style = Style { starts_stamped: true, ..layout.style };
    let record = Layout { style, ..layout }.record_of(event, Position::AfterStamp);
    let read = layout.lines.read(&mut Lines::new(&record), style, BlockEnd::Closed);
    Some(read.event?.into_command().into_owned())
}
