//! The reduction rules. Each gives its name, or `None` at an error expression.

use std::rc::Rc;

use blue_typesystems::calculus::Operator;
use blue_typesystems::prototypes::{Expr, ExprId, Message, MethodId};
use blue_typesystems::text::Symbol;

use super::mailbox::Request;
use super::thread::{Closure, Control, Environment, Frame, Guards, Task, Thread, Value};
use super::{Address, Guarded, MAIN, Object, State};
use crate::machine::Rule;
use crate::machine::limits::Charge;
use crate::persistent::Map;

/// About the bytes of a node of a [`Map`] of methods. One node serves about four, and a change copies a few.
const NODE_BYTES: usize = 1536;

/// The rules that have an effect, and their names within a guard, where no typable program has them.
const EFFECTS: [(Rule, Rule); 5] = [
    ("⟨⟩", "⟨⟩, an effect in a guard"),
    ("←+", "←+, an effect in a guard"),
    ("←", "←, an effect in a guard"),
    ("← self", "← self, an effect in a guard"),
    ("⇐a", "⇐a, an effect in a guard"),
];

/// A rule, and how the thread goes on unless its object is now idle.
type Reduct = Option<(Rule, Option<Control>)>;

impl State<'_> {
    /// A step of a busy object by itself.
    pub(super) fn reduce(&mut self, address: Address) -> Option<Rule> {
        self.advance(address, |state, thread| {
            if thread.frames.is_empty() { state.conclude(address, thread) } else { state.contract(address, thread) }
        })
    }

    /// Contracts the redex of an object by `rule`, which leaves the thread as it is if it fails.
    fn advance(&mut self, address: Address, rule: impl FnOnce(&mut Self, &mut Thread) -> Reduct) -> Option<Rule> {
        // A blank thread keeps the object busy meanwhile.
        let mut thread = std::mem::take(self.objects[address].busy.as_mut()?);
        let Some((rule, control)) = rule(self, &mut thread) else {
            (self.objects[address].busy, self.stuck) = (Some(thread), Some(address));
            return None;
        };
        // A guard with an effect is worth trying again.
        let effect = EFFECTS.iter().find(|effect| !thread.guards.is_empty() && effect.0 == rule);
        thread.guards.iter().filter(|_| effect.is_some()).for_each(|&owner| self.wake(owner));
        match control {
            Some(control) => self.resume(address, thread, control),
            None => self.objects[address].busy = None,
        }
        Some(effect.map_or(rule, |effect| effect.1))
    }

    fn contract(&mut self, address: Address, thread: &mut Thread) -> Reduct {
        let (rule, control) = match *thread.frames.last()? {
            Frame::Discard => ("β", Control::Return(Value::Nil)),
            Frame::Call(_, ref argument) => self.apply(&thread.value, argument)?,
            Frame::Term(term, ref environment, ref done) => match (&self.program.terms[term], thread.subject()) {
                (Expr::Apply(..), function) => self.apply(function, &thread.value)?,
                (&Expr::Let(name, _, body), value) => {
                    if let Value::Address(object) = *value {
                        self.objects[object].name.get_or_insert(name);
                    }
                    ("β", Control::Evaluate(body, environment.with(value.clone())))
                }
                (&Expr::Sequence(_, rest), _) => ("β", Control::Evaluate(rest, environment.clone())),
                (&Expr::If(_, yes, no), &Value::Boolean(holds)) => {
                    ("if", Control::Evaluate(if holds { yes } else { no }, environment.clone()))
                }
                (&Expr::Operate(operator, ..), &Value::Integer(left)) => operate(operator, left, &thread.value)?,
                (Expr::Object(methods), _) => {
                    let bodies = methods.iter().zip(done.iter().chain([&thread.value]));
                    let methods = bodies.map(|(&method, body)| self.guarded(method, environment, body)).collect();
                    ("⟨⟩", self.create(methods, None))
                }
                // (←) self-inflicted
                (&Expr::Override(_, method), &Value::Address(_)) => {
                    let (label, guarded) = self.guarded(method, environment, &thread.value);
                    *self.objects[address].methods.get_mut(&label)? = guarded;
                    self.wake(address);
                    ("← self", Control::Return(Value::Address(address)))
                }
                (&Expr::Send(_, message, _), &Value::Address(receiver)) => {
                    return self.send(address, thread, term, message, receiver);
                }
                _ => return None,
            },
        };
        thread.frames.pop();
        Some((rule, Some(control)))
    }

    /// (⇐a), and the self-inflicted (⇐s). A message to self runs at once, whatever its guard says.
    fn send(
        &mut self,
        address: Address,
        thread: &mut Thread,
        term: ExprId,
        message: Message,
        receiver: Address,
    ) -> Reduct {
        let body = self.objects[receiver].methods.get(&message.label)?.body.clone();
        let argument = std::mem::take(&mut thread.value);
        thread.frames.pop();
        if receiver != address {
            self.objects[receiver].mailbox.post(Some(message.label), Request::Posted(term, argument));
            self.review(receiver);
            return Some(("⇐a", Some(Control::Return(Value::Nil))));
        }
        thread.frames.extend((!message.is_synchronous).then_some(Frame::Discard));
        thread.frames.extend(calls(term, address, argument));
        Some((if message.is_synchronous { "⇐s self" } else { "⇐a self" }, Some(Control::Return(body))))
    }

    fn apply(&self, function: &Value, argument: &Value) -> Option<(Rule, Control)> {
        let closure = match *function {
            Value::Section(operator, left) => return operate(operator, left, argument),
            Value::Function(ref closure) => closure,
            _ => return None,
        };
        Some(match (&self.program.terms[closure.term], argument) {
            (&Expr::Lambda(_, body), _) => ("β", Control::Evaluate(body, closure.environment.with(argument.clone()))),
            (Expr::Not, &Value::Boolean(value)) => ("δ", Control::Return(Value::Boolean(!value))),
            (&Expr::Operator(operator), &Value::Integer(left)) => {
                ("δ", Control::Return(Value::Section(operator, left)))
            }
            _ => return None,
        })
    }

    /// What becomes of the value of a top-level expression.
    fn conclude(&mut self, address: Address, thread: &mut Thread) -> Reduct {
        match (thread.task.clone(), &thread.value) {
            (Task::Forget, value) => {
                if address == MAIN {
                    self.result = Some(value.clone());
                }
                Some(("nonret", None))
            }
            (Task::Answer(sender), value) => {
                let answer = Some(("⇐s-ret", Some(Control::Return(value.clone()))));
                self.advance(sender, |_, waiting| waiting.frames.pop().and(answer)).map(|rule| (rule, None))
            }
            (Task::Guard(label, request), Value::Boolean(false)) => {
                let rule = if let Request::Posted(..) = request { "μ-false" } else { "⇐s-false" };
                self.objects[address].mailbox.post(Some(label), request);
                Some((rule, None))
            }
            (Task::Guard(label, request), Value::Boolean(true)) => {
                self.objects[address].mailbox.open(label);
                let (rule, task, term, argument) = match request {
                    Request::Posted(term, argument) => ("μ-true", Task::Forget, term, argument),
                    Request::From(sender) => {
                        let waiting = self.objects[sender].busy.as_ref()?;
                        ("⇐s-true", Task::Answer(sender), waiting.term()?, waiting.value.clone())
                    }
                };
                thread.task = task;
                thread.guards.pop();
                thread.frames.extend(calls(term, address, argument));
                Some((rule, Some(Control::Return(self.objects[address].methods.get(&label)?.body.clone()))))
            }
            (Task::Guard(..), _) => None,
        }
    }

    /// An idle object takes a request: (μ), and the rules that are not self-inflicted.
    pub(super) fn accept(&mut self, address: Address, way: usize) -> Option<Rule> {
        let (label, request) = self.objects[address].mailbox.take(way)?;
        let guard = label.and_then(|label| Some((label, self.objects[address].methods.get(&label)?.guard.clone())));
        let Some((label, guard)) = guard else {
            let Request::From(sender) = request else { return None };
            return self.advance(sender, |state, thread| state.clone_for(thread, address));
        };
        self.objects[address].mailbox.close(label);
        let (rule, mut guards) = match request {
            Request::Posted(..) => ("μ", Guards::new()),
            Request::From(sender) => ("⇐s", self.objects[sender].busy.as_ref()?.guards.clone()),
        };
        self.objects[address].readers.extend(guards.iter().copied());
        guards.push(address);
        let mut thread = Thread { task: Task::Guard(label, request), guards, ..Thread::default() };
        let control = guard.map_or(Control::Return(Value::Boolean(true)), |guard| {
            thread.frames.push(Frame::Call(guard.term, Value::Address(address)));
            Control::Evaluate(guard.term, guard.environment.clone())
        });
        self.resume(address, thread, control);
        Some(rule)
    }

    /// (←) and (←+) on a clone. Any other redex that comes here is a message not understood.
    fn clone_for(&mut self, thread: &mut Thread, original: Address) -> Reduct {
        let Frame::Term(term, environment, _) = thread.frames.last()? else { return None };
        let (rule, method, must_exist) = match self.program.terms[*term] {
            Expr::Extend(_, method) => ("←+", method, false),
            Expr::Override(_, method) => ("←", method, true),
            _ => return None,
        };
        let (label, guarded) = self.guarded(method, environment, &thread.value);
        let mut methods = self.objects[original].methods.clone();
        if methods.insert(label, guarded).is_some() != must_exist {
            return None;
        }
        thread.frames.pop();
        Some((rule, Some(self.create(methods, self.objects[original].charges[0].clone()))))
    }

    fn guarded(&self, method: MethodId, environment: &Environment, body: &Value) -> (Symbol, Guarded) {
        let method = self.program.methods[method];
        let guard = method.guard.map(|term| Rc::new(Closure { term, environment: environment.clone() }));
        (method.label, Guarded { guard, body: body.clone() })
    }

    /// A clone comes with the charge of its `literal`.
    fn create(&mut self, methods: Map<Symbol, Guarded>, literal: Option<Rc<Charge>>) -> Control {
        let nodes = 1 + if literal.is_some() { methods.len().max(1).ilog(8) as usize } else { methods.len() / 4 };
        self.work += 8 * nodes as u64;
        let own = Some(Rc::new(Charge::new(nodes * NODE_BYTES)));
        let charges = if literal.is_some() { [literal, own] } else { [own, None] };
        Control::Return(Value::Address(self.objects.insert(Object { methods, charges, ..Object::default() })))
    }
}

/// `□ a v`, for the body of a method.
fn calls(send: ExprId, this: Address, argument: Value) -> [Frame; 2] {
    [Frame::Call(send, argument), Frame::Call(send, Value::Address(this))]
}

fn operate(operator: Operator, left: i64, right: &Value) -> Option<(Rule, Control)> {
    let Value::Integer(right) = *right else { return None };
    let value = match operator {
        Operator::Add => Value::Integer(left.wrapping_add(right)),
        Operator::Subtract => Value::Integer(left.wrapping_sub(right)),
        Operator::Multiply => Value::Integer(left.wrapping_mul(right)),
        Operator::Equal => Value::Boolean(left == right),
        Operator::Less => Value::Boolean(left < right),
    };
    Some(("δ", Control::Return(value)))
}
