//! Puts the matches of several files in one order, with those that they share once.

use std::io;

use histx_store::{Error, Event, Format, HistoryFile, Merge};

use super::{Search, Searched, Visit};
use crate::{Findings, Leftover, leftover::outside_events};

pub(super) struct Across<'a> {
    search: Search<'a>,
    merge: Merge,
    /// For each input of the merge, its file, and the numbers of its events there if they are known.
    inputs: Vec<(&'a HistoryFile, Vec<u64>)>,
}

impl<'a> Across<'a> {
    pub fn new(search: Search<'a>) -> Self {
        Self { search, merge: Merge::default(), inputs: Vec::new() }
    }

    pub fn add_file(&mut self, file: &'a HistoryFile, searched: &mut Searched) {
        let search = self.search;
        let added = file.open().and_then(|reader| {
            self.add(file, reader.format(), |visit| search.read(&reader, searched, visit))
        });
        searched.leftovers.extend(added.err().map(|error| Leftover::failed(file, error)));
    }

    pub fn add_findings(
        &mut self,
        findings: &Findings<'a>,
        searched: &mut Searched,
    ) -> Result<(), Error> {
        let search = self.search;
        searched.left_out = findings.left_out;
        searched.leftovers = outside_events(findings);
        for examined in &findings.files {
            let Some(content) = examined.content() else { continue };
            let mut wanted = content.selected.iter().filter(|it| search.wants(&it.event));
            self.add(&examined.source.file, content.format, |visit| {
                wanted.try_for_each(|it| visit(it.event.borrowed(), Some(it.number)))
            })?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        file: &'a HistoryFile,
        format: Format,
        read: impl FnOnce(&mut Visit<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut numbers = Vec::new();
        self.merge.add_events(Some(format), |take| {
            read(&mut |event, number| {
                numbers.extend(number);
                take(event)
            })
        })?;
        self.inputs.push((file, numbers));
        Ok(())
    }

    pub fn for_each(
        mut self,
        mut visit: impl FnMut(&Event<'_>, &'a HistoryFile, Option<u64>) -> io::Result<()>,
    ) -> Result<(), Error> {
        let mut whole = |input: usize, take: &mut dyn FnMut(&Event<'_>)| {
            // What was found in a file still counts if the file has gone since.
            let Ok(reader) = self.inputs[input].0.quiet().open() else { return };
            _ = reader.for_each(|event| {
                take(&event);
                Ok::<_, Error>(())
            });
        };
        // A search for secrets reads every copy and backup, so it keeps only its findings in memory.
        let selection = self.search.selection;
        let needs_whole = !selection.is_empty() && !selection.finds_secrets;
        self.merge.for_each(needs_whole.then_some(&mut whole), |event, input, index| {
            let (file, numbers) = &self.inputs[input];
            Ok(visit(event, file, numbers.get(index).copied())?)
        })
    }
}
