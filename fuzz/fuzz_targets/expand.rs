//! Any text expands or fails against any history, whole or line by line, and an explanation agrees.
//! NUL divides the input.
#![no_main]

mod settings;

use histx_expand::{Command, Expander, Outcome, Syntax};

fn whole(text: &[u8], history: &[&[u8]], syntax: Syntax) {
    let mut expander = Expander::new(syntax);
    let explanation = expander.explain(text, history);
    match expander.expand_bytes(text, history) {
        Ok(outcome) => {
            assert!(explanation.result().ok().is_none_or(|explained| *explained == outcome));
            assert!(syntax.could_expand(text) || outcome == Outcome::Unchanged(text));
        }
        Err(error) => {
            assert!(error.span().end() <= text.len() && explanation.result().is_err());
            error.diagnostic().render(text);
        }
    }
}

fn line_by_line(text: &[u8], history: &[&[u8]], syntax: Syntax) {
    let (mut expander, mut command) = (Expander::new(syntax), Command::new());
    for line in text.split(|&byte| byte == b'\n') {
        let before = command.clone();
        let tried = expander.clone().expand_next(&mut before.clone(), line, history);
        let result = expander.expand_next(&mut command, line, history);
        assert_eq!(tried.as_ref().ok(), result.as_ref().ok());
        match result {
            Ok(Outcome::Print(_)) => assert!(command.typed().ends_with(line)),
            Ok(outcome) => {
                let newline: &[u8] = if before.is_empty() { b"" } else { b"\n" };
                assert_eq!(command.text(), [before.text(), newline, outcome.text()].concat());
            }
            Err(error) => {
                assert!(error.span().end() <= line.len());
                error.diagnostic().render(line);
                // Either the line is dropped, or the command.
                assert!(command.is_empty() || command.text() == before.text());
            }
        }
    }
    command.events(syntax);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((syntax, rest)) = settings::split(data) else { return };
    let parts: Vec<_> = rest.split(|&byte| byte == 0).collect();
    // Each `!#` doubles the line. It takes seconds to reach the limit here, and a test covers that.
    if parts[0].iter().filter(|&&byte| byte == b'#').count() > 12 {
        return;
    }
    whole(parts[0], &parts[1..], syntax);
    line_by_line(parts[0], &parts[1..], syntax);
});
