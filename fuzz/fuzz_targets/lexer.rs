//! Tokens add up to the line, and words lie within it in order.
#![no_main]

mod settings;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [dialect, options, line @ ..] = data else { return };
    let syntax = settings::syntax(*dialect, *options);
    let end = histx_lexer::tokens(line, syntax).iter().fold(0, |end, token| {
        assert_eq!(token.span().start(), end);
        token.span().end()
    });
    assert_eq!(end, line.len());
    histx_lexer::words(line, syntax).fold(0, |end, word| {
        assert!(end <= word.start() && word.start() < word.end() && word.end() <= line.len());
        word.end()
    });
});
