//! Hands decoded blocks to their user, from this thread or from a second one that works ahead.

use std::{ops::ControlFlow, sync::mpsc::sync_channel, thread};

use crate::{error::Error, spec::Batch};

/// How many blocks go round between the two threads.
const IN_FLIGHT: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Threads {
    One,
    Two,
}

#[derive(Default)]
pub(super) struct Decoded {
    pub text: Vec<u8>,
    pub batch: Batch,
}

/// Overwrites its argument with the next block, and says whether there was one.
pub(super) type Decode<'a> = dyn FnMut(&mut Decoded) -> Result<bool, Error> + Send + 'a;
pub(super) type Take<'a> = dyn FnMut(&Decoded) -> ControlFlow<()> + 'a;

pub(super) fn in_turn(
    decode: &mut Decode<'_>,
    take: &mut Take<'_>,
) -> Result<ControlFlow<()>, Error> {
    let mut block = Decoded::default();
    while decode(&mut block)? {
        if take(&block).is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}

/// As [`in_turn`], which it falls back on where no second thread can run.
pub(super) fn side_by_side(
    decode: &mut Decode<'_>,
    take: &mut Take<'_>,
) -> Result<ControlFlow<()>, Error> {
    let has_second_cpu = thread::available_parallelism().is_ok_and(|cpus| cpus.get() > 1);
    let result = has_second_cpu.then(|| on_two_threads(decode, take)).flatten();
    result.unwrap_or_else(|| in_turn(decode, take))
}

/// Whichever thread ends first drops its ends of the channels, and that ends the other.
fn on_two_threads(
    decode: &mut Decode<'_>,
    take: &mut Take<'_>,
) -> Option<Result<ControlFlow<()>, Error>> {
    thread::scope(|scope| {
        let ((hand_on, decoded), (hand_back, used)) =
            (sync_channel(IN_FLIGHT), sync_channel(IN_FLIGHT));
        let work = move || {
            for mut block in std::iter::repeat_with(Decoded::default).take(IN_FLIGHT).chain(used) {
                match decode(&mut block) {
                    Ok(true) => hand_on.send(Ok(block)).ok()?,
                    Ok(false) => break,
                    Err(error) => return hand_on.send(Err(error)).ok(),
                }
            }
            Some(())
        };
        thread::Builder::new().spawn_scoped(scope, work).ok()?;
        for block in decoded {
            match block {
                Ok(block) if take(&block).is_break() => return Some(Ok(ControlFlow::Break(()))),
                Ok(block) => _ = hand_back.send(block),
                Err(error) => return Some(Err(error)),
            }
        }
        Some(Ok(ControlFlow::Continue(())))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Cause;

    /// Decoding ends after 20 blocks. Gives the blocks that were taken, and how it ended.
    fn run(fails_at: u8, breaks_at: u8) -> (Vec<u8>, Option<ControlFlow<()>>) {
        let (mut number, mut taken) = (0, Vec::new());
        let mut decode = |block: &mut Decoded| {
            number += 1;
            block.text = vec![number];
            if number == fails_at { Err(Cause::Changed.into()) } else { Ok(number <= 20) }
        };
        let result = on_two_threads(&mut decode, &mut |block| {
            taken.extend(&block.text);
            if block.text == [breaks_at] {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        (taken, result.and_then(Result::ok))
    }

    #[test]
    fn blocks_come_in_order_up_to_the_end_an_error_or_a_break() {
        assert_eq!(run(0, 0), ((1..=20).collect(), Some(ControlFlow::Continue(()))));
        assert_eq!(run(9, 0), ((1..9).collect(), None));
        assert_eq!(run(9, 7), ((1..=7).collect(), Some(ControlFlow::Break(()))));
    }
}
