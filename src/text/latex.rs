//! Reads formulas that are pasted from LaTeX. The lexer refuses their commands and braces, and they come
//! here, so other text pays nothing.
//!
//! A backslash is also Blue's λ. `\to. 1` is a function, and `int \to int` a type: see [`Latex::is_function`].

use std::ops::Range;

use logos::Logos;

use super::lexer::Token;

#[derive(Clone, Copy, PartialEq)]
enum Command {
    Symbol(Token),
    /// It starts a name, which a subscript and primes may end.
    Letter(&'static str),
    /// A space, a font or a size.
    Layout,
    /// It is notation of a paper's prose or proofs, and of no program.
    Unread,
}

use Command::{Layout, Letter, Symbol, Unread};

#[rustfmt::skip]
const COMMANDS: &[(&str, Command)] = &[
    ("lambda", Symbol(Token::Lambda)), ("nu", Symbol(Token::New)), ("forall", Symbol(Token::Forall)),
    ("langle", Symbol(Token::OpenAngle)), ("rangle", Symbol(Token::CloseAngle)),
    ("lbrack", Symbol(Token::OpenBracket)), ("rbrack", Symbol(Token::CloseBracket)),
    ("Leftarrow", Symbol(Token::Linear)), ("leftarrow", Symbol(Token::LeftArrow)), ("gets", Symbol(Token::LeftArrow)),
    ("to", Symbol(Token::Arrow)), ("rightarrow", Symbol(Token::Arrow)), ("longrightarrow", Symbol(Token::Arrow)),
    ("triangleright", Symbol(Token::Arrow)), ("mapsto", Symbol(Token::Denotes)),
    ("mid", Symbol(Token::Bar)), ("vert", Symbol(Token::Bar)), ("oplus", Symbol(Token::Choice)),
    ("cdot", Symbol(Token::Dot)), ("colon", Symbol(Token::Colon)), ("times", Symbol(Token::Star)),
    ("vdash", Symbol(Token::Turnstile)), ("emptyset", Symbol(Token::Empty)), ("varnothing", Symbol(Token::Empty)),
    ("leq", Symbol(Token::AtMost)), ("le", Symbol(Token::AtMost)), ("leqslant", Symbol(Token::AtMost)),

    ("alpha", Letter("α")), ("beta", Letter("β")), ("gamma", Letter("γ")), ("delta", Letter("δ")),
    ("epsilon", Letter("ε")), ("varepsilon", Letter("ε")), ("zeta", Letter("ζ")), ("eta", Letter("η")),
    ("theta", Letter("θ")), ("vartheta", Letter("ϑ")), ("iota", Letter("ι")), ("kappa", Letter("κ")),
    ("mu", Letter("μ")), ("xi", Letter("ξ")), ("pi", Letter("π")), ("rho", Letter("ρ")), ("varrho", Letter("ϱ")),
    ("sigma", Letter("σ")), ("varsigma", Letter("ς")), ("tau", Letter("τ")), ("upsilon", Letter("υ")),
    ("phi", Letter("φ")), ("varphi", Letter("φ")), ("chi", Letter("χ")), ("psi", Letter("ψ")),
    ("omega", Letter("ω")), ("Gamma", Letter("Γ")), ("Delta", Letter("Δ")), ("ell", Letter("ℓ")),
    ("top", Letter("Top")),

    ("quad", Layout), ("qquad", Layout), ("left", Layout), ("right", Layout), ("big", Layout), ("Big", Layout),
    ("bigl", Layout), ("bigr", Layout), ("text", Layout), ("textit", Layout), ("textrm", Layout),
    ("textsf", Layout), ("texttt", Layout), ("textbf", Layout), ("mathit", Layout), ("mathrm", Layout),
    ("mathsf", Layout), ("mathtt", Layout), ("mathbf", Layout), ("mathbb", Layout), ("mathcal", Layout),
    ("operatorname", Layout), ("bf", Layout), ("begin", Layout), ("end", Layout),

    ("tilde", Unread), ("widetilde", Unread), ("vec", Unread), ("bar", Unread), ("overline", Unread),
    ("dots", Unread), ("ldots", Unread), ("cdots", Unread), ("prod", Unread), ("llbracket", Unread),
    ("rrbracket", Unread), ("prec", Unread), ("equiv", Unread), ("rightleftharpoons", Unread),
    ("Rightarrow", Unread), ("stackrel", Unread), ("frac", Unread), ("star", Unread),
];

/// For each first letter, a bit for each second letter that a command has. Most parameters fail this test.
const SECOND_LETTERS: [u64; 128] = {
    let (mut table, mut index) = ([0; 128], 0);
    while index < COMMANDS.len() {
        let word = COMMANDS[index].0.as_bytes();
        table[word[0] as usize] |= 1 << (word[1] % 64);
        index += 1;
    }
    table
};

fn leading_word(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()]
}

fn position(word: &str) -> Option<usize> {
    COMMANDS.iter().position(|command| command.0 == word)
}

/// Whether a backslash before `rest` can only be a λ.
#[inline]
pub(super) fn is_plain_lambda(rest: &str) -> bool {
    match rest.as_bytes() {
        [first, second, ..] if first.is_ascii_alphabetic() => {
            SECOND_LETTERS[usize::from(*first)] >> (second % 64) & 1 == 0 || position(leading_word(rest)).is_none()
        }
        [first, ..] => !b" ,;:!\\{}[]".contains(first),
        [] => true,
    }
}

/// A name in the lexer's own symbols: `\tau_{p}'` is `τ_p'`.
pub(super) fn respell(name: &str) -> String {
    let command = name.strip_prefix('\\').map(leading_word).and_then(position).map(|index| COMMANDS[index]);
    let (letter, rest) = match command {
        Some((word, Letter(letter))) => (letter, &name[1 + word.len()..]),
        _ => ("", name),
    };
    letter.chars().chain(rest.chars().filter(|it| !matches!(it, '{' | '}'))).collect()
}

/// What a whole text tells of its backslashes and braces.
#[derive(Clone, Copy)]
pub(super) struct Latex {
    /// Whether it has a command, or stands between dollars. Only then are braces and dollars passed over.
    is_formula: bool,
    /// A bit for each command whose word is also a name.
    names: [u64; COMMANDS.len().div_ceil(64)],
    /// Whether it has a guard of `pro`, the one place where a function follows a `)`.
    has_guards: bool,
}

impl Latex {
    pub fn survey(text: &str) -> Latex {
        let is_formula = text.trim_start().starts_with('$') && text.trim_end().ends_with('$');
        let mut latex = Latex { is_formula, names: <_>::default(), has_guards: false };
        let (mut commands, mut before) = (Vec::new(), Token::End);
        for (token, span) in Token::lexer(text).spanned() {
            let word = &text[span.clone()];
            if token == Ok(Token::Name) && !text[..span.start].ends_with('\\') {
                latex.has_guards |= word == "when";
                if let Some(index) = position(word) {
                    latex.names[index / 64] |= 1 << (index % 64);
                }
            } else if token.is_err() && word == "\\" && position(leading_word(&text[span.end..])).is_some() {
                commands.push((before, span.end));
            }
            before = token.unwrap_or(Token::Invalid);
        }
        latex.is_formula |= commands.into_iter().any(|(before, at)| !latex.is_function(before, &text[at..]));
        latex
    }

    /// The token that starts at `start`, where the lexer found none, and its place. Layout is no token.
    pub fn read(&self, text: &str, start: usize, before: Token) -> (Option<Token>, Range<usize>) {
        let Some(rest) = text[start..].strip_prefix('\\') else {
            let is_layout = self.is_formula && text[start..].starts_with(['{', '}', '$', '~', '&']);
            let width = text[start..].chars().next().map_or(0, char::len_utf8);
            return ((!is_layout).then_some(Token::Invalid), start..start + width);
        };
        let (word, lambda) = (leading_word(rest), (Some(Token::Lambda), start..start + 1));
        if self.is_function(before, rest) {
            return lambda;
        }
        let end = start + 1 + word.len();
        match position(word).map(|index| COMMANDS[index].1) {
            Some(Symbol(token)) => (Some(token), start..end),
            Some(Letter(_)) => (Some(Token::Name), start..end + suffix(&text[end..])),
            Some(Layout) if matches!(word, "begin" | "end") => (None, start..end + groups(&text[end..])),
            Some(Layout) => (None, start..end),
            Some(Unread) => (Some(Token::Invalid), start..end),
            None if rest.starts_with(['{', '}']) => (Some(Token::Invalid), start + 1..start + 2),
            None if self.is_formula => (None, start..start + 2),
            // `f\ x` is an application, and `f \ x. x` lacks its parentheses.
            None if rest.starts_with([' ', ',']) && ends_operand(before) && !has_parameters(rest, false) => {
                (None, start..start + 2)
            }
            None => lambda,
        }
    }

    /// Whether a backslash between the token `before` and `rest` is a λ, though it looks like a command. It
    /// is, if parameters follow it, and either the first of them is used, or a function can start here in a text
    /// that is no formula.
    fn is_function(&self, before: Token, rest: &str) -> bool {
        if !has_parameters(rest, before == Token::OpenParen) {
            return false;
        }
        let word = leading_word(rest);
        let is_used = position(word).is_some_and(|index| self.names[index / 64] >> (index % 64) & 1 == 1);
        let after = &rest[word.len()..];
        // An unused first parameter called `lambda` is less likely than a λ.
        let is_binder = match word {
            "lambda" | "nu" => after.starts_with(['(', ' ']) && !after.trim_start().starts_with(['.', ')']),
            "varsigma" | "sigma" | "zeta" | "left" => after.starts_with('('),
            _ => false,
        };
        let is_in_term = starts_term(before) || (before == Token::CloseParen && self.has_guards);
        let is_command = is_binder || (self.is_formula && position(word).is_some());
        is_used || (is_in_term && !is_command)
    }
}

/// Whether a term can follow this token. `End` stands for the start of the text.
fn starts_term(before: Token) -> bool {
    use Token::*;
    matches!(before, End | Separator | OpenParen | OpenBracket | OpenAngle | Equal | Linear | Dot | Comma)
        || matches!(before, Bar | Semicolon | Choice | EqualEqual | Plus | Minus | Star | Turnstile)
        || matches!(before, In | If | Then | Else)
}

fn ends_operand(before: Token) -> bool {
    use Token::*;
    matches!(before, Name | Integer | CloseParen | CloseBracket | CloseAngle)
}

/// Whether the text starts as the parameters of a function do: `x y.`, `x (y :`, or in parentheses `x y) P`.
fn has_parameters(text: &str, is_in_parentheses: bool) -> bool {
    use Token::*;
    let mut tokens = Token::lexer(text).map(|token| token.unwrap_or(Invalid)).peekable();
    let names = std::iter::from_fn(|| tokens.next_if_eq(&Name)).count();
    match [tokens.next(), tokens.next(), tokens.next()] {
        [Some(OpenParen), Some(Name), Some(Colon | CloseParen)] => true,
        _ if names == 0 => false,
        [Some(Dot | Colon), ..] => true,
        [Some(CloseParen), Some(Name | Integer | String | OpenParen | OpenAngle | OpenBracket | Reply | Choice), _] => {
            is_in_parentheses
        }
        _ => false,
    }
}

/// The length of the subscripts and primes at the start of a text.
fn suffix(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = match rest.as_bytes() {
            [b'\'', ..] => &rest[1..],
            [b'_', next, ..] if next.is_ascii_alphanumeric() => &rest[2..],
            [b'_', b'{', inside @ ..] => match inside.iter().position(|byte| !byte.is_ascii_alphanumeric()) {
                Some(length) if inside[length] == b'}' => &rest[length + 3..],
                _ => break,
            },
            _ => break,
        };
    }
    text.len() - rest.len()
}

/// The length of the groups at the start of a text, as in `{array}{l}`.
fn groups(text: &str) -> usize {
    let mut rest = text;
    while let Some(inside) = rest.strip_prefix('{')
        && let Some(after) = inside[leading_word(inside).len()..].strip_prefix('}')
    {
        rest = after;
    }
    text.len() - rest.len()
}
