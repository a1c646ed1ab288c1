//! A planned change as the user sees it.

use std::{collections::HashMap, fmt, ops::Range, path::Path};

use histx_secrets::Kind;
use histx_store::joined;

use super::entry::{Cut, Entry, Part, masked_within, without_last_newlines};
use crate::{Findings, search::kinds_of};

/// One command that is to be removed or masked.
pub struct Change<'a> {
    findings: &'a Findings<'a>,
    path: &'a Path,
    entry: &'a Entry,
    part: &'a Part,
}

impl Change<'_> {
    /// The file that it is in.
    pub fn path(&self) -> &Path {
        self.path
    }

    /// The number of its event in that file.
    pub fn number(&self) -> u64 {
        self.entry.number
    }

    /// Its text, with a mask for each secret that was found in any event, and for each unseen text.
    pub fn command(&self) -> Vec<u8> {
        let (text, range) = (self.entry.event.command(), &self.part.range);
        // A secret of several lines may start or end in the command beside this one.
        let reach = self.findings.longest_hidden;
        let around = range.start.saturating_sub(reach)..text.len().min(range.end + reach);
        let shifted = |place: Range<usize>| place.start + around.start..place.end + around.start;
        let hidden = self.findings.hidden.places(&text[around.clone()]).into_iter().map(shifted);
        let masks = if let Cut::Mask(places) = &self.part.cut { &places[..] } else { &[] };
        let places = joined(hidden.chain(masks.iter().cloned()).collect());
        without_last_newlines(&masked_within(text, range, &places)).to_vec()
    }

    /// What the secrets are that were found in it.
    pub fn kinds(&self) -> Vec<Kind> {
        let secrets = self.findings.secrets_in(self.entry.event.command()).iter();
        kinds_of(secrets.filter(|secret| self.part.range.contains(&secret.span().start())))
    }

    /// Whether the command goes. Otherwise only the text in it does.
    pub fn is_removal(&self) -> bool {
        self.part.cut == Cut::Remove
    }

    /// Whether the text is not in the command, but in another field such as its folder.
    pub fn is_in_other_field(&self) -> bool {
        self.part.cut == Cut::Mask(Vec::new())
    }
}

impl fmt::Debug for Change<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{} {}", self.path.display(), self.number(), self.command().escape_ascii())
    }
}

/// The entries for each file of the findings.
pub(super) struct Plan(pub Vec<Vec<Entry>>);

impl Plan {
    pub fn changes<'a>(&'a self, findings: &'a Findings<'a>) -> impl Iterator<Item = Change<'a>> {
        findings.files.iter().zip(&self.0).flat_map(move |(examined, entries)| {
            let path = examined.source.file.path();
            let parts =
                entries.iter().flat_map(|entry| entry.parts.iter().map(move |it| (entry, it)));
            parts.map(move |(entry, part)| Change { findings, path, entry, part })
        })
    }

    /// Asks once about each command, however often and wherever it was run.
    pub fn review<E>(
        &mut self,
        findings: &Findings<'_>,
        mut accepts: impl FnMut(&Change<'_>) -> Result<bool, E>,
    ) -> Result<(), E> {
        let (mut known, mut answers) = (HashMap::new(), Vec::new());
        for change in self.changes(findings) {
            let text = &change.entry.event.command()[change.part.range.clone()];
            let question = (without_last_newlines(text), change.is_removal());
            let answer = known.get(&question).copied().map_or_else(|| accepts(&change), Ok)?;
            known.insert(question, answer);
            answers.push(answer);
        }
        let parts = self.0.iter_mut().flatten().flat_map(|entry| &mut entry.parts);
        parts.zip(answers).for_each(|(part, answer)| part.is_accepted = answer);
        Ok(())
    }
}
