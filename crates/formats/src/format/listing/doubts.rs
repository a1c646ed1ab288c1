//! What the user is told of a listing that cannot be read for certain.

pub(super) const TIMES_DROPPED: &str = "ambiguous times were dropped; \
                             list the history with a format such as '%F %T ' to keep them";
pub(super) const TEXT_KEPT: &str = "some commands start with text that looks like part of a time; \
     histx cannot be sure, so it kept that text in the command";
pub(super) const FIELDS_DROPPED: &str = "the lines have fields before the event's number, such as a user or a folder; \
     they were left out";
pub(super) const FIELDS_KEPT: &str = "the lines seem to have fields besides the time and the command, such as a user or a folder; \
     histx cannot tell what they are, so they were kept as part of each command";
pub(super) const UNKNOWN_LOG: &str = "this seems to be a log with a time and other fields on each line; \
     histx cannot tell what they are, so each whole line was read as a command";
