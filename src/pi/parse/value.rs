//! Parses the values of π.

use blue_typesystems::DEPTH_LIMIT;
use blue_typesystems::calculus::Operator;
use blue_typesystems::pi::{Value, ValueId};
use blue_typesystems::text::Span;

use super::Reader;
use crate::calculus::operators::infix;
use crate::calculus::scoped::Scoped;
use crate::pi::hints;
use crate::text::lexer::Token;
use crate::text::{Parsed, SyntaxErrorKind};

impl Reader<'_> {
    pub(super) fn value(&mut self) -> Parsed<ValueId> {
        self.operators(0)
    }

    fn operators(&mut self, loosest: u8) -> Parsed<ValueId> {
        let start = self.parser.cursor.span;
        let mut left = self.nested(Reader::operand)?;
        while let Some((operator, level)) = infix(self.parser.cursor.token).filter(|it| it.1 >= loosest) {
            let sign = self.parser.cursor.advance();
            if self.at_name() && matches!(self.parser.cursor.peek(), Token::Bang | Token::Question) {
                let hint = Some(if operator == Operator::Add { hints::NO_SUM } else { hints::MISSING_BAR });
                return Err(SyntaxErrorKind::Expected { expected: "`|`", opened: None, hint }.at(sign));
            }
            let right = self.operators(level + 1)?;
            left = self.add_value(Value::Operate(operator, left, right), start)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<ValueId> {
        let cursor = &self.parser.cursor;
        let start = cursor.span;
        let (word, is_applied) = (cursor.text(), cursor.token.is_label() && cursor.peek() == Token::OpenParen);
        let value = if self.parser.cursor.eat_word("not") {
            Value::Not(self.atom()?)
        } else if is_applied || word == "lt" {
            // `lt(v)` is a tag, unless a second operand follows.
            let ((tag, place), first) = (self.parser.label()?, self.atom()?);
            if word == "lt" && (!is_applied || self.at_atom()) {
                Value::Operate(Operator::Less, first, self.atom()?)
            } else {
                Value::Tagged(tag, place, first)
            }
        } else {
            return self.atom();
        };
        self.add_value(value, start)
    }

    fn at_atom(&self) -> bool {
        let cursor = &self.parser.cursor;
        matches!(cursor.token, Token::OpenParen | Token::OpenAngle | Token::Integer | Token::Minus)
            || matches!(cursor.text(), "true" | "false")
            || self.at_name()
    }

    fn atom(&mut self) -> Parsed<ValueId> {
        let (start, text) = (self.parser.cursor.span, self.parser.cursor.text());
        let value = match self.parser.cursor.token {
            opener @ (Token::OpenParen | Token::OpenAngle) => {
                self.parser.cursor.advance();
                let end = if opener == Token::OpenParen { Token::CloseParen } else { Token::CloseAngle };
                match self.list(start, end, Reader::value)?[..] {
                    [only] => return Ok(only),
                    ref parts => Value::Tuple(parts.into()),
                }
            }
            Token::Integer => self.integer("")?,
            Token::Minus if self.parser.cursor.peek() == Token::Integer => {
                self.parser.cursor.advance();
                self.integer("-")?
            }
            Token::Name if matches!(text, "true" | "false") => {
                self.parser.cursor.advance();
                Value::Boolean(text == "true")
            }
            _ if self.at_name() => return self.name_value(),
            _ => return Err(self.parser.cursor.unexpected("a value", None, Some(hints::VALUES))),
        };
        self.add_value(value, start)
    }

    fn integer(&mut self, sign: &str) -> Parsed<Value> {
        let value = self.parser.cursor.integer(sign)?;
        self.parser.cursor.advance();
        Ok(Value::Integer(value))
    }

    /// Refuses a value that is too deep here, so that no later walk has to.
    pub(super) fn add_value(&mut self, value: Value, start: Span) -> Parsed<ValueId> {
        let height = value.parts().iter().map(|&part| self.heights[part] + 1).max().unwrap_or(0);
        if height > DEPTH_LIMIT {
            return Err(SyntaxErrorKind::TooDeep.at(self.parser.cursor.previous));
        }
        self.heights.push(height);
        self.pi.spans.push(self.parser.cursor.since(start));
        Ok(self.pi.values.push(value))
    }
}
