//! Tests of the builtins commands.
