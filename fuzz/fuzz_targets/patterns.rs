//! Any pattern and any modifiers end, on any text. NUL divides the input.
#![no_main]

mod settings;

use histx_modifiers::{Modifiers, Pattern, Switch};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((syntax, rest)) = settings::split(data) else { return };
    let mut parts = rest.split(|&byte| byte == 0);
    let [pattern, text, right] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    if let Ok(pattern) = Pattern::new(pattern, syntax) {
        _ = pattern.is_match(text);
    }
    let mut modifiers = Modifiers::new(syntax.with(Switch::HistSubstPattern, true));
    _ = modifiers.apply_bytes(&[b":gs\0", pattern, b"\0", right].concat(), [text]);
});
