//! zsh's integer arithmetic.
//!
//! Numbers are written `12`, `007` (decimal), `1_000`, `0xff`, `0b11` or `8#17`. The operators have
//! zsh's precedence: `+ - * / % **`, `<< >> & | ^ ~`, `< <= > >= == !=`, `! && ||` and `a ? b : c`.
//! `:F` and `:W` take any delimiter, or a pair of brackets, as in `:F[2]h`.

use chumsky::{
    pratt::{infix, left, prefix, right},
    prelude::*,
};

/// The grammar recurses, so its input is bounded.
const LONGEST: usize = 128;

type Operator = fn(i64, i64) -> Option<i64>;

/// The value of a zsh integer expression, as in `:F:expr:` or `$((expr))`. An empty one is 0.
///
/// `None` for bad syntax, an assignment, a fraction, overflow, division by zero, a name that is no
/// `variable`, or more than 128 bytes.
///
/// ```
/// assert_eq!(histx_parser::arithmetic(b"page > 9 ? 1 : page + 1", |_| Some(b"007")), Some(8));
/// ```
pub fn arithmetic<'v>(text: &[u8], variable: impl Fn(&str) -> Option<&'v [u8]>) -> Option<i64> {
    let mut text = str::from_utf8(text).ok()?.replace("$((", "((").replace('"', "");
    // A value may name further variables, and so itself.
    for _ in 0..LONGEST {
        if text.len() > LONGEST {
            break;
        }
        let Some((before, is_textual, name, after)) = first_variable().parse(&text).into_output()
        else {
            return if text.trim().is_empty() {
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
    let symbol = any().filter(|c: &char| !c.is_ascii_alphanumeric() && !"$_".contains(*c));
    let before = numeral().ignored().or(symbol.ignored()).repeated().to_slice();
    let name = text::ascii::ident().or(text::ascii::ident().delimited_by(just('{'), just('}')));
    let dollar = just('$').or_not().map(|dollar| dollar.is_some());
    group((before, dollar, name, any().repeated().to_slice()))
}

fn numeral<'a>() -> impl Parser<'a, &'a str, &'a str> + Clone {
    let rest = any().filter(|c: &char| c.is_ascii_alphanumeric() || "_#".contains(*c));
    text::digits(10).then(rest.repeated()).to_slice()
}

/// `1_000`, `0xff`, `0b11`, `8#17`. A leading zero does not make a number octal.
fn value_of(numeral: &str) -> Option<i64> {
    let numeral = numeral.replace('_', "").to_ascii_lowercase();
    let (radix, digits) = match (numeral.split_at_checked(2), numeral.split_once('#')) {
        (Some(("0x", digits)), _) => (16, digits),
        (Some(("0b", digits)), _) => (2, digits),
        (_, Some((radix, digits))) => {
            (radix.parse().ok().filter(|radix| (2..=36).contains(radix))?, digits)
        }
        _ => (10, numeral.as_str()),
    };
    i64::from_str_radix(digits, radix).ok()
}

fn expression<'a>() -> impl Parser<'a, &'a str, Option<i64>> {
    // `++` and `--` change a variable.
    let sign = |sign: char| just(sign).and_is(just([sign; 2]).not()).ignored().boxed();
    let symbol = |symbol: &'static str| just(symbol).ignored().boxed();
    let strict = |binding, symbol, apply: Operator| {
        infix(binding, symbol, move |a: Option<i64>, (), b: Option<i64>, _| apply(a?, b?))
    };
    recursive(|expression| {
        let atom = numeral().map(value_of).or(expression.delimited_by(just('('), just(')')));
        // zsh binds shifts and bit operators tighter than powers, unlike C.
        let binary = vec![
            strict(left(10), symbol("<<"), |a, b| {
                a.checked_mul(2_i64.checked_pow(b.try_into().ok()?)?)
            }),
            strict(left(10), symbol(">>"), |a, b| a.checked_shr(b.try_into().ok()?)),
            strict(left(9), symbol("&"), |a, b| Some(a & b)),
            strict(left(8), symbol("^"), |a, b| Some(a ^ b)),
            strict(left(7), symbol("|"), |a, b| Some(a | b)),
            strict(right(6), symbol("**"), |a, b| a.checked_pow(b.try_into().ok()?)),
            strict(left(5), symbol("*"), i64::checked_mul),
            strict(left(5), symbol("/"), i64::checked_div),
            strict(left(5), symbol("%"), i64::checked_rem),
            strict(left(4), sign('+'), i64::checked_add),
            strict(left(4), sign('-'), i64::checked_sub),
            strict(left(3), symbol("<="), |a, b| Some((a <= b).into())),
            strict(left(3), symbol(">="), |a, b| Some((a >= b).into())),
            strict(left(3), symbol("<"), |a, b| Some((a < b).into())),
            strict(left(3), symbol(">"), |a, b| Some((a > b).into())),
            strict(left(2), symbol("=="), |a, b| Some((a == b).into())),
            strict(left(2), symbol("!="), |a, b| Some((a != b).into())),
        ];
        let truth = |value: Option<i64>| Some(i64::from(value? != 0));
        let operation = atom.padded().pratt((
            prefix(11, sign('+').padded(), |(), a, _| a),
            prefix(11, sign('-').padded(), |(), a: Option<i64>, _| a?.checked_neg()),
            prefix(11, symbol("~").padded(), |(), a: Option<i64>, _| Some(!a?)),
            prefix(11, symbol("!").padded(), move |(), a, _| Some(1 - truth(a)?)),
            binary,
            infix(
                left(1),
                symbol("&&"),
                move |a: Option<i64>, (), b, _| {
                    if a? == 0 { Some(0) } else { truth(b) }
                },
            ),
            infix(
                left(0),
                symbol("||"),
                move |a: Option<i64>, (), b, _| {
                    if a? == 0 { truth(b) } else { Some(1) }
                },
            ),
        ));
        recursive(|conditional| {
            let branches = conditional.clone().delimited_by(just('?'), just(':')).then(conditional);
            operation.then(branches.or_not()).map(|(test, branches)| match branches {
                Some((then, otherwise)) => {
                    if test? == 0 {
                        otherwise
                    } else {
                        then
                    }
                }
                None => test,
            })
        })
    })
}

#[cfg(test)]
mod tests {
    fn evaluate(text: &[u8]) -> Option<i64> {
        let variables = [("sum", "1+1"), ("other", "sum"), ("own", "own"), ("echo", "$echo")];
        super::arithmetic(text, |name| {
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
            ("010 + 0b11 + 1_000 + 16#ff", 1268),
            ("2**3**2", 512),
            ("-2**2", 4),
            ("2*7&3", 6),
            ("!0 + ~7", -7),
            ("1 <= 2 == 1 && 0 || 5", 1),
            ("0 && 1/0", 0),
            ("0 ? 2 : 0 ? 3 : 4", 4),
            ("1+$((2*3))", 7),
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
            "1.5",
            "++sum",
            "99#1",
            &"(".repeat(128),
            &"~".repeat(128),
            "99999999999999999999",
            "2**64",
            &"(".repeat(100_000),
        ] {
            assert_eq!(evaluate(text.as_bytes()), None);
        }
    }
}
