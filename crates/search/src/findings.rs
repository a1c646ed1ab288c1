//! What one reading of the files found.

use std::{collections::HashMap, fmt, ops::Range, sync::Arc};

use histx_secrets::Secret;
use histx_store::{Basis, Error, Event, Format, Texts};

use crate::{
    LeftOut, Scope, Selection,
    scope::{Role, Source},
    selection::Repeats,
};

/// How much of a token is shown, so that its owner can tell which it is. Its kind fixes that part.
const SHOWN_OF_TOKEN: usize = 4;

/// The selected events of some files, and the secrets in them.
pub struct Findings<'a> {
    pub(crate) selection: &'a Selection<'a>,
    pub(crate) files: Vec<Examined<'a>>,
    /// The texts that the selection names.
    pub(crate) named: Texts,
    /// The secrets of each command that has any, selected or not.
    secrets: HashMap<Vec<u8>, Vec<Secret>>,
    /// What no output may have.
    pub(crate) hidden: Texts,
    pub(crate) longest_hidden: usize,
    pub(crate) left_out: LeftOut,
    /// How many events have a secret, and do not pass a filter.
    pub(crate) spared: u64,
}

pub(crate) struct Examined<'a> {
    pub source: &'a Source,
    /// `None` for a file that is not read as a history.
    pub content: Option<Result<Content, Arc<Error>>>,
}

pub(crate) struct Content {
    pub format: Format,
    pub basis: Basis,
    pub selected: Vec<Selected>,
    pub unreadable_lines: u64,
    /// What the file has outside its events.
    pub other_texts: Vec<Vec<u8>>,
}

pub(crate) struct Selected {
    pub number: u64,
    pub event: Event<'static>,
    /// The commands that it may really be.
    pub commands: Vec<Range<usize>>,
    pub is_repeat: bool,
}

impl<'a> Findings<'a> {
    /// Reads each file of the `scope`.
    pub fn new(scope: &'a Scope, selection: &'a Selection<'a>) -> Self {
        let mut findings = Self {
            selection,
            files: Vec::new(),
            named: selection.texts(),
            secrets: HashMap::new(),
            hidden: Texts::default(),
            longest_hidden: 0,
            left_out: LeftOut::default(),
            spared: 0,
        };
        for source in scope.sources.iter().filter(|_| !selection.is_empty()) {
            let content = source.role.has_events().then(|| findings.read(source).map_err(Arc::new));
            findings.files.push(Examined { source, content });
        }
        let found = findings.secrets.iter().flat_map(|(command, secrets)| {
            secrets.iter().map(|&secret| hidden_part(command, secret))
        });
        findings.hidden = found.chain(selection.unseen_texts()).collect();
        findings.longest_hidden = findings.hidden.all().iter().map(Vec::len).max().unwrap_or(0);
        findings
    }

    fn read(&mut self, Source { file, role }: &Source) -> Result<Content, Error> {
        let (reader, selection, is_chosen) = (file.open()?, self.selection, *role == Role::Chosen);
        let repeats =
            (selection.duplicates && is_chosen).then(|| Repeats::of(&reader)).transpose()?;
        let (mut selected, mut number) = (Vec::new(), 0);
        let unreadable_lines = reader.for_each(|event| {
            number += 1;
            let has_secret = self.find_secrets(event.command())
                || self.named.are_in(event.command())
                || self.named.scrub(&event).is_some();
            let is_repeat = repeats.as_ref().is_some_and(|it| it.has(number));
            if !(has_secret || is_repeat || (is_chosen && selection.picks_whole(event.command()))) {
                return Ok(());
            }
            if selection.filters.pass(&event, &mut self.left_out) {
                let commands = reader.commands_in(&event);
                selected.push(Selected { number, event: event.into_owned(), commands, is_repeat });
            } else {
                self.spared += u64::from(has_secret);
            }
            Ok::<_, Error>(())
        })?;
        let (format, basis, other_texts) =
            (reader.format(), reader.basis(), reader.other_texts().into());
        Ok(Content { format, basis, selected, unreadable_lines, other_texts })
    }

    /// Says whether `command` has any.
    fn find_secrets(&mut self, command: &[u8]) -> bool {
        if !self.selection.finds_secrets {
            return false;
        }
        let secrets = histx_secrets::find(command);
        let has_any = !secrets.is_empty();
        if has_any {
            self.secrets.insert(command.to_vec(), secrets);
        }
        has_any
    }

    /// The text of each secret in the events that are still `selected`.
    pub(crate) fn selected_secrets(&self) -> impl Iterator<Item = &[u8]> {
        let selected = self.files.iter().filter_map(Examined::content).flat_map(|it| &it.selected);
        selected.flat_map(|selected| {
            let command = selected.event.command();
            self.secrets_in(command).iter().map(|secret| &command[secret.span().range()])
        })
    }

    pub(crate) fn secrets_in(&self, command: &[u8]) -> &[Secret] {
        self.secrets.get(command).map_or(&[], Vec::as_slice)
    }
}

impl Examined<'_> {
    pub fn content(&self) -> Option<&Content> {
        self.content.as_ref()?.as_ref().ok()
    }

    pub fn can_be_changed(&self) -> bool {
        self.source.role.is_history() && self.content().is_some_and(|it| it.format.can_be_changed())
    }
}

/// All of a password, and a token from its fifth byte on.
fn hidden_part(command: &[u8], secret: Secret) -> &[u8] {
    let text = &command[secret.span().range()];
    let rest = text.get(SHOWN_OF_TOKEN..).filter(|_| secret.kind().is_known_by_shape());
    rest.filter(|rest| !rest.is_empty()).unwrap_or(text)
}

/// It does not show the commands.
impl fmt::Debug for Findings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Findings").field("selection", self.selection).finish_non_exhaustive()
    }
}
