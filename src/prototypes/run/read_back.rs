//! From a state back to text. A closure is shown with its values put in, as the paper substitutes.

use std::fmt::Write;

use blue_typesystems::calculus::Operator;
use blue_typesystems::deep;
use blue_typesystems::prototypes::{Expr, ExprId, MethodId};
use blue_typesystems::text::Symbol;
use rustc_hash::FxHashMap;

use super::mailbox::Request;
use super::thread::{Environment, Frame, Task, Thread, Value};
use super::{Address, MAIN, State};
use crate::text::types::{write_label, write_name};

/// A line shows at most this many terms, and the innermost frames of a thread.
const MOST_TERMS: usize = 400;
const MOST_FRAMES: usize = 20;

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Whole,
    Equality,
    Sum,
    Product,
    Application,
    Atom,
}

/// A value in frames, the innermost last.
type Context<'a> = (&'a [Frame], &'a Value);

/// The operands of a term that have run, and what stands for the next.
#[derive(Clone, Copy, Default)]
struct Progress<'a> {
    done: &'a [Value],
    hole: Option<Context<'a>>,
}

pub(super) struct Writer<'a> {
    state: &'a State<'a>,
    /// The number of each object, if they are numbered as they are met and not by address.
    numbers: Option<FxHashMap<Address, usize>>,
    /// The objects in the order of their numbers.
    pub met: Vec<Address>,
    out: String,
    terms_left: usize,
}

impl<'a> Writer<'a> {
    pub fn new(state: &'a State, renumbers: bool) -> Writer<'a> {
        Writer {
            state,
            numbers: renumbers.then(FxHashMap::default),
            met: Vec::new(),
            out: String::new(),
            terms_left: 0,
        }
    }

    /// What `write` writes.
    fn line(&mut self, write: impl FnOnce(&mut Self)) -> String {
        self.terms_left = MOST_TERMS;
        write(self);
        std::mem::take(&mut self.out)
    }

    /// `main`, or a number after the name that the object was first given.
    pub fn address(&mut self, address: Address) -> String {
        if address == MAIN {
            return "main".to_owned();
        }
        let fresh = self.met.len() + 1;
        let number = self.numbers.as_mut().map_or(address, |numbers| *numbers.entry(address).or_insert(fresh));
        self.met.extend((number == fresh).then_some(address));
        let name = self.state.objects[address].name;
        format!("{}@{number}", name.map_or("", |name| self.state.program.spelling(name)))
    }

    pub fn value_text(&mut self, value: &Value) -> String {
        match value {
            Value::Integer(value) => value.to_string(),
            _ => self.line(|writer| writer.value(value, Level::Whole)),
        }
    }

    pub fn redex(&mut self, thread: &Thread) -> String {
        let innermost = &thread.frames[thread.frames.len().saturating_sub(1)..];
        self.line(|writer| writer.context((innermost, &thread.value), Level::Whole))
    }

    /// `receiver <=a m(argument)`
    pub fn message(&mut self, receiver: Address, label: Symbol, argument: &Value) -> String {
        let (receiver, argument) = (self.address(receiver), self.value_text(argument));
        format!("{receiver} <=a {}({argument})", self.line(|writer| writer.label(label)))
    }

    /// The paper's top-level expression.
    pub fn thread(&mut self, thread: &Thread) -> String {
        let hidden = thread.frames.len().saturating_sub(MOST_FRAMES);
        let inner = self.line(|writer| writer.context((&thread.frames[hidden..], &thread.value), Level::Whole));
        let inner = if hidden > 0 { format!("… ({inner}) …") } else { inner };
        match thread.task {
            Task::Forget => format!("nonret({inner})"),
            Task::Answer(sender) => format!("ret({inner}, {})", self.address(sender)),
            Task::Guard(_, Request::From(sender)) => format!("gs({inner}, {})", self.address(sender)),
            Task::Guard(label, Request::Posted(..)) => format!("ga({inner}, {})", self.line(|it| it.label(label))),
        }
    }

    /// `address = <m = …>`
    pub fn object(&mut self, address: Address) -> String {
        let State { program, objects, .. } = self.state;
        let mut methods: Vec<_> = objects[address].methods.iter().collect();
        methods.sort_unstable_by_key(|method| program.text(*method.0));
        let name = self.address(address);
        let methods = self.line(|writer| {
            writer.list(methods, |writer, (&label, method)| {
                writer.method_head(label, method.guard.as_ref().map(|guard| (guard.term, &guard.environment)));
                writer.value(&method.body, Level::Whole);
            });
        });
        format!("{name} = {methods}")
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        self.out.push('<');
        for (index, item) in items.into_iter().enumerate() {
            self.out.push_str(if index == 0 { "" } else { ", " });
            if self.terms_left == 0 {
                self.out.push('…');
                break;
            }
            self.terms_left -= 1;
            write(self, item);
        }
        self.out.push('>');
    }

    fn method_head(&mut self, label: Symbol, guard: Option<(ExprId, &Environment)>) {
        self.label(label);
        self.out.push_str(" = ");
        if let Some((guard, environment)) = guard {
            self.out.push_str("when(");
            self.term(guard, environment, Progress::default(), Level::Whole);
            self.out.push_str(") ");
        }
    }

    fn label(&mut self, label: Symbol) {
        write_label(self.state.program.text(label), &mut self.out);
    }

    fn value(&mut self, value: &Value, around: Level) {
        match *value {
            Value::Nil => self.out.push_str("nil"),
            Value::Integer(value @ ..0) => _ = write!(self.out, "(0 - {})", value.unsigned_abs()),
            Value::Integer(value) => _ = write!(self.out, "{value}"),
            Value::Boolean(value) => _ = write!(self.out, "{value}"),
            Value::Address(address) => {
                let name = self.address(address);
                self.out.push_str(&name);
            }
            Value::Function(ref closure) => self.term(closure.term, &closure.environment, Progress::default(), around),
            Value::Section(operator, left) => self.bracket(true, |writer| {
                writer.out.extend([sign(operator).0, " "]);
                writer.value(&Value::Integer(left), Level::Atom);
            }),
            Value::Free(name) => write_name(self.state.program.spelling(name), &mut self.out),
        }
    }

    fn context(&mut self, (frames, value): Context, around: Level) {
        let Some((outermost, inner)) = frames.split_first() else { return self.value(value, around) };
        match outermost {
            Frame::Term(term, environment, done) => {
                self.term(*term, environment, Progress { done, hole: Some((inner, value)) }, around);
            }
            Frame::Call(_, argument) => self.bracket(around > Level::Application, |writer| {
                writer.context((inner, value), Level::Application);
                writer.out.push(' ');
                writer.value(argument, Level::Atom);
            }),
            Frame::Discard => self.bracket(around > Level::Application, |writer| {
                writer.out.push_str(r"(\x. nil) ");
                writer.context((inner, value), Level::Atom);
            }),
        }
    }

    fn bracket(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out.extend(is_needed.then_some('('));
        inside(self);
        self.out.extend(is_needed.then_some(')'));
    }

    fn term(&mut self, term: ExprId, environment: &Environment, progress: Progress, around: Level) {
        if self.terms_left == 0 {
            return self.out.push('…');
        }
        self.terms_left -= 1;
        let program = self.state.program;
        let own = match program.terms[term] {
            Expr::Name(name) => {
                return match environment.get(program.binders[name].level) {
                    Some(value) => self.value(value, around),
                    None => write_name(program.spelling(name), &mut self.out),
                };
            }
            Expr::Annotated(inner, _) => return self.term(inner, environment, progress, around),
            Expr::Lambda(..) | Expr::Let(..) | Expr::Sequence(..) | Expr::If(..) => Level::Whole,
            Expr::Operate(operator, ..) => sign(operator).1,
            Expr::Apply(..) | Expr::Send(..) => Level::Application,
            _ => Level::Atom,
        };
        self.bracket(own < around, |writer| deep(|| writer.form(term, environment, progress)));
    }

    fn form(&mut self, term: ExprId, environment: &Environment, progress: Progress) {
        let program = self.state.program;
        // The part at `index` among the operands, or after them.
        let part = |writer: &mut Self, index: usize, part: ExprId, around: Level, after: &str| {
            match (progress.done.get(index), progress.hole) {
                (Some(value), _) => writer.value(value, around),
                (None, Some(hole)) if index == progress.done.len() => writer.context(hole, around),
                _ => writer.term(part, environment, Progress::default(), around),
            }
            writer.out.push_str(after);
        };
        let method = |writer: &mut Self, index: usize, method: MethodId| {
            let method = program.methods[method];
            writer.method_head(method.label, method.guard.map(|guard| (guard, environment)));
            part(writer, index, method.body, Level::Whole, "");
        };
        match program.terms[term] {
            Expr::Name(_) | Expr::Annotated(..) | Expr::Nil => self.out.push_str("nil"),
            Expr::Integer(value) => _ = write!(self.out, "{value}"),
            Expr::Boolean(value) => _ = write!(self.out, "{value}"),
            Expr::Not => self.out.push_str("not"),
            Expr::Operator(Operator::Less) => self.out.push_str("lt"),
            Expr::Operator(operator) => self.out.extend(["( ", sign(operator).0, " )"]),
            Expr::Operate(operator, left, right) => {
                let (sign, own, tighter) = sign(operator);
                part(self, 0, left, own, &format!(" {sign} "));
                part(self, 1, right, tighter, "");
            }
            Expr::Lambda(name, body) => {
                self.out.push('\\');
                write_name(program.spelling(name), &mut self.out);
                self.out.push_str(". ");
                part(self, 0, body, Level::Whole, "");
            }
            Expr::Apply(function, argument) => {
                let is_send = matches!(program.terms[function], Expr::Send(..));
                part(self, 0, function, if is_send { Level::Atom } else { Level::Application }, " ");
                part(self, 1, argument, Level::Atom, "");
            }
            Expr::Let(name, bound, body) => {
                self.out.push_str("let ");
                write_name(program.spelling(name), &mut self.out);
                self.out.push_str(" = ");
                part(self, 0, bound, Level::Whole, " in ");
                part(self, 1, body, Level::Whole, "");
            }
            Expr::Sequence(first, rest) => {
                part(self, 0, first, Level::Equality, "; ");
                part(self, 1, rest, Level::Whole, "");
            }
            Expr::If(condition, yes, no) => {
                self.out.push_str("if ");
                part(self, 0, condition, Level::Whole, " then ");
                part(self, 1, yes, Level::Whole, " else ");
                part(self, 2, no, Level::Equality, "");
            }
            Expr::Object(ref methods) => {
                self.list(methods.iter().enumerate(), |writer, (index, &it)| method(writer, index, it));
            }
            ref form @ (Expr::Extend(base, changed) | Expr::Override(base, changed)) => {
                self.out.push('<');
                part(self, 0, base, Level::Equality, if matches!(form, Expr::Extend(..)) { " <-+ " } else { " <- " });
                method(self, 1, changed);
                self.out.push('>');
            }
            Expr::Send(receiver, message, argument) => {
                part(self, 0, receiver, Level::Atom, if message.is_synchronous { " <=s " } else { " <=a " });
                self.label(message.label);
                self.out.push('(');
                part(self, 1, argument, Level::Whole, ")");
            }
        }
    }
}

/// How an operator is written, how tightly it binds, and the level of its right operand.
fn sign(operator: Operator) -> (&'static str, Level, Level) {
    match operator {
        Operator::Equal => ("==", Level::Equality, Level::Sum),
        Operator::Add => ("+", Level::Sum, Level::Product),
        Operator::Subtract => ("-", Level::Sum, Level::Product),
        Operator::Multiply => ("*", Level::Product, Level::Application),
        Operator::Less => ("lt", Level::Application, Level::Atom),
    }
}
