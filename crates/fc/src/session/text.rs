//! The two kinds of text that a session can deal in.

use std::fmt::Debug;

use histx_expand::{Error, Expansion, Outcome, Reviewed};

/// `str` or `[u8]`: what a [`Session`](crate::Session) takes and gives.
pub trait Text: ToOwned<Owned: Debug> + AsRef<[u8]> + Debug + sealed::Convert + 'static {}

impl Text for str {}
impl Text for [u8] {}

/// Fails on an expansion that is not a `T`.
pub(super) fn checked<T: Text + ?Sized>(outcome: Outcome<'_, [u8]>) -> Result<Reviewed, Error> {
    Ok(match outcome {
        Outcome::Unchanged(_) => Reviewed::Unchanged,
        Outcome::Expanded(expansion) => Reviewed::Expanded(T::check(expansion)?),
        Outcome::Print(expansion) => Reviewed::Printed(T::check(expansion)?),
    })
}

pub(super) mod sealed {
    use super::{Error, Expansion};

    pub trait Convert: ToOwned {
        fn empty<'a>() -> &'a Self;

        fn from_bytes(bytes: &[u8]) -> Option<&Self>;

        fn check(expansion: Expansion<Vec<u8>>) -> Result<Vec<u8>, Error>;
    }

    impl Convert for str {
        fn empty<'a>() -> &'a Self {
            ""
        }

        fn from_bytes(bytes: &[u8]) -> Option<&Self> {
            str::from_utf8(bytes).ok()
        }

        fn check(expansion: Expansion<Vec<u8>>) -> Result<Vec<u8>, Error> {
            Ok(Expansion::<String>::try_from(expansion)?.into_text().into_bytes())
        }
    }

    impl Convert for [u8] {
        fn empty<'a>() -> &'a Self {
            b""
        }

        fn from_bytes(bytes: &[u8]) -> Option<&Self> {
            Some(bytes)
        }

        fn check(expansion: Expansion<Vec<u8>>) -> Result<Vec<u8>, Error> {
            Ok(expansion.into_text())
        }
    }
}
