//! What the user is told of a listing that cannot be read for certain.

pub(super) const TIMES_DROPPED: &str = "times that can mean more than one moment were dropped; \
                             list the history with a format such as '%F %T ' to keep them";
pub(super) const TEXT_KEPT: &str = "some commands start with what may be a time or the end of one; \
                         it may also be part of the command, so it was kept";
pub(super) const FIELDS_DROPPED: &str = "the lines have fields before the event's number, such as a user or a folder; \
     they were left out";
pub(super) const FIELDS_KEPT: &str = "the lines seem to have fields besides the time and the command, such as a user or a folder; \
     histx cannot place them, so they were kept as part of each command";
pub(super) const UNKNOWN_LOG: &str = "this seems to be a log with a time and other fields on each line; \
     histx cannot place them, so each whole line was read as a command";
