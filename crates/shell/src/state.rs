//! What the prompt, its keys and the builtins all work on.

use std::{
    borrow::Cow,
    io,
    ops::Range,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use histx_expand::{Query, Switch, Syntax};
use histx_fc::{Direction, Flag, History, List, Options, Stack, Visitor};

use crate::{message::warn, mirror, session::Family, snapshot::Snapshot};

pub struct State {
    pub stack: Stack,
    pub family: Family,
    /// The shell as it was last seen.
    pub seen: Snapshot,
    /// How many commands the builtins have run again since the last prompt.
    pub reruns: u32,
}

impl State {
    pub fn list(&self) -> &List {
        self.stack.current().list()
    }

    /// Puts in force the settings that have been made in the shell.
    pub fn absorb(&mut self, snapshot: Snapshot) {
        if mirror::differ(&self.seen, &snapshot) {
            let mut options = self.stack.options().clone();
            mirror::absorb(&mut options, &self.seen, &snapshot);
            self.stack.set_options(options).unwrap_or_else(warn);
        }
        self.seen = snapshot;
    }

    /// Code that tells the shell how the options have changed since they were `old`.
    pub fn express(&self, old: &Options) -> Vec<u8> {
        mirror::express(Some(old), self.stack.options(), self.family)
    }

    pub fn after_foreign_setting(&self, line: &[u8]) -> Option<Options> {
        mirror::after_foreign_setting(self.stack.options(), line, self.family)
    }

    /// Over another shell than zsh, that shell's own uses of `!` and `#` are left alone.
    pub fn syntax(&self) -> Syntax {
        let options = self.stack.options();
        let mut syntax = options.syntax();
        if self.family != Family::Zsh {
            let has_comments = options.flag(Flag::InteractiveComments).unwrap_or(true);
            syntax = syntax
                .with(Switch::PosixCommands, true)
                .with(Switch::InteractiveComments, has_comments);
        }
        if options.is_on(Flag::History) { syntax } else { syntax.with(Switch::BangHist, false) }
    }

    pub fn save(&mut self) -> Result<(), histx_fc::Error> {
        self.stack.save().map(|losses| warn(losses.commands_only()))
    }
}

/// The assistant takes this lock while it has its own, so never call it while holding this.
#[derive(Clone)]
pub struct Shared(Arc<Mutex<State>>);

impl Shared {
    pub fn new(state: State) -> Self {
        Self(Arc::new(Mutex::new(state)))
    }

    pub fn options(&self) -> Options {
        self.lock().stack.options().clone()
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl History for Shared {
    fn numbers(&self) -> io::Result<Range<u64>> {
        self.lock().list().numbers()
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.lock().list().command(number).map(owned)
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        self.lock().list().walk(numbers, direction, visitor)
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.lock().list().recent(back).map(owned)
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.lock().list().search(query, accept).map(owned)
    }

    fn was_typed(&self, command: &[u8]) -> bool {
        self.lock().list().was_typed(command)
    }
}

fn owned(command: Option<Cow<'_, [u8]>>) -> Option<Cow<'static, [u8]>> {
    command.map(|command| command.into_owned().into())
}
