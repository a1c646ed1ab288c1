//! The caller's wish to stop.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use crate::error::{Cause, Error};

#[derive(Clone, Debug, Default)]
pub(crate) struct Interrupt(pub Option<Arc<AtomicBool>>);

impl Interrupt {
    pub fn check(&self) -> Result<(), Error> {
        match &self.0 {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Cause::Interrupted.into()),
            _ => Ok(()),
        }
    }
}
