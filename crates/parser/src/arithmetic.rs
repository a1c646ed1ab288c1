//! The integer expression of `:F:expr:`.

use chumsky::prelude::*;

/// The grammar recurses, so its input is bounded.
const LONGEST: usize = 128;

type Operator = fn(i64, i64) -> Option<i64>;

/// `None` for bad syntax, overflow, or division by zero. An empty expression is 0, as in zsh.
pub(crate) fn evaluate(text: &[u8]) -> Option<i64> {
    match str::from_utf8(text).ok()?.trim() {
        "" => Some(0),
        text if text.len() > LONGEST => None,
        text => expression().parse(text).into_output()?,
    }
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
    use super::evaluate;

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
        ] {
            assert_eq!(evaluate(text.as_bytes()), Some(value), "{text}");
        }
    }

    #[test]
    fn refuses_what_has_no_value() {
        for text in ["x", "1+", "1/0", "99999999999999999999", "2**64", &"(".repeat(100_000)] {
            assert_eq!(evaluate(text.as_bytes()), None);
        }
    }
}
