//! Any line expands or fails against any history, and an explanation agrees. NUL divides the input.
#![no_main]

mod settings;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [dialect, options, rest @ ..] = data else { return };
    let parts: Vec<_> = rest.split(|&byte| byte == 0).collect();
    let (line, history) = (parts[0], &parts[1..]);
    let mut expander = histx_expand::Expander::new(settings::syntax(*dialect, *options));
    let explanation = expander.explain(line, history);
    match expander.expand_bytes(line, history) {
        Ok(outcome) => {
            assert!(explanation.result().ok().is_none_or(|explained| *explained == outcome))
        }
        Err(error) => {
            assert!(error.span().end() <= line.len() && explanation.result().is_err());
            error.diagnostic().render(line);
        }
    }
    let mut command = histx_expand::Command::new();
    for line in line.split(|&byte| byte == b'\n') {
        if let Err(error) = expander.expand_next(&mut command, line, history) {
            assert!(error.span().end() <= line.len());
        }
    }
});
