//! What happens when the head of a thread meets its stack: the rules that involve no other thread.

use blue_typesystems::blue::term::{Name, Term, TermId};
use blue_typesystems::deep;

use super::code::Code;
use super::primitives::Primitive;
use super::thread::{Context, Environment, Frame, Process, Stack, Thread, Value};
use crate::machine::Rule;

/// A step that a thread can make by itself.
#[derive(Clone)]
pub(super) struct Step {
    pub rule: Rule,
    pub head: Process,
    /// A variable to bind in `head` first.
    pub binds: Option<(Name, Process)>,
    pub stack: Stack,
}

pub(super) enum Next {
    /// The thread is a value.
    Rest,
    /// It is this thread, differently arranged.
    Same(Thread),
    Step(Step),
}

/// Why no rule applies.
#[derive(Clone, Copy)]
pub(super) enum Stuck {
    /// The head is of the wrong kind for its context.
    Mismatch,
    /// This constant of ML does not run.
    Unsupported(TermId),
    /// ML raises this exception.
    Raises(&'static str),
}

pub(super) fn step(rule: Rule, head: Process, stack: &Stack) -> Step {
    Step { rule, head, binds: None, stack: stack.clone() }
}

fn result(value: Value, stack: &Stack) -> Next {
    Next::Step(step("δ", Process::Value(value), stack))
}

impl Code {
    /// For a thread whose head is a function, a record, a reply, a literal or a built-in.
    pub(super) fn next(&self, thread: &Thread) -> Result<Next, Stuck> {
        if let Process::Value(Value::Constant(constant)) = thread.head {
            return self.call(constant, thread);
        }
        let Some((frame, rest)) = thread.stack.split() else { return Ok(Next::Rest) };
        let (term, environment) = match &thread.head {
            Process::Value(literal) => return self.consume(*literal, frame, thread, rest),
            Process::Closure(term, environment) => (*term, environment),
        };
        Ok(Next::Step(match (self.program.terms[term], &frame.context) {
            (Term::Lambda(variable, body), Context::Argument(argument)) => {
                let body = Process::Closure(body, environment.clone());
                Step { binds: Some((variable, argument.clone())), ..step("β", body, rest) }
            }
            (Term::Reply(answer), Context::Set(variable, body, outside)) => {
                let body = Process::Closure(*body, outside.clone());
                let computed = self.computed(answer, environment).filter(|_| !self.has_rivals && !self.is_ml);
                let answer = computed.map_or_else(|| Process::Closure(answer, environment.clone()), Process::Value);
                Step { binds: Some((*variable, answer)), ..step("set", body, rest) }
            }
            (Term::Extend(_, label, field), Context::Select(wanted)) if label == *wanted => {
                step("select", self.close(field, environment), rest)
            }
            (Term::Extend(record, ..), Context::Select(_)) => {
                step("skip", self.close(record, environment), &thread.stack)
            }
            _ => return Err(Stuck::Mismatch),
        }))
    }

    /// The value of a term that is arithmetic on literals. It is the same at every use, so `set`
    /// computes it once, and a count that passes through `set` builds no chain of definitions.
    fn computed(&self, term: TermId, environment: &Environment) -> Option<Value> {
        let term = match self.close(term, environment) {
            Process::Value(literal @ (Value::Integer(_) | Value::Boolean(_))) => return Some(literal),
            Process::Value(_) => return None,
            Process::Closure(term, _) => term,
        };
        let operand = |operand| deep(|| self.computed(operand, environment));
        let Term::Apply(function, last) = self.program.terms[term] else { return None };
        match (self.program.terms[function], self.primitive(function)) {
            (Term::Apply(constant, first), _) => self.operate(constant, operand(first)?, operand(last)?).ok(),
            (_, Some(Primitive::Not)) => {
                if let Value::Boolean(value) = operand(last)? {
                    Some(Value::Boolean(!value))
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// A built-in with all its arguments turns to its first operand.
    fn call(&self, constant: TermId, thread: &Thread) -> Result<Next, Stuck> {
        let primitive = match self.primitive(constant) {
            Some(Primitive::MatchFailure) => return Err(Stuck::Raises("Match_failure")),
            None | Some(Primitive::Any | Primitive::Either) => return Err(Stuck::Unsupported(constant)),
            Some(primitive) => primitive,
        };
        let Some((at, first, rest)) = argument(&thread.stack)? else { return Ok(Next::Rest) };
        let evaluate = |operand: &Process, other: Option<&Process>, at, rest: &Stack| {
            let frame = Frame { at, context: Context::First(constant, other.cloned()) };
            Ok(Next::Same(thread.at(operand.clone(), &rest.with(frame))))
        };
        if primitive.is_unary() {
            return evaluate(first, None, at, rest);
        }
        let Some((at, second, rest)) = argument(rest)? else { return Ok(Next::Rest) };
        match primitive {
            Primitive::Like => Ok(Next::Step(step("δ", first.clone(), rest))),
            Primitive::Fits if self.accepts(second, None)? => Ok(result(Value::Boolean(true), rest)),
            Primitive::Bind if self.accepts(first, None)? => Ok(Next::Step(step("δ", second.clone(), rest))),
            Primitive::Bind => evaluate(second, Some(first), at, rest),
            _ => evaluate(first, Some(second), at, rest),
        }
    }

    /// A literal meets the top of its stack.
    fn consume(&self, literal: Value, frame: &Frame, thread: &Thread, rest: &Stack) -> Result<Next, Stuck> {
        let (constant, other) = match (&frame.context, literal) {
            (Context::Branch(yes, no, environment), Value::Boolean(holds)) => {
                return Ok(Next::Step(step("if", self.close(*if holds { yes } else { no }, environment), rest)));
            }
            (Context::Second(constant, left), _) => return Ok(result(self.operate(*constant, *left, literal)?, rest)),
            (Context::First(constant, other), _) => (*constant, other),
            _ => return Err(Stuck::Mismatch),
        };
        let is_operand = match self.primitive(constant) {
            Some(Primitive::EqualStrings) => matches!(literal, Value::String(_)),
            _ => self.is_ml || matches!(literal, Value::Integer(_)),
        };
        Ok(match (self.primitive(constant).ok_or(Stuck::Mismatch)?, literal, other) {
            (Primitive::Unary(operation), Value::Integer(value), _) => result(self.integer(operation(value)), rest),
            (Primitive::Not, Value::Boolean(value), _) => result(Value::Boolean(!value), rest),
            (Primitive::Decided(by), Value::Boolean(value), _) if value == by => result(literal, rest),
            (Primitive::Decided(_), Value::Boolean(_), Some(right)) => Next::Step(step("δ", right.clone(), rest)),
            (Primitive::Fits, _, Some(pattern)) => result(Value::Boolean(self.accepts(pattern, Some(literal))?), rest),
            (Primitive::Bind, _, Some(pattern)) if self.accepts(pattern, Some(literal))? => result(literal, rest),
            (Primitive::Bind, ..) => return Err(Stuck::Raises("Match_failure")),
            (Primitive::Binary(_) | Primitive::Compare(_) | Primitive::Unless(_), _, Some(right))
            | (Primitive::EqualStrings, _, Some(right))
                if is_operand =>
            {
                let frame = Frame { at: frame.at, context: Context::Second(constant, literal) };
                Next::Same(thread.at(right.clone(), &rest.with(frame)))
            }
            _ => return Err(Stuck::Mismatch),
        })
    }
}

/// The argument on top of a stack, with its application and the rest; `None` for an empty stack.
fn argument(stack: &Stack) -> Result<Option<(TermId, &Process, &Stack)>, Stuck> {
    match stack.split() {
        None => Ok(None),
        Some((Frame { at, context: Context::Argument(argument) }, rest)) => Ok(Some((*at, argument, rest))),
        Some(_) => Err(Stuck::Mismatch),
    }
}
