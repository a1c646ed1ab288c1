//! The caller's wish to stop, and its view of how the work goes.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU64, Ordering},
};

use crate::error::{Cause, Error};

#[derive(Clone, Debug, Default)]
pub(crate) struct Interrupt {
    pub flag: Option<Arc<AtomicBool>>,
    pub bytes_read: Option<Arc<AtomicU64>>,
}

impl Interrupt {
    pub fn check(&self) -> Result<(), Error> {
        match &self.flag {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Cause::Interrupted.into()),
            _ => Ok(()),
        }
    }

    pub fn note_read(&self, bytes: u64) {
        self.bytes_read.iter().for_each(|count| _ = count.fetch_add(bytes, Ordering::Relaxed));
    }
}
