use std::{fmt, ops::Deref};

/// A list that allocates only for its second item. Most references have one modifier at most, and
/// a `Vec` for that one makes `^a^b` take a tenth longer.
///
/// A `SmallVec` would make `Reference<'a>` invariant in `'a`, which would break its users.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Few<T> {
    None,
    One(T),
    Several(Vec<T>),
}

impl<T: Copy> Few<T> {
    #[inline]
    pub fn push(&mut self, item: T) {
        match self {
            Self::None => *self = Self::One(item),
            Self::One(first) => *self = Self::Several(vec![*first, item]),
            Self::Several(all) => all.push(item),
        }
    }
}

impl<T> Deref for Few<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::None => &[],
            Self::One(only) => std::slice::from_ref(only),
            Self::Several(all) => all,
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Few<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}

#[test]
fn it_holds_what_a_vec_would() {
    let (mut few, mut plain) = (Few::None, Vec::new());
    for item in 0..4 {
        few.push(item);
        plain.push(item);
        assert_eq!(*few, plain);
    }
}
