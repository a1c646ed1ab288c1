//! The one grammar of all dialects, a function for each production.
//!
//! The lexer has already settled what belongs to the reference, and [`Chain`] words the mistakes,
//! so the parsers here carry no error values. That makes them cheap enough to build on each call.

use std::cell::RefCell;

use chumsky::prelude::*;
use histx_lexer::{Quotes, Span, Syntax, Token, TokenKind as Kind, modifier_tokens};

use crate::{
    Bound, Designator, Event, Modifier, Reference, SyntaxError, SyntaxErrorKind, arithmetic,
    chain::{Chain, Sides, Written},
    context::Context,
    digits::{index, number},
    few::Few,
};

trait Grammar<'t, O>: Parser<'t, &'t [Token], O> + Copy {}
impl<'t, O, P: Parser<'t, &'t [Token], O> + Copy> Grammar<'t, O> for P {}

/// The span of one token of this kind. As a macro, it makes a parser that holds no data.
macro_rules! token {
    ($kind:pat) => {
        any().filter(|token: &Token| matches!(token.kind(), $kind)).map(Token::span)
    };
}

/// Parses the [modifiers of a variable](Syntax::variable_modifiers), which stand alone, such as `:h:t`.
/// `variable` gives the value of each name in an `:F:expr:`.
///
/// # Errors
///
/// The first mistake in their spelling, or a name that has no value.
pub fn parse_modifiers<'v>(
    text: &[u8],
    syntax: Syntax,
    variable: impl Fn(&str) -> Option<&'v [u8]>,
) -> Result<Vec<Modifier<'_>>, SyntaxError> {
    let (tokens, context) = (modifier_tokens(text, syntax), Context::Variable(syntax));
    let evaluate = |expression: &[u8]| arithmetic(expression, &variable);
    let mut modifiers = Few::None;
    let mut chain = Chain::new(text, context, &evaluate, &mut modifiers);
    match (read_modifiers(&mut chain, &tokens), chain.error) {
        (_, Some(error)) => Err(*error),
        (Some(stray), _) => Err(SyntaxError::new(SyntaxErrorKind::StrayText, stray, text, context)),
        (None, None) => Ok(modifiers.to_vec()),
    }
}

/// Overwrites `reference`, which is too large to hand around for nothing.
#[inline]
pub(crate) fn parse_reference<'a>(
    line: &'a [u8],
    tokens: &[Token],
    syntax: Syntax,
    reference: &mut Reference<'a>,
) {
    let context = Context::History(syntax);
    let mistake = |kind, span| Some(Box::new(SyntaxError::new(kind, span, line, context)));
    (reference.span, reference.modifiers) = (span_of(tokens), Few::None);
    let Some((head, rest)) =
        head(line).then(any().repeated().to_slice()).parse(tokens).into_output()
    else {
        let (span, error) = (reference.span, mistake(SyntaxErrorKind::StrayText, reference.span));
        *reference = Reference { span, error, ..Reference::empty() };
        return;
    };
    (reference.quotes, reference.event, reference.words) = (head.quotes, head.event, head.words);
    let mut chain = Chain::new(line, context, &|_| None, &mut reference.modifiers);
    head.quick.into_iter().for_each(|sides| chain.push_quick(sides));
    let close = read_modifiers(&mut chain, rest);
    reference.error = match (chain.error, head.open_brace, close) {
        (None, Some(open), None) => mistake(SyntaxErrorKind::MissingBrace, open.to(reference.span)),
        (error, ..) => error,
    };
    if let Some(error) = &mut reference.error
        && head.words.is_none()
        && reference.modifiers.is_empty()
        && (head.event.is_none() || head.quotes != Quotes::None)
    {
        error.may_be_literal(head.quotes);
    }
}

/// Adds the modifiers in `tokens` to `chain`, and gives the brace or the stray text after them.
#[inline]
fn read_modifiers(chain: &mut Chain<'_, '_>, tokens: &[Token]) -> Option<Span> {
    if tokens.is_empty() {
        return None;
    }
    let chain = RefCell::new(chain);
    let modifiers =
        modifier().map(|written| chain.borrow_mut().push(written)).repeated().collect::<()>();
    modifiers.then(token!(Kind::CloseBrace | Kind::Text).or_not()).parse(tokens).into_output()?.1
}

/// A reference up to its modifiers.
struct Head<'a> {
    quotes: Quotes,
    open_brace: Option<Span>,
    event: Option<(Event<'a>, Span)>,
    words: Option<(Designator, Span)>,
    quick: Option<Sides>,
}

/// `!-2:1-3`, `!{vi`, `^old^new^`
fn head<'t, 'a: 't>(line: &'a [u8]) -> impl Grammar<'t, Head<'a>> {
    let bang = any().try_map(|token: Token, _| match token.kind() {
        Kind::Bang(quotes) => Ok((quotes, token.span())),
        _ => Err(EmptyErr::default()),
    });
    let long = group((bang, token!(Kind::OpenBrace).or_not(), event(line).or_not(), words(line)))
        .map(|((quotes, bang), open_brace, event, words)| {
            let event = event.map(|(event, span)| (event, bang.to(span)));
            Head { quotes, open_brace, event, words, quick: None }
        });
    let quick = sides(token!(Kind::Quick)).map(|sides| {
        let event = Some((Event::Previous, sides.delimiter));
        Head { quotes: Quotes::None, open_brace: None, event, words: None, quick: Some(sides) }
    });
    long.or(quick)
}

/// `!`, `3`, `-3`, `vi`, `?conf?`, `#`
fn event<'t, 'a: 't>(line: &'a [u8]) -> impl Grammar<'t, (Event<'a>, Span)> {
    let simple = any().try_map(move |token: Token, _| {
        let text = &line[token.span().range()];
        let event = match token.kind() {
            Kind::Previous => Event::Previous,
            Kind::CurrentLine => Event::CurrentLine,
            Kind::EventNumber => Event::Number(number(text)),
            Kind::EventOffset => Event::Back(number(text)),
            Kind::Prefix => Event::Prefix(text),
            _ => return Err(EmptyErr::default()),
        };
        Ok((event, token.span()))
    });
    let search = token!(Kind::Question)
        .ignore_then(token!(Kind::Substring))
        .then(token!(Kind::Question).or_not())
        .map(move |(text, close)| (Event::Search(&line[text.range()]), close.unwrap_or(text)));
    simple.or(search)
}

/// `:2`, `$`, `:1-3`, `-3`, `:2*`, `:2-`, `*`
fn words<'t>(line: &'t [u8]) -> impl Grammar<'t, Option<(Designator, Span)>> {
    #[derive(Clone, Copy)]
    enum End {
        Word(Bound),
        Star,
    }
    let end = any().try_map(move |token: Token, _| match token.kind() {
        Kind::Number => Ok(End::Word(Bound::Index(index(&line[token.span().range()])))),
        Kind::FirstArgument => Ok(End::Word(Bound::Index(1))),
        Kind::LastWord => Ok(End::Word(Bound::Last)),
        Kind::MatchedWord => Ok(End::Word(Bound::Matched)),
        Kind::Star => Ok(End::Star),
        _ => Err(EmptyErr::default()),
    });
    let range = group((end.or_not(), token!(Kind::Dash).or_not(), end.or_not()));
    let words = token!(Kind::WordColon).or_not().ignore_then(range).map_with(
        |(first, dash, last), parsed| {
            let from = match first {
                Some(End::Word(bound)) => bound,
                Some(End::Star) => Bound::Index(1),
                None => Bound::Index(0),
            };
            let designator = match (first, dash, last) {
                (None, None, _) => return None,
                (Some(End::Star), None, None) => Designator::Arguments,
                (_, None, None) => Designator::One(from),
                (_, Some(_), None) => Designator::UntilLast(from),
                (_, _, Some(End::Star)) => Designator::From(from),
                (_, _, Some(End::Word(to))) => Designator::Range(from, to),
            };
            Some((designator, span_of(parsed.slice())))
        },
    );
    // Most references end here, and checking that first is quicker than failing each part.
    chumsky::primitive::end().to(None).or(words)
}

/// `:h2`, `:gs/a/b/`, `:F:3:r`, and whatever broken form the lexer stopped at.
fn modifier<'t>() -> impl Grammar<'t, Written<'t>> {
    let argument =
        group((token!(Kind::Delimiter), token!(Kind::Argument), token!(Kind::Delimiter).or_not()));
    let prefix = token!(Kind::ModifierPrefix(_)).then(argument.or_not());
    let details = token!(Kind::Number).or_not().then(sides(token!(Kind::Delimiter)).or_not());
    let body = token!(Kind::Modifier(_)).or_not().then(end().to((None, None)).or(details));
    token!(Kind::Colon).ignore_then(prefix.repeated().to_slice()).then(body).map_with(
        |(prefixes, (letter, (count, sides))), parsed| Written {
            span: span_of(parsed.slice()),
            prefixes,
            letter,
            count,
            sides,
        },
    )
}

/// `/old/new/`, `/old`, `^old^new^:G`
fn sides<'t>(opener: impl Grammar<'t, Span>) -> impl Grammar<'t, Sides> {
    let right = token!(Kind::Delimiter)
        .ignore_then(token!(Kind::Argument))
        .then_ignore(token!(Kind::Delimiter).or_not());
    group((opener, token!(Kind::Argument), right.or_not(), token!(Kind::GlobalSuffix).or_not()))
        .map_with(|(delimiter, left, right, suffix), parsed| Sides {
            span: span_of(parsed.slice()),
            delimiter,
            left,
            right,
            global: suffix.is_some(),
        })
}

fn span_of(tokens: &[Token]) -> Span {
    tokens
        .first()
        .zip(tokens.last())
        .map(|(first, last)| first.span().to(last.span()))
        .unwrap_or_default()
}
