//! Where the events of a call come from.

use std::io;

use histx_expand::{
    Dialect,
    recall::{Recall, fish_list, has_line},
};
use histx_store::{List, Reader};

use super::{memory::Memory, numbers::NumbersFile, protocol::Question};
use crate::{failure::warn, settings::Settings};

/// How the events before the latest can be had.
#[derive(Clone, Copy, Debug)]
pub enum Reach {
    /// From the shell's file.
    File { shell_pid: i32 },
    /// A hook of version 0.1.0 has sent them, from when the session had this many commands.
    Whole { after: usize },
    /// Such a hook has not sent them yet.
    Latest,
}

pub struct Past<'a> {
    pub settings: &'a Settings,
    pub question: &'a Question<'a>,
    pub reach: Reach,
}

impl Past<'_> {
    /// Enough for most lines, and with no file to read.
    pub fn latest(&self) -> Recall {
        let Question { latest, session, private, .. } = self.question;
        Recall::new(latest.iter().cloned(), session).with_private(private)
    }

    /// Every event. `None` if the hook must be asked for them.
    pub fn whole(&self, memory: &mut Memory) -> io::Result<Option<Recall>> {
        let Question { whole, session, private, .. } = self.question;
        let recall = match self.reach {
            Reach::Latest => return Ok(None),
            Reach::Whole { after } => {
                let (before, since) = session.split_at(after.min(session.len()));
                Recall::new(whole.iter().cloned(), before).followed_by(since)
            }
            Reach::File { .. } => self.with_file(memory)?,
        };
        Ok(Some(recall.with_private(private)))
    }

    /// Makes the numbers of `whole` last for the session.
    pub fn keep_numbers(&self, whole: &Recall, memory: &mut Memory) {
        let Reach::File { shell_pid } = self.reach else { return };
        if memory.numbers.is_none() && self.settings.file.is_some() {
            match NumbersFile::create(whole, shell_pid) {
                Ok(file) => memory.numbers = Some(file),
                Err(error) => warn(format!("event numbers cannot be kept, and may shift: {error}")),
            }
        }
    }

    /// Whether the line is an event as it stands.
    pub fn has_line(&self) -> io::Result<bool> {
        let Question { line, session, latest, whole, .. } = self.question;
        let sent = [session, latest, whole].into_iter().flatten();
        let sent: Vec<_> = sent.map(|event| event.command()).collect();
        Ok(has_line(&sent, line)?
            || self.reader()?.map_or(Ok(false), |reader| has_line(&reader, line))?)
    }

    fn with_file(&self, memory: &mut Memory) -> io::Result<Recall> {
        let Question { latest, session, .. } = self.question;
        let mut file = List::new();
        if let Some(reader) = self.reader()? {
            file.read(&reader)?;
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
        Ok(match self.settings.dialect {
            Dialect::Fish => Recall::new(fish_list(&file, latest, session), session),
            _ => Recall::new(file.iter().map(|(_, event)| event), session),
        })
    }

    /// A private shell names no file.
    fn reader(&self) -> io::Result<Option<Reader>> {
        let Some(path) = &self.settings.file else { return Ok(None) };
        Ok(Some(self.settings.file_at(path).open_or_empty()?))
    }
}
