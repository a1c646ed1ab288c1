use logos::Logos;

/// What may open or close something.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub(super) enum Mark {
    #[token(b"\\")]
    Backslash,
    #[token(b"'")]
    Single,
    #[token(b"\"")]
    Double,
    #[token(b"`")]
    Backquote,
    #[token(b"$'")]
    DollarSingle,
    #[token(b"$\"")]
    DollarDouble,
    #[token(b"$(")]
    DollarParen,
    #[token(b"$((")]
    DollarArithmetic,
    #[token(b"${")]
    DollarBrace,
    #[token(b"$[")]
    DollarBracket,
    #[regex(br"[(\[{]")]
    Open,
    #[regex(br"[)\]}]")]
    Close,
    #[token(b"<<")]
    HereDocument,
    #[token(b"\n")]
    Newline,
    #[regex(br#"[^\\'"`$()\[\]{}<\n]+|\$\$?|<|<<<"#)]
    Plain,
}
