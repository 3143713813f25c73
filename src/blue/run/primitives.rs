//! The built-ins that run: Blue's, and ML's on integers and booleans.

use std::cmp::Ordering;

use blue_typesystems::blue::term::{Term, TermId};

use super::code::Code;
use super::rules::Stuck;
use super::thread::{Process, Value};

#[derive(Clone, Copy)]
pub(super) enum Primitive {
    Unary(fn(i64) -> i64),
    /// `None` is a division by zero.
    Binary(fn(i64, i64) -> Option<i64>),
    Compare(fn(Ordering) -> bool),
    EqualStrings,
    /// `min` or `max`: the first operand unless it compares so.
    Unless(Ordering),
    Not,
    /// `&&` or `||`: this value of the first operand decides.
    Decided(bool),
    /// The constants of ML's patterns.
    Fits,
    Like,
    Bind,
    Any,
    Either,
    MatchFailure,
}

impl Primitive {
    pub fn of_blue(spelling: &str) -> Option<Primitive> {
        match spelling {
            "==" => Some(Primitive::Compare(Ordering::is_eq)),
            "lt" => Some(Primitive::Compare(Ordering::is_lt)),
            "string_equal" => Some(Primitive::EqualStrings),
            "+" | "-" | "*" | "not" => Primitive::of_ml(spelling),
            _ => None,
        }
    }

    pub fn of_ml(spelling: &str) -> Option<Primitive> {
        use Primitive::*;
        Some(match spelling {
            "fits" => Fits,
            "like" => Like,
            "bind" => Bind,
            "any" => Any,
            "either" => Either,
            "match_failure" => MatchFailure,
            "+" => Binary(|a, b| Some(a.wrapping_add(b))),
            "-" => Binary(|a, b| Some(a.wrapping_sub(b))),
            "*" => Binary(|a, b| Some(a.wrapping_mul(b))),
            "/" => Binary(i64::checked_div),
            "mod" => Binary(i64::checked_rem),
            "~-" => Unary(i64::wrapping_neg),
            "succ" => Unary(|a| a.wrapping_add(1)),
            "pred" => Unary(|a| a.wrapping_sub(1)),
            "abs" => Unary(i64::wrapping_abs),
            "=" => Compare(Ordering::is_eq),
            "<>" => Compare(Ordering::is_ne),
            "<" => Compare(Ordering::is_lt),
            ">" => Compare(Ordering::is_gt),
            "<=" => Compare(Ordering::is_le),
            ">=" => Compare(Ordering::is_ge),
            "min" => Unless(Ordering::Greater),
            "max" => Unless(Ordering::Less),
            "not" => Not,
            "&&" | "guarded" => Decided(false),
            "||" => Decided(true),
            _ => return None,
        })
    }

    pub fn is_unary(self) -> bool {
        matches!(self, Primitive::Unary(_) | Primitive::Not)
    }
}

impl Code {
    /// Integers wrap: at 64 bits in Blue, and at OCaml's 63 in ML.
    pub(super) fn integer(&self, value: i64) -> Value {
        Value::Integer(if self.is_ml { (value << 1) >> 1 } else { value })
    }

    /// The result of a built-in that is strict in both operands.
    pub(super) fn operate(&self, constant: TermId, left: Value, right: Value) -> Result<Value, Stuck> {
        if let Some(Primitive::EqualStrings) = self.primitive(constant) {
            let are_strings = matches!((left, right), (Value::String(_), Value::String(_)));
            return if are_strings { Ok(Value::Boolean(left == right)) } else { Err(Stuck::Mismatch) };
        }
        let order = match (left, right) {
            (Value::Integer(left), Value::Integer(right)) => left.cmp(&right),
            (Value::Boolean(left), Value::Boolean(right)) if self.is_ml => left.cmp(&right),
            (Value::Unit, Value::Unit) if self.is_ml => Ordering::Equal,
            (Value::String(_), Value::String(_)) if self.is_ml => return Err(Stuck::Unsupported(constant)),
            _ => return Err(Stuck::Mismatch),
        };
        match (self.primitive(constant), left, right) {
            (Some(Primitive::Binary(operation)), Value::Integer(left), Value::Integer(right)) => {
                operation(left, right).map(|result| self.integer(result)).ok_or(Stuck::Raises("Division_by_zero"))
            }
            (Some(Primitive::Compare(holds)), ..) => Ok(Value::Boolean(holds(order))),
            (Some(Primitive::Unless(other)), ..) => Ok(if order == other { right } else { left }),
            _ => Err(Stuck::Mismatch),
        }
    }

    /// Whether an ML pattern accepts `value`; for `None`, whether it accepts every value.
    pub(super) fn accepts(&self, pattern: &Process, value: Option<Value>) -> Result<bool, Stuck> {
        let (mut accepted, mut alternatives) = (false, vec![pattern.clone()]);
        while let Some(pattern) = alternatives.pop() {
            match pattern {
                Process::Value(Value::Constant(term)) => match self.primitive(term) {
                    Some(Primitive::Any) => accepted = true,
                    Some(Primitive::Either) => {}
                    _ => return Err(Stuck::Unsupported(term)),
                },
                Process::Value(literal) => accepted |= value == Some(literal),
                Process::Closure(term, environment) => match self.program.terms[term] {
                    Term::Apply(head, last) => alternatives.extend([last, head].map(|it| self.close(it, &environment))),
                    _ => return Err(Stuck::Unsupported(term)),
                },
            }
        }
        Ok(accepted)
    }
}
