//! What an [`Expander`] remembers, as text, for a hook that starts a process for each line.

use crate::{Expander, memory::Matched};

#[doc(hidden)]
impl Expander {
    /// The last substitution and search, in printable ASCII. Only the same version of histx can read it.
    pub fn remembered(&self) -> String {
        let (memory, matched) = (self.modifiers.memory(), self.matched.as_ref());
        let (before, from_match) =
            matched.map(|matched| matched.event.split_at(matched.offset)).unzip();
        let fields = [
            memory.left.as_deref(),
            memory.right.as_deref(),
            memory.search.as_deref(),
            before,
            from_match,
        ];
        fields
            .map(|field| {
                field.map_or("-".to_owned(), |bytes| {
                    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
                })
            })
            .join(",")
    }

    /// Takes back what [`remembered`](Self::remembered) gave. What it cannot read is forgotten.
    #[must_use]
    pub fn remembering(mut self, remembered: &str) -> Self {
        let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
        let mut fields = remembered
            .split(',')
            .filter(|_| !remembered.is_empty())
            .map(|field| field.as_bytes().chunks(2).map(byte).collect());
        let [left, right, search, before, from_match]: [Option<Vec<u8>>; 5] =
            std::array::from_fn(|_| fields.next().flatten());
        *self.modifiers.memory_mut() = Default::default();
        let memory = self.modifiers.memory_mut();
        (memory.left, memory.right, memory.search) = (left, right, search);
        self.matched = before
            .zip(from_match)
            .map(|(before, rest)| Matched { offset: before.len(), event: [before, rest].concat() });
        self
    }
}
