//! Hints: the likely cause of a syntax error. Each language has its own in its `hints.rs`, and
//! these are the ones that shared code or several languages give.

use blue_typesystems::text::Span;

use super::source::whole_characters;

/// The likely cause of a syntax error, as a note for the user.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hint(pub &'static str);

impl Hint {
    pub const KEYWORD: Hint = Hint("a keyword cannot be a name");
    pub const BRACKET_ARGUMENT: Hint = Hint("as an argument, this needs parentheses");
    pub const SEPARATOR: Hint = Hint("if the process starts on a new line after an item, put `;;` before it");
    pub const NEGATIVE_NUMBER: Hint = Hint("there is no unary minus: write `0 - n`");
    pub const LAMBDA_DOT: Hint = Hint(r"a function is written `\x. P`");
    pub const NO_REC: Hint = Hint("a `def` is recursive as it is, so it takes no `rec`");
    pub const COMPARISON: Hint = Hint("integers are compared by `a == b` and `lt a b`");
    pub const NO_TUPLES: Hint = Hint("Blue has no tuples; a record is `[first = P, second = Q]`");
    pub const NO_FRACTIONS: Hint = Hint("the only numbers are integers");
    pub const COMMENT: Hint = Hint("a comment starts with `#`");
    pub const NO_LET: Hint = Hint("Blue has `def` where ML has `let`");
    pub const SCHEME_PLACE: Hint = Hint("`forall` stands only at the start of a scheme: after `val`, `def` or `new`");
    pub const NO_DEF: Hint = Hint("ML has `let` where Blue has `def`");
    pub const DOUBLE_BAR: Hint =
        Hint("processes in parallel have one `|` between them, and \"or\" is `if a then true else b`");
    pub const NO_CONNECTIVES: Hint =
        Hint("there is no `&&` or `||`: write `if a then b else false`, or `if a then true else b`");
    pub const DOUBLE_COLON: Hint = Hint("there are no lists, and a type follows one colon, as in `val n : int`");
    pub const NO_MATCH: Hint = Hint("there is no pattern matching: choose with `if`");
    pub const MISSING_DEF: Hint = Hint("a definition starts with `def`, and integers are compared by `a == b`");
    pub const TYPED_BINDER: Hint = Hint(r"a parameter with a type needs parentheses: `\(x : int). P`");
    pub const TYPE_VARIABLE: Hint = Hint("a type variable starts with a quote, as `'a` does");
    pub const PI_TYPES: Hint = Hint(
        "the types are `r(t)`, `w(t)`, `b(t)`, `[l: t]`, `(t, t)`, `()`, `int`, `bool`, and `mu 'a. t` for recursion",
    );

    pub fn text(self) -> &'static str {
        self.0
    }
}

/// The text around a syntax error. It shows notation from another language, for most of which the
/// lexer has no tokens.
pub(crate) struct Place<'a> {
    /// The line, up to the end of the token.
    pub line: &'a str,
    pub token: &'a str,
    /// The whole run of operator characters that the token is a part of, or follows.
    pub sign: &'a str,
    /// The text after the token.
    pub rest: &'a str,
}

impl<'a> Place<'a> {
    pub fn new(text: &'a str, span: Span) -> Place<'a> {
        let (range, is_sign) = (whole_characters(text, span), |character: char| "!&*+-/:<=>|".contains(character));
        let start = text[..range.start].trim_end_matches(is_sign).len();
        let end = text.len() - text[range.start..].trim_start_matches(is_sign).len();
        let line = text[..range.end].rsplit(['\n', '\r']).next().unwrap_or_default().trim_start();
        Place { line, sign: &text[start..end], rest: &text[range.end..], token: &text[range] }
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.line.split(|character: char| !character.is_alphanumeric() && character != '_').any(|other| other == word)
    }

    pub fn is_foreign_comment(&self) -> bool {
        ["--", "//", "/*"].iter().any(|opener| self.sign.starts_with(opener))
    }
}
