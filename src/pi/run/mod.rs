//! The machine of π: section 5 of Sangiorgi's paper, on closures.
//!
//! Structural congruence costs no step. A process is taken apart at once into threads, each of
//! which is filed by what it can do. A replicated thread stays when it acts.
//!
//! Only `*new x: t. P` has to be unfolded, as each copy has a channel of its own. A step involves
//! at most two threads, so two untouched copies stand for all: when a thread of one acts, the
//! replication is due to unfold another.

mod reach;
mod read_back;
mod values;

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::mem::take;
use std::rc::Rc;

use blue_typesystems::blue::term::Name;
use blue_typesystems::pi::{Pattern, Pi, Process, ProcessId, Typing};
use blue_typesystems::subtyping::Form;
use blue_typesystems::text::Symbol;
use index_vec::{IndexVec, index_vec};
use slab::Slab;

use self::values::{Compound, Datum};
use crate::machine::list::List;
use crate::machine::{Ending, Machine, Rule};

type Environment = List<Datum>;
type ChannelId = usize;
type CopyId = usize;

#[derive(Clone)]
struct Thread {
    process: ProcessId,
    environment: Environment,
    /// The value of an output, a `case`, a `let` or an `if`, once the thread is filed.
    datum: Option<Datum>,
    replication: Replication,
    /// The copy that it belongs to, until it acts.
    copy: Option<CopyId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Replication {
    Once,
    Always,
    /// It keeps the second copy of a `*new`, and is not shown.
    Twin,
}

/// A name, with the threads whose subject it is.
#[derive(Clone)]
struct Channel {
    binder: Name,
    senders: Vec<Thread>,
    receivers: Vec<Thread>,
    /// Its place among the ready channels.
    ready_at: Option<usize>,
}

/// Why a thread cannot act.
#[derive(Clone, Copy)]
enum Stuck {
    /// It needs the value of a free name that is no channel. That is no error.
    Unknown,
    Wrong,
    /// The datum is used as what the words say.
    Misused(Datum, &'static str),
    Unhandled(Symbol),
    /// A pattern has this many names.
    Arity(Datum, usize),
}

/// A running process.
#[derive(Clone)]
pub(crate) struct State<'a> {
    pi: &'a Pi,
    /// For each process that a walk has met, the levels of its free names. All states share it.
    free_levels: Rc<IndexVec<ProcessId, OnceCell<Box<[usize]>>>>,
    /// The channels of the `val` items are the first, and stay.
    channels: Slab<Channel>,
    free_channels: usize,
    compounds: Slab<Compound>,
    /// The replication behind each copy that is still untouched.
    copies: Slab<Option<Thread>>,
    /// The threads that can step by themselves, oldest first.
    local: VecDeque<Thread>,
    /// The channels that have a sender and a receiver.
    ready: Vec<ChannelId>,
    /// The threads that will never act.
    idle: Vec<Thread>,
    /// The first of them that went wrong.
    error: Option<(usize, Stuck)>,
    /// The size of the store at which to collect next.
    next_collection: usize,
    work: u64,
}

impl Thread {
    fn new(process: ProcessId, environment: Environment) -> Thread {
        Thread { process, environment, datum: None, replication: Replication::Once, copy: None }
    }
}

impl<'a> State<'a> {
    pub fn new(pi: &'a Pi, typing: &Typing) -> State<'a> {
        let (channels, compounds, copies, local, ready, idle, error) = <_>::default();
        let free_levels = Rc::new(index_vec![OnceCell::new(); pi.processes.len()]);
        let (free_channels, next_collection) = (0, reach::NURSERY);
        let mut state = State {
            pi,
            free_levels,
            channels,
            free_channels,
            compounds,
            copies,
            local,
            ready,
            idle,
            error,
            next_collection,
            work: 0,
        };
        let scope = pi.program.free.iter().fold(Environment::EMPTY, |scope, &name| {
            let is_data = matches!(typing.forms[typing.names[name]], Form::Apply(..) | Form::Variant(_));
            scope.with(if is_data { Datum::Unknown(name) } else { state.create(name) })
        });
        state.free_channels = state.channels.len();
        state.spawn(Thread::new(pi.root(), scope));
        state
    }

    fn create(&mut self, binder: Name) -> Datum {
        let channel = Channel { binder, senders: Vec::new(), receivers: Vec::new(), ready_at: None };
        Datum::Channel(self.channels.insert(channel))
    }

    /// The structural rules, with `**P` as `*P` and `*(P | Q)` as `*P | *Q`.
    fn spawn(&mut self, thread: Thread) {
        let (mut next, mut forks) = (Some(thread), Vec::new());
        while let Some(mut thread) = next.take().or_else(|| forks.pop()) {
            self.work += 1;
            match (&self.pi.processes[thread.process], thread.replication) {
                (Process::Nil, _) => {}
                (&Process::Parallel(left, right), _) => {
                    forks.push(Thread { process: right, ..thread.clone() });
                    next = Some(Thread { process: left, ..thread });
                }
                (&Process::Replicate(process), _) => {
                    next = Some(Thread { process, replication: Replication::Always, ..thread });
                }
                (&Process::New(name, process), Replication::Once) => {
                    next = Some(Thread { process, environment: thread.environment.with(self.create(name)), ..thread });
                }
                (Process::New(..), _) => {
                    self.local.extend([thread.clone(), Thread { replication: Replication::Twin, ..thread }]);
                }
                _ => match self.prepare(&mut thread) {
                    Ok(Some(channel)) => self.file(channel, thread),
                    Ok(None) => self.local.push_back(thread),
                    Err(stuck) => self.strand(thread, stuck),
                },
            }
        }
    }

    /// Computes the value of a thread, and gives the subject of its prefix if it has one.
    fn prepare(&mut self, thread: &mut Thread) -> Result<Option<ChannelId>, Stuck> {
        let (subject, value) = match self.pi.processes[thread.process] {
            Process::Input(subject, ..) => (Some(subject), None),
            Process::Output(subject, message, _) => (Some(subject), Some(message)),
            Process::Case(value, _) | Process::Let(_, value, _) | Process::If(value, ..) => (None, Some(value)),
            _ => return Err(Stuck::Wrong),
        };
        thread.datum = value.map(|value| self.evaluate(value, &thread.environment)).transpose()?;
        let Some(subject) = subject else { return Ok(None) };
        match self.evaluate(subject, &thread.environment)? {
            Datum::Channel(channel) => Ok(Some(channel)),
            other => Err(other.misused("a channel")),
        }
    }

    fn file(&mut self, id: ChannelId, thread: Thread) {
        let channel = &mut self.channels[id];
        if thread.datum.is_some() { &mut channel.senders } else { &mut channel.receivers }.push(thread);
        self.review(id);
    }

    fn strand(&mut self, thread: Thread, stuck: Stuck) {
        self.error = self.error.or((!matches!(stuck, Stuck::Unknown)).then_some((self.idle.len(), stuck)));
        self.idle.push(thread);
    }

    /// Keeps a channel among the ready ones exactly while it has a sender and a receiver.
    fn review(&mut self, id: ChannelId) {
        let channel = &mut self.channels[id];
        match (channel.ready_at, channel.senders.is_empty() || channel.receivers.is_empty()) {
            (None, false) => {
                channel.ready_at = Some(self.ready.len());
                self.ready.push(id);
            }
            (Some(place), true) => {
                channel.ready_at = None;
                self.ready.swap_remove(place);
                self.ready.get(place).into_iter().for_each(|&moved| self.channels[moved].ready_at = Some(place));
            }
            _ => {}
        }
    }

    /// A thread acts, so the copies that hold it are no longer untouched.
    fn touch(&mut self, thread: &mut Thread) {
        let mut copy = thread.copy.take();
        while let Some(mut replication) = copy.and_then(|id| self.copies[id].take()) {
            copy = replication.copy.take();
            self.local.push_back(replication);
        }
    }

    /// `*P ≡ P | *P`, where `P` is `new name: t. body`.
    fn unfold(&mut self, replication: Thread, name: Name, body: ProcessId) -> Rule {
        let environment = replication.environment.with(self.create(name));
        let copy = Some(self.copies.insert(Some(replication)));
        self.spawn(Thread { copy, ..Thread::new(body, environment) });
        "replicate"
    }

    /// A step of one thread alone.
    fn compute(&mut self, mut thread: Thread) -> Rule {
        if let Process::New(name, body) = self.pi.processes[thread.process] {
            return self.unfold(thread, name, body);
        }
        if let Process::Case(_, branches) = &self.pi.processes[thread.process] {
            self.work += branches.len() as u64 / 16;
        }
        match self.reduct(&thread) {
            Ok((rule, reduct)) => {
                self.work += (reduct.environment.len() - thread.environment.len()) as u64;
                self.touch(&mut thread);
                self.spawn(reduct);
                self.local.extend((thread.replication != Replication::Once).then_some(thread));
                rule
            }
            Err(stuck) => {
                self.strand(thread, stuck);
                if self.error.is_some() { "wrong" } else { "wait" }
            }
        }
    }

    fn reduct(&self, Thread { process, environment, datum, .. }: &Thread) -> Result<(Rule, Thread), Stuck> {
        let datum = datum.ok_or(Stuck::Wrong)?;
        match (&self.pi.processes[*process], datum) {
            // (R-Case), (R-Case-Wrong)
            (Process::Case(_, branches), _) => {
                let (tag, inner) = self.untag(datum)?;
                let branch = branches.iter().find(|branch| branch.tag == tag).ok_or(Stuck::Unhandled(tag))?;
                Ok(("case", self.substitute(&branch.pattern, inner, branch.body, environment)?))
            }
            (Process::Let(pattern, _, body), _) => Ok(("let", self.substitute(pattern, datum, *body, environment)?)),
            (&Process::If(_, yes, no), Datum::Boolean(holds)) => {
                Ok(("if", Thread::new(if holds { yes } else { no }, environment.clone())))
            }
            _ => Err(datum.misused("a boolean")),
        }
    }

    /// (R-Comm)
    fn communicate(&mut self, id: ChannelId, way: usize) -> Rule {
        let Channel { senders, receivers, .. } = &mut self.channels[id];
        let (sending, receiving) = (way / receivers.len(), way % receivers.len());
        let (mut sender, mut receiver) = (engage(senders, sending), engage(receivers, receiving));
        self.review(id);
        self.touch(&mut sender);
        self.touch(&mut receiver);
        if let (&Process::Output(_, _, rest), Some(datum), Process::Input(_, pattern, body)) =
            (&self.pi.processes[sender.process], sender.datum, &self.pi.processes[receiver.process])
        {
            self.work += pattern.names.len() as u64;
            self.spawn(Thread::new(rest, sender.environment));
            match self.substitute(pattern, datum, *body, &receiver.environment) {
                Ok(reduct) => self.spawn(reduct),
                Err(stuck) => {
                    self.strand(Thread { datum: Some(datum), replication: Replication::Once, ..receiver }, stuck)
                }
            }
        }
        "comm"
    }

    fn substitute(
        &self,
        pattern: &Pattern,
        datum: Datum,
        body: ProcessId,
        scope: &Environment,
    ) -> Result<Thread, Stuck> {
        let parts = match pattern.names.len() {
            1 => std::slice::from_ref(&datum),
            length => self.components(datum, length)?,
        };
        Ok(Thread::new(body, parts.iter().fold(scope.clone(), |scope, &part| scope.with(part))))
    }

    fn store_size(&self) -> usize {
        self.channels.len() + self.compounds.len() + self.copies.len()
    }
}

/// Takes a thread for a communication. A replicated one also stays.
fn engage(threads: &mut Vec<Thread>, position: usize) -> Thread {
    match &mut threads[position] {
        Thread { replication: Replication::Once, .. } => threads.swap_remove(position),
        replicated => Thread { copy: take(&mut replicated.copy), ..replicated.clone() },
    }
}

impl Machine for State<'_> {
    fn redexes(&self) -> usize {
        if self.error.is_some() { 0 } else { self.local.len() + self.ready.len() }
    }

    /// A communication is local too when no other step is possible.
    fn local_redexes(&self) -> usize {
        if self.redexes() == 1 && self.ways(0) == 1 { 1 } else { self.local.len().min(self.redexes()) }
    }

    fn ways(&self, redex: usize) -> usize {
        let channel = redex.checked_sub(self.local.len()).map(|ready| &self.channels[self.ready[ready]]);
        channel.map_or(1, |channel| channel.senders.len() * channel.receivers.len())
    }

    fn step(&mut self, redex: usize, way: usize) -> Rule {
        let rule = match self.local.swap_remove_front(redex) {
            Some(thread) => self.compute(thread),
            None => self.communicate(self.ready[redex - self.local.len()], way),
        };
        if self.store_size() > self.next_collection && self.error.is_none() {
            self.collect();
        }
        rule
    }

    fn show(&self) -> Option<String> {
        Some(read_back::program(self))
    }

    fn key(&self) -> Option<Vec<u64>> {
        Some(reach::key(self))
    }

    fn size(&self) -> usize {
        let filed: usize = self.channels.iter().map(|(_, it)| it.senders.len() + it.receivers.len()).sum();
        let spilled = |(_, it): (_, &Compound)| match it {
            Compound::Tuple(parts) if parts.spilled() => size_of_val(parts.as_slice()),
            _ => 0,
        };
        size_of::<State>()
            + self.compounds.iter().map(spilled).sum::<usize>()
            + self.channels.capacity() * size_of::<Channel>()
            + self.compounds.capacity() * size_of::<Compound>()
            + (filed + self.copies.capacity() + self.local.len() + self.idle.len()) * size_of::<Thread>()
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn ending(&self) -> Ending {
        read_back::ending(self)
    }
}
