use std::{fmt, ops::Deref};

use crate::Modifier;

/// The modifiers of a reference. Most have one at most, which needs no allocation.
///
/// A `SmallVec` would do, but would make the lifetime of a `Reference` invariant.
#[derive(Clone, Default, PartialEq, Eq)]
#[repr(u8)] // A tag of its own is quicker to test.
pub(crate) enum ModifierList<'a> {
    #[default]
    None,
    One(Modifier<'a>),
    Several(Vec<Modifier<'a>>),
}

impl<'a> ModifierList<'a> {
    #[inline(always)]
    pub fn push(&mut self, modifier: Modifier<'a>) {
        match self {
            Self::None => *self = Self::One(modifier),
            Self::One(first) => *self = Self::Several(vec![*first, modifier]),
            Self::Several(all) => all.push(modifier),
        }
    }
}

impl<'a> Deref for ModifierList<'a> {
    type Target = [Modifier<'a>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::None => &[],
            Self::One(only) => std::slice::from_ref(only),
            Self::Several(all) => all,
        }
    }
}

impl fmt::Debug for ModifierList<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}
