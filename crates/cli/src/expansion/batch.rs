//! `histx batch`: JSON Lines in and out, one flushed reply for each request.

use std::{
    collections::HashSet,
    io::{self, BufRead, Read, Write},
};

use histx_expand::{
    Dialect, Environment, ErrorKind, Expander, Outcome, Switch, Syntax, as_recorded,
};
use histx_fc::Variable;
use histx_store::{Event, List};
use serde::{Deserialize, Serialize};

use super::metered::{Metered, ignoring_work};
use crate::{
    failure::{Failure, warn},
    settings::{Concern, Settings},
};

const CONCERNS: &[Concern] =
    &[Concern::Expansion, Concern::Patterns, Concern::ListSize, Concern::Recording];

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

impl LineResult {
    fn of(outcome: &Outcome<'_>, syntax: Syntax) -> Self {
        let mut text = outcome.text().to_owned();
        // zsh shows a command, and hands it to `preexec`, as these two options have left it.
        if syntax.is_on(Switch::HistAllowClobber) || syntax.is_on(Switch::HistReduceBlanks) {
            text = String::from_utf8_lossy(&as_recorded(text.as_bytes(), syntax).concat()).into();
        }
        if matches!(outcome, Outcome::Print(_)) { Self::Print { text } } else { Self::Run { text } }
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
    let most_work = BASIC_WORK.saturating_add(WORK_PER_BYTE.saturating_mul(request.len()));
    let request: Request =
        serde_json::from_slice(request).map_err(|error| format!("bad request: {error}"))?;
    let dialect = request
        .dialect
        .map_or(Ok(settings.dialect), |name| name.parse::<Dialect>())
        .map_err(|error| error.to_string())?;
    let options = settings.options.clone().with(&request.options.unwrap_or_default())?;
    let options = options.in_dialect(dialect)?;
    for name in options.outside(CONCERNS) {
        if idle_options.insert(name) {
            warn(format!("{name} does not apply to `batch`"));
        }
    }
    let mut expander = Expander::new(options.syntax()).with_environment(environment.clone());
    let mut history = List::with_policy(options.policy().clone());
    history.extend(super::loaded(&request.history.unwrap_or_default()));
    let histignore = options.value(Variable::HistIgnore);
    let (mut results, mut work, mut length) = (Vec::new(), 0, 0);
    for line in &request.lines {
        let metered = Metered::new(&history);
        let outcome = expander.expand(line, &metered);
        work += metered.work();
        // A line that passes a limit of its own fails alone.
        if !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::LimitExceeded) {
            work += expander.last_work();
        }
        if let (Ok(outcome), Some(histignore)) = (&outcome, histignore) {
            work = work.saturating_add(ignoring_work(histignore, outcome.text(), &history));
        }
        if work.saturating_add(history.work()) > most_work {
            return Err(too_much_work(most_work));
        }
        let result = match outcome {
            Ok(outcome) => {
                let metered = Metered::new(&history);
                let referred = expander.referred_events(&metered).unwrap_or_default();
                work += metered.work();
                referred.into_iter().for_each(|number| history.refer(number));
                history.record(Event::new(outcome.text()).with_literal(line));
                length += outcome.text().len();
                LineResult::of(&outcome, options.syntax())
            }
            Err(error) => LineResult::Error {
                kind: error.kind().name(),
                message: error.to_string(),
                span: [error.span().start(), error.span().end()],
            },
        };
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
