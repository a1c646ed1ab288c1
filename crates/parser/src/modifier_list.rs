use std::{fmt, ops::Deref};

use crate::Modifier;

/// The modifiers of a reference. Most references have none or one, and allocating a `Vec` for that
/// one makes `^a^b` take a tenth longer.
///
/// It cannot be a `SmallVec`, which would make `Reference<'a>` invariant in `'a`.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) enum ModifierList<'a> {
    #[default]
    None,
    One(Modifier<'a>),
    Several(Vec<Modifier<'a>>),
}

impl<'a> ModifierList<'a> {
    #[inline]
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

#[cfg(test)]
mod tests {
    use super::ModifierList;
    use crate::references;

    #[test]
    fn it_holds_what_a_vec_would() {
        let (mut list, mut plain) = (ModifierList::None, Vec::new());
        for reference in references("!!:h !!:t !!:r !!:s/a/b/", crate::Dialect::Zsh) {
            list.push(reference.modifiers()[0]);
            plain.push(reference.modifiers()[0]);
            assert_eq!(*list, plain);
        }
        assert_eq!(plain.len(), 4);
    }
}
