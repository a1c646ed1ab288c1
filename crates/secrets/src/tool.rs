//! Secrets that only a knowledge of the program reveals, such as that after mysql's `-p`.

use std::ops::Range;

use bstr::ByteSlice;

use crate::{
    Kind,
    command::{Command, Finding, Word},
    name,
    rule::{Place, Tool},
    value::Demand,
    vocabulary::{Vocabulary, is_in},
};

/// A program's name is looked for in every word, since so many commands run another: `sudo`,
/// `docker exec`, an alias. These never do.
static RUN_NOTHING: Vocabulary = Vocabulary::new(
    "ls cd cp mv rm mkdir cat less vi vim nano grep rg man which type echo printf tar chown ps
    pgrep pkill apt apt-get dnf yum pacman brew pip cargo systemctl journalctl service nmap",
);
/// After these flags, a program's name is that of a host, a user or a container.
static NAMING_FLAGS: Vocabulary = Vocabulary::new("--name --host -h --user --link --network");
/// These have a `-p` of their own, so the arguments of the program before them end there.
static LATER_PROGRAMS: Vocabulary =
    Vocabulary::new("ssh scp sftp rsync ssh-copy-id mkdir psql netstat");

/// A tool as one command calls it.
pub struct Call<'a> {
    tool: &'a Tool,
    arguments: &'a [Word<'a>],
    /// The arguments after the last subcommand that the rule names.
    after_subcommand: &'a [Word<'a>],
    input: Option<&'a Word<'a>>,
    /// Otherwise its name may be an argument, as in `docker run mongo -p 27017`.
    is_first_word: bool,
}

/// A part of an argument that is a secret if it meets the demand.
struct Candidate<'a> {
    word: &'a Word<'a>,
    range: Range<usize>,
    demand: Demand,
}

impl<'a> Candidate<'a> {
    fn new(word: &'a Word<'a>, start: usize, demand: Demand) -> Self {
        Self { word, range: start..word.text.len(), demand }
    }

    fn text(&self) -> &[u8] {
        &self.word.text[self.range.clone()]
    }

    /// The password of `user:password`. With no password, a key may stand for the user.
    fn without_user(self, separator: u8) -> Option<Self> {
        let (Range { start, end }, user) = (self.range.clone(), self.text().find_byte(separator)?);
        Some(match start + user + 1..end {
            password if password.is_empty() => {
                Self { range: start..start + user, demand: Demand::Unusual, ..self }
            }
            password => Self { range: password, ..self },
        })
    }
}

impl Tool {
    pub fn call_in<'a>(
        &'a self,
        programs: &str,
        command: &'a Command<'a>,
        piped_from: Option<&'a Command<'a>>,
    ) -> Option<Call<'a>> {
        let words = &command.words[..];
        let is_run = |at: usize| {
            at == 0
                || !(RUN_NOTHING.has(words[0].as_program())
                    || NAMING_FLAGS.has(&words[at - 1].text))
        };
        let at =
            (0..words.len()).find(|&at| is_in(programs, words[at].as_program()) && is_run(at))?;
        let rest = &words[at + 1..];
        let end = rest.iter().position(|word| LATER_PROGRAMS.has(word.as_program()));
        let arguments = &rest[..end.unwrap_or(rest.len())];

        let mut after_subcommand = arguments;
        for choices in self.with.split_ascii_whitespace() {
            let is_chosen =
                |word: &Word<'_>| choices.split('|').any(|it| is_argument(it, &word.text));
            let found = arguments.iter().position(is_chosen)?;
            if !arguments[found].is_flag() {
                after_subcommand = &arguments[found + 1..];
            }
        }
        let input = command.input(piped_from);
        Some(Call { tool: self, arguments, after_subcommand, input, is_first_word: at == 0 })
    }
}

/// A flag of one letter may be among others, as `-S` is in `-kS`.
fn is_argument(wanted: &str, word: &[u8]) -> bool {
    match wanted.as_bytes() {
        [b'-', letter] => flag_letters(word).is_some_and(|letters| letters.contains(letter)),
        wanted => wanted == word,
    }
}

fn flag_letters(word: &[u8]) -> Option<&[u8]> {
    let letters = word.strip_prefix(b"-")?;
    (letters.len() <= 5 && letters.iter().all(u8::is_ascii_alphabetic)).then_some(letters)
}

impl<'a> Call<'a> {
    pub fn innocent_flags(&self) -> impl Iterator<Item = &'static str> {
        self.tool.places.iter().filter_map(|place| match place {
            Place::NotAfter(flags) => Some(*flags),
            _ => None,
        })
    }

    pub fn find(&self, least: Demand, findings: &mut Vec<Finding<'a>>) {
        for &place in self.tool.places {
            if let (Place::Input | Place::InputLogin, Some(input)) = (place, self.input) {
                let separator = matches!(place, Place::InputLogin).then_some(b':');
                findings.extend(lines_of_input(input, separator));
            }
            for Candidate { word, range, demand } in self.candidates(place) {
                let range = demand.max(least).secret_in(&word.text, range);
                findings.extend(range.map(|range| Finding { word, range, kind: place.kind() }));
            }
        }
    }

    fn candidates(&self, place: Place) -> Vec<Candidate<'a>> {
        match place {
            Place::Attached(flags) | Place::After(flags) | Place::Flag(flags) => {
                let may_be_password = |value: &[u8]| {
                    !is_port(value) || (self.is_first_word && !value.contains(&b':'))
                };
                let mut values = self.values(flags, place);
                values.retain(|value| may_be_password(value.text()));
                values
            }
            Place::Login(flags, separator) => {
                let logins = self.values(flags, place).into_iter().filter(|it| !is_port(it.text()));
                logins.filter_map(|login| login.without_user(separator)).collect()
            }
            Place::Operand(index) => Vec::from_iter(self.operands().nth(index)),
            Place::Last(fewest) => Vec::from_iter(self.operands().skip(fewest - 1).last()),
            Place::AfterName => Vec::from_iter(self.named_value()),
            Place::Input | Place::InputLogin | Place::NotAfter(_) => Vec::new(),
        }
    }

    /// The arguments that are no flags. More is demanded of one that may be something else: the
    /// value of a long flag, or a setting, as in `vault login -method oidc role=admin`.
    fn operands(&self) -> impl Iterator<Item = Candidate<'a>> {
        let words = self.after_subcommand;
        let is_long_flag = |word: &Word<'_>| word.is_flag() && word.text.len() > 4;
        let operands =
            words.iter().enumerate().filter(|(_, word)| !word.is_flag() && !is_windows_flag(word));
        operands.map(move |(at, word)| {
            let demand = match words[..at].last() {
                _ if word.text.trim_end_with(|it| it == '=').contains(&b'=') => Demand::Random,
                Some(before) if is_long_flag(before) => Demand::Unusual,
                _ => Demand::Password,
            };
            Candidate::new(word, 0, demand)
        })
    }

    /// The value of each of the `flags`.
    fn values(&self, flags: &str, place: Place) -> Vec<Candidate<'a>> {
        let may_attach = !matches!(place, Place::After(_));
        let may_follow = !matches!(place, Place::Attached(_));
        let mut values = Vec::new();
        for (index, word) in self.arguments.iter().enumerate() {
            let next = self.arguments.get(index + 1).filter(|next| may_follow && !next.is_flag());
            for flag in flags.split_ascii_whitespace().map(str::as_bytes) {
                values.extend(match word.text.strip_prefix(flag) {
                    Some([]) => next.map(|next| (next, 0)),
                    Some([b'=', ..]) => Some((word, flag.len() + 1)),
                    Some(_) if may_attach && !flag.starts_with(b"--") => Some((word, flag.len())),
                    None if matches!(flag, [b'-', letter] if ends_flags(&word.text, *letter)) => {
                        next.map(|next| (next, 0))
                    }
                    _ => None,
                });
            }
        }
        values
            .into_iter()
            .map(|(word, start)| Candidate::new(word, start, Demand::Password))
            .collect()
    }

    fn named_value(&self) -> Option<Candidate<'a>> {
        // fish's ways to erase and to test variables.
        if self.arguments.iter().any(|word| is_in("-e -q --erase --query", &word.text)) {
            return None;
        }
        let words = self.after_subcommand;
        let names = (0..words.len()).filter(|&at| !words[at].is_flag()).take(3);
        names.into_iter().find_map(|at| {
            let demand = name::demand(last_piece(&words[at].text)?)?;
            let mut rest =
                words[at + 1..].iter().skip_while(|it| is_in("-value --value --body", &it.text));
            let value = rest.next().filter(|value| !value.is_flag())?;
            // Several values are a list.
            rest.next()
                .is_none_or(|next| next.is_flag() || is_windows_flag(next))
                .then(|| Candidate::new(value, 0, demand))
        })
    }
}

/// `_authToken` of `//registry.example/:_authToken`. `None` if the word is no name.
fn last_piece(name: &[u8]) -> Option<&[u8]> {
    name.find_byteset(b"= ").is_none().then(|| name.rsplit_str("/").next()).flatten()
}

/// Such as `/M` or `/user:me`.
fn is_windows_flag(word: &Word<'_>) -> bool {
    let name = word.text.split_str(":").next().unwrap_or_default();
    matches!(name, [b'/', letters @ ..] if letters.iter().all(u8::is_ascii_alphabetic))
}

/// Whether the word is several flags, of which this is the last, as `-u` is in `-su`.
fn ends_flags(word: &[u8], letter: u8) -> bool {
    flag_letters(word).is_some_and(|letters| letters.last() == Some(&letter))
}

/// Such as `8080` or `127.0.0.1:80:8080`.
fn is_port(text: &[u8]) -> bool {
    text.split(|byte| b":.".contains(byte))
        .all(|it| it.len() <= 5 && it.iter().all(u8::is_ascii_digit))
}

/// The length of the user's name that `line` starts with, and of the separator after it.
fn user_length(line: &[u8], separator: u8) -> Option<usize> {
    let length = line.iter().position(|it| !it.is_ascii_alphanumeric() && !b"._-@".contains(it))?;
    (line[length] == separator).then_some(length + 1)
}

/// The secret on each line of a program's input, where `\n` ends a line too.
pub fn lines_of_input<'a>(word: &'a Word<'a>, separator: Option<u8>) -> Vec<Finding<'a>> {
    let text = &word.text[..];
    let secret_of = |line: Range<usize>| {
        let user = separator.map_or(Some(0), |it| user_length(&text[line.clone()], it))?;
        let range = Demand::Password.secret_in(text, line.start + user..line.end)?;
        Some(Finding { word, range, kind: Kind::INPUT })
    };
    let (mut findings, mut start) = (Vec::new(), 0);
    for escaped_line in text.split_str(r"\n") {
        for line in escaped_line.split_str("\n") {
            findings.extend(secret_of(start..start + line.len()));
            start += line.len() + 1;
        }
        start += 1;
    }
    findings
}
