//! Tests of the files commands.
