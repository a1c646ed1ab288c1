//! The grammar takes whatever the lexer gives, and any mistake can be drawn.
#![no_main]

mod settings;

use histx_parser::{SyntaxErrorKind, parse_modifiers, references};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((syntax, line)) = settings::split(data) else { return };
    for reference in references(line, syntax) {
        if let Some(error) = reference.error() {
            assert_ne!(error.kind(), SyntaxErrorKind::StrayText);
            error.diagnostic().render(line);
        }
    }
    if let Err(error) = parse_modifiers(line, Default::default(), |_| None) {
        error.diagnostic().render(line);
    }
});
