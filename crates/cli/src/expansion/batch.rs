//! `histx batch`: JSON Lines in and out, one flushed reply for each request.

use std::{
    collections::HashSet,
    io::{self, BufRead, Read, Write},
};

use histx_expand::{Dialect, Environment, Switch, Syntax, as_recorded};
use histx_fc::{Batch, Entered};
use serde::{Deserialize, Serialize};

use crate::{
    failure::{Failure, warn},
    settings::{Options, Settings},
};

const MIB: usize = 1 << 20;
/// The bound on a request, and on the texts of its reply.
const LONGEST: usize = 64 * MIB;

#[derive(Deserialize)]
struct Request {
    dialect: Option<String>,
    options: Option<Vec<String>>,
    history: Option<Vec<String>>,
    lines: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Reply {
    Results(Vec<LineResult>),
    Error(String),
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum LineResult {
    Run { text: String },
    Print { text: String },
    Error { kind: &'static str, message: String, span: [usize; 2] },
}

impl LineResult {
    fn of(entered: &Entered, syntax: Syntax) -> Self {
        if let Some(error) = entered.error() {
            let span = [error.span().start(), error.span().end()];
            return Self::Error { kind: error.kind().name(), message: error.to_string(), span };
        }
        let mut text = entered.to_run().or(entered.echo()).unwrap_or_default().to_owned();
        // zsh shows a command, and hands it to `preexec`, as these two options have left it.
        if syntax.is_on(Switch::HistAllowClobber) || syntax.is_on(Switch::HistReduceBlanks) {
            text = String::from_utf8_lossy(&as_recorded(text.as_bytes(), syntax).concat()).into();
        }
        if entered.to_run().is_some() { Self::Run { text } } else { Self::Print { text } }
    }
}

pub fn run(settings: &Settings) -> Result<(), Failure> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let environment = Environment::of_process();
    let (mut request, mut idle_options) = (Vec::new(), HashSet::new());
    loop {
        request.clear();
        if input.by_ref().take(LONGEST as u64 + 1).read_until(b'\n', &mut request)? == 0 {
            return Ok(());
        }
        let overlong = request.len() > LONGEST && !request.ends_with(b"\n");
        let results =
            match request.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&request).trim_ascii() {
                _ if overlong => Err(too_long("request")),
                [] => continue,
                request => answer(request, settings, &environment, &mut idle_options),
            };
        let mut reply = serde_json::to_vec(&results.map_or_else(Reply::Error, Reply::Results))
            .map_err(Failure::failed)?;
        reply.push(b'\n');
        output.write_all(&reply)?;
        output.flush()?;
        // The stream goes on after a long request, but an endless one must end somewhere.
        if overlong && input.by_ref().take(8 * LONGEST as u64).skip_until(b'\n')? == 8 * LONGEST {
            return Err(Failure::failed(too_long("request")));
        }
    }
}

/// `idle_options` are those that have been warned of.
fn answer(
    request: &[u8],
    settings: &Settings,
    environment: &Environment,
    idle_options: &mut HashSet<&'static str>,
) -> Result<Vec<LineResult>, String> {
    if !request.starts_with(b"{") {
        return Err("bad request: it is not a JSON object".to_owned());
    }
    let size = request.len();
    let request: Request =
        serde_json::from_slice(request).map_err(|error| format!("bad request: {error}"))?;
    let dialect = request
        .dialect
        .map_or(Ok(settings.dialect), |name| name.parse::<Dialect>())
        .map_err(|error| error.to_string())?;
    let typed = [settings.options.typed(), &request.options.unwrap_or_default()].concat();
    let options = Options::new(dialect, typed)?.for_expansion()?.clone();
    for name in options.outside(Batch::CONCERNS) {
        if idle_options.insert(name) {
            warn(format!("{name} does not apply to `batch`"));
        }
    }
    let syntax = options.syntax();
    let mut batch = Batch::new(options, &request.history.unwrap_or_default(), size)
        .with_environment(environment.clone());
    let (mut results, mut length) = (Vec::new(), 0);
    for line in &request.lines {
        let entered = batch.enter(line).map_err(|error| error.to_string())?;
        length += entered.to_run().or(entered.echo()).map_or(0, str::len);
        if length > LONGEST {
            return Err(too_long("reply"));
        }
        results.push(LineResult::of(&entered, syntax));
    }
    Ok(results)
}

fn too_long(what: &str) -> String {
    format!("the {what} is too long: the limit is {} MiB", LONGEST / MIB)
}
