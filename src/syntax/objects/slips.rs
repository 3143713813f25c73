//! The likely cause of an objection, told from where the reader stopped.

use blue_typesystems::blue::term::Span;
use blue_typesystems::objects::ObjectCalculus::Concurrent;

use super::Reader;
use crate::syntax::lexer::Token;
use crate::syntax::{Hint, Objection, Parsed, What, nearest};

/// A usual mistake in an object calculus.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slip {
    Assignment,
    Arguments,
    Arrow,
    Brackets,
    MethodForm,
    Definition,
    MethodComma,
    MethodByName,
    UnboundSubject,
    SelfMention,
}

impl Reader<'_> {
    /// Adds a hint, and names the types of concς, which Blue's parser only refuses.
    pub(super) fn explain(&self, mut objection: Box<Objection>) -> Box<Objection> {
        let construct = match (&objection.what, self.parser.cursor.slice(objection.span)) {
            (What::RecursiveType, _) => Some("recursive types"),
            (What::Unbound { noun: "type", .. }, "Proc") => Some("type `Proc`"),
            (What::Unbound { noun: "type", .. }, "Mutex") => Some("mutexes"),
            _ => None,
        };
        if let Some(Err(refusal)) = construct.map(|construct| self.admit(construct, Concurrent, objection.span)) {
            return refusal;
        }
        match &mut objection.what {
            What::Expected { expected: expected @ "`:` or `?`", .. } => *expected = "`:`",
            What::Expected { hint: hint @ None, .. } => *hint = self.before_unexpected(),
            What::Unbound { noun: "name", suggestion: suggestion @ None, hint } => {
                let words = self.operations().chain(["true", "false"]);
                *suggestion = nearest(self.parser.cursor.slice(objection.span), words);
                *hint = self.after_unbound().filter(|_| suggestion.is_none()).map(Hint::Object);
            }
            _ => {}
        }
        objection
    }

    /// An unbound type in the item that begins at `start` may be the item's own name.
    pub(super) fn explain_unbound_type(&self, start: Span, mut objection: Box<Objection>) -> Box<Objection> {
        let What::Unbound { noun: "type", hint, .. } = &mut objection.what else { return objection };
        let [name, item] = [objection.span, start.to(objection.span)].map(|span| self.parser.cursor.slice(span));
        if item.split_once('=').is_some_and(|(head, _)| head.split_whitespace().last() == Some(name)) {
            *hint = Some(Hint::Object(Slip::SelfMention));
        }
        objection
    }

    /// After a `;`, no term starts with `l =`.
    pub(super) fn refuse_semicolon_between_methods(&self) -> Parsed<()> {
        let cursor = &self.parser.cursor;
        if self.open_methods == 0 || !cursor.token.is_label() || cursor.peek() != Token::Equal {
            return Ok(());
        }
        let hint = Some(Hint::Object(Slip::MethodComma));
        Err(What::Expected { expected: "`,`", opened: None, hint }.at(cursor.previous))
    }

    fn before_unexpected(&self) -> Option<Hint> {
        let cursor = &self.parser.cursor;
        let follows_term = self.objects.spans.last().is_some_and(|last| last.end == cursor.previous.end);
        Some(match cursor.token {
            Token::Minus => Hint::NegativeNumber,
            Token::Lambda => Hint::Object(Slip::Arguments),
            Token::Def => Hint::Object(Slip::Definition),
            Token::Arrow if !follows_term && self.open_methods > 0 => Hint::Object(Slip::MethodForm),
            _ if !follows_term => return None,
            Token::Equal if self.objects.calculus == Concurrent && cursor.peek() == Token::OpenBracket => {
                Hint::Object(Slip::Arrow)
            }
            Token::OpenAngle | Token::CloseAngle | Token::Linear => Hint::Comparison,
            Token::Equal => Hint::Object(Slip::Assignment),
            Token::OpenParen => Hint::Object(Slip::Arguments),
            Token::Arrow => Hint::Object(Slip::Arrow),
            _ => return None,
        })
    }

    fn after_unbound(&self) -> Option<Slip> {
        match self.parser.cursor.token {
            Token::Denotes => Some(Slip::UnboundSubject),
            _ if self.open_methods == 0 => None,
            _ => Some(Slip::MethodByName),
        }
    }
}
