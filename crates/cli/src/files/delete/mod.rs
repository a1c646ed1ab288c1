//! `delete`.

mod ask;
mod report;

use std::io::{self, Write};

use histx_search::{Approved, Change, Deletion, Findings, Manner, Scope, Selection};
use histx_store::HistoryFile;

use self::ask::{Answer, User};
use super::selectors::Selectors;
use crate::{failure::Failure, progress, settings::Settings, signals, terminal::Guarded};

#[derive(Debug, clap::Args)]
pub struct How {
    /// Keep the commands, and replace what --contains or --secrets finds with ***
    #[arg(long)]
    mask: bool,
    /// Clean every history that `histx files` lists; look for a secret in backups and other places too
    #[arg(long)]
    all: bool,
    /// Do not ask before removing what --contains or --secrets finds
    #[arg(long)]
    yes: bool,
}

pub fn delete(settings: &Settings, selectors: Selectors, how: How) -> Result<(), Failure> {
    let finds_secrets = selectors.secrets;
    if how.mask && !finds_secrets && selectors.contains.is_empty() {
        return Err(Failure::usage("--mask needs a text to mask: give --contains or --secrets"));
    }
    if how.all && settings.format.is_some() {
        return Err(Failure::usage("--format is for one file, so it cannot go with --all"));
    }
    let user = User::at_terminal(selectors.reads_stdin())?;
    let selection = selectors.selection(settings)?;
    if selection.is_empty() {
        return Err(Failure::usage(
            "say what to delete: --contains, --secrets, --match, --regex, --duplicates, or a filter such as --until",
        ));
    }
    progress::start("reading");
    let scope = scope(settings, &selection, &how)?;
    let manner = if how.mask { Manner::Mask } else { Manner::Remove };
    let mut deletion = Deletion::new(Findings::new(&scope, &selection), manner);

    let needs_yes = selection.is_about_secrets() && !how.yes && !settings.dry_run;
    let mut user = user.filter(|_| needs_yes);
    match &mut user {
        _ if settings.dry_run => list(&mut Guarded::stdout(), deletion.changes(), how.all)?,
        _ if !needs_yes || deletion.changes().next().is_none() => {}
        Some(user) => confirm(user, &mut deletion, finds_secrets, &how)?,
        None if finds_secrets => {
            list(&mut Guarded::new(io::stderr()), deletion.changes(), how.all)?;
            return Err(Failure::failed(
                "nothing was changed: no backup would be kept, and there is no terminal to ask at\n\
                 check the commands above, then run this again with --yes",
            ));
        }
        None => {}
    }
    let mut approved = deletion.approve();
    settle_mentions(user.as_mut(), &mut approved, &how)?;

    signals::defer()?;
    progress::start("deleting");
    let deleted = approved.carry_out();
    let report = report::Report { settings, scope: &scope, selection: &selection, how: &how };
    report.tell(&deleted, finds_secrets, user.is_some() || settings.dry_run)
}

fn scope(settings: &Settings, selection: &Selection<'_>, how: &How) -> Result<Scope, Failure> {
    let scope = match how.all {
        true if selection.is_about_secrets() => settings.wide_scope()?,
        true => Scope::of(settings.all_files()?),
        false => Scope::of([settings.history_file()?]),
    };
    let has_any = how.all && scope.files().map(HistoryFile::path).any(|path| path.exists());
    match settings.absence() {
        Some(absence) if !has_any => Err(Failure::failed(absence)),
        // A named file that is missing is an error.
        None if how.all && !has_any => Ok(Scope::of([settings.history_file()?])),
        _ => Ok(scope),
    }
}

/// The user has seen nothing of what the finder takes for secrets, but knows a text of their own.
fn confirm(
    user: &mut User,
    deletion: &mut Deletion<'_>,
    finds_secrets: bool,
    how: &How,
) -> Result<(), Failure> {
    if finds_secrets {
        list(user.screen(), deletion.changes(), how.all)?;
    } else {
        count_by_file(user.screen(), deletion.changes())?;
    }
    let verb = if how.mask { "Mask the secrets in" } else { "Remove" };
    match user.ask_about_all(&format!("{verb} these commands? No backup is kept."))? {
        Answer::All => Ok(()),
        Answer::Each => deletion.review(|change| user.ask_about(change)),
        Answer::None => Err(Failure::failed("nothing was changed")),
    }
}

fn settle_mentions(
    user: Option<&mut User>,
    approved: &mut Approved<'_>,
    how: &How,
) -> Result<(), Failure> {
    const HEADING: &str = "These commands have the same text as a secret, perhaps by chance:";
    if approved.mentions().next().is_none() {
        return Ok(());
    }
    let Some(user) = user else {
        let mut errors = Guarded::new(io::stderr());
        errors.write_line(HEADING.as_bytes())?;
        return Ok(list(&mut errors, approved.mentions(), how.all)?);
    };
    user.screen().write_line(HEADING.as_bytes())?;
    list(user.screen(), approved.mentions(), how.all)?;
    match user.ask_about_all(if how.mask {
        "Mask it in these too?"
    } else {
        "Remove these too?"
    })? {
        Answer::All => approved.review_mentions(|_| Ok(true)),
        Answer::Each => approved.review_mentions(|change| user.ask_about(change)),
        Answer::None => Ok(()),
    }
}

fn list<'a>(
    out: &mut Guarded<impl Write>,
    changes: impl Iterator<Item = Change<'a>>,
    names_files: bool,
) -> io::Result<()> {
    let mut named = None;
    for change in changes {
        if names_files && named.as_deref() != Some(change.path()) {
            out.write_line(format!("{}:", change.path().display()).as_bytes())?;
            named = Some(change.path().to_owned());
        }
        out.write_line(&line_of(&change))?;
    }
    out.flush()
}

fn line_of(change: &Change<'_>) -> Vec<u8> {
    let mut notes: Vec<_> = change.kinds().iter().map(ToString::to_string).collect();
    notes.extend(change.is_in_other_field().then(|| "in its folder or another field".to_owned()));
    let note = if notes.is_empty() { String::new() } else { format!("  # {}", notes.join(", ")) };
    [format!("{:5}  ", change.number()).into_bytes(), change.command(), note.into_bytes()].concat()
}

fn count_by_file<'a>(
    out: &mut Guarded<impl Write>,
    changes: impl Iterator<Item = Change<'a>>,
) -> io::Result<()> {
    let changes: Vec<_> = changes.collect();
    changes.chunk_by(|one, next| one.path() == next.path()).try_for_each(|of_file| {
        let commands = report::counted(of_file.len() as u64, "command");
        out.write_line(format!("{}: {commands}", of_file[0].path().display()).as_bytes())
    })
}
