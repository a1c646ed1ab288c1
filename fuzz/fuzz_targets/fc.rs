//! Any arguments give a request or an error, any request runs, and any setting is taken or refused. NUL divides the words.
#![no_main]

mod settings;

use std::{
    io::{self, Write},
    path::PathBuf,
};

use histx_fc::{Builtin, Event, Expander, Flag, Host, Options, Request, Stack, Variable};

/// It runs nothing, and every file that it names is `/dev/null`.
struct Idle<'a>(Vec<u8>, &'a [u8]);

impl Host for Idle<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.0
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        match name {
            "TZDIR" => None,
            // A zone is never looked for outside its folder.
            "TZ" if self.1.starts_with(b":")
                || self.1.starts_with(b"/")
                || self.1.contains(&b'.') =>
            {
                None
            }
            _ => Some(self.1.to_vec()),
        }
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

/// `choice` picks a name, which the fuzzer would be slow to spell, or else `text` is a whole setting.
fn configure(stack: &mut Stack, options: &mut Options, choice: u8, text: &[u8]) {
    let index = usize::from(choice / 4);
    let commands = ["", "setopt ", "shopt ", "set ", "unset ", "export "];
    let result = match choice % 4 {
        0 => options.set_flag(Flag::ALL[index % Flag::ALL.len()], text.len().is_multiple_of(2)),
        1 => options.set_variable(Variable::ALL[index % Variable::ALL.len()], Some(text)),
        2 => options.run(&text.split(|&byte| byte == 0).collect::<Vec<_>>()),
        _ => options.set([commands[index % commands.len()].as_bytes(), text].concat()),
    };
    _ = result.map_err(|error| error.to_string());
    options.set_variable(Variable::HistFile, None).unwrap();
    stack.set_options(options.clone()).unwrap();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((syntax, rest)) = settings::split(data) else { return };
    let mut stack = Stack::default();
    let mut shell_options = Options::new(syntax.dialect());
    for call in rest.split(|&byte| byte == b'\n').take(12) {
        let [builtin, time, words @ ..] = call else { continue };
        if builtin % 5 == 0 {
            configure(&mut stack, &mut shell_options, *time, words);
        }
        stack.record(Event::new(call).with_time(u64::MAX >> (time % 64))).unwrap();
        let builtin = [Builtin::Fc, Builtin::History, Builtin::R][usize::from(builtin % 3)];
        if let Ok(request) =
            Request::parse(syntax, builtin, &words.split(|&byte| byte == 0).collect::<Vec<_>>())
        {
            _ = request.run_on(
                &mut stack,
                &mut Expander::new(syntax),
                &mut Idle(Vec::new(), words),
            );
        }
    }
});
