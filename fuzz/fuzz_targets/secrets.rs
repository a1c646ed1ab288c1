//! The secrets of any command are in order, within it, and never empty or overlapping.
#![no_main]

libfuzzer_sys::fuzz_target!(|command: &[u8]| {
    let mut end = 0;
    for span in histx_secrets::find(command).iter().map(|secret| secret.span()) {
        assert!(end <= span.start() && span.start() < span.end() && span.end() <= command.len());
        end = span.end();
    }
});
