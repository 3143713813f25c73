//! The tokens of OCaml. Those that no short pattern describes are measured by `scan`.

use logos::{Filter, Lexer, Logos};

use super::scan;
use crate::text::cursor::Lexeme;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0C]+")]
#[logos(subpattern symbol = r"[!$%&*+\-./:<=>?@^|~]")]
#[logos(subpattern symbol_or_hash = r"[!$%&*+\-./:<=>?@^|~#]")]
#[logos(subpattern binding = r"[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*")]
// The letters past ASCII are those of Latin-9, and the capital of `ß`.
#[logos(subpattern small = r"[a-z_ß-öø-ÿšžœ]")]
#[logos(subpattern capital = r"[A-ZÀ-ÖØ-ÞŠŽŒŸẞ]")]
#[logos(subpattern rest = r"[A-Za-z0-9_'À-ÖØ-öø-ÿŠšŽžŒœŸẞ]*")]
pub(super) enum Token {
    #[regex(r"(\\#)?(?&small)(?&rest)")]
    Lower,
    #[regex("(?&capital)(?&rest)")]
    Upper,
    #[token("_", priority = 9)]
    Underscore,
    /// All that starts like a number, well formed or not.
    #[regex("[0-9]", |lexer| take(lexer, scan::number, Token::Number, Token::Invalid))]
    Number,
    #[token("'", |lexer| take(lexer, scan::character, Token::Character, Token::Quote))]
    Character,
    Quote,
    #[token("\"", |lexer| take(lexer, scan::string, Token::String, Token::EndlessString))]
    String,
    #[token("{", brace)]
    OpenBrace,

    #[token("and")]
    And,
    #[token("as")]
    As,
    #[token("assert")]
    Assert,
    #[token("begin")]
    Begin,
    #[token("class")]
    Class,
    #[token("constraint")]
    Constraint,
    #[token("do")]
    Do,
    #[token("done")]
    Done,
    #[token("downto")]
    Downto,
    #[token("else")]
    Else,
    #[token("exception")]
    Exception,
    #[token("external")]
    External,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("fun")]
    Fun,
    #[token("function")]
    Function,
    #[token("functor")]
    Functor,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("include")]
    Include,
    #[token("lazy")]
    Lazy,
    #[token("let")]
    Let,
    #[token("match")]
    Match,
    #[token("module")]
    Module,
    #[token("mutable")]
    Mutable,
    #[token("new")]
    New,
    #[token("nonrec")]
    Nonrec,
    #[token("object")]
    Object,
    #[token("of")]
    Of,
    #[token("open")]
    Open,
    #[token("private")]
    Private,
    #[token("rec")]
    Rec,
    #[token("sig")]
    Sig,
    #[token("struct")]
    Struct,
    #[token("then")]
    Then,
    #[token("to")]
    To,
    #[token("true")]
    True,
    #[token("try")]
    Try,
    #[token("type")]
    Type,
    #[token("val")]
    Val,
    #[token("when")]
    When,
    #[token("while")]
    While,
    #[token("with")]
    With,
    #[token("end")]
    EndKeyword,
    /// A keyword that stands only inside a class.
    #[token("inherit")]
    #[token("initializer")]
    #[token("method")]
    #[token("virtual")]
    Reserved,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("[|")]
    OpenArray,
    #[token("|]")]
    CloseArray,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(";;")]
    Separator,
    #[token(":")]
    Colon,
    #[token("::")]
    Cons,
    #[token(":=")]
    Assign,
    #[token(":>")]
    Coerce,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("->", priority = 9)]
    Arrow,
    #[token("<-", priority = 9)]
    BackArrow,
    #[token("|", priority = 9)]
    Bar,
    #[token("=", priority = 9)]
    Equal,
    #[token("*", priority = 9)]
    Star,
    #[token("`")]
    Backquote,
    #[token("{<")]
    OpenObject,
    #[token("[<")]
    OpenAtMost,
    #[token("[>")]
    OpenAtLeast,
    #[token("[%")]
    #[token("{%")]
    Extension,
    #[token("~")]
    Tilde,
    #[token("?")]
    Question,
    /// `~l:`
    #[regex(r"~(\\#)?(?&small)(?&rest):")]
    Label,
    /// `?l:`
    #[regex(r"\?(\\#)?(?&small)(?&rest):")]
    OptionalLabel,
    #[token("#", |lexer| blanks(lexer, Token::Hash))]
    Hash,

    #[regex("!(?&symbol_or_hash)*")]
    #[regex("[~?](?&symbol_or_hash)+")]
    Prefix,
    #[regex("#(?&symbol_or_hash)+")]
    HashOperator,
    #[regex(r"\*\*(?&symbol)*", priority = 8)]
    #[token("lsl")]
    #[token("lsr")]
    #[token("asr")]
    Power,
    #[regex("[*/%](?&symbol)*")]
    #[token("mod")]
    #[token("land")]
    #[token("lor")]
    #[token("lxor")]
    Product,
    /// An operator that is both infix and prefix.
    #[regex(r"[+\-]\.?", priority = 9)]
    Sign,
    #[regex(r"[+\-](?&symbol)+")]
    Sum,
    #[regex("[@^](?&symbol)*")]
    Append,
    #[regex("[=<>|&$](?&symbol)*")]
    #[token("!=", priority = 9)]
    Comparison,
    #[regex("&&?", priority = 9)]
    Conjunction,
    #[token("||", priority = 9)]
    #[token("or")]
    Disjunction,
    #[regex(r"\.[!$%&*+\-/:=>?@^|](?&symbol)*")]
    DotOperator,
    #[regex("let(?&binding)")]
    LetOperator,
    #[regex("and(?&binding)")]
    AndOperator,

    EndlessString,
    #[token("(*", |lexer| blanks(lexer, Token::EndlessComment))]
    EndlessComment,
    #[token("[@", |lexer| blanks(lexer, Token::EndlessAttribute))]
    EndlessAttribute,
    #[token("\u{A0}", |lexer| blanks(lexer, Token::Invalid))]
    #[token("\u{FEFF}", |lexer| blanks(lexer, Token::Invalid))]
    Invalid,
    End,
}

/// Stretches the token to the end that `measure` finds.
fn take(lexer: &mut Lexer<Token>, measure: fn(&str, usize) -> Option<usize>, found: Token, otherwise: Token) -> Token {
    let span = lexer.span();
    measure(lexer.source(), span.start).map_or(otherwise, |end| {
        lexer.bump(end - span.end);
        found
    })
}

fn brace(lexer: &mut Lexer<Token>) -> Token {
    match scan::delimiter(lexer.source(), lexer.span().start) {
        Some(_) => take(lexer, scan::quoted_string, Token::String, Token::EndlessString),
        None => Token::OpenBrace,
    }
}

/// Skips a whole run of blanks at once.
fn blanks(lexer: &mut Lexer<Token>, otherwise: Token) -> Filter<Token> {
    let span = lexer.span();
    match scan::blanks(lexer.source(), span.start).checked_sub(span.end) {
        Some(more) => {
            lexer.bump(more);
            Filter::Skip
        }
        None => Filter::Emit(otherwise),
    }
}

impl Lexeme for Token {
    const END: Token = Token::End;
    const INVALID: Token = Token::Invalid;

    #[inline]
    fn nesting(self) -> i32 {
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

    pub fn starts_argument(self) -> bool {
        self.starts_atom() || self.starts_label()
    }

    pub fn starts_parameter(self) -> bool {
        self.starts_simple_pattern() || self.starts_label()
    }

    pub fn starts_pattern(self) -> bool {
        self.starts_simple_pattern() || matches!(self, Token::Lazy | Token::Exception)
    }

    pub fn may_follow_item(self) -> bool {
        use Token::*;
        matches!(self, Let | Type | Exception | External | Module | Open | Include | Separator | End)
    }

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
