//! `fc`, `history` and `r` on the live list.
//!
//! In the lasting shell they are functions that start a small client. The client has the
//! command's own stdout, pipe or redirection; the list is with us, behind a socket.

use std::{
    collections::HashMap,
    env,
    ffi::{OsStr, OsString},
    io::{self, BufRead, BufReader, Write},
    os::unix::{
        ffi::{OsStrExt, OsStringExt},
        net::UnixStream,
    },
    path::PathBuf,
    process::{ExitCode, Stdio},
};

use histx_fc::{Builtin, ErrorKind, Host, Request};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Shared, session::Script};
use crate::{
    builtins::{self, process},
    failure::{Failure, warn},
    settings::Settings,
    signals,
    terminal::Guarded,
};

/// The client's status that tells the function to run the command file. `session.sh` knows it too.
const RUN_IT: u8 = 125;
/// A line that reruns this often is taken for a loop.
const MOST_RERUNS: u32 = 100;

#[derive(Serialize, Deserialize)]
struct Asked {
    words: Vec<Vec<u8>>,
    directory: Vec<u8>,
    variables: HashMap<String, Vec<u8>>,
}

#[derive(Serialize, Deserialize)]
enum Told {
    Edit {
        editor: Vec<u8>,
        text: Vec<u8>,
    },
    /// The output follows, as it is.
    Done {
        status: u8,
        messages: Vec<String>,
        echo: Option<Vec<u8>>,
    },
}

type Edited = Result<Vec<u8>, String>;

struct Channel(BufReader<UnixStream>);

impl Channel {
    fn send(&mut self, message: &impl Serialize) -> io::Result<()> {
        self.0.get_mut().write_all(&[serde_json::to_vec(message)?, b"\n".to_vec()].concat())
    }

    fn receive<T: DeserializeOwned>(&mut self) -> io::Result<T> {
        let mut line = Vec::new();
        self.0.read_until(b'\n', &mut line)?;
        Ok(serde_json::from_slice(&line)?)
    }
}

#[derive(Debug, clap::Args)]
pub struct BuiltinCall {
    folder: PathBuf,
    words: Vec<OsString>,
}

impl BuiltinCall {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let mut channel = Channel(BufReader::new(UnixStream::connect(self.folder.join("calls"))?));
        let variables = env::vars_os()
            .filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_vec())));
        channel.send(&Asked {
            words: self.words.into_iter().map(OsString::into_vec).collect(),
            directory: env::current_dir().unwrap_or_default().into_os_string().into_vec(),
            variables: variables.filter(|(_, value)| !value.is_empty()).collect(),
        })?;
        loop {
            match channel.receive()? {
                Told::Edit { editor, text } => {
                    signals::defer()?;
                    let edited: Edited =
                        process::edit(&editor, &text, Stdio::inherit(), Stdio::inherit())
                            .map_err(|error| error.to_string());
                    channel.send(&edited)?;
                }
                Told::Done { status, messages, echo } => {
                    // All of it first, so that a slow reader of ours does not hold up the next builtin.
                    let mut output = Vec::new();
                    io::copy(&mut channel.0, &mut output)?;
                    Guarded::stdout().write_all(&output)?;
                    messages.iter().for_each(warn);
                    echo.map(|command| Guarded::new(io::stderr()).write_line(&command))
                        .transpose()?;
                    return Ok(status.into());
                }
            }
        }
    }
}

/// Answers the builtins of one command line.
pub struct Server<'a> {
    state: Shared,
    settings: &'a Settings,
    reruns: u32,
}

impl<'a> Server<'a> {
    pub fn new(state: Shared, settings: &'a Settings) -> Self {
        Self { state, settings, reruns: 0 }
    }

    pub fn serve(&mut self, stream: UnixStream, script: &Script<'_>) -> io::Result<()> {
        let mut channel = Channel(BufReader::new(stream));
        let asked: Asked = channel.receive()?;
        let Some((name, args)) = asked.words.split_first() else { return Ok(()) };
        let builtin = [Builtin::History, Builtin::R]
            .into_iter()
            .find(|builtin| builtin.name().as_bytes() == name)
            .unwrap_or(Builtin::Fc);

        let shared = self.state.clone();
        let state = &mut *shared.lock();
        let mut host = Remote {
            server: self,
            channel: &mut channel,
            asked: &asked,
            output: Vec::new(),
            messages: Vec::new(),
            command: None,
        };
        let request = Request::parse(state.expander.syntax(), builtin, args);
        let result = request
            .and_then(|request| request.run(&mut state.stack, &mut state.expander, &mut host));
        let Remote { output, mut messages, command, .. } = host;
        let status = result.unwrap_or_else(|error| {
            messages.push(format!("{}: {error}", builtin.name()));
            if error.kind() == ErrorKind::Usage { 2 } else { 1 }
        });
        if let Some(command) = &command {
            self.reruns += 1;
            script.set(command)?;
        }
        channel.send(&Told::Done { status, messages, echo: command })?;
        channel.0.get_mut().write_all(&output)
    }
}

struct Remote<'a> {
    server: &'a Server<'a>,
    channel: &'a mut Channel,
    asked: &'a Asked,
    output: Vec<u8>,
    messages: Vec<String>,
    command: Option<Vec<u8>>,
}

impl Host for Remote<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        self.asked
            .variables
            .get(name)
            .cloned()
            .or_else(|| builtins::option_named(&self.server.settings.options, name))
    }

    fn edit(&mut self, editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
        self.channel.send(&Told::Edit { editor: editor.to_vec(), text: text.to_vec() })?;
        self.channel.receive::<Edited>()?.map_err(io::Error::other)
    }

    fn run(&mut self, command: &[u8]) -> io::Result<u8> {
        if self.server.reruns >= MOST_RERUNS {
            return Err(process::endless_rerun());
        }
        self.command = Some(command.to_vec());
        Ok(RUN_IT)
    }

    fn warn(&mut self, message: &str) {
        self.messages.push(message.to_owned());
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        PathBuf::from(OsStr::from_bytes(&self.asked.directory)).join(OsStr::from_bytes(name))
    }
}
