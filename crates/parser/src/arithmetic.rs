//! The integer expression of `:F:expr:`.

use chumsky::prelude::*;

/// The grammar recurses, so its input is bounded.
const LONGEST: usize = 128;

type Operator = fn(i64, i64) -> Option<i64>;

/// `None` for bad syntax, overflow, division by zero, or a name that is no `variable`. An empty
/// expression is 0, as in zsh.
pub(crate) fn evaluate<'v>(
    text: &[u8],
    variable: impl Fn(&str) -> Option<&'v [u8]>,
) -> Option<i64> {
    let mut text = str::from_utf8(text).ok()?.trim().to_owned();
    // A value may name further variables, and so itself.
    for _ in 0..LONGEST {
        if text.len() > LONGEST {
            break;
        }
        let Some((before, is_textual, name, after)) = first_variable().parse(&text).into_output()
        else {
            return if text.is_empty() {
                Some(0)
            } else {
                expression().parse(&text).into_output()?
            };
        };
        let value = str::from_utf8(variable(name)?).ok()?;
        text = match value {
            _ if is_textual => format!("{before}{value}{after}"),
            "" => format!("{before}0{after}"),
            _ => format!("{before}({value}){after}"),
        };
    }
    None
}

/// The text before the first `name`, `$name` or `${name}`, whether it has a `$`, the name, and the rest.
fn first_variable<'a>() -> impl Parser<'a, &'a str, (&'a str, bool, &'a str, &'a str)> {
    let number = text::digits(10).then(text::ascii::ident().or_not()).ignored();
    let symbol = any().filter(|c: &char| !c.is_ascii_alphanumeric() && !"$_".contains(*c));
    let before = number.or(symbol.ignored()).repeated().to_slice();
    let name = text::ascii::ident().or(text::ascii::ident().delimited_by(just('{'), just('}')));
    let dollar = just('$').or_not().map(|dollar| dollar.is_some());
    group((before, dollar, name, any().repeated().to_slice()))
}

fn expression<'a>() -> impl Parser<'a, &'a str, Option<i64>> {
    let operator = |symbol: &'static str, apply: Operator| just(symbol).to(apply);
    let combine = |left: Option<i64>, (apply, right): (Operator, Option<i64>)| apply(left?, right?);
    recursive(|expression| {
        let hexadecimal = just("0x")
            .ignore_then(text::digits(16).to_slice())
            .map(|digits| i64::from_str_radix(digits, 16).ok());
        let decimal = text::digits(10).to_slice().map(|digits: &str| digits.parse().ok());
        let atom =
            choice((hexadecimal, decimal, expression.delimited_by(just('('), just(')')))).padded();
        let sign = one_of("+-").padded().repeated();
        let mut level = sign
            .foldr(atom, |sign, value| if sign == '-' { value?.checked_neg() } else { value })
            .boxed();
        // zsh binds shifts tighter than powers, unlike C.
        let levels = [
            vec![
                operator("<<", |a, b| a.checked_mul(2_i64.checked_pow(b.try_into().ok()?)?)),
                operator(">>", |a, b| a.checked_shr(b.try_into().ok()?)),
            ],
            vec![operator("**", |a, b| a.checked_pow(b.try_into().ok()?))],
            vec![
                operator("*", i64::checked_mul),
                operator("/", i64::checked_div),
                operator("%", i64::checked_rem),
            ],
            vec![operator("+", i64::checked_add), operator("-", i64::checked_sub)],
        ];
        for operators in levels {
            level = level.clone().foldl(choice(operators).then(level).repeated(), combine).boxed();
        }
        level
    })
}

#[cfg(test)]
mod tests {
    fn evaluate(text: &[u8]) -> Option<i64> {
        let variables = [("sum", "1+1"), ("other", "sum"), ("own", "own"), ("echo", "$echo")];
        super::evaluate(text, |name| {
            variables.iter().find(|(known, _)| *known == name).map(|(_, value)| value.as_bytes())
        })
    }

    #[test]
    fn follows_precedence() {
        for (text, value) in [
            ("", 0),
            ("1+1", 2),
            (" 2*3-4 ", 2),
            ("(1+2)*3", 9),
            ("-7/2", -3),
            ("2**3%5", 3),
            ("1+1<<2", 5),
            ("0x10", 16),
            ("other*2", 4),
            ("$sum*2", 3),
            ("${sum} + sum", 4),
        ] {
            assert_eq!(evaluate(text.as_bytes()), Some(value), "{text}");
        }
    }

    #[test]
    fn refuses_what_has_no_value() {
        for text in [
            "x",
            "own",
            "$echo",
            "$(sum)",
            "1+",
            "1/0",
            "99999999999999999999",
            "2**64",
            &"(".repeat(100_000),
        ] {
            assert_eq!(evaluate(text.as_bytes()), None);
        }
    }
}
