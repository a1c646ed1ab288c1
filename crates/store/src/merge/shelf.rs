//! Keeps any number of events in bounded memory, with one descriptor, and gives them back by index.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    num::NonZeroU64,
    ops::Range,
};

use histx_history::Extra;

use super::item::{EventId, Owner};
use crate::{Error, Event, Format, os};

const EVENTS_PER_PAGE: usize = 256;
const USUAL_ROOM: usize = 4 << 20;

/// The events of the output, and those of all other inputs.
#[derive(Default)]
pub(super) struct Shelves([Shelf; 2]);

impl Shelves {
    pub fn get(&mut self, id: EventId) -> Result<Event<'_>, Error> {
        let (owner, index) = id.place();
        self.of(owner).get(index)
    }

    pub fn of(&mut self, owner: Owner) -> &mut Shelf {
        &mut self.0[owner as usize]
    }
}

/// Pages that do not fit in memory go to a temporary file, which has no name.
#[derive(Default)]
pub(super) struct Shelf {
    pages: Vec<Page>,
    length: usize,
    file: Option<File>,
    /// The pages that are in memory and full.
    resident: Vec<usize>,
    resident_bytes: usize,
    extra_room: usize,
}

#[derive(Default)]
struct Page {
    /// Both are empty while it is only in the file.
    bytes: Vec<u8>,
    starts: Vec<usize>,
    in_file: Option<Range<u64>>,
}

impl Shelf {
    pub fn len(&self) -> usize {
        self.length
    }

    /// Lets it keep so many more bytes in memory.
    pub fn allow(&mut self, bytes: usize) {
        self.extra_room = self.extra_room.max(bytes);
    }

    pub fn push(&mut self, event: &Event<'_>) {
        let index = self.length / EVENTS_PER_PAGE;
        if index == self.pages.len() {
            self.pages.push(Page::default());
        }
        let page = &mut self.pages[index];
        page.starts.push(page.bytes.len());
        pack(event, &mut page.bytes);
        self.length += 1;
        if page.starts.len() == EVENTS_PER_PAGE {
            self.admit(index);
        }
    }

    pub fn get(&mut self, index: usize) -> Result<Event<'_>, Error> {
        let (page, slot) = (index / EVENTS_PER_PAGE, index % EVENTS_PER_PAGE);
        if self.pages[page].starts.is_empty() {
            self.load(page)?;
        }
        let Page { bytes, starts, .. } = &self.pages[page];
        let event = starts.get(slot).and_then(|&start| unpack(&mut &bytes[start..]));
        event.ok_or_else(|| io::Error::other("a temporary file was damaged").into())
    }

    fn load(&mut self, index: usize) -> io::Result<()> {
        let Page { bytes, starts, in_file } = &mut self.pages[index];
        let Some((file, range)) = self.file.as_ref().zip(in_file.as_ref()) else { return Ok(()) };
        bytes.resize((range.end - range.start) as usize, 0);
        os::read_exact_at(file, bytes, range.start)?;
        let mut rest = &bytes[..];
        starts.extend(std::iter::from_fn(|| {
            let start = bytes.len() - rest.len();
            unpack(&mut rest).map(|_| start)
        }));
        self.admit(index);
        Ok(())
    }

    /// Counts a page as being in memory, after making room for it.
    fn admit(&mut self, index: usize) {
        // Without a temporary file the merge still works, in more memory.
        if self.resident_bytes > USUAL_ROOM.saturating_add(self.extra_room) && self.clear().is_err()
        {
            self.allow(usize::MAX);
        }
        self.resident.push(index);
        self.resident_bytes += self.pages[index].bytes.len();
    }

    fn clear(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        for index in self.resident.drain(..) {
            let page = &mut self.pages[index];
            if page.in_file.is_none() {
                let start = file.seek(SeekFrom::End(0))?;
                file.write_all(&page.bytes)?;
                page.in_file = Some(start..start + page.bytes.len() as u64);
            }
            (page.bytes, page.starts) = Default::default();
        }
        self.resident_bytes = 0;
        Ok(())
    }
}

/// The time, the duration plus one, the format of the extra fields plus one, and then the texts.
fn pack(event: &Event<'_>, out: &mut Vec<u8>) {
    let format = event
        .extra()
        .and_then(|extra| Format::READABLE.iter().position(|format| format.name() == extra.format));
    out.extend(event.time().unwrap_or(0).to_le_bytes());
    out.extend(event.duration().map_or(0, |seconds| u64::from(seconds) + 1).to_le_bytes());
    out.push(format.map_or(0, |index| index as u8 + 1));
    let extra = format.and(event.extra()).map(|extra| &*extra.text);
    for text in [Some(event.command()), extra].into_iter().flatten() {
        out.extend((text.len() as u64).to_le_bytes());
        out.extend_from_slice(text);
    }
}

fn unpack<'a>(bytes: &mut &'a [u8]) -> Option<Event<'a>> {
    let number =
        |bytes: &mut &[u8]| Some(u64::from_le_bytes(bytes.split_off(..8)?.try_into().ok()?));
    let text = |bytes: &mut &'a [u8]| {
        let length = number(bytes)? as usize;
        bytes.split_off(..length)
    };
    let (time, duration, format) = (number(bytes)?, number(bytes)?, *bytes.split_off_first()?);
    let duration = duration.checked_sub(1).map(|seconds| seconds as u32);
    let event = Event::from_file(text(bytes)?, NonZeroU64::new(time)).with_duration(duration);
    let Some(format) = format.checked_sub(1) else { return Some(event) };
    let format = Format::READABLE.get(usize::from(format))?.name();
    Some(event.with_extra(Some(Extra { format, text: text(bytes)?.into() })))
}
