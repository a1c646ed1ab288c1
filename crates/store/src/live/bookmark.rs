//! Finding what other shells have added to a file since we last looked.

use std::ops::ControlFlow;

use histx_formats::text::Text;

use crate::{Error, Event, HistoryFile, Reader};

/// How many bytes before a bookmark must be unchanged for it to hold.
const FINGERPRINT: u64 = 256;

/// How far into the file we have read.
#[derive(Clone, Debug, Default)]
pub(super) struct Bookmark {
    offset: u64,
    /// The bytes before the offset. If they differ now, the file was rewritten.
    fingerprint: Vec<u8>,
    /// The last events before it, newest first, by which the place is found in a rewritten file.
    newest: Vec<Event<'static>>,
}

impl Bookmark {
    pub fn at_end(reader: &Reader) -> Result<Self, Error> {
        let offset = reader.text().map_or(0, |text| text.source.range.end);
        let mut newest = Vec::new();
        reader.backward(b"", |event| {
            newest.push(event.into_owned());
            if newest.len() < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        let fingerprint = reader.text().map(|text| fingerprint(text, offset)).transpose()?;
        Ok(Self { offset, fingerprint: fingerprint.unwrap_or_default(), newest })
    }

    /// Just after what we wrote, which ended at `end` if that is known.
    pub fn after_writing(file: &HistoryFile, end: Option<u64>) -> Result<Self, Error> {
        let mut reader = file.open_or_empty()?;
        if let Some((text, end)) = reader.text_mut().zip(end) {
            let range = &mut text.source.range;
            range.end = end.clamp(range.start, range.end);
        }
        Self::at_end(&reader)
    }

    /// Collects the events after the bookmark, and moves it to the end.
    pub fn catch_up(
        &mut self,
        reader: &Reader,
        new: &mut Vec<Event<'static>>,
    ) -> Result<(), Error> {
        if let Some(text) = reader.text()
            && self.offset <= text.source.range.end
            && fingerprint(text, self.offset)? == self.fingerprint
        {
            text.after(self.offset).forward(|event| {
                new.push(event.into_owned());
                ControlFlow::Continue(())
            })?;
        } else {
            new.extend(self.after_rewrite(reader)?.into_iter().rev());
        }
        *self = Self::at_end(reader)?;
        Ok(())
    }

    /// Newest first. If the last events that we saw are gone, only the times can tell what is new.
    fn after_rewrite(&self, reader: &Reader) -> Result<Vec<Event<'static>>, Error> {
        // A rewrite may strip stamps, or add them.
        let same = |a: &Event<'_>, b: &Event<'_>| {
            a.command() == b.command() && a.time().zip(b.time()).is_none_or(|(a, b)| a == b)
        };
        let mut later = Vec::new();
        let found = reader.backward(b"", |event| {
            later.push(event.into_owned());
            let start = later.len().checked_sub(self.newest.len());
            let start = start.filter(|&start| {
                !self.newest.is_empty()
                    && later[start..].iter().zip(&self.newest).all(|(a, b)| same(a, b))
            });
            start.map_or(ControlFlow::Continue(()), ControlFlow::Break)
        })?;
        match (found, self.newest.first()) {
            (Some(count), _) => later.truncate(count),
            (None, Some(last)) => {
                later.retain(|event| last.time().is_some() && event.time() > last.time())
            }
            (None, None) => {}
        }
        Ok(later)
    }
}

fn fingerprint(text: &Text, offset: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    text.source.read(offset.saturating_sub(FINGERPRINT)..offset, &mut bytes)?;
    Ok(bytes)
}
