//! Carrying a plan out, and checking what is left.

use std::fmt;

use foldhash::HashMap;
use histx_store::{Basis, Decision, Error, ErrorKind, Event, OldText, Rewritten, Texts};

use super::{
    Change, Deleted, Deletion,
    change::Plan,
    entry::{Entry, decision},
};
use crate::{
    LeftOut, Leftover, Reason,
    findings::{Content, Examined},
    leftover::{has_in_events, in_bytes, in_untouched, unreadable},
    scope::has_in_bytes,
    selection::Repeats,
};

/// A [`Deletion`] whose secrets are settled.
pub struct Approved<'a> {
    deletion: Deletion<'a>,
    /// The secrets that were found, and accepted.
    found: Texts,
    /// Those, and the texts that the selection names.
    all: Texts,
    mentions: Plan,
    report: Deleted,
}

/// One file, and what is planned for it.
#[derive(Clone, Copy)]
struct Job<'a> {
    examined: &'a Examined<'a>,
    content: &'a Content,
    entries: &'a [Entry],
    mentions: &'a [Entry],
}

impl<'a> Approved<'a> {
    pub(super) fn of(deletion: Deletion<'a>) -> Self {
        let Deletion { findings, plan, .. } = &deletion;
        let accepted = plan.0.iter().flatten().flat_map(|entry| {
            let command = entry.event.command();
            let places = findings.secrets_in(command).iter().map(|secret| secret.span().range());
            places
                .filter(|place| entry.accepted().any(|part| part.range.contains(&place.start)))
                .map(|place| &command[place])
        });
        let found: Texts = accepted.chain(findings.selected_secrets()).collect();
        let all = found.all().iter().chain(findings.named.all()).cloned().collect();
        let mut report = Deleted::of(findings);
        let mentions = findings.files.iter().zip(&plan.0).map(|(examined, entries)| {
            deletion.mentions_in(examined, entries, &found, &mut report.spared).unwrap_or_else(
                |error| {
                    report.leftovers.push(Leftover::failed(&examined.source.file, error));
                    Vec::new()
                },
            )
        });
        Self { mentions: Plan(mentions.collect()), deletion, found, all, report }
    }

    /// The commands that merely have the text of a secret. They stay, unless they are
    /// [accepted](Self::review_mentions).
    pub fn mentions(&self) -> impl Iterator<Item = Change<'_>> {
        self.mentions.changes(&self.deletion.findings)
    }

    /// Adds the mentions that are accepted to the changes. It asks once about each command.
    ///
    /// # Errors
    /// If `accepts` fails.
    pub fn review_mentions<E>(
        &mut self,
        accepts: impl FnMut(&Change<'_>) -> Result<bool, E>,
    ) -> Result<(), E> {
        self.mentions.review(&self.deletion.findings, accepts)
    }

    /// Makes the changes. A command that a shell has added since the findings is left alone, and
    /// [reported](Deleted::leftovers) if it has a secret.
    pub fn carry_out(self) -> Deleted {
        let (findings, mut report) = (&self.deletion.findings, self.report.clone());
        for ((examined, entries), mentions) in
            findings.files.iter().zip(&self.deletion.plan.0).zip(&self.mentions.0)
        {
            let Some(content) = examined.content().filter(|_| examined.can_be_changed()) else {
                continue;
            };
            report.leftovers.extend(unreadable(findings, examined, content));
            if let Err(error) =
                self.clean(Job { examined, content, entries, mentions }, &mut report)
            {
                let is_interrupted = error.kind() == ErrorKind::Interrupted;
                report.leftovers.push(Leftover::failed(&examined.source.file, error));
                if is_interrupted {
                    return report;
                }
            }
        }
        let untouched = findings.files.iter().filter(|examined| !examined.can_be_changed());
        report.leftovers.extend(untouched.filter_map(|it| in_untouched(findings, it, &self.all)));
        report.texts = self.all.into();
        report
    }

    fn clean(&self, job: Job<'_>, report: &mut Deleted) -> Result<(), Error> {
        let (file, findings) = (&job.examined.source.file, &self.deletion.findings);
        let parts = || job.entries.iter().chain(job.mentions).flat_map(|entry| &entry.parts);
        let keeps_text = findings.selection.filters.are_set() || parts().any(|it| !it.is_accepted);
        let nothing = Texts::default();
        // In a text file, a found password such as `1234` may be in a time stamp by chance.
        let sought = match job.content.format.is_database() {
            _ if keeps_text => &nothing,
            true => &self.all,
            false => &findings.named,
        };
        // The cleaning of its original removed this temporary file.
        if !file.path().exists() {
            return Ok(());
        }
        let has_work = parts().any(|part| part.is_accepted) || has_in_bytes(file, sought)?;
        let is_left_alone = !has_work && !keeps_text;
        report.leftovers.extend(is_left_alone.then(|| in_bytes(findings, job.examined)).flatten());
        // A name that is cleaned later will tell of any links that are left then.
        let mut later =
            findings.files.iter().skip_while(|it| !std::ptr::eq(*it, job.examined)).skip(1);
        let is_last_link =
            !later.any(|other| other.can_be_changed() && other.source.file.is_same_file(file));
        // Even with nothing to do, the one file that was named gets a report, or a refusal.
        if !has_work && findings.files.len() > 1 {
            report.count(job.entries, job.mentions);
            return Ok(());
        }
        let erases = has_work && findings.selection.is_about_secrets();
        let everywhere = match job.mentions {
            _ if keeps_text => &nothing,
            [] => &findings.named,
            _ => &self.all,
        };
        let rewritten =
            self.edit(job, if erases { OldText::Erased(everywhere) } else { OldText::BackedUp })?;
        report.count(job.entries, job.mentions);
        if erases && !file.is_dry_run() {
            report.cleaned.push(job.content.format);
            let remains =
                has_in_bytes(file, sought)? || (!keeps_text && has_in_events(file, &self.found)?);
            let reasons = [
                (remains, Reason::Remains),
                (rewritten.leaves_hard_links() && is_last_link, Reason::HardLink),
            ];
            let reasons = reasons.into_iter().filter_map(|(holds, reason)| holds.then_some(reason));
            report.leftovers.extend(reasons.map(|reason| Leftover::new(file.path(), reason)));
        }
        report.rewritten.push(rewritten);
        Ok(())
    }

    /// An event is known again by its time and its text, since a shell may have moved it.
    fn edit(&self, job: Job<'_>, old_text: OldText<'_>) -> Result<Rewritten, Error> {
        fn by_event(entries: &[Entry]) -> HashMap<(Option<u64>, &[u8], bool), &Entry> {
            let accepted = entries.iter().filter(|entry| entry.accepted().next().is_some());
            accepted.map(|it| ((it.event.time(), it.event.command(), it.is_repeat), it)).collect()
        }
        let (findings, entries, mentions) =
            (&self.deletion.findings, &by_event(job.entries), &by_event(job.mentions));
        let has_repeats = job.entries.iter().any(|entry| entry.is_repeat);
        let is_guessed = job.content.basis == Basis::Guess && findings.selection.is_about_secrets();
        job.examined.source.file.edit(old_text, |old| {
            let (repeats, mut number) = (has_repeats.then(|| Repeats::of(old)).transpose()?, 0);
            Ok(move |event: &Event<'_>| {
                number += 1;
                let is_repeat = repeats.as_ref().is_some_and(|it| it.has(number));
                let entry = entries.get(&(event.time(), event.command(), is_repeat));
                let mention = mentions.get(&(event.time(), event.command(), false));
                if entry.or(mention).is_none()
                    || !findings.selection.filters.pass(event, &mut LeftOut::default())
                {
                    return Decision::Keep;
                }
                let scrubbed = if mention.is_some() { &self.all } else { &findings.named };
                let parts = entry.into_iter().chain(mention).flat_map(|entry| entry.accepted());
                decision(event, parts, [scrubbed, &self.all], is_guessed)
            })
        })
    }
}

impl Deletion<'_> {
    /// Counts in `spared` those that a filter leaves out.
    fn mentions_in(
        &self,
        examined: &Examined<'_>,
        entries: &[Entry],
        found: &Texts,
        spared: &mut u64,
    ) -> Result<Vec<Entry>, Error> {
        let (mut mentions, mut number) = (Vec::new(), 0);
        if found.is_empty() || !examined.can_be_changed() {
            return Ok(mentions);
        }
        let reader = examined.source.file.quiet().open()?;
        let planned: HashMap<_, _> = entries
            .iter()
            .map(|entry| ((entry.event.time(), entry.event.command()), entry))
            .collect();
        reader.for_each(|event| {
            number += 1;
            if !found.are_in(event.command()) && found.scrub(&event).is_none() {
                return Ok(());
            }
            if !self.findings.selection.filters.pass(&event, &mut LeftOut::default()) {
                // The findings have counted one that has a secret of its own.
                *spared += u64::from(self.findings.secrets_in(event.command()).is_empty());
                return Ok(());
            }
            let planned = planned.get(&(event.time(), event.command())).copied();
            let commands = reader.commands_in(&event);
            mentions.extend(Entry::of_mention(
                number,
                &event,
                commands,
                planned,
                found,
                self.manner,
            ));
            Ok::<_, Error>(())
        })?;
        Ok(mentions)
    }
}

impl fmt::Debug for Approved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Approved").field("deletion", &self.deletion).finish_non_exhaustive()
    }
}
