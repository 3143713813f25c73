//! The tokens of Blue. Each of the papers' symbols is the same token as its ASCII form.

use std::borrow::Cow;

use logos::Logos;

use super::latex;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}]+")]
#[logos(skip(r"#[^\n\r]*", allow_greedy = true))]
#[logos(subpattern rest = r"[[\p{XID_Continue}'′₀-₉]--[·]]")]
pub(crate) enum Token {
    /// `λ` and `ν` start no name, and `μ'a` is a binder and its variable. `v_{0}` is LaTeX.
    #[regex(r"[[\p{XID_Start}_]--[λνμµ𝜆𝜈]](?&rest)*")]
    #[regex(r"[A-Za-z]+'*_\{[A-Za-z0-9]+\}'*")]
    #[regex(r"[μµ]([\p{XID_Continue}--[·]](?&rest)*)?")]
    #[token("⊤")]
    #[regex(r"`[^`\p{Cc}\p{Cf}\u{FFFD}]+`")]
    Name,
    #[regex(r"'[\p{XID_Start}_](?&rest)*")]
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
    #[regex("[ν𝜈]")]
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

    #[token("\\", |lexer| latex::is_plain_lambda(lexer.remainder()))]
    #[regex("[λ𝜆]")]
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
    #[regex("[⇐⟸]|↼↽")]
    Linear,
    #[token("=")]
    Equal,
    #[token("==")]
    EqualEqual,
    #[token("+")]
    Plus,
    #[regex("[-−–]")]
    Minus,
    #[regex("[*∗×]")]
    Star,
    #[token("(+)")]
    #[token("⊕")]
    Choice,
    #[regex("[|∣↱]")]
    Bar,
    /// A PDF that TeX made gives `7→` for `↦`.
    #[token("|->")]
    #[regex("[↦⟼↤]|7→")]
    Denotes,
    #[token(";")]
    Semicolon,
    #[token(";;")]
    Separator,
    #[token(",")]
    Comma,
    #[token(".")]
    #[regex("[·⋅]")]
    Dot,
    #[regex("[:∶]")]
    Colon,
    #[token("?")]
    Question,
    #[token("!")]
    Bang,
    #[token("->")]
    #[regex("[→⟶▷⊳]|−>")]
    Arrow,
    /// Only `pro` has it. In ASCII it is the two tokens `<` and `-`.
    #[token("←")]
    LeftArrow,
    #[token("|-")]
    #[token("⊢")]
    Turnstile,
    /// The empty context of a judgement.
    #[token("∅")]
    Empty,
    /// Only an inequality has it.
    #[regex("[≤⩽]")]
    AtMost,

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

    /// 1 for a token that opens a bracket, -1 for one that closes it.
    pub fn nesting(self) -> i32 {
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
    lexer.next() == Some(Ok(Token::Name))
        && lexer.slice().len() == text.len()
        && (text.starts_with('`') || spelling(text) == text)
}

/// The name that a token spells. Backquotes are no part of it, and the symbols of LaTeX or a PDF are the usual ones.
#[inline]
pub(crate) fn spelling(token: &str) -> Cow<'_, str> {
    match token.as_bytes() {
        [b'`', ..] => token.trim_matches('`').into(),
        [b'\\' | 0x80.., ..] | [.., b'}' | b'\''] => unusual_spelling(token),
        _ => token.into(),
    }
}

#[cold]
fn unusual_spelling(token: &str) -> Cow<'_, str> {
    match token {
        "−" | "–" => "-".into(),
        "∗" | "×" | r"\times" => "*".into(),
        "⊤" => "Top".into(),
        _ if token.contains(['\\', '{']) => latex::respell(token).into(),
        _ => token.into(),
    }
}

/// Whether a name is a small Greek letter, with perhaps a subscript or primes, as `α`, `β₁` and `τ_p'` are.
pub(crate) fn is_greek_letter(name: &str) -> bool {
    let mut characters = name.chars();
    matches!(characters.next(), Some('α'..='κ' | 'ξ'..='ω' | 'ϑ' | 'ϕ' | 'ϱ' | 'ϵ' | '𝛼'..='𝜅' | '𝜉'..='𝜔'))
        && (characters.as_str().starts_with('_')
            || characters.all(|it| matches!(it, '0'..='9' | '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ' | 'ⱼ' | '\'' | '′')))
}

/// A name cut before each letter that is no subscript: `xy₁z'` is `x`, `y₁` and `z'`.
pub(crate) fn letters(name: &str) -> Vec<&str> {
    let starts_letter = |&(at, letter): &(usize, char)| letter.is_alphabetic() && !name[..at].ends_with('_');
    let starts: Vec<usize> = name.char_indices().filter(starts_letter).map(|(at, _)| at).collect();
    let ends = starts.iter().skip(1).copied().chain([name.len()]);
    if starts.first() == Some(&0) {
        starts.iter().zip(ends).map(|(&start, end)| &name[start..end]).collect()
    } else {
        Vec::new()
    }
}
