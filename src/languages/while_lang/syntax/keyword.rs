//! The dialects, and the words in which they differ.

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Dialect {
    /// The course's While of 2020, readable or in JSON. Its answer is its last expression.
    #[default]
    Course,
    /// Without a last expression, its answer is the final state.
    Textbook,
    Core,
}

/// The word that starts an item, where several words share one rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Let,
    Int,
    Var,
    Def,
    If0,
    If,
    Do0,
    While,
    While0,
    Write,
    Print,
    For,
    Until,
    Assert,
    Assume,
}

/// What a textbook program's file says that it is.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum FileKind {
    #[default]
    Unsaid,
    Imp,
    Tip,
}

impl Keyword {
    pub fn word(self) -> &'static str {
        match self {
            Self::Let => "let",
            Self::Int => "int",
            Self::Var => "var",
            Self::Def => "def",
            Self::If0 => "if0",
            Self::If => "if",
            Self::Do0 => "do0",
            Self::While => "while",
            Self::While0 => "while0",
            Self::Write => "write",
            Self::Print => "print",
            Self::For => "for",
            Self::Until => "until",
            Self::Assert => "assert",
            Self::Assume => "assume",
        }
    }

    /// Whether the test is true or false. Otherwise it is compared with 0.
    pub fn wants_boolean(self) -> bool {
        !matches!(self, Self::If0 | Self::Do0 | Self::While0)
    }

    /// The outcome of the test, true or "is 0", that picks the first branch or enters the loop.
    pub fn passes_on(self) -> bool {
        !matches!(self, Self::Do0 | Self::Until)
    }
}
