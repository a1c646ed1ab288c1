//! Any arguments give a request or an error, and any request runs. NUL divides the words.
#![no_main]

mod settings;

use std::{
    io::{self, Write},
    path::PathBuf,
};

use histx_fc::{Builtin, Event, Expander, Host, Request, Stack};

/// It runs nothing, and every file that it names is `/dev/null`.
struct Idle<'a>(Vec<u8>, &'a [u8]);

impl Host for Idle<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.0
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        Some(if name == "TZ" { b"UTC" } else { self.1 }.to_vec())
    }

    fn edit(&mut self, _: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(text.to_vec())
    }

    fn run(&mut self, _: &[u8]) -> io::Result<u8> {
        Ok(0)
    }

    fn locate(&self, _: &[u8]) -> PathBuf {
        "/dev/null".into()
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [dialect, options, rest @ ..] = data else { return };
    let (syntax, mut stack) = (settings::syntax(*dialect, *options), Stack::default());
    for call in rest.split(|&byte| byte == b'\n').take(6) {
        let [builtin, time, words @ ..] = call else { continue };
        stack.record(Event::new(call).with_time(u64::MAX >> (time % 64))).unwrap();
        let builtin = [Builtin::Fc, Builtin::History, Builtin::R][usize::from(builtin % 3)];
        if let Ok(request) =
            Request::parse(syntax, builtin, &words.split(|&byte| byte == 0).collect::<Vec<_>>())
        {
            _ = request.run(&mut stack, &mut Expander::new(syntax), &mut Idle(Vec::new(), words));
        }
    }
});
