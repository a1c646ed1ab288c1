//! The inputs and the states of the grammar.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input<'a> {
    Word(&'a [u8]),
    Newline,
    Semicolon,
    Ampersand,
    /// `;;`, `;&` or `;;&`.
    EndOfClause,
    AndOr,
    Pipe,
    Open,
    Close,
    /// `((`, and all up to the `)` that closes the second.
    Arithmetic,
    /// `<` or `>`, which compare inside `[[ ]]` and redirect elsewhere.
    Angle,
    Redirection,
}

/// What a `(` means inside the next word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordRules {
    Plain,
    /// After `name=` it opens an array.
    Assignment,
    /// After `@` or the like it opens a group, whatever the options.
    Pattern,
    /// It opens a group, and `|` is part of the word too.
    Regex,
}

/// What may come next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Expected {
    /// A command, or the end of the list.
    #[default]
    ListGoesOn,
    /// A command, after `then`, `{`, `&&` or the like.
    Command,
    AfterPipe,
    /// After `!` or `time`, which may stand alone.
    AfterBang,
    AfterCoproc,
    Within(Part),
    RedirectionTarget(Part),

    FunctionName,
    AfterFunctionName,
    /// After `name (`. Only with the word `function` may that open a subshell.
    FunctionParenthesis {
        may_be_body: bool,
    },
    FunctionBody,

    LoopName,
    AfterLoopName,
    /// On a line after the name.
    LoopIn,
    LoopWords,
    LoopArithmetic,
    AfterLoopArithmetic,
    LoopBody,

    CaseWord,
    CaseIn,
    Clause,
    Pattern,
    AfterPattern,

    Term,
    AfterLeftOperand,
    Operand(WordRules),
    AfterTerm,

    Array,
    Failed,
}

/// How much of a command has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// Assignments and redirections.
    Prefix,
    /// One word, which may turn out to name a function.
    Name,
    /// One word after `coproc`, which may turn out to name it.
    CoprocName,
    Arguments,
    /// The arguments of `declare` or the like, which may be arrays.
    Declarations,
    Compound,
    RedirectedCompound,
}

/// What is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Open {
    If,
    Then,
    Else,
    While,
    Do,
    Brace,
    Subshell,
    Case,
    Condition,
    ConditionGroup,
    /// A substitution or an array, inside a word that stands at this place.
    InnerPart(Expected),
}
