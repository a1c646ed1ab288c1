//! `delete`.

use std::io::{self, BufRead, IsTerminal, Write};

use histx_store::{Deleted, Deletion, Error, HistoryFile, LeftOut};

use super::{search::REVOKE, selectors::Selectors};
use crate::{
    failure::{Failure, warn},
    progress,
    settings::Settings,
    signals,
    terminal::Guarded,
};

#[derive(Debug, clap::Args)]
pub struct How {
    /// Keep the commands, and replace what --contains or --secrets finds with ***
    #[arg(long)]
    mask: bool,
    /// Clean every history that `histx files` lists; remove a secret from their backups too
    #[arg(long)]
    all: bool,
    /// Do not ask before removing what --secrets finds
    #[arg(long)]
    yes: bool,
}

/// One for each file.
type Outcomes = Vec<Result<Deleted, Error>>;

pub fn delete(settings: &Settings, selectors: Selectors, how: How) -> Result<(), Failure> {
    let (finds_secrets, has_secret) =
        (selectors.secrets, selectors.secrets || !selectors.contains.is_empty());
    if how.mask && !has_secret {
        return Err(Failure::usage("--mask needs a text to mask: give --contains or --secrets"));
    }
    if how.all && settings.format.is_some() {
        return Err(Failure::usage("--format is for one file, so it cannot go with --all"));
    }
    let selection = selectors.selection(settings)?;
    if selection.is_empty() {
        return Err(Failure::usage(
            "say what to delete: --contains, --secrets, --match, --regex, --duplicates, or a filter such as --until",
        ));
    }
    let deletion = if how.mask { Deletion::from(selection).masking() } else { selection.into() };
    let mut files = if how.all { settings.all_files()? } else { Vec::new() };
    let absence = settings.absence().filter(|_| files.is_empty());
    if files.is_empty() {
        // Even one that is missing may have copies.
        files.push(settings.history_file()?);
    }
    if let Some(absence) = absence.as_ref().filter(|_| !how.all) {
        return Err(Failure::failed(absence));
    }
    let run = |files: &[HistoryFile]| -> Result<Outcomes, Error> {
        progress::start("deleting");
        if how.all {
            Ok(deletion.sweep(files))
        } else {
            files.iter().map(|file| file.delete(&deletion).map(Ok)).collect()
        }
    };
    if finds_secrets && !how.yes && !settings.dry_run && io::stdin().is_terminal() {
        let quiet: Vec<_> =
            files.iter().map(|file| file.clone().dry_run().with_listener(|_| ())).collect();
        confirm(&run(&quiet)?, &how)?;
    }
    signals::defer()?;
    let outcomes = run(&files)?;
    if let Some(absence) = absence.filter(|_| outcomes.is_empty()) {
        return Err(Failure::failed(absence));
    }
    report(settings, &outcomes, has_secret, finds_secrets);
    if settings.dry_run {
        list(&mut Guarded::stdout(), &outcomes, how.all)?;
    }
    fail_if_left(&outcomes)
}

/// No backup is kept, and the user has not named the texts.
fn confirm(forecast: &Outcomes, how: &How) -> Result<(), Failure> {
    if counts(forecast) == (0, 0) {
        return Ok(());
    }
    let mut terminal = Guarded::new(io::stderr());
    list(&mut terminal, forecast, how.all)?;
    let verb = if how.mask { "Mask the secrets in" } else { "Remove" };
    write!(terminal, "{verb} these commands? No backup is kept. [y/N] ")?;
    let mut answer = String::new();
    io::stdin().lock().read_line(&mut answer)?;
    match answer.trim().to_lowercase().as_str() {
        "y" | "yes" => Ok(()),
        _ => Err(Failure::failed("nothing was changed")),
    }
}

/// How many events were removed, and how many masked.
fn counts(outcomes: &Outcomes) -> (usize, usize) {
    let each =
        outcomes.iter().flatten().map(|deleted| (deleted.removed().len(), deleted.masked().len()));
    each.fold((0, 0), |all, one| (all.0 + one.0, all.1 + one.1))
}

fn report(settings: &Settings, outcomes: &Outcomes, has_secret: bool, finds_secrets: bool) {
    let ((removed, masked), done) = (counts(outcomes), || outcomes.iter().flatten());
    let mut left_out = LeftOut::default();
    for deleted in done() {
        warn(deleted.rewritten().losses());
        left_out += deleted.left_out();
    }
    warn(format!(
        "{} {removed} event{}{}",
        if settings.dry_run { "would remove" } else { "removed" },
        if removed == 1 { "" } else { "s" },
        match masked {
            0 => String::new(),
            _ if settings.dry_run => format!(", and mask the text in {masked}"),
            _ => format!(", and masked the text in {masked}"),
        }
    ));
    warn(left_out);
    if let spared @ 1.. = done().map(Deleted::spared).sum::<u64>() {
        warn(format!(
            "events that still contain the text, because the filters left them out: {spared}"
        ));
    }
    let copies: Vec<_> = done().flat_map(Deleted::copies).collect();
    copies.iter().for_each(|copy| warn(format!("{} still has the text", copy.display())));
    if settings.dry_run {
        return;
    }
    let mut forgetting: Vec<_> = done().filter(|_| has_secret).map(Deleted::forgetting).collect();
    forgetting.sort_unstable();
    forgetting.dedup();
    for line in forgetting {
        warn(match line {
            Some(line) => format!(
                "a running shell may write the text back from memory; in each such shell, type: {line}"
            ),
            None => {
                "a running REPL may write the text back as it quits; quit it, then run this again"
                    .into()
            }
        });
    }
    if !copies.is_empty() {
        warn("add --all to clean such copies, and your other histories too");
    }
    if removed > 0 {
        warn(
            "a removed event comes back if you merge with a machine that has kept it, so delete it there too",
        );
    }
    if finds_secrets && removed + masked > 0 {
        warn(REVOKE);
    }
}

fn fail_if_left(outcomes: &Outcomes) -> Result<(), Failure> {
    const REMAINS: &str = "the file still has the text: it may span several events or be part of a time stamp, \
                           or a running shell may have kept it or written it back\n\
                           close the shells that use the file, and run this again";
    let trouble = |outcome: &Result<Deleted, Error>| match outcome {
        Err(error) => Some(error.to_string()),
        Ok(deleted) => {
            deleted.remains().then(|| format!("{}: {REMAINS}", deleted.path().display()))
        }
    };
    let troubles: Vec<_> = outcomes.iter().filter_map(trouble).collect();
    if troubles.is_empty() { Ok(()) } else { Err(Failure::failed(troubles.join("\n"))) }
}

fn list(out: &mut Guarded<impl Write>, outcomes: &Outcomes, names_files: bool) -> io::Result<()> {
    for deleted in outcomes.iter().flatten() {
        let mut events: Vec<_> = deleted.removed().iter().chain(deleted.masked()).collect();
        events.sort_by_key(|(number, _)| number);
        if names_files && !events.is_empty() {
            out.write_line(format!("{}:", deleted.path().display()).as_bytes())?;
        }
        for (number, event) in events {
            out.write_line(&[format!("{number:5}  ").as_bytes(), event.command()].concat())?;
        }
    }
    out.flush()
}
