//! Blue's machine: the report's Table 1, by name, on closures.
//!
//! Structural equivalence costs no step. Each thread is rearranged at once until its head is a
//! value or a choice, and then filed by what it can do.

mod answers;
mod code;
mod primitives;
mod reach;
mod read_back;
mod rules;
mod store;
mod thread;

use std::collections::VecDeque;

use blue_typesystems::blue::term::{BindingId, Name, Term, TermId};
use smallvec::{SmallVec, smallvec};

pub(crate) use self::code::Code;
use self::rules::{Next, Step, Stuck};
use self::store::{Declaration, Member, Reference, Store};
use self::thread::{Context, Environment, Frame, Process, ReferenceId, Stack, Thread, Value};
use crate::machine::limits::{Gauge, STATE_LIMIT};
use crate::machine::{Ending, Machine, Rule};

/// A running Blue program.
#[derive(Clone)]
pub(crate) struct State<'a> {
    code: &'a Code,
    /// The free names and the top-level definitions. They are the first references, and stay.
    top_level: Environment,
    store: Store,
    /// The threads that can step by themselves, oldest first.
    local: VecDeque<(Thread, Step)>,
    /// The threads at a `(+)`, with its sides.
    choices: Vec<(Thread, [Process; 2])>,
    values: Vec<Thread>,
    stuck: Option<(Thread, Stuck)>,
    /// How many messages were collected because nothing could ever answer them.
    forgotten: usize,
    /// The count of births at which to collect next.
    next_collection: u64,
    work: u64,
    /// Whether threads were lost at the size limit.
    is_cut: bool,
}

impl<'a> State<'a> {
    /// The program's process under its definitions.
    pub fn new(code: &'a Code) -> State<'a> {
        let mut state = State {
            code,
            top_level: Environment::EMPTY,
            store: Store::default(),
            local: VecDeque::new(),
            choices: Vec::new(),
            values: Vec::new(),
            stuck: None,
            forgotten: 0,
            next_collection: 0,
            work: 0,
            is_cut: false,
        };
        let mut scope = Environment::EMPTY;
        for &name in &code.free {
            scope = scope.with(Value::Reference(state.store.create(Some(name), None)));
        }
        for group in &code.program.groups {
            scope = state.define(group.bindings.iter(), &scope);
        }
        state.top_level = scope;
        state.start(code.program.process.map(|process| code.close(process, &state.top_level)));
        state
    }

    /// Forgets the values so far, and sends a message to a top-level definition.
    pub fn ask(&mut self, definition: Name) {
        self.values.clear();
        self.start(self.code.look_up(definition, &self.top_level).map(Process::Value));
    }

    fn start(&mut self, process: Option<Process>) {
        process.into_iter().for_each(|head| self.settle(Thread { head, stack: Stack::EMPTY, is_aside: false }));
    }

    /// Both sides of a `|` take the context, so one thread can become exponentially many without a step.
    fn settle(&mut self, thread: Thread) {
        let mut pending: SmallVec<[Thread; 4]> = smallvec![thread];
        let mut gauge = Gauge::since(self.work());
        while let Some(thread) = pending.pop() {
            if gauge.is_exceeded(self) {
                self.is_cut = true;
                return;
            }
            self.work += 1;
            let next = match &thread.head {
                Process::Value(Value::Reference(subject)) => {
                    self.send(*subject, thread);
                    continue;
                }
                Process::Value(_) => self.file(thread),
                Process::Closure(term, environment) => self.rearrange(*term, environment, &thread, &mut pending),
            };
            pending.extend(next);
        }
    }

    /// One structural rule. Gives what becomes of the thread, unless that is filed.
    fn rearrange(
        &mut self,
        at: TermId,
        environment: &Environment,
        thread: &Thread,
        forks: &mut impl Extend<Thread>,
    ) -> Option<Thread> {
        let code = self.code;
        let go = |term, environment: &Environment| thread.at(code.close(term, environment), &thread.stack);
        let enter = |term, context| thread.at(code.close(term, environment), &thread.stack.with(Frame { at, context }));
        Some(match code.program.terms[at] {
            // Both sides of a `|` must get the same reference if they can declare it.
            Term::Apply(function, argument) if code.has_rivals => {
                let argument = self.name(None, Process::Closure(argument, environment.clone()));
                enter(function, Context::Argument(Process::Value(argument)))
            }
            Term::Apply(function, argument) => enter(function, Context::Argument(code.close(argument, environment))),
            Term::Select(record, label) => enter(record, Context::Select(label)),
            Term::Set(variable, source, body) => enter(source, Context::Set(variable, body, environment.clone())),
            Term::If(condition, yes, no) => enter(condition, Context::Branch(yes, no, environment.clone())),
            // (P | Q) a is P a | Q a in the report, and P | Q a in the objects paper.
            Term::Parallel(left, right) => {
                forks.extend([go(right, environment)]);
                let left = go(left, environment);
                if code.is_asymmetric { Thread { stack: Stack::EMPTY, is_aside: true, ..left } } else { left }
            }
            Term::New(name, body) => go(body, &environment.with(Value::Reference(self.store.create(Some(name), None)))),
            Term::Define(group, body) => go(body, &self.define(group.iter(), environment)),
            // <u <= P> a is <u <= P>.
            Term::Declare(members) => {
                let members = members.iter().map(|member| self.member(member, environment)).collect();
                self.store.declare(Declaration { members, environment: environment.clone(), is_definition: false });
                return None;
            }
            Term::Choice(left, right) => {
                self.choices.push((thread.clone(), [left, right].map(|side| code.close(side, environment))));
                return None;
            }
            _ => return self.file(thread.clone()),
        })
    }

    fn file(&mut self, thread: Thread) -> Option<Thread> {
        match self.code.next(&thread) {
            Ok(Next::Same(thread)) => return Some(thread),
            Ok(Next::Rest) => self.values.push(thread),
            Ok(Next::Step(step)) => self.local.push_back((thread, step)),
            Err(stuck) => _ = self.stuck.get_or_insert((thread, stuck)),
        }
        None
    }

    /// A message to a replicated definition that can have no rival is a local step.
    fn send(&mut self, subject: ReferenceId, message: Thread) {
        let Reference { is_defined, offers, .. } = &self.store.references[subject];
        if let (true, false, &[(id, _)]) = (*is_defined, self.code.has_rivals, offers.as_slice())
            && let Declaration { members, environment, .. } = &self.store.declarations[id]
            && members[0].replicated
        {
            let step = rules::step("!ρ", self.code.close(members[0].body, environment), &message.stack);
            self.local.push_back((message, step));
        } else {
            self.store.send(subject, message);
        }
    }

    /// A declaration of a built-in is one of a reference that nothing else knows.
    fn member(&mut self, binding: BindingId, environment: &Environment) -> Member {
        self.work += 1;
        let binding = self.code.program.bindings[binding];
        let subject = match self.code.look_up(binding.name, environment) {
            Some(Value::Reference(subject)) => subject,
            _ => self.store.create(Some(binding.name), None),
        };
        Member::new(subject, binding.body, binding.replicated)
    }

    /// Declares a group, and gives the environment that has its heads.
    fn define(&mut self, group: impl Iterator<Item = BindingId>, outside: &Environment) -> Environment {
        let (birth, mut inside) = (self.store.births, outside.clone());
        let mut members: SmallVec<[Member; 2]> = SmallVec::new();
        for binding in group.map(|binding| self.code.program.bindings[binding]) {
            let subject = self.store.create(Some(binding.name), Some(birth));
            inside = inside.with(Value::Reference(subject));
            members.push(Member::new(subject, binding.body, binding.replicated));
        }
        members.into_iter().for_each(|member| self.add_definition(member, inside.clone()));
        inside
    }

    fn add_definition(&mut self, member: Member, environment: Environment) {
        self.work += 1;
        self.store.declare(Declaration { members: smallvec![member], environment, is_definition: true });
    }

    /// `P Q` is `def v = Q in P v`. A literal needs no `v`, unless `P` might declare it.
    fn name(&mut self, variable: Option<Name>, argument: Process) -> Value {
        let (term, environment) = match argument {
            Process::Value(value) => return value,
            Process::Closure(term, environment) => (term, environment),
        };
        match self.code.close(term, &environment) {
            Process::Value(value) if !self.code.has_rivals || matches!(value, Value::Reference(_)) => value,
            _ => {
                let subject = self.store.create(variable, Some(self.store.births));
                self.add_definition(Member::new(subject, term, true), environment);
                Value::Reference(subject)
            }
        }
    }

    /// The thread that a redex leaves, not yet rearranged.
    fn reduce(&mut self, redex: usize, way: usize) -> (Rule, Thread) {
        if let Some((thread, Step { rule, mut head, binds, stack })) = self.local.swap_remove_front(redex) {
            if let (Some((variable, argument)), Process::Closure(body, environment)) = (binds, &head) {
                head = self.code.close(*body, &environment.with(self.name(Some(variable), argument)));
            }
            return (rule, Thread { head, stack, ..thread });
        }
        let redex = redex - self.local.len();
        let Some(ready) = redex.checked_sub(self.choices.len()) else {
            let (thread, sides) = self.choices.swap_remove(redex);
            return ("choice", Thread { head: sides[way].clone(), ..thread });
        };
        let (message, member, environment) = self.store.meet(self.store.ready[ready], way);
        let head = self.code.close(member.body, &environment);
        (if member.replicated { "!ρ" } else { "ρ" }, Thread { head, ..message })
    }

    /// The threads that do not wait in the store.
    fn running(&self) -> impl Iterator<Item = &Thread> {
        let (local, choices) = (self.local.iter().map(|it| &it.0), self.choices.iter().map(|it| &it.0));
        self.values.iter().chain(self.stuck.iter().map(|it| &it.0)).chain(local).chain(choices)
    }

    fn messages(&self) -> impl Iterator<Item = &Thread> {
        self.store.references.iter().flat_map(|(_, reference)| &reference.messages)
    }
}

impl Machine for State<'_> {
    fn redexes(&self) -> usize {
        if self.stuck.is_some() { 0 } else { self.local.len() + self.choices.len() + self.store.ready.len() }
    }

    fn local_redexes(&self) -> usize {
        self.local.len().min(self.redexes())
    }

    fn ways(&self, redex: usize) -> usize {
        match redex.checked_sub(self.local.len() + self.choices.len()) {
            Some(ready) => self.store.meetings(self.store.ready[ready]),
            None if redex < self.local.len() => 1,
            None => 2,
        }
    }

    fn step(&mut self, redex: usize, way: usize) -> Rule {
        let (rule, thread) = self.reduce(redex, way);
        self.settle(thread);
        if self.store.births > self.next_collection && !self.is_cut {
            self.collect();
        }
        rule
    }

    fn show(&self) -> Option<String> {
        read_back::program(self)
    }

    fn key(&self) -> Option<Vec<u64>> {
        reach::key(self)
    }

    fn size(&self) -> usize {
        if self.is_cut {
            return STATE_LIMIT + 1;
        }
        let held = |(_, it): (_, &Reference)| {
            it.messages.len() * size_of::<(Thread, Step)>() + it.offers.len() * size_of::<(Member, [usize; 2])>()
        };
        size_of::<State>()
            + self.store.references.capacity() * size_of::<Reference>()
            + self.store.declarations.capacity() * size_of::<Declaration>()
            + self.store.references.iter().map(held).sum::<usize>()
            + (self.local.len() + self.choices.len() + self.values.len()) * size_of::<(Thread, Step)>()
    }

    /// A reference is work for the collector too.
    fn work(&self) -> u64 {
        self.work + self.store.births
    }

    fn ending(&self) -> Ending {
        read_back::ending(self)
    }
}
