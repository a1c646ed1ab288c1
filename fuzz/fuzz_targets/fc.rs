//! Any arguments give a request or an error, any request runs, and any setting is taken or refused. NUL divides the words.
#![no_main]

mod settings;

use std::{io::Write, path::PathBuf};

use histx_fc::{Builtin, Event, Flag, Host, Keep, ListOnly, Reply, Session, Variable};

/// It runs nothing, and every file that it names is `/dev/null`.
struct Idle<'a>(Vec<u8>, &'a [u8]);

impl Host for Idle<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.0
    }

    fn var(&self, name: &str) -> Option<String> {
        match name {
            "TZDIR" => None,
            // A zone is never looked for outside its folder.
            "TZ" if self.1.starts_with(b":")
                || self.1.starts_with(b"/")
                || self.1.contains(&b'.') =>
            {
                None
            }
            _ => Some(String::from_utf8_lossy(self.1).into_owned()),
        }
    }

    fn locate(&self, _: &[u8]) -> PathBuf {
        "/dev/null".into()
    }
}

/// `choice` picks a name, which the fuzzer would be slow to spell, or else `text` is a whole setting.
fn configure(session: &mut Session<ListOnly, [u8]>, choice: u8, text: &[u8]) {
    let mut options = session.options().clone();
    let index = usize::from(choice / 4);
    let commands = ["", "setopt ", "shopt ", "set ", "unset ", "export "];
    let result = match choice % 4 {
        0 => options.set_flag(Flag::ALL[index % Flag::ALL.len()], text.len().is_multiple_of(2)),
        1 => options.set_variable(Variable::ALL[index % Variable::ALL.len()], Some(text)),
        _ => options.set([commands[index % commands.len()].as_bytes(), text].concat()),
    };
    _ = result.map_err(|error| error.to_string());
    options.set_variable(Variable::HistFile, None).unwrap();
    session.set_options(options).unwrap();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((syntax, rest)) = settings::split(data) else { return };
    let mut session = Session::new(syntax.dialect()).for_bytes();
    session.expander_mut().set_syntax(syntax);
    for call in rest.split(|&byte| byte == b'\n').take(12) {
        let [builtin, time, words @ ..] = call else { continue };
        if builtin % 5 == 0 {
            configure(&mut session, *time, words);
        }
        session.record(Event::new(call).with_time(u64::MAX >> (time % 64)), Keep::Usual);
        let builtin = [Builtin::Fc, Builtin::History, Builtin::R][usize::from(builtin % 3)];
        let (args, mut host) =
            (words.split(|&byte| byte == 0).collect::<Vec<_>>(), Idle(Vec::new(), words));
        if let Ok(Reply::Edit { text, .. }) = session.builtin(builtin, &args, &mut host) {
            _ = session.finish_edit(&text, &mut host);
        }
    }
});
