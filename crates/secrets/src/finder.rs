//! Applies the rules to a command, and to the commands quoted inside it.

use std::{cmp::Reverse, collections::HashSet};

use bstr::ByteSlice;

use crate::{
    Kind, Secret,
    command::{Command, Finding, Word, commands},
    cues, dollars,
    invocation::{Invocation, invocations},
    pair, pattern,
    rule::{Method, Place},
    rules::RULES,
    tool::Call,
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
    if rules.is_empty() {
        return secrets;
    }
    let for_places = dollars::with_variables_only(command);
    if rules.iter().any(|&rule| matches!(RULES[rule].method, Method::Named | Method::Tool(_))) {
        secrets.extend(in_words(&for_places, &rules, Demand::Password, 0));
    }
    for &rule in &rules {
        let text = if RULES[rule].kind.is_known_by_shape() { command } else { &for_places };
        pattern::find(rule, text, &mut secrets);
    }
    without_overlaps(without_alias_bodies(secrets))
}

/// A value that a name points to must meet the `least` demand, whatever the name.
fn in_words(text: &[u8], rules: &[usize], least: Demand, depth: usize) -> Vec<Secret> {
    let mut secrets = Vec::new();
    let commands = commands(text);
    for (index, command) in commands.iter().enumerate() {
        let piped_from = index.checked_sub(1).map(|it| &commands[it]).filter(|it| it.is_piped);
        let invocations = invocations(command);
        let least = if invocations.iter().any(is_about_text) { Demand::Unusual } else { least };
        for word in command.words.iter().chain(&command.here_string).filter(|_| depth < DEEPEST) {
            let Some(inner) = word.inner_command() else { continue };
            let found = in_words(inner.text(), rules, least, depth + 1);
            secrets.extend(inner.in_source(found));
        }
        let input = command.input(piped_from);
        secrets.extend(Finding::in_source(in_command(command, &invocations, input, rules, least)));
    }
    secrets
}

fn in_command<'a>(
    command: &'a Command<'a>,
    invocations: &[Invocation<'a>],
    input: Option<&'a Word<'a>>,
    rules: &[usize],
    least: Demand,
) -> Vec<Finding<'a>> {
    let (mut findings, mut innocent_flags, mut read_as) = (Vec::new(), Vec::new(), Vec::new());
    for invocation in invocations {
        for rule in rules.iter().map(|&rule| &RULES[rule]) {
            let Method::Tool(tool) = &rule.method else { continue };
            let Some(call) = Call::new(tool, rule.cues, invocation) else { continue };
            call.find(least, &mut findings);
            for place in tool.places {
                match *place {
                    Place::NotAfter(flags) if !innocent_flags.contains(&flags) => {
                        innocent_flags.push(flags);
                    }
                    Place::Input(lines) if invocation.gets_input && !read_as.contains(&lines) => {
                        read_as.push(lines);
                    }
                    _ => {}
                }
            }
        }
    }
    if let Some(input) = input {
        read_as.iter().for_each(|lines| lines.find(input, &mut findings));
    }
    if rules.iter().any(|&rule| matches!(RULES[rule].method, Method::Named)) {
        pair::find(command, input, &innocent_flags, least, &mut findings);
        for invocation in invocations {
            pair::after_slashes(invocation, least, &mut findings);
            findings.extend(alias_bodies(invocation));
        }
    }
    findings
}

fn is_about_text(Invocation { name, words, .. }: &Invocation<'_>) -> bool {
    PROSE_PROGRAMS.has(name)
        || (is_in("git gh glab hg jj", name)
            && words.first().is_some_and(|it| PROSE_SUBCOMMANDS.has(&it.text)))
}

/// What follows the `=` of each `alias NAME=BODY` or `alias NAME = BODY`.
fn alias_bodies<'a>(invocation: &Invocation<'a>) -> impl Iterator<Item = Finding<'a>> {
    let words = if is_in("alias abbr", invocation.name) { invocation.words } else { &[] };
    words.iter().enumerate().filter_map(move |(index, word)| {
        let (word, start) = match word.text.find_byte(b'=')? {
            0 => (words.get(index + 1)?, 0),
            equals => (word, equals + 1),
        };
        (start < word.text.len()).then(|| Finding {
            word,
            range: start..start + 1,
            kind: Kind::ALIAS,
        })
    })
}

/// The name of an alias says nothing of its body, though `alias pass=gopass` reads like an
/// assignment to each rule for those.
fn without_alias_bodies(mut secrets: Vec<Secret>) -> Vec<Secret> {
    let bodies = secrets.extract_if(.., |it| it.kind == Kind::ALIAS);
    let starts: HashSet<_> = bodies.map(|it| it.span.start()).collect();
    secrets.retain(|it| it.kind.is_known_by_shape() || !starts.contains(&it.span.start()));
    secrets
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
