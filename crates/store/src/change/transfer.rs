//! Converting and merging histories, into a file or a stream.

use std::{fmt, io::Write, ops::ControlFlow, slice};

use histx_formats::detect;

use crate::{
    Error, Format, HistoryFile, List, Notice, Reader, Rewritten, Writer,
    error::Cause,
    gate::{
        Backup, Change, Plan, RewriteRules, Sink, awaited_format, carry_out, copy_own,
        refuse_other_format, write_traced,
    },
    merge::{MaskCounts, Merge},
    path::names,
    report::Tally,
};

/// An export or a merge: the events of some files, on their way to an [`Output`].
///
/// ```
/// use histx_store::{Event, Format, HistoryFile, Output, Transfer};
///
/// # let folder = tempfile::tempdir()?;
/// let zsh = HistoryFile::new(folder.path().join(".zsh_history"), Format::Zsh);
/// let laptop = zsh.sibling(folder.path().join("laptop.bash_history"));
/// zsh.append(&[Event::new("make").with_time(1_700_000_060)])?;
/// laptop.append(&[Event::new("ls").with_time(1_700_000_000)])?;
///
/// Transfer::merge(&[zsh.clone(), laptop], None).write(Output::File(&zsh))?;
///
/// let mut bytes = Vec::new();
/// Transfer::export(&zsh, Format::Nu).write(Output::Stream(&mut bytes))?;
/// assert_eq!(bytes, b"ls\nmake\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Transfer<'a> {
    inputs: &'a [HistoryFile],
    /// An export keeps the order of its input, and needs no memory for it.
    is_export: bool,
    format: Option<Format>,
    sift: Option<&'a dyn Fn(&mut List)>,
}

/// Where a [`Transfer`] goes.
#[non_exhaustive]
pub enum Output<'a> {
    /// It must be one of the inputs, or hold nothing yet, so that no other history is ever replaced.
    File(&'a HistoryFile),
    /// See [`HistoryFile::ensure_not_output`] if it may lead to an input.
    Stream(&'a mut dyn Write),
}

/// The inputs, but for one that is also the output.
enum OpenedInputs {
    Output,
    Exported(Reader),
    Merged(Merge, MaskCounts),
}

impl OpenedInputs {
    fn tell_of_masks(&self, file: &HistoryFile) {
        let Self::Merged(_, MaskCounts { held_back, masked, exposed }) = self else { return };
        let counts = [
            (
                held_back,
                "commands that fit a mask, and did not come in unmasked",
                "; their own file still has them",
            ),
            (masked, "events that were replaced by their masked copies from another input", ""),
            (
                exposed,
                "commands that stay, though another input seems to have masked a secret in them",
                "; clean this machine too, with `histx delete`",
            ),
        ];
        for (count, what, advice) in counts.into_iter().filter(|(count, ..)| **count > 0) {
            file.tell(Notice::Advice(&file.path, &format!("{what}: {count}{advice}")));
        }
    }
}

impl<'a> Transfer<'a> {
    /// The events of `input` as they come, in another format.
    pub fn export(input: &'a HistoryFile, format: Format) -> Self {
        Self { inputs: slice::from_ref(input), is_export: true, format: Some(format), sift: None }
    }

    /// The [`merge`](crate::merge()) of `inputs`. With no `format`, the output keeps its own, or takes
    /// the one that its name says, or else that of the first input.
    pub fn merge(inputs: &'a [HistoryFile], format: Option<Format>) -> Self {
        Self { inputs, is_export: false, format, sift: None }
    }

    /// Writes only the events that `sift` leaves in the list. An output that had any gets a backup.
    #[must_use]
    pub fn sifted(self, sift: &'a dyn Fn(&mut List)) -> Self {
        Self { sift: Some(sift), ..self }
    }

    /// Carries it out. For a stream, the result has only the [`losses`](Rewritten::losses).
    ///
    /// # Errors
    /// If an input, or any line of one, cannot be read, or the output cannot be
    /// [changed](HistoryFile#errors). An export to a stream first writes all that it can read.
    pub fn write(self, output: Output<'_>) -> Result<Rewritten, Error> {
        match output {
            Output::File(file) => self.write_file(file),
            Output::Stream(stream) => self.write_stream(stream),
        }
    }

    fn write_stream(self, stream: &mut dyn Write) -> Result<Rewritten, Error> {
        let (mut events, first) = self.read(self.inputs.iter().map(Some))?;
        let format = self.format.or(first).unwrap_or(Format::Json);
        let mut writer = Writer::new(stream, format);
        if let Some(comment) = self.inputs.first().and_then(|input| input.hints.comment) {
            writer = writer.with_comment(comment);
        }
        let written =
            self.for_each(&mut events, None, format, &mut |event, _| Ok(writer.write(event)?));
        let finished = writer.finish();
        self.inputs.first().inspect(|first| events.tell_of_masks(first));
        let tally =
            Tally { losses: written.and(finished.map_err(Error::from))?, ..Tally::default() };
        Ok(Rewritten { tally, ..Rewritten::default() })
    }

    fn write_file(self, file: &HistoryFile) -> Result<Rewritten, Error> {
        // The first of a series of merges finds no output yet.
        let is_still_to_come = |input: &&HistoryFile| {
            input.path == file.path && !file.path.exists() && self.inputs.len() > 1
        };
        let inputs = || self.inputs.iter().filter(|input| !is_still_to_come(input));
        if self.inputs.len() > 1 {
            inputs().try_for_each(refuse_other_format)?;
        }
        // The others are read before the lock is taken, to hold it briefly.
        let others = inputs().map(|input| (!file.is_same_file(input)).then_some(input));
        let (mut events, first) = self.read(others)?;
        let own = inputs().find(|input| file.is_same_file(input)).map(|own| as_output(own, file));
        let own_format =
            || detect::format_named(&names(&file.path)).or_else(|| awaited_format(file));
        let new_format = || own_format().or(first).unwrap_or(file.hints.format);
        let how = RewriteRules {
            format: self.format.or_else(|| own.is_none().then(new_format)),
            is_new: own.is_none(),
            keeps_events_whole: !self.is_export,
            is_forced: self.is_export || own.is_none(),
            ..RewriteRules::USUAL
        };
        let new_events = &mut |old: &Reader, sink: &mut Sink<'_>| {
            let format = how.format.unwrap_or(old.format());
            self.for_each(&mut events, own.is_some().then_some(old), format, sink)
        };
        let backup = if self.sift.is_some() { Backup::Always } else { Backup::OnLoss };
        let target = own.as_ref().unwrap_or(file);
        let rewritten =
            carry_out(target, Plan { change: Change::Rewrite(how, new_events), backup })?;
        events.tell_of_masks(target);
        Ok(rewritten)
    }

    /// `None` stands for the output. Also gives the format that suits the first of the others.
    fn read(
        self,
        inputs: impl Iterator<Item = Option<&'a HistoryFile>>,
    ) -> Result<(OpenedInputs, Option<Format>), Error> {
        let (mut merge, mut first) = (Merge::default(), None);
        for input in inputs {
            match (input, self.is_export) {
                (None, true) => return Ok((OpenedInputs::Output, None)),
                (Some(input), true) => return Ok((OpenedInputs::Exported(input.open()?), None)),
                (None, false) => merge.add_output(),
                (Some(input), false) => {
                    let reader = without_cut_record(input)?;
                    first.get_or_insert(reader.format().written_as());
                    merge.add(&reader)?;
                }
            }
        }
        Ok((OpenedInputs::Merged(merge, MaskCounts::default()), first))
    }

    /// `old` is the content of the output, if that is an input.
    fn for_each(
        self,
        events: &mut OpenedInputs,
        old: Option<&Reader>,
        format: Format,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        if let Some(sift) = self.sift {
            let mut list = List::new();
            Self { sift: None, ..self }.for_each(events, old, format, &mut |event, _| {
                list.push(event.borrowed());
                Ok(())
            })?;
            sift(&mut list);
            let mut kept = list.iter().map(|(_, event)| event);
            return match old {
                Some(old) => write_traced(old, kept, sink),
                None => kept.try_for_each(|event| sink(&event, None)),
            };
        }
        match (events, old) {
            (OpenedInputs::Output, old) => copy_own(old.ok_or(Cause::Changed)?, sink),
            (OpenedInputs::Exported(reader), _) => {
                reader.for_each_or_fail(|event| sink(&event, None))
            }
            (OpenedInputs::Merged(merge, counts), old) => {
                merge.write(old, format, sink).map(|found| *counts = found)
            }
        }
    }
}

/// Opens an input of a merge. If its last record is not finished, that is said. A stream may have
/// broken off there, leaving a command that nobody typed, so a stream's last event is then left out.
fn without_cut_record(input: &HistoryFile) -> Result<Reader, Error> {
    let reader = input.open()?;
    let Some(text) = reader.text() else { return Ok(reader) };
    let end = input.naming(|| Ok(text.source.end()?))?;
    if end.is_empty() || text.layout.lines.ending(&end, text.layout.style).is_empty() {
        return Ok(reader);
    }
    let (mut is_whole, mut has_event) = (false, false);
    text.records(|bytes, record| {
        (is_whole, has_event) = (text.layout.lines.needs_no_ending(bytes), record.event.is_some());
        ControlFlow::Continue(())
    })?;
    if is_whole {
        return Ok(reader);
    }
    let leaves_out = has_event && (input.streamed.is_some() || !input.path.is_file());
    let doubt = match leaves_out {
        true => "its last record has no end, so it seems cut short, and was left out",
        false => "its last record has no end, and may be cut short",
    };
    input.tell(Notice::Unsure(&input.path, doubt));
    Ok(if leaves_out { reader.without_newest() } else { reader })
}

/// The output under the name that it has as an input, which is the one that its shell locks.
fn as_output(input: &HistoryFile, output: &HistoryFile) -> HistoryFile {
    HistoryFile {
        is_dry_run: output.is_dry_run || input.is_dry_run,
        listener: output.listener.or(input.listener),
        home: output.home.clone().or(input.home.clone()),
        ..input.clone()
    }
}

impl fmt::Debug for Transfer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut transfer = f.debug_struct("Transfer");
        transfer.field("inputs", &self.inputs).field("format", &self.format).finish_non_exhaustive()
    }
}
