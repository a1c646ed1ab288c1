//! Reads the commands, newest first, while the user types.

use std::{
    io, mem,
    ops::ControlFlow,
    path::Path,
    sync::{Arc, mpsc},
    thread::{self, JoinHandle},
};

use histx_expand::Dialect;
use histx_search::{Leftover, Recent, Scope};
use histx_store::Format;
use skim::{SkimItem, item::ItemPool};

use super::entry::Entry;
use crate::own_call::is_this_call;

/// More commands than a screen has rows.
pub const BATCH: usize = 500;

pub struct Loader {
    thread: JoinHandle<Vec<Leftover>>,
    /// After the first batch the thread waits here, which leaves the processor to the first screen.
    brake: mpsc::Sender<()>,
    has_all: bool,
}

impl Loader {
    /// Waits only for the first batch.
    pub fn start(
        scope: Scope,
        has_repls: bool,
        dialect: Dialect,
        pool: Arc<ItemPool>,
    ) -> io::Result<Self> {
        let ((started, has_started), (brake, braked)) = (mpsc::channel(), mpsc::channel());
        let thread = thread::Builder::new().spawn(move || {
            let mut sources: Vec<_> = scope.files().map(|file| (file.path(), None)).collect();
            let mut batch = Vec::<Arc<dyn SkimItem>>::new();
            let leftovers = Recent::new(&scope).with_repls(has_repls).for_each(|run| {
                if !is_this_call(run.command(), dialect) {
                    let (path, source) = &mut sources[run.file()];
                    let source = source.get_or_insert_with(|| Arc::new(name(path, run.format())));
                    batch.push(Arc::new(Entry::new(&run, Arc::clone(source))));
                }
                if batch.len() == BATCH && pool.append(mem::take(&mut batch)) == BATCH {
                    _ = started.send(());
                    _ = braked.recv();
                }
                ControlFlow::Continue(())
            });
            pool.append(batch);
            leftovers
        })?;
        Ok(Self { thread, brake, has_all: has_started.recv().is_err() })
    }

    pub fn go_on(&self) {
        _ = self.brake.send(());
    }

    pub fn has_all(&self) -> bool {
        self.has_all || self.thread.is_finished()
    }

    /// The files that could not be read. It does not wait for a reading that goes on.
    pub fn leftovers(self) -> Vec<Leftover> {
        if self.has_all() { self.thread.join().unwrap_or_default() } else { Vec::new() }
    }
}

/// The shell or the REPL. Many REPLs share a format, so only the file's name tells them apart.
fn name(path: &Path, format: Format) -> String {
    let program = |name: &str| {
        let mut words = name.split(|it: char| !it.is_ascii_alphanumeric());
        let word = words.find(|word| !word.is_empty())?.trim_end_matches("history");
        (!word.is_empty()).then(|| word.to_owned())
    };
    let mut names = path.iter().rev().filter(|_| format.is_of_repl());
    let program = names.find_map(|name| program(&name.to_string_lossy()));
    program.unwrap_or_else(|| format.name().trim_end_matches("-sqlite").to_owned())
}
