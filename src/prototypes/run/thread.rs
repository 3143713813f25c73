//! Values, and the computation of a busy object as a reduction context around its redex.

use std::rc::Rc;

use blue_typesystems::blue::term::Name;
use blue_typesystems::calculus::Operator;
use blue_typesystems::deep;
use blue_typesystems::prototypes::{Expr, ExprId, Prototypes};
use blue_typesystems::text::Symbol;
use smallvec::SmallVec;

use super::Address;
use super::mailbox::Request;
use crate::machine::list::List;

pub(super) type Environment = List<Value>;

#[derive(Clone, Default)]
pub(super) enum Value {
    #[default]
    Nil,
    Integer(i64),
    Boolean(bool),
    Address(Address),
    /// Its term is a λ, `not` or an operator.
    Function(Rc<Closure>),
    /// An operator that has its first operand.
    Section(Operator, i64),
    /// The name of a `val` item.
    Free(Name),
}

pub(super) struct Closure {
    pub term: ExprId,
    pub environment: Environment,
}

/// Closures can nest deeper than the call stack.
impl Drop for Closure {
    fn drop(&mut self) {
        deep(|| self.environment = Environment::EMPTY);
    }
}

/// A term with a hole.
#[derive(Clone)]
pub(super) enum Frame {
    /// The operands before the hole have these values.
    Term(ExprId, Environment, SmallVec<[Value; 1]>),
    /// `□ v`, on behalf of this term.
    Call(ExprId, Value),
    /// `(\x. nil) □`
    Discard,
}

/// The paper's top-level expressions.
#[derive(Clone, Default)]
pub(super) enum Task {
    /// `nonret`
    #[default]
    Forget,
    /// `ret`
    Answer(Address),
    /// `ga` and `gs`
    Guard(Symbol, Request),
}

impl Task {
    /// The request that waits until the task is done.
    pub fn request(&self) -> Option<Request> {
        match self {
            Task::Forget => None,
            Task::Answer(sender) => Some(Request::From(*sender)),
            Task::Guard(_, request) => Some(request.clone()),
        }
    }
}

pub(super) type Guards = SmallVec<[Address; 2]>;

/// Invariant: `value` in the last frame is a redex. Without a frame it is the result of the task.
#[derive(Clone, Default)]
pub(super) struct Thread {
    pub task: Task,
    /// The objects whose guards wait for this thread, directly or through messages.
    pub guards: Guards,
    pub frames: Vec<Frame>,
    pub value: Value,
}

pub(super) enum Control {
    Evaluate(ExprId, Environment),
    Return(Value),
}

/// The parts of a term that are evaluated before it is a redex, from left to right.
pub(super) fn operand(program: &Prototypes, term: ExprId, index: usize) -> Option<ExprId> {
    match program.terms[term] {
        Expr::Let(_, only, _) | Expr::Sequence(only, _) | Expr::If(only, ..) => (index == 0).then_some(only),
        Expr::Operate(_, one, other) | Expr::Apply(one, other) | Expr::Send(one, _, other) => {
            [one, other].get(index).copied()
        }
        Expr::Extend(base, method) | Expr::Override(base, method) => {
            [base, program.methods[method].body].get(index).copied()
        }
        Expr::Object(ref methods) => methods.get(index).map(|&method| program.methods[method].body),
        _ => None,
    }
}

impl Thread {
    /// Finds the next redex (the paper's Lemma 1), and gives the work that took.
    pub fn settle(&mut self, program: &Prototypes, mut control: Control) -> u64 {
        let mut work = 0;
        loop {
            work += 1;
            control = match control {
                Control::Evaluate(term, environment) => self.enter(program, term, environment),
                Control::Return(value) => {
                    if let Some(Frame::Term(term, environment, done)) = self.frames.last_mut()
                        && let Some(next) = operand(program, *term, done.len() + 1)
                    {
                        done.push(value);
                        Control::Evaluate(next, environment.clone())
                    } else {
                        self.value = value;
                        return work;
                    }
                }
            };
        }
    }

    fn enter(&mut self, program: &Prototypes, term: ExprId, environment: Environment) -> Control {
        Control::Return(match program.terms[term] {
            Expr::Name(name) => environment.get(program.binders[name].level).cloned().unwrap_or_default(),
            Expr::Nil => Value::Nil,
            Expr::Integer(value) => Value::Integer(value),
            Expr::Boolean(value) => Value::Boolean(value),
            Expr::Lambda(..) | Expr::Not | Expr::Operator(_) => Value::Function(Rc::new(Closure { term, environment })),
            Expr::Annotated(inner, _) => return Control::Evaluate(inner, environment),
            _ => {
                self.frames.push(Frame::Term(term, environment.clone(), SmallVec::new()));
                // Only `<>` has no operand.
                let first = operand(program, term, 0);
                return first.map_or(Control::Return(Value::Nil), |first| Control::Evaluate(first, environment));
            }
        })
    }

    /// The term that the redex comes from.
    pub fn term(&self) -> Option<ExprId> {
        match *self.frames.last()? {
            Frame::Term(term, ..) | Frame::Call(term, _) => Some(term),
            Frame::Discard => None,
        }
    }

    /// The first operand of the redex.
    pub fn subject(&self) -> &Value {
        match self.frames.last() {
            Some(Frame::Term(_, _, done)) => done.first().unwrap_or(&self.value),
            _ => &self.value,
        }
    }

    /// The object that must be idle for the redex of `own`, and the message if there is one.
    pub fn awaited(&self, program: &Prototypes, own: Address) -> Option<(Address, Option<Symbol>)> {
        let (Frame::Term(term, ..), &Value::Address(object)) = (self.frames.last()?, self.subject()) else {
            return None;
        };
        match program.terms[*term] {
            // No rule extends an object in place, so one that extends itself waits for ever.
            Expr::Extend(..) => Some((object, None)),
            _ if object == own => None,
            Expr::Override(..) => Some((object, None)),
            Expr::Send(_, message, _) if message.is_synchronous => Some((object, Some(message.label))),
            _ => None,
        }
    }

    /// The `val` name whose value the redex needs.
    pub fn needs_free_name(&self, program: &Prototypes) -> Option<Name> {
        let is_primitive = |function: &Value| match function {
            Value::Function(closure) => !matches!(program.terms[closure.term], Expr::Lambda(..)),
            other => matches!(other, Value::Section(..)),
        };
        let needed = match self.frames.last() {
            None if matches!(self.task, Task::Guard(..)) => [&self.value; 2],
            None | Some(Frame::Discard) => return None,
            Some(Frame::Call(..)) => [&self.value; 2],
            Some(Frame::Term(term, ..)) => match program.terms[*term] {
                Expr::Let(..) | Expr::Sequence(..) | Expr::Object(_) => return None,
                Expr::Operate(..) => [self.subject(), &self.value],
                Expr::Apply(..) if is_primitive(self.subject()) => [&self.value; 2],
                _ => [self.subject(); 2],
            },
        };
        needed.into_iter().find_map(|value| if let Value::Free(name) = *value { Some(name) } else { None })
    }
}
