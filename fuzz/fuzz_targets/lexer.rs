//! Tokens add up to the line, and words lie within it in order. Any command can be recorded.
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
    histx_lexer::words(line, syntax).of_loaded_event().for_each(|word| _ = &line[word.range()]);
    histx_lexer::defines_function(line, syntax);
    let recorded: usize =
        histx_lexer::as_recorded(line, syntax).iter().map(|event| event.len()).sum();
    assert!(recorded <= 3 * line.len());
});
