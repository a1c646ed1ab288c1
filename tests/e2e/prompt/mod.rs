//! Tests of the prompt commands.
