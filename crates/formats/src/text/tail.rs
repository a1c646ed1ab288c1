//! How a file ends, which decides what can be appended to it.

use super::{Text, blocks::Backward};
use crate::{
    error::Error,
    is_blank,
    spec::{Batch, Position},
};

/// How a file ends.
pub struct Tail {
    /// What the last record lacks.
    pub ending: &'static [u8],
    /// Where the next record would be.
    pub position: Position,
}

impl Text {
    /// How it ends.
    pub fn tail(&self) -> Result<Tail, Error> {
        let (mut blocks, mut ending, mut position) =
            (Backward::new(&self.source, self.layout), None, Position::Start);
        while position == Position::Start
            && let Some(block) = blocks.next()?
        {
            ending.get_or_insert(self.layout.lines.ending(block.text, self.layout.style));
            block.for_each(|_, record| {
                if record.stamped {
                    position = Position::AfterStamp;
                } else if record.event.is_some_and(|event| !is_blank(&event)) {
                    position = Position::AfterBareLine;
                }
            });
            // After a part in another format, only a stamp shows that ours goes on.
            if !self.decode(&block, &mut Batch::default())? {
                position = Position::AfterStamp;
            }
        }
        Ok(Tail { ending: ending.unwrap_or_default(), position })
    }
}
