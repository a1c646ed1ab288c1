//! Saying what a deletion did, what is left, and what to do next.

use std::env;

use histx_search::{Deleted, Reason, Scope, Selection, to_forget};
use histx_store::Format;

use super::How;
use crate::{
    failure::{Failure, warn},
    files::search::{REVOKE, tell_checked},
    hooked,
    settings::Settings,
};

pub struct Report<'a> {
    pub settings: &'a Settings,
    pub scope: &'a Scope,
    pub selection: &'a Selection<'a>,
    pub how: &'a How,
}

impl Report<'_> {
    /// Fails if a secret may be left, other than one that the user chose to keep.
    pub fn tell(
        &self,
        deleted: &Deleted,
        finds_secrets: bool,
        had_a_say: bool,
    ) -> Result<(), Failure> {
        let mut left: Vec<_> = deleted.leftovers().iter().map(ToString::to_string).collect();
        let has_failed =
            deleted.leftovers().iter().any(|it| matches!(it.reason(), Reason::Failed(_)));
        if has_failed && !self.how.all {
            return Err(Failure::failed(left.join("\n")));
        }
        let is_about_secrets = self.selection.is_about_secrets();
        if self.how.all {
            tell_checked(self.scope);
        }
        self.tell_counts(deleted);
        if deleted.mentions_left() > 0 {
            let line = format!(
                "the text stays in {}; to take it out, run `histx delete --contains -{}` and type it",
                counted(deleted.mentions_left(), "other command"),
                self.same_options(),
            );
            if had_a_say { warn(line) } else { left.push(line) }
        }
        left.iter().for_each(warn);
        if is_about_secrets && !self.how.all {
            self.tell_of_other_files(deleted)?;
        }
        if !self.settings.dry_run {
            self.tell_next_steps(deleted, finds_secrets);
        }
        if left.is_empty() { Ok(()) } else { Err(Failure::Told) }
    }

    fn tell_counts(&self, deleted: &Deleted) {
        deleted.rewritten().iter().for_each(|rewritten| warn(rewritten.losses()));
        let [remove, mask] =
            if self.settings.dry_run { ["would remove", "mask"] } else { ["removed", "masked"] };
        let mut line = format!("{remove} {}", counted(deleted.removed(), "event"));
        if deleted.masked() > 0 {
            line += &format!(", and {mask} the text in {}", deleted.masked());
        }
        if deleted.refused() > 0 {
            line += &format!("; kept {} as you said", deleted.refused());
        }
        warn(line);
        warn(deleted.left_out());
        if let spared @ 1.. = deleted.spared() {
            warn(format!(
                "events that still contain the text, because the filters left them out: {spared}"
            ));
        }
    }

    fn tell_of_other_files(&self, deleted: &Deleted) -> Result<(), Failure> {
        let others =
            deleted.elsewhere(&self.settings.wide_scope()?, &self.settings.history_file()?);
        others.iter().for_each(warn);
        let any = |is: fn(&Reason) -> bool| others.iter().any(|other| is(other.reason()));
        if any(|reason| matches!(reason, Reason::NotChosen)) {
            warn("add --all to clean the other files too");
        }
        // The finder has nothing left to learn that text from.
        if any(|reason| matches!(reason, Reason::Mentions)) {
            warn("to take the same text out, run `histx delete --contains - --all` and type it");
        }
        Ok(())
    }

    fn tell_next_steps(&self, deleted: &Deleted, finds_secrets: bool) {
        if finds_secrets && deleted.removed() + deleted.masked() > 0 {
            warn(REVOKE);
        }
        if deleted.removed() > 0 {
            warn(
                "a removed event comes back if you merge with a machine that has kept it, so delete it there too",
            );
        }
        if !self.selection.is_about_secrets() {
            return;
        }
        // Even if no file has the text, the user's shell may.
        let own = self.settings.dialect_is_known.then(|| self.settings.usual_format());
        // The hook has each such shell read the cleaned file again.
        let followed = hooked::caller()
            .filter(|caller| self.scope.files().any(|file| caller.follows(file)))
            .map(|caller| histx_fc::Options::new(caller.dialect()).format());
        let (again, mut lines) = (this_call_without_texts(), Vec::new());
        for format in own.into_iter().chain(deleted.cleaned().iter().copied()) {
            let line = match to_forget(format, &again) {
                Some(_) if followed == Some(format) => format!(
                    "another running {format} may have the text in a command that it has not saved; if so, type there: {again}"
                ),
                Some(keys) => {
                    let shell = if format == Format::NuSqlite { Format::Nu } else { format };
                    format!("a running {shell} may still hold the text; once in each, type: {keys}")
                }
                None => ANY_PROGRAM.to_owned(),
            };
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        warn(if lines.is_empty() { ANY_PROGRAM.to_owned() } else { lines.join("\n") });
    }

    fn same_options(&self) -> String {
        let mut options = if self.how.mask { " --mask" } else { "" }.to_owned();
        match &self.settings.file {
            _ if self.how.all => options += " --all",
            Some(file) => options += &format!(" {}", quoted(&file.to_string_lossy())),
            None => {}
        }
        options
    }
}

const ANY_PROGRAM: &str = "a running shell or REPL may still hold the text, and write it as it quits; quit it, then run this again";

/// With `-` for each value of `--contains`, so that typing it does not record the secret again.
fn this_call_without_texts() -> String {
    let mut words = vec!["histx".to_owned()];
    for word in env::args_os().skip(1) {
        let word = word.to_string_lossy();
        words.push(match words.last() {
            Some(option) if option == "--contains" => "-".to_owned(),
            _ if word.starts_with("--contains=") => "--contains -".to_owned(),
            _ => quoted(&word),
        });
    }
    words.join(" ")
}

/// As bash, zsh and tcsh all read it.
fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_./:,+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''").replace('!', r"'\!'"))
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
