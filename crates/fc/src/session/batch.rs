//! Many lines from a source that is not trusted, with a bound on the work that they take together.

use histx_expand::{Environment, ErrorKind, Reviewed};
use histx_store::{Event, List, Origin};

use super::{
    entered::{Entered, to_record},
    metered::ignoring_work,
    state::Core,
};
use crate::{Concern, Options, Stack, Variable};

const MIB: usize = 1 << 20;
/// The work that the lines may take together: this much, and some for each byte of the input.
const BASIC_WORK: usize = 256 * MIB;
const WORK_PER_BYTE: usize = 64;

/// A [`Session`](crate::Session) for lines that a program sends. Each line has a limit of its own, and this bounds their
/// sum, with the searches and the options' passes over the list. It has no file and no editor.
///
/// ```
/// use histx_fc::{Batch, Dialect, Options};
///
/// let mut batch = Batch::new(Options::new(Dialect::Zsh), &["cp a.c /srv/b.c"], 100);
/// assert_eq!(batch.enter("cd !$:h")?.to_run(), Some("cd /srv"));
/// # Ok::<(), histx_fc::TooMuchWork>(())
/// ```
#[derive(Debug)]
pub struct Batch {
    core: Core,
    /// The work of expanding, and of matching `HISTIGNORE`.
    work: usize,
    most_work: usize,
}

/// A [`Batch`] has passed its limit.
#[derive(Debug, thiserror::Error)]
#[error("the request takes too much work: its limit is {} MiB of text processed", limit / MIB)]
pub struct TooMuchWork {
    limit: usize,
}

impl Batch {
    /// The kinds of [option](Options::outside) that have an effect on it.
    pub const CONCERNS: &[Concern] =
        &[Concern::Expansion, Concern::Patterns, Concern::ListSize, Concern::Recording];

    /// Starts from `history`, oldest first. It may process 256 MiB of text, and 64 bytes more for each
    /// of the `input_size` bytes that its source has sent.
    pub fn new(options: Options, history: &[impl AsRef<[u8]>], input_size: usize) -> Self {
        let mut list = List::with_policy(options.policy().clone());
        list.extend(history.iter().map(|command| Event::new(command).with_origin(Origin::File)));
        let core = Core::new(Stack::new(list, options));
        Self {
            core: Core { has_editor: false, clock: || None, search_work: Some(0), ..core },
            work: 0,
            most_work: BASIC_WORK.saturating_add(WORK_PER_BYTE.saturating_mul(input_size)),
        }
    }

    /// Hands in the working directory and `PATH`, for `:a`, `:A`, `:P` and `:c`.
    #[must_use]
    pub fn with_environment(mut self, environment: Environment) -> Self {
        self.core.expander.set_environment(environment);
        self
    }

    /// As [`Session::enter`](crate::Session::enter), but a line that holds newlines is always expanded as one.
    ///
    /// # Errors
    ///
    /// If the lines so far have taken too much work. This one is then not recorded.
    pub fn enter(&mut self, line: &str) -> Result<Entered, TooMuchWork> {
        let line = line.as_bytes();
        let result = self.core.expand::<str>(line, None);
        self.work = self.work.saturating_add(self.work_of(line, &result));
        let parts = [self.work, self.core.search_work.unwrap_or(0), self.core.stack.list().work()];
        if parts.into_iter().fold(0, usize::saturating_add) > self.most_work {
            return Err(TooMuchWork { limit: self.most_work });
        }
        if let Some(text) = to_record(&result, line) {
            self.core.record_typed(text, line);
        }
        Ok(Entered::of_command(line, result))
    }

    /// What expanding the line took, and what `HISTIGNORE` is about to take.
    fn work_of(&self, line: &[u8], result: &Reviewed) -> usize {
        // A line that passes a limit of its own fails alone.
        if matches!(result, Reviewed::Failed { error, .. } if error.kind() == ErrorKind::LimitExceeded)
        {
            return 0;
        }
        let stack = &self.core.stack;
        let ignoring = (stack.options().value(Variable::HistIgnore).zip(to_record(result, line)))
            .map_or(0, |(patterns, text)| ignoring_work(patterns, text, stack.list()));
        self.core.expander.last_work().saturating_add(ignoring)
    }
}
