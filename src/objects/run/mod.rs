//! The machine of the object calculi, by value, on closures. Its rules are those of concς, from
//! section 3 of the paper on objects. An imperative program is one thread whose cells are the store,
//! and a functional one updates a copy, so that no cell ever changes.
//!
//! Structural equivalence costs no step. Each thread is rearranged at once until a value stands in
//! its innermost frame, and then filed by what it can do.

mod reach;
mod read_back;

use std::collections::VecDeque;
use std::rc::Rc;

use blue_typesystems::blue::term::Name;
use blue_typesystems::objects::{Denotation, Expr, ExprId, Method, ObjectCalculus, Objects, Typing};
use slab::Slab;

use crate::machine::limits::Charge;
use crate::machine::list::List;
use crate::machine::{Ending, Machine, Rule};

type Environment = List<Value>;
type CellId = usize;

#[derive(Clone, Copy)]
enum Value {
    Integer(i64),
    Boolean(bool),
    Name(CellId),
}

/// A term that waits for the value of its first part, or, given `left`, of its second.
#[derive(Clone)]
struct Frame {
    term: ExprId,
    environment: Environment,
    left: Option<i64>,
}

/// A value in its innermost frame.
#[derive(Clone)]
struct Thread {
    value: Value,
    frame: Frame,
    rest: Continuation,
}

#[derive(Clone, Default)]
struct Continuation {
    /// Innermost last.
    frames: Vec<Frame>,
    /// Whether the thread is rightmost, and so gives the result.
    is_main: bool,
}

#[derive(Clone)]
struct Methods {
    /// Sorted by label.
    list: Vec<(Method, Environment)>,
    _charge: Charge,
}

#[derive(Clone)]
enum Denoted {
    /// Clones share the methods until one is updated.
    Object(Rc<Methods>),
    Mutex(bool),
}

/// A name, with what it denotes and the threads that ask for it.
#[derive(Clone, Default)]
struct Cell {
    /// The binder that has its type: its own, or the self of a literal.
    origin: Option<Name>,
    denoted: Vec<Denoted>,
    requests: Vec<Thread>,
    /// These meet no locked mutex.
    acquirers: Vec<Thread>,
    /// Its place among the ready names.
    ready_at: Option<usize>,
}

impl Cell {
    fn not_locked(&self) -> impl Iterator<Item = usize> {
        (0..self.denoted.len()).filter(|&index| !matches!(self.denoted[index], Denoted::Mutex(true)))
    }

    fn meetings(&self) -> usize {
        let acquisitions = if self.acquirers.is_empty() { 0 } else { self.acquirers.len() * self.not_locked().count() };
        self.requests.len() * self.denoted.len() + acquisitions
    }

    /// Takes the thread of a meeting, and gives the position of the denotation.
    fn meet(&mut self, way: usize) -> (Thread, usize) {
        match way.checked_sub(self.requests.len() * self.denoted.len()) {
            None => (self.requests.swap_remove(way / self.denoted.len()), way % self.denoted.len()),
            Some(way) => {
                let denoted = self.not_locked().nth(way / self.acquirers.len()).unwrap_or_default();
                (self.acquirers.swap_remove(way % self.acquirers.len()), denoted)
            }
        }
    }
}

enum Control {
    Evaluate(ExprId, Environment),
    Return(Value),
}

/// A running program.
#[derive(Clone)]
pub(crate) struct State<'a> {
    objects: &'a Objects,
    /// Only for showing the state.
    typing: &'a Typing,
    /// The names of the `val` items are the first, and stay.
    cells: Slab<Cell>,
    /// The threads that can step by themselves, oldest first.
    local: VecDeque<Thread>,
    /// The names at which a thread can meet a denotation.
    ready: Vec<CellId>,
    result: Option<Value>,
    stuck: Option<Thread>,
    /// The number of cells at which to collect next.
    next_collection: usize,
    work: u64,
}

impl<'a> State<'a> {
    pub fn new(objects: &'a Objects, typing: &'a Typing) -> State<'a> {
        let (cells, local, ready, result, stuck, next_collection) = <_>::default();
        let mut state = State { objects, typing, cells, local, ready, result, stuck, next_collection, work: 0 };
        let free = objects.program.free.iter();
        let scope = free.fold(Environment::EMPTY, |scope, &name| scope.with(state.create(Some(name), None)));
        if objects.has_term() {
            state.settle(Control::Evaluate(objects.root(), scope), Continuation { frames: Vec::new(), is_main: true });
        }
        state
    }

    fn create(&mut self, origin: Option<Name>, denoted: Option<Denoted>) -> Value {
        Value::Name(self.cells.insert(Cell { origin, denoted: Vec::from_iter(denoted), ..Cell::default() }))
    }

    fn close(&mut self, methods: &[Method], environment: &Environment) -> Denoted {
        self.work += methods.len() as u64;
        let mut list: Vec<_> = methods.iter().map(|&method| (method, environment.clone())).collect();
        list.sort_unstable_by_key(|closure| closure.0.label);
        Denoted::Object(Rc::new(Methods {
            _charge: Charge::new(size_of::<Methods>() + size_of_val(list.as_slice())),
            list,
        }))
    }

    fn look_up(&self, term: ExprId, environment: &Environment) -> Option<Value> {
        let Expr::Name(name) = self.objects.terms[term] else { return None };
        environment.get(self.objects.levels[name]).copied()
    }

    fn settle(&mut self, control: Control, rest: Continuation) {
        let mut forks = Vec::new();
        let mut next = Some((control, rest));
        while let Some((control, mut rest)) = next {
            self.work += 1;
            next = match control {
                Control::Evaluate(term, environment) => {
                    self.rearrange(term, environment, &mut rest, &mut forks).map(|control| (control, rest))
                }
                Control::Return(value) => self.file(value, rest),
            };
            next = next.or_else(|| forks.pop().map(|control| (control, Continuation::default())));
        }
    }

    /// One structural rule. Gives what becomes of the thread, unless it ends without a result.
    fn rearrange(
        &mut self,
        term: ExprId,
        environment: Environment,
        rest: &mut Continuation,
        forks: &mut Vec<Control>,
    ) -> Option<Control> {
        Some(match self.objects.terms[term] {
            Expr::Name(_) => Control::Return(self.look_up(term, &environment)?),
            Expr::Integer(value) => Control::Return(Value::Integer(value)),
            Expr::Boolean(value) => Control::Return(Value::Boolean(value)),
            Expr::Object(ref methods) => {
                let object = self.close(methods, &environment);
                Control::Return(self.create(methods.first().map(|it| it.this), Some(object)))
            }
            Expr::New(name, body) => Control::Evaluate(body, environment.with(self.create(Some(name), None))),
            // let x = (a | b) in c is a | let x = b in c.
            Expr::Parallel(left, right) => {
                forks.push(Control::Evaluate(left, environment.clone()));
                Control::Evaluate(right, environment)
            }
            Expr::Denote(subject, ref denotation) => {
                let Value::Name(id) = self.look_up(subject, &environment)? else { return None };
                let denoted = match denotation {
                    Denotation::Object(methods) => self.close(methods, &environment),
                    Denotation::Mutex(is_locked) => Denoted::Mutex(*is_locked),
                };
                self.cells[id].denoted.push(denoted);
                self.review(id);
                return None;
            }
            ref other => {
                rest.frames.push(Frame { term, environment: environment.clone(), left: None });
                Control::Evaluate(*other.parts().first()?, environment)
            }
        })
    }

    /// Files a thread that has a value, unless it goes on to a second operand.
    fn file(&mut self, value: Value, mut rest: Continuation) -> Option<(Control, Continuation)> {
        let Some(frame) = rest.frames.pop() else {
            self.result = self.result.or(rest.is_main.then_some(value));
            return None;
        };
        let term = &self.objects.terms[frame.term];
        if let (&Expr::Operate(_, _, right), Value::Integer(left), None) = (term, value, frame.left) {
            let control = Control::Evaluate(right, frame.environment.clone());
            rest.frames.push(Frame { left: Some(left), ..frame });
            return Some((control, rest));
        }
        let thread = Thread { value, frame, rest };
        match (term, value) {
            (Expr::Let(..), _) | (_, Value::Integer(_) | Value::Boolean(_)) => self.local.push_back(thread),
            (Expr::Acquire(_), Value::Name(id)) => {
                self.cells[id].acquirers.push(thread);
                self.review(id);
            }
            (_, Value::Name(id)) => {
                self.cells[id].requests.push(thread);
                self.review(id);
            }
        }
        None
    }

    /// Keeps a name among the ready ones exactly while it has a meeting.
    fn review(&mut self, id: CellId) {
        self.work += if self.cells[id].acquirers.is_empty() { 0 } else { self.cells[id].denoted.len() as u64 };
        match (self.cells[id].ready_at, self.cells[id].meetings() > 0) {
            (None, true) => {
                self.cells[id].ready_at = Some(self.ready.len());
                self.ready.push(id);
            }
            (Some(place), false) => {
                self.cells[id].ready_at = None;
                self.ready.swap_remove(place);
                self.ready.get(place).into_iter().for_each(|&moved| self.cells[moved].ready_at = Some(place));
            }
            _ => {}
        }
    }

    /// The rules that involve one thread alone.
    fn compute(&self, Thread { value, frame, .. }: &Thread) -> Option<(Rule, Control)> {
        Some(match (&self.objects.terms[frame.term], *value) {
            (&Expr::Let(_, _, body), _) => ("let", Control::Evaluate(body, frame.environment.with(*value))),
            (&Expr::If(_, yes, no), Value::Boolean(holds)) => {
                ("if", Control::Evaluate(if holds { yes } else { no }, frame.environment.clone()))
            }
            (Expr::Not(_), Value::Boolean(value)) => ("δ", Control::Return(Value::Boolean(!value))),
            (&Expr::Operate(operator, ..), Value::Integer(right)) => {
                ("δ", Control::Return(operator.apply(frame.left?, right, Value::Integer, Value::Boolean)))
            }
            _ => return None,
        })
    }

    /// The rules between a thread and a denomination.
    fn interact(&mut self, id: CellId, position: usize, frame: &Frame) -> Option<(Rule, Control)> {
        let (name, cell) = (Value::Name(id), &mut self.cells[id]);
        let find =
            |methods: &[(Method, Environment)], label| methods.binary_search_by_key(&label, |it| it.0.label).ok();
        Some(match (&self.objects.terms[frame.term], &mut cell.denoted[position]) {
            (&Expr::Select(_, label, _), Denoted::Object(methods)) => {
                let (method, environment) = &methods.list[find(&methods.list, label)?];
                ("select", Control::Evaluate(method.body, environment.with(name)))
            }
            (&Expr::Update(_, method), Denoted::Object(methods)) => {
                let index = find(&methods.list, method.label)?;
                let mut copy = (self.objects.calculus == ObjectCalculus::Functional).then(|| methods.clone());
                self.work += if Rc::strong_count(methods) > 1 { methods.list.len() as u64 / 8 } else { 0 };
                Rc::make_mut(copy.as_mut().unwrap_or(methods)).list[index] = (method, frame.environment.clone());
                let origin = cell.origin;
                ("update", Control::Return(copy.map_or(name, |copy| self.create(origin, Some(Denoted::Object(copy))))))
            }
            (Expr::Clone(_), object @ Denoted::Object(_)) => {
                let (origin, copy) = (cell.origin, object.clone());
                ("clone", Control::Return(self.create(origin, Some(copy))))
            }
            (operation @ (Expr::Acquire(_) | Expr::Release(_)), Denoted::Mutex(is_locked)) => {
                *is_locked = matches!(operation, Expr::Acquire(_));
                (if *is_locked { "acquire" } else { "release" }, Control::Return(name))
            }
            _ => return None,
        })
    }

    /// The threads that ask for a name and cannot step.
    fn waiting(&self) -> impl Iterator<Item = &Thread> {
        self.cells.iter().flat_map(|(_, cell)| {
            let requests = if cell.denoted.is_empty() { &cell.requests[..] } else { &[] };
            requests.iter().chain(if cell.not_locked().next().is_none() { &cell.acquirers[..] } else { &[] })
        })
    }

    fn threads(&self) -> impl Iterator<Item = &Thread> {
        let asking = self.cells.iter().flat_map(|(_, cell)| cell.requests.iter().chain(&cell.acquirers));
        self.local.iter().chain(&self.stuck).chain(asking)
    }
}

impl Machine for State<'_> {
    fn redexes(&self) -> usize {
        if self.stuck.is_some() { 0 } else { self.local.len() + self.ready.len() }
    }

    /// A meeting is local too when no other step is possible.
    fn local_redexes(&self) -> usize {
        if self.redexes() == 1 && self.ways(0) == 1 { 1 } else { self.local.len().min(self.redexes()) }
    }

    fn ways(&self, redex: usize) -> usize {
        redex.checked_sub(self.local.len()).map_or(1, |ready| self.cells[self.ready[ready]].meetings())
    }

    fn step(&mut self, redex: usize, way: usize) -> Rule {
        let (reduct, thread) = match self.local.swap_remove_front(redex) {
            Some(thread) => (self.compute(&thread), thread),
            None => {
                let id = self.ready[redex - self.local.len()];
                let (thread, position) = self.cells[id].meet(way);
                let reduct = self.interact(id, position, &thread.frame);
                self.review(id);
                (reduct, thread)
            }
        };
        let Some((rule, control)) = reduct else {
            self.stuck = Some(thread);
            return "wrong";
        };
        self.settle(control, thread.rest);
        if self.cells.len() > self.next_collection {
            self.collect();
        }
        rule
    }

    fn show(&self) -> Option<String> {
        Some(read_back::program(self))
    }

    fn key(&self) -> Option<Vec<u64>> {
        Some(reach::walk(self).key.words)
    }

    fn size(&self) -> usize {
        let threads = self.threads().map(|thread| size_of::<Thread>() + size_of_val(thread.rest.frames.as_slice()));
        let denoted = self.cells.iter().map(|(_, cell)| size_of_val(cell.denoted.as_slice()));
        size_of::<State>() + self.cells.capacity() * size_of::<Cell>() + threads.chain(denoted).sum::<usize>()
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn ending(&self) -> Ending {
        read_back::ending(self)
    }
}
