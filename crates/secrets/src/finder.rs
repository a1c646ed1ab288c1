//! Applies the rules to a command, and to the commands quoted inside it.

use std::cmp::Reverse;

use crate::{
    Secret,
    command::{Command, Finding, commands},
    cues, pair, pattern,
    rule::Method,
    rules::RULES,
    value::Demand,
    vocabulary::{Vocabulary, is_in},
};

/// How many quotes and substitutions deep a command is looked for.
const DEEPEST: usize = 5;
/// Their arguments are mostly prose or patterns, in which any word may follow `password`.
static PROSE_PROGRAMS: Vocabulary =
    Vocabulary::new("grep egrep fgrep zgrep rg ag ack man apropos tldr select-string sls");
static PROSE_SUBCOMMANDS: Vocabulary = Vocabulary::new("commit grep log tag stash issue pr");

pub fn find(command: &[u8]) -> Vec<Secret> {
    let rules = cues::rules_for(command);
    let mut secrets = Vec::new();
    if rules.iter().any(|&rule| matches!(RULES[rule].method, Method::Named | Method::Tool(_))) {
        secrets.extend(in_words(command, &rules, Demand::Password, 0));
    }
    for &rule in &rules {
        pattern::find(rule, command, &mut secrets);
    }
    without_overlaps(secrets)
}

/// A value that a name points to must meet the `least` demand, whatever the name.
fn in_words(text: &[u8], rules: &[usize], least: Demand, depth: usize) -> Vec<Secret> {
    let mut secrets = Vec::new();
    let commands = commands(text);
    for (index, command) in commands.iter().enumerate() {
        let piped_from = index.checked_sub(1).map(|it| &commands[it]).filter(|it| it.is_piped);
        let least = if is_about_text(command) { Demand::Unusual } else { least };
        let mut findings = Vec::new();
        let mut innocent_flags = Vec::new();
        for rule in rules.iter().map(|&rule| &RULES[rule]) {
            if let Method::Tool(tool) = &rule.method
                && let Some(call) = tool.call_in(rule.cues, command, piped_from)
            {
                call.find(least, &mut findings);
                innocent_flags.extend(call.innocent_flags());
            }
        }
        if rules.iter().any(|&rule| matches!(RULES[rule].method, Method::Named)) {
            pair::find(command, piped_from, &innocent_flags, least, &mut findings);
        }
        for word in command.words.iter().chain(&command.here_string).filter(|_| depth < DEEPEST) {
            let Some(inner) = word.inner_command() else { continue };
            let found = in_words(inner.text(), rules, least, depth + 1);
            secrets.extend(inner.in_source(found));
        }
        secrets.extend(Finding::in_source(findings));
    }
    secrets
}

fn is_about_text(command: &Command<'_>) -> bool {
    match &command.words[..] {
        [program, ..] if PROSE_PROGRAMS.has(program.as_program()) => true,
        [program, subcommand, ..] => {
            is_in("git gh glab hg jj", &program.text) && PROSE_SUBCOMMANDS.has(&subcommand.text)
        }
        _ => false,
    }
}

/// Secrets that overlap become one, so that no piece of either is left out. A shape says more
/// than a place, so it gives the kind. Of two places, the first that was found does.
fn without_overlaps(mut secrets: Vec<Secret>) -> Vec<Secret> {
    secrets.sort_by_key(|secret| (secret.span.start(), Reverse(secret.span.end())));
    secrets.dedup_by(|next, kept| {
        let overlaps = next.span.start() < kept.span.end();
        if overlaps && next.span.end() > kept.span.end() {
            kept.span = kept.span.to(next.span);
        }
        if overlaps && next.kind.is_known_by_shape() && !kept.kind.is_known_by_shape() {
            kept.kind = next.kind;
        }
        overlaps
    });
    secrets
}
