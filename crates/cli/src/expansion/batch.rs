//! `histx batch`: JSON Lines in and out, one flushed reply for each request.

use std::io::{self, BufRead, Read, Write};

use histx_expand::{Dialect, Environment, ErrorKind, Expander, Outcome};
use histx_store::Event;
use serde::{Deserialize, Serialize};

use crate::{failure::Failure, settings::Settings};

const MIB: usize = 1 << 20;
/// The bound on a request, and on the texts of its reply.
const LONGEST: usize = 64 * MIB;
/// The work that the lines of a request may take together: this much, and some for each of its bytes.
const BASIC_WORK: usize = 256 * MIB;
const WORK_PER_BYTE: usize = 64;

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

pub fn run(settings: &Settings) -> Result<(), Failure> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let environment = Environment::of_process();
    let mut request = Vec::new();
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
                request => answer(request, settings, &environment),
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

fn answer(
    request: &[u8],
    settings: &Settings,
    environment: &Environment,
) -> Result<Vec<LineResult>, String> {
    if !request.starts_with(b"{") {
        return Err("bad request: it is not a JSON object".to_owned());
    }
    let most_work = BASIC_WORK.saturating_add(WORK_PER_BYTE.saturating_mul(request.len()));
    let request: Request =
        serde_json::from_slice(request).map_err(|error| format!("bad request: {error}"))?;
    let dialect = request
        .dialect
        .map_or(Ok(settings.dialect), |name| name.parse::<Dialect>())
        .map_err(|error| error.to_string())?;
    let syntax =
        settings.options.clone().with(&request.options.unwrap_or_default())?.syntax(dialect)?;
    let mut expander = Expander::new(syntax).with_environment(environment.clone());
    let (mut history, mut length) = (super::loaded(&request.history.unwrap_or_default()), 0);
    let (mut results, mut work) = (Vec::new(), 0);
    for line in &request.lines {
        let outcome = expander.expand(line, &history);
        // A line that passes a limit of its own fails alone.
        if !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::LimitExceeded) {
            work += expander.last_work();
        }
        if work > most_work {
            return Err(too_much_work(most_work));
        }
        let result = match outcome {
            Ok(Outcome::Print(expansion)) => LineResult::Print { text: expansion.into_text() },
            Ok(outcome) => LineResult::Run { text: outcome.text().to_owned() },
            Err(error) => LineResult::Error {
                kind: error.kind().name(),
                message: error.to_string(),
                span: [error.span().start(), error.span().end()],
            },
        };
        if let LineResult::Run { text } | LineResult::Print { text } = &result {
            length += text.len();
            history.record(Event::new(text));
        }
        if length > LONGEST {
            return Err(too_long("reply"));
        }
        results.push(result);
    }
    Ok(results)
}

fn too_much_work(most: usize) -> String {
    format!("the request takes too much work: its limit is {} MiB of text processed", most / MIB)
}

fn too_long(what: &str) -> String {
    format!("the {what} is too long: the limit is {} MiB", LONGEST / MIB)
}
