//! The machine of `pro`: the paper's Appendix A, on closures.
//!
//! The paper may try a false guard again and again. That changes nothing, so here its messages
//! rest until an override could change the answer. A deadlock then ends the run.

mod ending;
mod mailbox;
mod reach;
mod read_back;
mod rules;
mod thread;

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use blue_typesystems::blue::term::Name;
use blue_typesystems::prototypes::Prototypes;
use blue_typesystems::text::Symbol;
use slab::Slab;

use self::mailbox::{Mailbox, Request};
use self::thread::{Closure, Control, Environment, Thread, Value};
use crate::machine::limits::Charge;
use crate::machine::{Ending, Machine, Rule};
use crate::persistent::Map;

type Address = usize;

/// The object that runs the program.
const MAIN: Address = 0;

/// `when(guard) body`. Only the body has been evaluated.
#[derive(Clone)]
struct Guarded {
    guard: Option<Rc<Closure>>,
    body: Value,
}

#[derive(Clone, Default)]
struct Object {
    /// The first `let` that bound it, which serves to name it.
    name: Option<Name>,
    /// A clone shares them.
    methods: Map<Symbol, Guarded>,
    /// For the methods of the literal that it descends from, and for what a clone has copied of them.
    charges: [Option<Rc<Charge>>; 2],
    /// `None` while it is idle.
    busy: Option<Thread>,
    mailbox: Mailbox,
    /// The other objects whose guards have sent it a message since it last changed.
    readers: BTreeSet<Address>,
    /// Its place among the ready objects.
    ready_at: Option<usize>,
}

/// A configuration: the object soup, with each pending message kept by its receiver.
#[derive(Clone)]
pub(crate) struct State<'a> {
    program: &'a Prototypes,
    objects: Slab<Object>,
    /// The busy objects that can step by themselves, oldest first.
    running: VecDeque<Address>,
    /// The idle objects that can take a request.
    ready: Vec<Address>,
    result: Option<Value>,
    /// The object that has reached an error expression.
    stuck: Option<Address>,
    /// The number of objects at which to collect next.
    next_collection: usize,
    work: u64,
}

impl<'a> State<'a> {
    pub fn new(program: &'a Prototypes) -> State<'a> {
        let (objects, running, ready, result, stuck, next_collection) = <_>::default();
        let mut state = State { program, objects, running, ready, result, stuck, next_collection, work: 0 };
        let scope = program.free.iter().fold(Environment::EMPTY, |scope, &name| scope.with(Value::Free(name)));
        state.objects.insert(Object::default());
        if program.has_term() {
            state.resume(MAIN, Thread::default(), Control::Evaluate(program.root(), scope));
        }
        state
    }

    /// Brings a thread to its next redex, and files its object by what it can do.
    fn resume(&mut self, address: Address, mut thread: Thread, control: Control) {
        self.work += thread.settle(self.program, control);
        let awaited = thread.awaited(self.program, address);
        // Nothing ever answers for a free name.
        if awaited.is_none() && thread.needs_free_name(self.program).is_none() {
            self.running.push_back(address);
        }
        self.objects[address].busy = Some(thread);
        if let Some((other, label)) = awaited {
            self.objects[other].mailbox.post(label, Request::From(address));
            self.review(other);
        }
    }

    /// Keeps an object among the ready ones exactly while it is idle and has a request to try.
    fn review(&mut self, address: Address) {
        let object = &mut self.objects[address];
        match (object.ready_at, object.busy.is_none() && object.mailbox.available() > 0) {
            (None, true) => {
                object.ready_at = Some(self.ready.len());
                self.ready.push(address);
            }
            (Some(place), false) => {
                object.ready_at = None;
                self.ready.swap_remove(place);
                self.ready.get(place).into_iter().for_each(|&moved| self.objects[moved].ready_at = Some(place));
            }
            _ => {}
        }
    }

    /// Lets every guard that may have read this object be tried again.
    fn wake(&mut self, changed: Address) {
        for address in std::mem::take(&mut self.objects[changed].readers).into_iter().chain([changed]) {
            self.objects[address].mailbox.open_all();
            self.review(address);
        }
    }

    fn threads(&self) -> impl Iterator<Item = (Address, &Thread)> {
        self.objects.iter().filter_map(|(address, object)| Some((address, object.busy.as_ref()?)))
    }
}

impl Machine for State<'_> {
    fn redexes(&self) -> usize {
        if self.stuck.is_some() { 0 } else { self.running.len() + self.ready.len() }
    }

    /// No other object sees a busy one change. A request is local too when no other step is possible.
    fn local_redexes(&self) -> usize {
        if self.redexes() == 1 && self.ways(0) == 1 { 1 } else { self.running.len().min(self.redexes()) }
    }

    fn ways(&self, redex: usize) -> usize {
        redex.checked_sub(self.running.len()).map_or(1, |ready| self.objects[self.ready[ready]].mailbox.available())
    }

    fn step(&mut self, redex: usize, way: usize) -> Rule {
        let (address, rule) = match self.running.swap_remove_front(redex) {
            Some(address) => (address, self.reduce(address)),
            None => {
                let address = self.ready[redex - self.running.len()];
                (address, self.accept(address, way))
            }
        };
        self.review(address);
        if self.objects.len() > self.next_collection {
            self.collect();
        }
        rule.unwrap_or("wrong")
    }

    fn show(&self) -> Option<String> {
        Some(ending::configuration(self))
    }

    fn key(&self) -> Option<Vec<u64>> {
        Some(reach::walk(self, usize::MAX).key.words)
    }

    fn size(&self) -> usize {
        let frames: usize = self.threads().map(|(_, it)| size_of_val(it.frames.as_slice())).sum();
        let mail: usize = self.objects.iter().map(|(_, object)| object.mailbox.size()).sum();
        size_of::<State>() + self.objects.capacity() * size_of::<Object>() + frames + mail
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn ending(&self) -> Ending {
        ending::ending(self)
    }
}
