//! The tokens of OCaml, and what each can start.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Lower,
    Upper,
    Underscore,
    /// All that starts like a number, well formed or not.
    Number,
    Character,
    Quote,
    String,
    OpenBrace,

    And,
    As,
    Assert,
    Begin,
    Class,
    Constraint,
    Do,
    Done,
    Downto,
    Else,
    Exception,
    External,
    False,
    For,
    Fun,
    Function,
    Functor,
    If,
    In,
    Include,
    Lazy,
    Let,
    Match,
    Module,
    Mutable,
    New,
    Nonrec,
    Object,
    Of,
    Open,
    Private,
    Rec,
    Sig,
    Struct,
    Then,
    To,
    True,
    Try,
    Type,
    Val,
    When,
    While,
    With,
    EndKeyword,
    /// A keyword that stands only inside a class.
    Reserved,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenArray,
    CloseArray,
    CloseBrace,
    Comma,
    Semicolon,
    /// `;;`
    Separator,
    Colon,
    Cons,
    Assign,
    Coerce,
    Dot,
    DotDot,
    Arrow,
    BackArrow,
    Bar,
    Equal,
    Star,
    Backquote,
    /// `{<`
    OpenObject,
    /// `[<`
    OpenAtMost,
    /// `[>`
    OpenAtLeast,
    /// `[%` or `{%`
    Extension,
    Tilde,
    Question,
    /// `~l:`
    Label,
    /// `?l:`
    OptionalLabel,
    Hash,

    /// `!`, and the operators that start with `!`, `~` or `?`.
    Prefix,
    HashOperator,
    Power,
    Product,
    /// An operator that is both infix and prefix.
    Sign,
    Sum,
    Append,
    Comparison,
    Conjunction,
    Disjunction,
    /// The `.%` of `a.%(i)`.
    DotOperator,
    LetOperator,
    AndOperator,

    EndlessString,
    EndlessComment,
    EndlessAttribute,
    /// A character that starts no token.
    Invalid,
    End,
}

impl Token {
    /// 1 for a token that opens a bracket, -1 for one that closes it.
    #[inline]
    pub fn nesting(self) -> i32 {
        use Token::*;
        match self {
            OpenParen | OpenBracket | OpenArray | OpenBrace | OpenAtMost | OpenAtLeast | Begin | Struct | Sig => 1,
            CloseParen | CloseBracket | CloseArray | CloseBrace | EndKeyword => -1,
            _ => 0,
        }
    }
}

#[rustfmt::skip]
impl Token {
    /// Whether it is a name when put in parentheses.
    pub fn is_operator(self) -> bool {
        use Token::*;
        matches!(
            self,
            Prefix | HashOperator | Power | Product | Star | Sign | Sum | Append | Comparison | Equal | Conjunction
                | Disjunction | Assign | LetOperator | AndOperator
        )
    }

    pub fn is_bracket(self) -> bool {
        matches!(self, Token::OpenParen | Token::OpenBracket | Token::OpenArray | Token::OpenBrace)
    }

    pub fn starts_label(self) -> bool {
        matches!(self, Token::Tilde | Token::Question | Token::Label | Token::OptionalLabel)
    }

    #[inline(always)]
    pub fn starts_argument(self) -> bool {
        self.starts_atom() || self.starts_label()
    }

    pub fn starts_parameter(self) -> bool {
        self.starts_simple_pattern() || self.starts_label()
    }

    #[inline(always)]
    pub fn starts_pattern(self) -> bool {
        self.starts_simple_pattern() || matches!(self, Token::Lazy | Token::Exception)
    }

    pub fn may_follow_item(self) -> bool {
        use Token::*;
        matches!(self, Let | Type | Exception | External | Module | Open | Include | Separator | End)
    }

    #[inline(always)]
    pub fn starts_atom(self) -> bool {
        use Token::*;
        matches!(
            self,
            Lower | Upper | Number | Character | String | True | False | OpenParen | OpenBracket | OpenArray
                | OpenBrace | Begin | Prefix | Backquote | New | OpenObject | Extension
        )
    }

    /// Whether it starts an expression that cannot be an argument.
    pub fn starts_statement(self) -> bool {
        use Token::*;
        matches!(self, Let | LetOperator | Fun | Function | Match | Try | If | While | For | Assert | Lazy | Object)
    }

    pub fn starts_expression(self) -> bool {
        self.starts_atom() || self.starts_statement() || self == Token::Sign
    }

    pub fn starts_simple_pattern(self) -> bool {
        use Token::*;
        matches!(
            self,
            Lower | Upper | Underscore | Number | Character | String | Sign | True | False | OpenParen | OpenBracket
                | OpenArray | OpenBrace | Backquote | Hash | Extension
        )
    }
}
