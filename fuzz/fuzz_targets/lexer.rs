//! Tokens add up to the text, and words lie within it in order. A command of several lines is read
//! alike whole and line by line, and can be recorded.
#![no_main]

mod settings;

use histx_lexer::{BashReader, EarlierLines, Lexer, Syntax};

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
}

/// Where the references start, counted from `start`.
fn references(mut lexer: Lexer<'_>, start: usize) -> Vec<usize> {
    std::iter::from_fn(|| Some(lexer.next_reference()?[0].span().start() - start)).collect()
}

fn last_line_is_read_alike(text: &[u8], syntax: Syntax) {
    let Some(newline) = text.iter().rposition(|&byte| byte == b'\n') else { return };
    // Earlier lines come expanded, and so with no reference.
    let is_plain = |&byte: &u8| ![syntax.bang(), syntax.caret()].contains(&Some(byte));
    let plain: Vec<_> = text[..newline].iter().copied().filter(is_plain).collect();
    let mut earlier = EarlierLines::new(syntax);
    lines(&plain).for_each(|line| earlier.push(line));
    assert_eq!(
        references(Lexer::after(&earlier, &text[newline + 1..], syntax), 0),
        references(Lexer::new(&[&plain, &text[newline..]].concat(), syntax), plain.len() + 1)
    );
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((syntax, text)) = settings::split(data) else { return };
    let end = histx_lexer::tokens(text, syntax).iter().fold(0, |end, token| {
        assert_eq!(token.span().start(), end);
        token.span().end()
    });
    assert_eq!(end, text.len());
    for words in
        [histx_lexer::words(text, syntax), histx_lexer::words(text, syntax).of_loaded_event()]
    {
        words.fold(0, |end, word| {
            assert!(end <= word.start() && word.start() < word.end() && word.end() <= text.len());
            word.end()
        });
    }
    histx_lexer::defines_function(text, syntax);
    let recorded: usize =
        histx_lexer::as_recorded(text, syntax).iter().map(|event| event.len()).sum();
    assert!(recorded <= 3 * text.len());

    last_line_is_read_alike(text, syntax);
    let mut reader = BashReader::with_syntax(syntax);
    if reader.read_line(text).is_none() {
        // A finished command leaves nothing behind.
        let mut new = BashReader::with_syntax(syntax);
        lines(text).for_each(|line| assert_eq!(reader.read_line(line), new.read_line(line)));
    }
});
