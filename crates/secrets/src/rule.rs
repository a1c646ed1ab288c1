//! The terms in which a rule is written. A list of words is one string, with blanks between them.

use crate::{Kind, input::Lines, value::Demand};

pub struct Rule {
    pub kind: Kind,
    /// The rule is tried only on a command that has one of these texts. With none, it is tried on
    /// a command that is one word, and is as long as a line of a key or ends in `=`.
    pub cues: &'static str,
    pub method: Method,
    #[cfg(test)]
    pub examples: Examples,
}

/// Commands with each secret between `«` and `»`. For a token, just the token. `{20a}` stands for
/// 20 random characters, so that no token is in the source: `tests/sample` has the alphabets.
pub type Examples = &'static [&'static str];

pub enum Method {
    /// A token that starts with a cue. This regular expression matches the rest.
    Prefixed(&'static str),
    /// A token that this regular expression matches, or its group `secret` does.
    Shape(&'static str),
    /// The group `secret` of this regular expression. A group `name` must name a secret.
    Text(&'static str, Demand),
    /// A value whose name says that it is secret: `NAME=VALUE` or `--name VALUE`.
    Named,
    /// The arguments of a program that a cue names.
    Tool(Tool),
}

pub struct Tool {
    /// Then the cues are subcommands, as `config` is.
    pub is_for_any_program: bool,
    /// The [`Condition`]s that the call must meet.
    with: &'static str,
    pub places: &'static [Place],
}

/// In a condition's text, `a|b` is either. A flag may be anywhere, and `-S` is also found in `-kS`.
/// Any other word is the next subcommand, and `*` is any.
#[derive(Clone, Copy)]
pub enum Condition {
    /// `login`, `-S` or `--type=SecureString`.
    Has(&'static str),
    /// `registry?`
    MayHave(&'static str),
    /// `!info`
    Lacks(&'static str),
    /// `$`
    NoMoreOperands,
}

impl Tool {
    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        self.with.split_ascii_whitespace().map(|text| {
            match (text.strip_prefix('!'), text.strip_suffix('?')) {
                (Some(choices), _) => Condition::Lacks(choices),
                (_, Some(choices)) => Condition::MayHave(choices),
                _ if text == "$" => Condition::NoMoreOperands,
                _ => Condition::Has(text),
            }
        })
    }
}

/// Where a program takes a secret.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// In the value of one of these flags. `programs.rs` says which can be attached, as `-pSECRET` is.
    Flag(&'static str),
    /// As for `Flag`, unless the value can be a port's number.
    FlagUnlessPort(&'static str),
    /// As for `Flag`, but after a user's name and this separator.
    Login(&'static str, u8),
    /// In the rest of an argument that starts with one of these.
    Prefix(&'static str),
    /// In the argument after one of these operands.
    After(&'static str),
    /// Not after these flags, whatever their names suggest. psql's `--password` makes it ask.
    NotAfter(&'static str),
    /// In this operand, counted from 0 after the subcommands.
    Operand(usize),
    /// In the first operand, after a user's name and this separator.
    LoginOperand(u8),
    /// In the last operand, if there are at least this many.
    Last(usize),
    /// In the argument after the name of a secret, as in `setenv API_TOKEN SECRET`.
    AfterName,
    /// In PowerShell's `-Value`, if `-Name`, `-Path` or the first operand names a secret.
    ValueOfName,
    /// In an operand `user/SECRET@database`.
    OracleLogin,
    /// As for `OracleLogin`, but after each of these operands.
    OracleLoginAfter(&'static str),
    /// In the lines of its input.
    Input(Lines),
}

#[cfg_attr(not(test), allow(unused_variables, reason = "only tests read the examples"))]
const fn rule(kind: Kind, cues: &'static str, method: Method, examples: Examples) -> Rule {
    Rule {
        kind,
        cues,
        method,
        #[cfg(test)]
        examples,
    }
}

pub const fn token(
    name: &'static str,
    words: &'static str,
    prefixes: &'static str,
    rest: &'static str,
    examples: Examples,
) -> Rule {
    rule(Kind::shape(name, words), prefixes, Method::Prefixed(rest), examples)
}

pub const fn shape(
    name: &'static str,
    words: &'static str,
    cues: &'static str,
    pattern: &'static str,
    examples: Examples,
) -> Rule {
    rule(Kind::shape(name, words), cues, Method::Shape(pattern), examples)
}

pub const fn text(
    kind: Kind,
    cues: &'static str,
    pattern: &'static str,
    demand: Demand,
    examples: Examples,
) -> Rule {
    rule(kind, cues, Method::Text(pattern, demand), examples)
}

pub const fn named(cues: &'static str, examples: Examples) -> Rule {
    rule(Kind::ASSIGNMENT, cues, Method::Named, examples)
}

/// Its kind is that of its first place.
pub const fn tool(
    programs: &'static str,
    with: &'static str,
    places: &'static [Place],
    examples: Examples,
) -> Rule {
    let tool = Tool { is_for_any_program: false, with, places };
    rule(places[0].kind(), programs, Method::Tool(tool), examples)
}

/// A subcommand that means the same in any program.
pub const fn subcommand(
    cues: &'static str,
    with: &'static str,
    places: &'static [Place],
    examples: Examples,
) -> Rule {
    let tool = Tool { is_for_any_program: true, with, places };
    rule(places[0].kind(), cues, Method::Tool(tool), examples)
}

impl Place {
    pub const fn kind(self) -> Kind {
        match self {
            Self::Operand(_)
            | Self::LoginOperand(_)
            | Self::Last(_)
            | Self::OracleLogin
            | Self::OracleLoginAfter(_) => Kind::ARGUMENT,
            Self::AfterName | Self::ValueOfName => Kind::ASSIGNMENT,
            Self::Input(_) => Kind::INPUT,
            _ => Kind::OPTION,
        }
    }
}
