//! `[a-z]`, `[^[:space:]]`.

use super::unit::Unit;

#[derive(Clone, Debug, Default)]
pub(super) struct Class {
    pub negated: bool,
    pub ranges: Vec<(Unit, Unit)>,
    pub named: Vec<fn(char) -> bool>,
}

impl Class {
    pub fn contains(&self, unit: Unit) -> bool {
        let in_range = self.ranges.iter().any(|&(low, high)| (low..=high).contains(&unit));
        let is_named = || matches!(unit, Unit::Character(character) if self.named.iter().any(|test| test(character)));
        (in_range || is_named()) != self.negated
    }

    /// The test for `[:name:]`. As in zsh, an unknown name matches nothing.
    pub fn test_named(name: &str) -> fn(char) -> bool {
        match name {
            "alnum" => char::is_alphanumeric,
            "alpha" => char::is_alphabetic,
            "ascii" => |c| c.is_ascii(),
            "blank" => |c| c == ' ' || c == '\t',
            "cntrl" => char::is_control,
            "digit" => |c| c.is_ascii_digit(),
            "graph" => |c| !c.is_control() && !c.is_whitespace(),
            "lower" => char::is_lowercase,
            "print" => |c| !c.is_control(),
            "punct" => |c| !c.is_control() && !c.is_whitespace() && !c.is_alphanumeric(),
            "space" => char::is_whitespace,
            "upper" => char::is_uppercase,
            "xdigit" => |c| c.is_ascii_hexdigit(),
            "IDENT" | "word" => |c| c.is_alphanumeric() || c == '_',
            "IFS" => |c| " \t\n\0".contains(c),
            "IFSSPACE" => |c| " \t\n".contains(c),
            "WORD" => |c| c.is_alphanumeric() || "*?_-.[]~=/&;!#$%^(){}<>".contains(c),
            _ => |_| false,
        }
    }
}
