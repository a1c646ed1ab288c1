use logos::Logos;

/// The first lexeme at `at`, and where it ends.
#[inline]
pub(crate) fn lexeme<'a, L>(text: &'a [u8], at: usize) -> Option<(L, usize)>
where
    L: Logos<'a, Source = [u8], Extras = ()>,
{
    let mut lexemes = L::lexer(text.get(at..)?);
    Some((lexemes.next()?.ok()?, at + lexemes.span().end))
}
