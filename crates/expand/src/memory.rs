/// What an [`Expander`](crate::Expander) remembers from one line to the next: the last substitution
/// and search. With the `serde` feature it can be saved, by a program that does not stay running.
///
/// ```
/// use histx_expand::{Dialect, Expander};
///
/// let mut first = Expander::new(Dialect::Zsh);
/// let _ = first.expand("^cat^dog", &["feed cat"])?;
///
/// let mut second = Expander::new(Dialect::Zsh);
/// second.set_memory(first.memory());
/// assert_eq!(second.expand("!!:&", &["walk cat"])?.text(), "walk dog");
/// # Ok::<(), histx_expand::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Memory {
    pub(crate) substitution: histx_modifiers::Memory,
    pub(crate) matched: Option<Matched>,
}

/// The event that the last `!?str` found. It is a copy, so that it outlives changes to the history.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Matched {
    pub event: Vec<u8>,
    /// Where in it `str` is.
    pub offset: usize,
}
