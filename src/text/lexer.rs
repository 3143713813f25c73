//! The tokens of Blue. Each of the papers' symbols is the same token as its ASCII form.

use logos::Logos;

use super::cursor::Lexeme;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}]+")]
#[logos(skip(r"#[^\n\r]*", allow_greedy = true))]
pub(crate) enum Token {
    /// `λ` and `ν` start no name, and `μ'a` is a binder and its variable.
    #[regex(r"[[\p{XID_Start}_]--[λνμ]][[\p{XID_Continue}']--[·]]*")]
    #[regex(r"μ([\p{XID_Continue}--[·]][[\p{XID_Continue}']--[·]]*)?")]
    #[regex(r"`[^`\p{Cc}\p{Cf}\u{FFFD}]+`")]
    Name,
    #[regex(r"'[\p{XID_Start}_][[\p{XID_Continue}']--[·]]*")]
    TypeVariable,
    #[regex("[0-9][0-9_]*")]
    Integer,
    #[regex(r#""([^"\\]|\\[\s\S])*""#)]
    String,

    #[token("val")]
    Val,
    #[token("type")]
    Type,
    #[token("def")]
    Def,
    #[token("in")]
    In,
    #[token("new")]
    #[token("ν")]
    New,
    #[token("rec")]
    Rec,
    #[token("set")]
    Set,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("reply")]
    Reply,

    #[token("\\")]
    #[token("λ")]
    Lambda,
    #[token("∀")]
    Forall,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[regex("[<⟨\u{2329}\u{3008}]")]
    OpenAngle,
    #[regex("[>⟩\u{232A}\u{3009}]")]
    CloseAngle,
    #[token("<=")]
    #[token("⇐")]
    Linear,
    #[token("=")]
    Equal,
    #[token("==")]
    EqualEqual,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(+)")]
    #[token("⊕")]
    Choice,
    #[token("|")]
    Bar,
    #[token("|->")]
    #[token("↦")]
    Denotes,
    #[token(";")]
    Semicolon,
    #[token(";;")]
    Separator,
    #[token(",")]
    Comma,
    #[token(".")]
    #[token("·")]
    Dot,
    #[token(":")]
    Colon,
    #[token("?")]
    Question,
    #[token("!")]
    Bang,
    #[token("->")]
    #[token("→")]
    #[token("▷")]
    Arrow,
    /// Only `pro` has it. In ASCII it is the two tokens `<` and `-`.
    #[token("←")]
    LeftArrow,

    Invalid,
    End,
}

impl Token {
    pub fn is_keyword(self) -> bool {
        use Token::*;
        matches!(self, Val | Type | Def | In | New | Rec | Set | If | Then | Else | Reply)
    }

    /// These two keywords start no item, so they can follow a type as its constructor.
    pub fn is_type_name(self) -> bool {
        matches!(self, Token::Name | Token::Set | Token::Reply)
    }

    /// Labels have a name space of their own, so a keyword can be one.
    pub fn is_label(self) -> bool {
        self == Token::Name || self.is_keyword()
    }
}

impl Lexeme for Token {
    const END: Token = Token::End;
    const INVALID: Token = Token::Invalid;

    fn nesting(self) -> i32 {
        match self {
            Token::OpenParen | Token::OpenBracket | Token::OpenAngle => 1,
            Token::CloseParen | Token::CloseBracket | Token::CloseAngle => -1,
            _ => 0,
        }
    }
}

/// Whether `text` reads as one name without backquotes.
pub(crate) fn is_plain_name(text: &str) -> bool {
    let mut lexer = Token::lexer(text);
    lexer.next() == Some(Ok(Token::Name)) && lexer.slice().len() == text.len()
}
