//! What the user is told of a listing that cannot be read for certain.

pub(super) const TIMES_DROPPED: &str = "times that can mean more than one moment were dropped; \
                             list the history with a format such as '%F %T ' to keep them";
pub(super) const TEXT_KEPT: &str = "some commands start with what may be a time or the end of one; \
                         it may also be part of the command, so it was kept";
