//! What a state can reach. The collector frees the rest, and a key leaves it out.

use blue_typesystems::blue::term::TermId;
use rustc_hash::FxHashSet;

use super::State;
use super::code::Code;
use super::store::{Declaration, DeclarationId, Store};
use super::thread::{Context, Environment, Frame, Process, ReferenceId, Thread, Value};
use crate::machine::key::{Key, word};

/// The least number of new references between two collections.
const NURSERY: usize = 32;
/// On this many references that nothing else can reach, the messages are kept for the report.
const MOST_DEADLOCKS: usize = 100;
/// Threads share their stacks, and a key does not. It has at most about this many words for them.
const MOST_WORDS: usize = 1 << 23;

/// A flat description of a piece of a state. Each kind of piece starts with words that fix its length.
#[derive(Clone, Copy)]
enum Token {
    Word(u64),
    Reference(ReferenceId),
}

struct Tokens<'a> {
    code: &'a Code,
    list: Vec<Token>,
}

impl<'a> Tokens<'a> {
    fn of(code: &'a Code, write: impl FnOnce(&mut Tokens)) -> Vec<Token> {
        let mut tokens = Tokens { code, list: Vec::new() };
        write(&mut tokens);
        tokens.list
    }

    fn word(&mut self, tag: u8, content: usize) {
        self.list.push(Token::Word(word(tag, content)));
    }

    fn value(&mut self, value: Value) {
        match value {
            Value::Reference(id) => self.list.push(Token::Reference(id)),
            Value::Integer(value) => self.list.extend([Token::Word(word(b'i', 0)), Token::Word(value as u64)]),
            Value::Boolean(value) => self.word(b'b', value.into()),
            Value::String(text) => self.word(b's', text.into_inner().get() as usize),
            Value::Unit => self.word(b'u', 0),
            Value::Constant(term) => self.word(b'k', term.index()),
        }
    }

    fn closure(&mut self, term: TermId, environment: &Environment) {
        self.word(b'c', term.index());
        let slots = self.code.captures(term, environment.len());
        slots.iter().filter_map(|&slot| environment.get(slot)).for_each(|&value| self.value(value));
    }

    fn process(&mut self, process: &Process) {
        match process {
            Process::Value(value) => self.value(*value),
            Process::Closure(term, environment) => self.closure(*term, environment),
        }
    }

    fn frame(&mut self, frame: &Frame) {
        match &frame.context {
            Context::Argument(argument) => {
                self.word(b'A', 0);
                self.process(argument);
            }
            Context::Select(label) => self.word(b'L', label.into_inner().get() as usize),
            Context::Set(_, body, environment) => {
                self.word(b'S', 0);
                self.closure(*body, environment);
            }
            Context::Branch(yes, no, environment) => {
                self.word(b'B', 0);
                [yes, no].into_iter().for_each(|&branch| self.closure(branch, environment));
            }
            Context::First(constant, other) => {
                self.word(b'1', constant.index());
                other.iter().for_each(|other| self.process(other));
            }
            Context::Second(constant, left) => {
                self.word(b'2', constant.index());
                self.value(*left);
            }
        }
    }

    fn thread(&mut self, thread: &Thread) {
        self.word(if thread.is_aside { b't' } else { b'T' }, thread.stack.len());
        self.process(&thread.head);
        thread.stack.iter().for_each(|frame| self.frame(frame));
    }

    fn declaration(&mut self, declaration: &Declaration) {
        self.word(b'D', declaration.members.len());
        for member in &declaration.members {
            self.value(Value::Reference(member.subject));
            self.word(b'=', member.replicated.into());
            self.closure(member.body, &declaration.environment);
        }
    }
}

struct Marker<'a> {
    state: &'a State<'a>,
    /// What is still to be looked at.
    pending: Tokens<'a>,
    references: Vec<bool>,
    declarations: Vec<bool>,
    /// Threads share the bottoms of their stacks.
    frames: FxHashSet<*const Frame>,
    work: usize,
}

impl Marker<'_> {
    fn thread(&mut self, thread: &Thread) {
        self.pending.process(&thread.head);
        let unseen = thread.stack.iter().take_while(|&frame| self.frames.insert(frame));
        unseen.for_each(|frame| self.pending.frame(frame));
    }

    fn mark(&mut self, roots: impl IntoIterator<Item = ReferenceId>) {
        let store = &self.state.store;
        self.pending.list.extend(roots.into_iter().map(Token::Reference));
        while let Some(token) = self.pending.list.pop() {
            self.work += 1;
            if let Token::Reference(id) = token
                && !std::mem::replace(&mut self.references[id], true)
            {
                store.references[id].messages.iter().for_each(|message| self.thread(message));
                for &(declaration, _) in &store.references[id].offers {
                    if !std::mem::replace(&mut self.declarations[declaration], true) {
                        self.pending.declaration(&store.declarations[declaration]);
                    }
                }
            }
        }
    }
}

impl State<'_> {
    /// Marks and sweeps. The next collection waits for as many births as this one took work.
    pub(super) fn collect(&mut self) {
        let mut marker = Marker {
            state: self,
            pending: Tokens { code: self.code, list: Vec::new() },
            references: vec![false; self.store.references.capacity()],
            declarations: vec![false; self.store.declarations.capacity()],
            frames: FxHashSet::default(),
            work: 0,
        };
        self.running().for_each(|thread| marker.thread(thread));
        marker.mark((0..self.top_level.len()).chain(self.store.ready.iter().copied()));
        let deadlocks =
            self.store.references.iter().filter(|(id, it)| !marker.references[*id] && !it.messages.is_empty());
        let deadlocks: Vec<ReferenceId> = deadlocks.map(|(id, _)| id).take(MOST_DEADLOCKS).collect();
        marker.mark(deadlocks);
        let Marker { references, declarations, work, .. } = marker;
        self.store.declarations.retain(|id, _| declarations[id]);
        self.store.references.retain(|id, reference| {
            self.forgotten += if references[id] { 0 } else { reference.messages.len() };
            references[id]
        });
        self.next_collection = self.store.births + work.max(references.len() / 4).max(NURSERY) as u64;
    }
}

/// The threads in an order that ignores the names of references, then the declarations of each
/// reference as it is met. References are numbered in that order, but the free ones keep theirs.
pub(super) fn key(state: &State) -> Option<Vec<u64>> {
    let (code, store, free) = (state.code, &state.store, state.code.free.len());
    let mut key = Key::default();
    (0..free).for_each(|id| _ = key.node(id));
    let mut words = 0;
    let describe = |thread| {
        let tokens = Tokens::of(code, |it| it.thread(thread));
        words += tokens.len();
        (words <= MOST_WORDS).then_some(tokens)
    };
    add(&mut key, store, state.running().chain(state.messages()).map(describe).collect::<Option<_>>()?);
    let mut seen: FxHashSet<DeclarationId> = FxHashSet::default();
    let mut next = 0;
    while let Some(&id) = key.met.get(next) {
        let unseen = store.references[id].offers.iter().filter(|offer| seen.insert(offer.0));
        add(
            &mut key,
            store,
            unseen.map(|offer| Tokens::of(code, |it| it.declaration(&store.declarations[offer.0]))).collect(),
        );
        next += 1;
    }
    Some(key.words)
}

/// Pieces that look alike may come in either order, which at worst gives one state two keys.
fn add(key: &mut Key<ReferenceId>, store: &Store, mut pieces: Vec<Vec<Token>>) {
    let look = |token: &Token| match *token {
        Token::Word(word) => (word, None, None, 0),
        Token::Reference(id) => {
            let reference = &store.references[id];
            let offered = reference.offers.first().map(|&(it, member)| store.declarations[it].members[member].body);
            let offered = offered.filter(|_| reference.offers.len() == 1);
            (key.number(id).map_or(0, |number| number as u64 + 1), reference.name, offered, reference.messages.len())
        }
    };
    pieces.sort_by(|left, right| left.iter().map(look).cmp(right.iter().map(look)));
    for token in pieces.into_iter().flatten() {
        match token {
            Token::Word(word) => key.words.push(word),
            Token::Reference(id) => _ = key.node(id),
        }
    }
}
