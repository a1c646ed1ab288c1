//! What the prompt, its keys and the builtins all work on.

use std::{
    borrow::Cow,
    collections::BTreeSet,
    io,
    ops::Range,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use histx_expand::{Query, Switch, Syntax};
use histx_fc::{Direction, Flag, History, List, ListOnly, Options, Session, Visitor};

use crate::{message::warn, process::Family, quote::assignment, settings, snapshot::Snapshot};

#[derive(Clone)]
pub struct State {
    pub session: Session<ListOnly, [u8]>,
    pub family: Family,
    /// The shell as it was last seen.
    pub seen: Snapshot,
    /// How many commands the shell has been ready for.
    pub prompts: u64,
    /// What `fc`'s editor left after it was stopped and resumed, when no `fc` was waiting any more.
    pub edited: Option<Vec<u8>>,
    /// The names that the user has given to history files. The options hold absolute paths.
    pub file_names: BTreeSet<Vec<u8>>,
    /// The variables that are local to a function of zsh's, each with that function's depth.
    locals: Vec<(usize, &'static str)>,
}

impl State {
    pub fn new(options: Options, family: Family) -> Self {
        let mut session = Session::new(options.syntax().dialect()).for_bytes();
        session.set_has_hook(family == Family::Zsh);
        let (seen, edited, file_names, locals) = Default::default();
        let mut state = Self { session, family, seen, prompts: 0, edited, file_names, locals };
        state.set_options(options);
        state
    }

    pub fn list(&self) -> &List {
        self.session.list()
    }

    pub fn options(&self) -> &Options {
        self.session.options()
    }

    pub fn syntax(&self) -> Syntax {
        self.session.expander().syntax()
    }

    pub fn set_options(&mut self, options: Options) {
        self.session.set_options(options).unwrap_or_else(warn);
        self.adapt_syntax();
    }

    /// Puts in force what has been set in a shell that is now `depth` functions deep, and pops the
    /// lists of the functions that have returned. Gives code that tells the shell what that restored.
    pub fn take_in(&mut self, now: Snapshot, depth: usize) -> Vec<u8> {
        let old = std::mem::replace(&mut self.seen, now.clone());
        self.file_names.extend(now.get("HISTFILE").map(<[u8]>::to_vec));
        // As in zsh, a list is popped before the function's local variables go.
        let has_gone = |name: &str| old.is_local(name) && !now.is_local(name);
        let has_changed = |name: &str| old.get(name) != now.get(name) && !has_gone(name);
        self.take_settings(&old, has_changed);
        let before = self.options().clone();
        while let Some((scope, gone)) =
            self.locals.iter().rfind(|(_, name)| has_gone(name)).copied()
        {
            self.locals.retain(|&(_, name)| name != gone);
            self.session.stack_mut().leave_scope(scope.max(depth + 1)).unwrap_or_else(warn);
            self.take_settings(&old, |name| name == gone);
        }
        self.session.stack_mut().leave_scope(depth + 1).unwrap_or_else(warn);
        let has_come = |name: &&str| now.is_local(name) && !old.is_local(name);
        let names = settings::variables().map(|(_, name)| name).filter(has_come);
        self.locals.extend(names.map(|name| (depth, name)));
        self.code_for_changes(&before)
    }

    fn take_settings(&mut self, old: &Snapshot, is_wanted: impl Fn(&str) -> bool) {
        if let Some(options) = settings::taken_in(self.options(), old, &self.seen, is_wanted) {
            self.set_options(options);
        }
    }

    /// Code that tells the shell how the options have changed since they were `old`.
    pub fn code_for_changes(&self, old: &Options) -> Vec<u8> {
        let mut code = settings::code_for_changes(Some(old), self.options(), self.family);
        let file = self.options().path().filter(|file| Some(file) != old.path().as_ref());
        let typed = self.file_names.iter().rfind(|name| Some(self.seen.locate(name)) == file);
        if let Some(typed) = typed.filter(|_| self.family != Family::Other) {
            code.extend(assignment("HISTFILE", typed));
        }
        code
    }

    /// Over another shell than zsh, that shell's own uses of `!` and `#` are left alone.
    fn adapt_syntax(&mut self) {
        if self.family != Family::Zsh {
            let has_comments = self.options().flag(Flag::InteractiveComments).unwrap_or(true);
            let syntax = self.syntax().with(Switch::PosixCommands, true);
            let syntax = syntax.with(Switch::InteractiveComments, has_comments);
            self.session.expander_mut().set_syntax(syntax);
        }
    }

    pub fn save(&mut self) -> Result<(), histx_fc::Error> {
        self.session.save().map(|losses| warn(losses.commands_only()))
    }
}

/// The assistant takes this lock while it has its own, so never call it while holding this.
#[derive(Clone)]
pub struct Shared(Arc<Mutex<State>>);

impl Shared {
    pub fn new(state: State) -> Self {
        Self(Arc::new(Mutex::new(state)))
    }

    /// A copy for a subshell. What is added to its list goes to no file unless a builtin writes it.
    pub fn forked(&self) -> Self {
        let mut copy = self.lock().clone();
        let mut options = copy.options().clone();
        for flag in [Flag::IncAppendHistory, Flag::IncAppendHistoryTime, Flag::ShareHistory] {
            if options.is_on(flag) {
                options.set_flag(flag, false).unwrap_or_else(warn);
                copy.set_options(options.clone());
            }
        }
        Self::new(copy)
    }

    pub fn options(&self) -> Options {
        self.lock().options().clone()
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        locked(&self.0)
    }
}

/// Ignores poisoning, so that the history is still saved after a panic.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
