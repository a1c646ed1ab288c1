//! Where the events of a call come from.

use std::io;

use histx_fc::{Dialect, Options};
use histx_store::{HistoryFile, List, Reader};

use crate::{
    as_typed::has_line,
    memory::Memory,
    numbers::NumbersFile,
    protocol::Question,
    recall::{Recall, fish_list},
};

pub struct Past<'a> {
    pub options: &'a Options,
    pub file: Option<&'a HistoryFile>,
    pub question: &'a Question<'a>,
    pub shell_pid: Option<i32>,
}

impl Past<'_> {
    /// Enough for most lines, and with no file to read.
    pub fn latest(&self) -> Recall {
        let Question { latest, session, private, .. } = self.question;
        Recall::new(latest.iter().cloned(), session).with_private(private)
    }

    /// Every event.
    pub fn whole(&self, memory: &mut Memory) -> io::Result<Recall> {
        Ok(self.with_file(memory)?.with_private(&self.question.private))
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

    /// Whether the line is an event as it stands.
    pub fn has_line(&self) -> io::Result<bool> {
        let Question { line, session, latest, .. } = self.question;
        let sent = [session, latest].into_iter().flatten();
        let sent: Vec<_> = sent.map(|event| event.command()).collect();
        Ok(has_line(&sent, line)?
            || self.reader()?.map_or(Ok(false), |reader| has_line(&reader, line))?)
    }

    fn with_file(&self, memory: &mut Memory) -> io::Result<Recall> {
        let Question { latest, session, .. } = self.question;
        let mut file = List::new();
        if let Some(reader) = self.reader()? {
            reader.read_into(&mut file)?;
        }
        if let Some(numbers) = memory.numbers.take() {
            let numbering = numbers.read().map_err(|error| {
                io::Error::other(format!(
                    "the event numbers were lost, so list them again: {error}"
                ))
            })?;
            memory.numbers = Some(numbers);
            latest.iter().for_each(|event| _ = file.push(event.clone()));
            return Ok(Recall::numbered(&numbering, &file, session));
        }
        Ok(match self.options.syntax().dialect() {
            Dialect::Fish => Recall::new(fish_list(&file, latest, session), session),
            _ => Recall::new(file.iter().map(|(_, event)| event), session),
        })
    }

    fn reader(&self) -> io::Result<Option<Reader>> {
        Ok(self.file.map(HistoryFile::open_or_empty).transpose()?)
    }
}
