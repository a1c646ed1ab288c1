//! The two kinds of text that a session can deal in.

use std::{borrow::Borrow, fmt::Debug};

use histx_expand::{Error, Expansion};

/// `str` or `[u8]`: what a [`Session`](crate::Session) takes and gives.
pub trait Text: ToOwned<Owned: Debug> + AsRef<[u8]> + Debug + sealed::Convert + 'static {}

impl Text for str {}
impl Text for [u8] {}

pub(super) fn bytes<T: Text + ?Sized>(text: &T::Owned) -> &[u8] {
    Borrow::<T>::borrow(text).as_ref()
}

pub(super) mod sealed {
    use super::{Error, Expansion};

    pub trait Convert: ToOwned {
        fn empty<'a>() -> &'a Self;

        fn from_bytes(bytes: &[u8]) -> Option<&Self>;

        fn from_expansion(expansion: Expansion<Vec<u8>>) -> Result<Self::Owned, Error>;
    }

    impl Convert for str {
        fn empty<'a>() -> &'a Self {
            ""
        }

        fn from_bytes(bytes: &[u8]) -> Option<&Self> {
            str::from_utf8(bytes).ok()
        }

        fn from_expansion(expansion: Expansion<Vec<u8>>) -> Result<String, Error> {
            Expansion::<String>::try_from(expansion).map(Expansion::into_text)
        }
    }

    impl Convert for [u8] {
        fn empty<'a>() -> &'a Self {
            b""
        }

        fn from_bytes(bytes: &[u8]) -> Option<&Self> {
            Some(bytes)
        }

        fn from_expansion(expansion: Expansion<Vec<u8>>) -> Result<Vec<u8>, Error> {
            Ok(expansion.into_text())
        }
    }
}
