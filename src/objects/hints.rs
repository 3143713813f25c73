//! The likely causes of syntax errors in the object calculi, told from where the parser stopped.

use blue_typesystems::objects::ObjectCalculus::Concurrent;
use blue_typesystems::text::Span;

use super::parse::Reader;
use crate::calculus::hints::{foreign_match, foreign_sign};
use crate::text::hints::Place;
use crate::text::lexer::Token;
use crate::text::{Hint, Language, Parsed, SyntaxError, SyntaxErrorKind, nearest};

pub(super) const ASSIGNMENT: Hint =
    Hint("a method is replaced by `a.l <= sigma(self) 1`; integers are compared by `a == b` and `lt a b`");
const ARGUMENTS: Hint = Hint("a method takes only self: it is defined by `l = sigma(self) 1`, and called by `a.l`");
const ARROW: Hint = Hint("a denomination is written `p |-> […]`");
const BRACKETS: Hint = Hint("an object is `[l = sigma(self) 1]`, and its type `[l: int]`");
pub(super) const METHOD_FORM: Hint =
    Hint("a method is written `l = sigma(self) 1`, or with a type, `l = sigma(self: [l: int]) 1`");
pub(super) const DEFINITION: Hint =
    Hint("there are no functions, only methods; iobj and conc name a result by `let x = a in b`");
const METHOD_COMMA: Hint = Hint("methods are separated by `,`");
const METHOD_BY_NAME: Hint = Hint("a method sees its object only by the name after `sigma`, as in `sigma(s) s.l`");
const UNBOUND_SUBJECT: Hint = Hint("bind it first: `new p. p |-> […]`");
const SELF_MENTION: Hint =
    Hint("an abbreviation cannot mention itself; conc has recursive types, as in `mu 'a. [next: 'a]`");

impl Reader<'_> {
    /// Adds a hint, and names the types of concς, which the shared parser only refuses.
    pub(super) fn explain(&self, mut error: Box<SyntaxError>) -> Box<SyntaxError> {
        let construct = match (&error.kind, self.parser.cursor.slice(error.span)) {
            (SyntaxErrorKind::RecursiveType, _) => Some("recursive types"),
            (SyntaxErrorKind::Unbound { noun: "type", .. }, "Proc") => Some("type `Proc`"),
            (SyntaxErrorKind::Unbound { noun: "type", .. }, "Mutex") => Some("mutexes"),
            _ => None,
        };
        if let Some(Err(refusal)) = construct.map(|construct| self.admit(construct, Concurrent, error.span)) {
            return refusal;
        }
        match &mut error.kind {
            SyntaxErrorKind::Expected { expected: expected @ "`:` or `?`", .. } => *expected = "`:`",
            SyntaxErrorKind::Expected { hint: hint @ None, .. } => *hint = self.before_unexpected(),
            SyntaxErrorKind::Unbound { noun: "name", suggestion: suggestion @ None, hint } => {
                let words = self.operations().chain(["true", "false"]);
                *suggestion = nearest(self.parser.cursor.slice(error.span), words);
                *hint = self.after_unbound().filter(|_| suggestion.is_none());
            }
            _ => {}
        }
        error
    }

    /// An unbound type in the item that begins at `start` may be the item's own name.
    pub(super) fn explain_unbound_type(&self, start: Span, mut error: Box<SyntaxError>) -> Box<SyntaxError> {
        let SyntaxErrorKind::Unbound { noun: "type", hint, .. } = &mut error.kind else { return error };
        let [name, item] = [error.span, start.to(error.span)].map(|span| self.parser.cursor.slice(span));
        if item.split_once('=').is_some_and(|(head, _)| head.split_whitespace().last() == Some(name)) {
            *hint = Some(SELF_MENTION);
        }
        error
    }

    /// After a `;`, no term starts with `l =`.
    pub(super) fn refuse_semicolon_between_methods(&self) -> Parsed<()> {
        let cursor = &self.parser.cursor;
        if self.open_methods == 0 || !cursor.token.is_label() || cursor.peek() != Token::Equal {
            return Ok(());
        }
        let hint = Some(METHOD_COMMA);
        Err(SyntaxErrorKind::Expected { expected: "`,`", opened: None, hint }.at(cursor.previous))
    }

    fn before_unexpected(&self) -> Option<Hint> {
        let cursor = &self.parser.cursor;
        let follows_term = self.objects.spans.last().is_some_and(|last| last.end == cursor.previous.end);
        Some(match cursor.token {
            Token::Minus => Hint::NEGATIVE_NUMBER,
            Token::Lambda => ARGUMENTS,
            Token::Def => DEFINITION,
            Token::Arrow if !follows_term && self.open_methods > 0 => METHOD_FORM,
            _ if !follows_term => return None,
            Token::Equal if self.objects.calculus == Concurrent && cursor.peek() == Token::OpenBracket => ARROW,
            Token::OpenAngle | Token::CloseAngle | Token::Linear => Hint::COMPARISON,
            Token::Equal => ASSIGNMENT,
            Token::OpenParen => ARGUMENTS,
            Token::Arrow => ARROW,
            _ => return None,
        })
    }

    fn after_unbound(&self) -> Option<Hint> {
        match self.parser.cursor.token {
            Token::Denotes => Some(UNBOUND_SUBJECT),
            _ if self.open_methods == 0 => None,
            _ => Some(METHOD_BY_NAME),
        }
    }
}

/// The hint for notation that is carried over from another language.
pub(crate) fn foreign_notation(place: &Place, language: Language) -> Option<Hint> {
    foreign_sign(place, language).or_else(|| match (place.sign, place.token) {
        ("<-" | ":=", _) => Some(ASSIGNMENT),
        (_, "{") => Some(BRACKETS),
        _ => foreign_match(place, language),
    })
}
