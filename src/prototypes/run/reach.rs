//! What a state can reach. The collector frees the rest, and a key leaves it out.

use std::collections::VecDeque;
use std::ptr;

use blue_typesystems::prototypes::ExprId;
use blue_typesystems::text::Symbol;
use rustc_hash::FxHashMap;

use super::mailbox::Request;
use super::thread::{Closure, Environment, Frame, Task, Thread, Value};
use super::{Address, MAIN, Object, State};
use crate::machine::key::Key;

/// The least number of new objects between two collections.
const NURSERY: usize = 64;
/// What a collection may cost, for each object that it could free.
const WORDS_PER_OBJECT: usize = 128;

enum Pending<'a> {
    Object(&'a Object),
    /// The innermost binding of an environment, and the rest of it.
    Binding(&'a Value, &'a Environment),
}

/// Writes the key of a state. Environments are shared, so they too are numbered as they are met.
pub(super) struct Walk<'a> {
    state: &'a State<'a>,
    pub key: Key<Address>,
    bindings: FxHashMap<*const Value, usize>,
    pending: VecDeque<Pending<'a>>,
}

/// Objects that `main` cannot reach may come in either order, which at worst gives one state two keys.
/// The walk gives up after `most_words`.
pub(super) fn walk<'a>(state: &'a State, most_words: usize) -> Walk<'a> {
    let (key, bindings, pending) = <_>::default();
    let mut walk = Walk { state, key, bindings, pending };
    walk.key.word(b'R', usize::from(state.result.is_some()) + 2 * usize::from(state.stuck.is_some()));
    state.result.iter().for_each(|result| walk.value(result));
    let is_active = |object: &Object| object.busy.is_some() || object.mailbox.iter().next().is_some();
    let active = state.objects.iter().filter(|(_, object)| is_active(object)).map(|(address, _)| address);
    for root in [MAIN].into_iter().chain(state.stuck).chain(active) {
        if !walk.key.has(root) || state.stuck == Some(root) {
            walk.address(root);
        }
        while let Some(next) = walk.pending.pop_front().filter(|_| walk.key.words.len() <= most_words) {
            match next {
                Pending::Object(object) => walk.object(object),
                Pending::Binding(value, rest) => {
                    walk.value(value);
                    walk.environment(rest);
                }
            }
        }
    }
    walk
}

impl<'a> Walk<'a> {
    fn address(&mut self, address: Address) {
        if self.key.node(address) {
            self.pending.push_back(Pending::Object(&self.state.objects[address]));
        }
    }

    fn environment(&mut self, environment: &'a Environment) {
        let Some((value, rest)) = environment.split() else { return self.key.word(b'E', 0) };
        let fresh = self.bindings.len();
        let number = *self.bindings.entry(ptr::from_ref(value)).or_insert(fresh);
        self.pending.extend((number == fresh).then_some(Pending::Binding(value, rest)));
        self.key.word(b'E', number + 1);
    }

    fn closure(&mut self, term: ExprId, environment: &'a Environment) {
        self.key.word(b'C', term.index());
        self.environment(environment);
    }

    fn value(&mut self, value: &'a Value) {
        match *value {
            Value::Nil => self.key.word(b'N', 0),
            Value::Integer(value) => self.key.integer(value),
            Value::Boolean(value) => self.key.word(b'B', usize::from(value)),
            Value::Address(address) => self.address(address),
            Value::Function(ref closure) => self.closure(closure.term, &closure.environment),
            Value::Section(operator, left) => {
                self.key.word(b'S', operator as usize);
                self.key.integer(left);
            }
            Value::Free(name) => self.key.word(b'F', name.index()),
        }
    }

    fn object(&mut self, object: &'a Object) {
        self.key.word(b'O', object.name.map_or(0, |name| name.index() + 1));
        let mut methods: Vec<_> = object.methods.iter().collect();
        methods.sort_unstable_by_key(|method| method.0);
        for (&label, method) in methods {
            self.label(b'M', label);
            self.value(&method.body);
            method
                .guard
                .as_deref()
                .into_iter()
                .for_each(|Closure { term, environment }| self.closure(*term, environment));
        }
        object.mailbox.closed().iter().for_each(|&label| self.label(b'X', label));
        let mut requests: Vec<_> = object.mailbox.iter().map(|(_, request)| request).collect();
        requests.sort_by_key(|request| match request {
            Request::Posted(term, argument) => (Some(*term), if let Value::Integer(it) = argument { *it } else { 0 }),
            Request::From(_) => (None, 0),
        });
        requests.into_iter().for_each(|request| self.request(request));
        self.key.word(b'W', object.readers.len());
        object.readers.iter().for_each(|&reader| self.address(reader));
        object.busy.iter().for_each(|thread| self.thread(thread));
        self.key.word(b'.', 0);
    }

    fn label(&mut self, tag: u8, label: Symbol) {
        self.key.word(tag, label.into_inner().get() as usize);
    }

    fn request(&mut self, request: &'a Request) {
        match *request {
            Request::Posted(term, ref argument) => {
                self.key.word(b'P', term.index());
                self.value(argument);
            }
            Request::From(sender) => {
                self.key.word(b'Q', 0);
                self.address(sender);
            }
        }
    }

    fn thread(&mut self, thread: &'a Thread) {
        self.key.word(b'T', thread.frames.len());
        self.value(&thread.value);
        match thread.task {
            Task::Forget => {}
            Task::Answer(sender) => self.address(sender),
            Task::Guard(_, ref request) => self.request(request),
        }
        for frame in &thread.frames {
            match frame {
                Frame::Term(term, environment, done) => {
                    self.key.word(b'f', done.len());
                    self.closure(*term, environment);
                    done.iter().for_each(|value| self.value(value));
                }
                Frame::Call(term, argument) => {
                    self.key.word(b'c', term.index());
                    self.value(argument);
                }
                Frame::Discard => self.key.word(b'd', 0),
            }
        }
    }
}

impl State<'_> {
    /// Marks and sweeps, unless that costs too much: clones share their methods, and the walk does not.
    pub(super) fn collect(&mut self) {
        let most_words = WORDS_PER_OBJECT * self.objects.len();
        let live = walk(self, most_words).key;
        if live.words.len() <= most_words {
            self.objects.retain(|address, _| live.has(address));
        }
        self.next_collection =
            self.objects.len() + (live.words.len() / 32).max(self.objects.capacity() / 4).max(NURSERY);
    }
}
