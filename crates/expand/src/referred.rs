//! The events that a line has used. Their numbers are worked out only when asked for, since
//! counting the events of a file means reading all of it.

use std::{io, ops::ControlFlow};

use histx_history::{Direction, History};

#[derive(Clone, Debug)]
pub(crate) enum Referred {
    Number(u64),
    Back(u64),
    /// The newest event with this text.
    Command(Vec<u8>),
}

impl Referred {
    pub fn number(&self, history: &dyn History) -> io::Result<Option<u64>> {
        let wanted = match self {
            Self::Number(number) => return Ok(Some(*number)),
            Self::Back(back) => return Ok(history.numbers()?.end.checked_sub(*back)),
            Self::Command(wanted) => wanted,
        };
        let mut found = None;
        history.walk(history.numbers()?, Direction::Backward, &mut |number, event| {
            found = (event.command() == wanted).then_some(number);
            found.map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
        })?;
        Ok(found)
    }
}
