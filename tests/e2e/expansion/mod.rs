//! Tests of the expansion commands.
