//! Where the events of a call come from.

use std::{collections::HashSet, io};

use histx_fc::{Dialect, Options};
use histx_store::{Event, History, HistoryFile, List, Query, Reader};

use crate::{
    doubt::Reference,
    memory::Memory,
    numbers::NumbersFile,
    protocol::Question,
    recall::{Recall, fish_list},
};

/// Commands, without the blanks at their ends, which a shell may not keep.
type Commands<'a> = HashSet<&'a [u8]>;

pub struct Past<'a> {
    pub options: &'a Options,
    pub question: &'a Question<'a>,
    file: Option<&'a HistoryFile>,
    shell_pid: Option<i32>,
    /// Commands of the session that are in neither the shell's list nor its file any more.
    deleted: Commands<'a>,
}

impl<'a> Past<'a> {
    pub fn new(
        options: &'a Options,
        question: &'a Question<'a>,
        file: Option<&'a HistoryFile>,
        shell_pid: Option<i32>,
    ) -> Self {
        let mut past = Self { options, question, file, shell_pid, deleted: Commands::new() };
        let mut missing = &commands(&question.session) - &commands(&question.latest);
        question.unlisted.iter().for_each(|command| _ = missing.remove(command.trim_ascii()));
        // A merge of other shells' commands can push ours out of `latest`.
        past.deleted = past.not_in_file(missing.clone()).unwrap_or(missing);
        past
    }

    /// For a builtin. fish does not list the command that is running.
    pub fn with_own_line(mut self) -> Self {
        if let Some(own) = self.question.session.last() {
            self.deleted.remove(own.command().trim_ascii());
        }
        self
    }

    /// Enough for most lines, and with no file to read.
    pub fn latest(&self) -> Recall {
        let Question { latest, session, .. } = self.question;
        self.as_the_shell_has_it(Recall::new(latest.iter().cloned(), session))
    }

    /// Every event.
    pub fn whole(&self, memory: &mut Memory) -> io::Result<Recall> {
        let Question { latest, session, .. } = self.question;
        let mut file = List::new();
        if let Some(reader) = self.reader()? {
            reader.read_into(&mut file)?;
        }
        let is_fish = self.options.syntax().dialect() == Dialect::Fish;
        let recall = match memory.numbers.take() {
            Some(numbers) => {
                let numbering = numbers.read().map_err(|error| {
                    memory.may_see_other_shells = !is_fish;
                    let advice = "the event numbers were lost, so list them again";
                    io::Error::other(format!("{advice}: {error}"))
                })?;
                memory.numbers = Some(numbers);
                latest.iter().for_each(|event| _ = file.push(event.clone()));
                Recall::numbered(&numbering, &file, session)
            }
            None if is_fish => Recall::new(fish_list(&file, latest, session), session),
            None => Recall::new(file.iter().map(|(_, event)| event), session),
        };
        Ok(self.as_the_shell_has_it(recall))
    }

    /// Makes the numbers of `whole` last for the session. The error is a warning for the user.
    pub fn keep_numbers(&self, whole: &Recall, memory: &mut Memory) -> Result<(), String> {
        if let (Some(shell_pid), Some(_), None) = (self.shell_pid, self.file, &memory.numbers) {
            let file = NumbersFile::create(whole, shell_pid)
                .map_err(|error| format!("event numbers cannot be kept, and may shift: {error}"))?;
            memory.numbers = Some(file);
        }
        Ok(())
    }

    /// Whether a past command had the reference as text. If the file cannot be read, that is
    /// reported once an event is needed from it.
    pub fn had_as_text(&self, reference: &Reference<'_>) -> bool {
        let in_file = |reader| reference.was_text_in(&reader).unwrap_or(false);
        reference.was_text_in(&self.latest()).unwrap_or(false)
            || self.reader().ok().flatten().is_some_and(in_file)
    }

    /// Commands of the session that the shell has saved and still lists, but that have left its file.
    pub fn deleted_from_file(&self) -> io::Result<Vec<&'a [u8]>> {
        let Question { latest, session, private, .. } = self.question;
        let mut saved = &commands(session) & &commands(latest);
        private.iter().for_each(|command| _ = saved.remove(command.trim_ascii()));
        let gone = self.not_in_file(saved)?;
        let listed = latest.iter().map(Event::command);
        Ok(listed.filter(|command| gone.contains(command.trim_ascii())).collect())
    }

    /// Reads from the end of the file, and only as far as it must.
    fn not_in_file(&self, mut wanted: Commands<'a>) -> io::Result<Commands<'a>> {
        if !wanted.is_empty()
            && let Some(reader) = self.reader()?
        {
            reader.search(Query::Prefix(b""), &mut |command| {
                wanted.remove(command.trim_ascii());
                wanted.is_empty()
            })?;
        }
        Ok(wanted)
    }

    fn as_the_shell_has_it(&self, recall: Recall) -> Recall {
        recall.with_private(&self.question.private).without(&self.deleted)
    }

    fn reader(&self) -> io::Result<Option<Reader>> {
        Ok(self.file.map(HistoryFile::open_or_empty).transpose()?)
    }
}

fn commands<'a>(events: &'a [Event<'_>]) -> Commands<'a> {
    events.iter().map(|event| event.command().trim_ascii()).collect()
}
