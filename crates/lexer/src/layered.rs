//! A stack that can be cloned without copying what it holds.

use std::sync::Arc;

use smallvec::{Array, SmallVec};

/// Each line of a command starts from a clone of what the earlier lines left open. Copying that
/// would take quadratic time, so clones have it in common and keep only their own changes.
#[derive(Clone, Debug)]
pub(crate) struct Layered<T, A: Array<Item = T>> {
    shared: Option<Arc<Vec<T>>>,
    /// How many of `shared` are still on the stack, below `own`.
    kept: usize,
    own: SmallVec<A>,
}

impl<T, A: Array<Item = T>> Default for Layered<T, A> {
    fn default() -> Self {
        Self { shared: None, kept: 0, own: SmallVec::new() }
    }
}

impl<T: Clone, A: Array<Item = T>> Layered<T, A> {
    pub fn len(&self) -> usize {
        self.kept + self.own.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        match index.checked_sub(self.kept) {
            Some(index) => self.own.get(index),
            None => self.shared.as_ref()?.get(index),
        }
    }

    pub fn last(&self) -> Option<&T> {
        self.own.last().or_else(|| self.shared.as_ref()?.get(self.kept.checked_sub(1)?))
    }

    pub fn push(&mut self, item: T) {
        self.own.push(item);
    }

    #[inline]
    pub fn pop(&mut self) {
        if self.own.pop().is_none() {
            self.kept = self.kept.saturating_sub(1);
        }
    }

    /// How many items a clone copies.
    #[cfg(test)]
    pub fn unshared(&self) -> usize {
        self.own.len()
    }

    /// Makes the next clones cheap. It is cheap itself once the earlier clones are gone.
    pub fn share(&mut self) {
        if !self.own.is_empty() {
            let shared = Arc::make_mut(self.shared.get_or_insert_default());
            shared.truncate(self.kept);
            shared.extend(self.own.drain(..));
            self.kept = shared.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Layered;

    type Stack = Layered<u8, [u8; 2]>;

    #[test]
    fn it_acts_as_a_vec_whatever_its_clones_do() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut pairs = vec![(Stack::default(), Vec::new()); 3];
        for _ in 0..5_000 {
            let other = pairs[random.usize(..3)].clone();
            let (stack, model) = &mut pairs[random.usize(..3)];
            match random.u8(..) {
                0..20 => (*stack, *model) = other,
                20..60 => stack.share(),
                60..160 => _ = (stack.pop(), model.pop()),
                item => _ = (stack.push(item), model.push(item)),
            }
            for (stack, model) in &pairs {
                assert_eq!((stack.len(), stack.last()), (model.len(), model.last()));
                assert!((0..=model.len()).all(|index| stack.get(index) == model.get(index)));
            }
        }
    }
}
