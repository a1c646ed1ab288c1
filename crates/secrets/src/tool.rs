//! Secrets that only a knowledge of the program reveals, such as that after mysql's `-p`.

use std::ops::Range;

use bstr::ByteSlice;

use crate::{
    argument::{Argument, Operand},
    command::{Finding, Word},
    invocation::Invocation,
    name,
    programs::Operands,
    rule::{Condition, Place, Tool},
    value::Demand,
    vocabulary::is_in,
};

/// An invocation that a tool's rule holds for.
pub struct Call<'a, 'i> {
    tool: &'static Tool,
    invocation: &'i Invocation<'a>,
    /// The index of the word after the last subcommand that the rule names.
    after_subcommand: usize,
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

impl<'a, 'i> Call<'a, 'i> {
    pub fn new(tool: &'static Tool, names: &str, invocation: &'i Invocation<'a>) -> Option<Self> {
        let is_for_program = if tool.is_for_any_program {
            invocation.program.operands != Operands::Data
        } else {
            is_in(names, invocation.name)
        };
        let mut call = Self { tool, invocation, after_subcommand: 0 };
        (is_for_program && tool.conditions().all(|it| call.meets(it))).then_some(call)
    }

    /// A subcommand that is there is passed.
    fn meets(&mut self, condition: Condition) -> bool {
        match condition {
            Condition::Has(choices) => self.has(choices),
            Condition::Lacks(choices) => !self.has(choices),
            Condition::MayHave(choices) => {
                self.has(choices);
                true
            }
            Condition::NoMoreOperands => self.operands().next().is_none(),
        }
    }

    fn has(&mut self, choices: &str) -> bool {
        if choices.starts_with('-') {
            return choices.split('|').any(|flag| self.has_flag(flag));
        }
        let is_chosen = |it: &Operand<'_>| {
            choices.split('|').any(|choice| self.is_same(choice, &it.word.text))
                || (choices == "*" && !it.may_be_value)
        };
        let next = self.operands().find(|it| is_chosen(it) || !it.may_be_value);
        next.filter(is_chosen).inspect(|it| self.after_subcommand = it.index + 1).is_some()
    }

    fn is_same(&self, keyword: &str, text: &[u8]) -> bool {
        match self.invocation.program.ignores_case {
            true => text.eq_ignore_ascii_case(keyword.as_bytes()),
            false => text == keyword.as_bytes(),
        }
    }

    fn has_flag(&self, wanted: &str) -> bool {
        if let Some((flag, value)) = wanted.split_once('=') {
            return self.values(flag).iter().any(|it| it.text() == value.as_bytes());
        }
        self.invocation
            .arguments()
            .any(|it| matches!(it, Argument::Flag(it) if it.includes(wanted)))
    }

    pub fn find(&self, least: Demand, findings: &mut Vec<Finding<'a>>) {
        for &place in self.tool.places {
            for Candidate { word, range, demand } in self.candidates(place) {
                let range = demand.max(least).secret_in(&word.text, range);
                findings.extend(range.map(|range| Finding { word, range, kind: place.kind() }));
            }
        }
    }

    fn candidates(&self, place: Place) -> Vec<Candidate<'a>> {
        match place {
            Place::Flag(flags) => self.values(flags),
            Place::FlagUnlessPort(flags) => {
                let is_port = |text: &[u8]| text.to_str().is_ok_and(|it| it.parse::<u16>().is_ok());
                self.values(flags).into_iter().filter(|it| !is_port(it.text())).collect()
            }
            Place::Login(flags, separator) => {
                self.values(flags).into_iter().filter_map(|it| it.without_user(separator)).collect()
            }
            Place::Prefix(prefixes) => {
                let after_prefix = |word: &'a Word<'a>| {
                    let mut prefixes = prefixes.split_ascii_whitespace();
                    let prefix = prefixes.find(|it| {
                        word.text.get(..it.len()).is_some_and(|start| self.is_same(it, start))
                    })?;
                    Some(Candidate::new(word, prefix.len(), Demand::Password))
                };
                self.invocation.words.iter().filter_map(after_prefix).collect()
            }
            Place::After(keywords) => {
                let found = self.operands().filter(|it| is_in(keywords, &it.word.text));
                let next = found.filter_map(|it| self.invocation.words.get(it.index + 1));
                let values = next.filter(|it| !it.is_flag());
                values.map(|it| Candidate::new(it, 0, Demand::Password)).collect()
            }
            Place::Operand(index) => Vec::from_iter(self.positionals().nth(index)),
            Place::LoginOperand(separator) => {
                let operand = self.operands().find(|it| !it.may_be_value);
                let login = operand.map(|it| Candidate::new(it.word, 0, Demand::Password));
                Vec::from_iter(login.and_then(|it| it.without_user(separator)))
            }
            Place::Last(fewest) => Vec::from_iter(self.positionals().skip(fewest - 1).last()),
            Place::OracleLogin => {
                self.operands().filter_map(|it| oracle_password(it.word)).take(1).collect()
            }
            Place::OracleLoginAfter(keywords) => {
                let logins = self.candidates(Place::After(keywords)).into_iter();
                logins.filter_map(|it| oracle_password(it.word)).collect()
            }
            Place::AfterName => Vec::from_iter(self.named_value()),
            Place::ValueOfName => Vec::from_iter(self.value_of_name()),
            Place::Input(_) | Place::NotAfter(_) => Vec::new(),
        }
    }

    fn operands(&self) -> impl Iterator<Item = Operand<'a>> + use<'a> {
        let first = self.after_subcommand;
        let all = self.invocation.arguments().filter_map(|it| it.as_operand());
        all.filter(move |it| it.index >= first)
    }

    /// More is demanded of an operand that may be something else: the value of a flag, or a
    /// setting, as in `vault login role=admin`.
    fn positionals(&self) -> impl Iterator<Item = Candidate<'a>> {
        let has_slash_flags = is_in("net", self.invocation.name);
        let operands =
            self.operands().filter(move |it| !(has_slash_flags && is_windows_flag(it.word)));
        operands.map(|Operand { word, may_be_value, .. }| {
            let demand = match word.text.trim_end_with(|it| it == '=').contains(&b'=') {
                true => Demand::Random,
                false if may_be_value => Demand::Unusual,
                false => Demand::Password,
            };
            Candidate::new(word, 0, demand)
        })
    }

    /// The value of each of the `flags`.
    fn values(&self, flags: &str) -> Vec<Candidate<'a>> {
        let mut follows_flag = false;
        let values = self.invocation.arguments().filter_map(|argument| match argument {
            Argument::Flag(flag) => {
                follows_flag = flags.split_ascii_whitespace().any(|it| flag.is(it));
                flag.value.filter(|_| follows_flag)
            }
            Argument::Operand(it) => (follows_flag && it.may_be_value).then_some((it.word, 0)),
        });
        values.map(|(word, start)| Candidate::new(word, start, Demand::Password)).collect()
    }

    fn value_of_name(&self) -> Option<Candidate<'a>> {
        let name = match self.values("-Name").pop().or_else(|| self.values("-Path").pop()) {
            Some(name) => name.word,
            None => self.operands().find(|it| !it.may_be_value)?.word,
        };
        let demand = name::demand(last_piece(&name.text)?)?;
        Some(Candidate { demand, ..self.values("-Value").pop()? })
    }

    fn named_value(&self) -> Option<Candidate<'a>> {
        // fish's ways to erase and to test variables.
        if self.invocation.words.iter().any(|word| is_in("-e -q --erase --query", &word.text)) {
            return None;
        }
        let words = &self.invocation.words[self.after_subcommand..];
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

/// The password of `user/password@database`.
fn oracle_password<'a>(word: &'a Word<'a>) -> Option<Candidate<'a>> {
    let login = match word.text.split_once_str("=") {
        Some((keyword, login)) if is_in("userid", keyword) => login,
        _ => &word.text,
    };
    let (user, rest) = login.split_once_str("/")?;
    let start = word.text.len() - rest.len();
    let range = start..start + rest.rfind_byte(b'@').or(rest.find_byte(b' ')).unwrap_or(rest.len());
    let is_user = !user.is_empty() && user.find_byteset("@=.").is_none();
    is_user.then_some(Candidate { word, range, demand: Demand::Password })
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
