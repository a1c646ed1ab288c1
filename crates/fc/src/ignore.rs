//! bash's `HISTIGNORE`, for a list that has no [`Options`](crate::Options).

use histx_expand::Syntax;
use histx_store::Policy;

use crate::{Error, options::histignore::ignoring};

/// Adds `HISTIGNORE` to a policy: patterns between colons, where `&` is the command before.
///
/// ```
/// use histx_fc::{Dialect, Event, with_histignore};
/// use histx_store::{List, Policy};
///
/// let mut list = List::with_policy(with_histignore(Policy::default(), "&:[bf]g:ls *", Dialect::Bash)?);
/// let kept = ["make", "make", "fg", "ls -l", "ls"].map(|command| list.record(Event::new(command)).is_some());
/// assert_eq!(kept, [true, false, false, false, true]);
/// # Ok::<(), histx_fc::Error>(())
/// ```
///
/// # Errors
///
/// If a pattern is misspelt.
pub fn with_histignore(
    policy: Policy,
    value: impl AsRef<[u8]>,
    syntax: impl Into<Syntax>,
) -> Result<Policy, Error> {
    Ok(ignoring(policy, value.as_ref(), syntax.into())?)
}
