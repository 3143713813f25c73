//! The operators on integers, as the calculi read and print them.

use blue_typesystems::calculus::Operator;

use crate::text::lexer::Token;

/// The operator of a token, and how tightly it binds.
pub(crate) fn infix(token: Token) -> Option<(Operator, u8)> {
    Some(match token {
        Token::EqualEqual => (Operator::Equal, 0),
        Token::Plus => (Operator::Add, 1),
        Token::Minus => (Operator::Subtract, 1),
        Token::Star => (Operator::Multiply, 2),
        _ => return None,
    })
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Level {
    Whole,
    Equality,
    Sum,
    Product,
    Application,
    Selection,
}

/// How an operation is written, and how tightly it and its operands bind.
pub(crate) struct OperatorForm {
    pub own: Level,
    pub before: &'static str,
    pub left: Level,
    pub between: &'static str,
    pub right: Level,
}

pub(crate) fn operator_form(operator: Operator) -> OperatorForm {
    let (own, before, left, between, right) = match operator {
        Operator::Equal => (Level::Equality, "", Level::Sum, " == ", Level::Sum),
        Operator::Add => (Level::Sum, "", Level::Sum, " + ", Level::Product),
        Operator::Subtract => (Level::Sum, "", Level::Sum, " - ", Level::Product),
        Operator::Multiply => (Level::Product, "", Level::Product, " * ", Level::Application),
        Operator::Less => (Level::Application, "lt ", Level::Selection, " ", Level::Selection),
    };
    OperatorForm { own, before, left, between, right }
}
