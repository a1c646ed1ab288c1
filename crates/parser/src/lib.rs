//! Parses shell history references into a typed AST with spans, and renders diagnostics.
