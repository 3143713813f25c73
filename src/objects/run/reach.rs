//! What a state can reach. The collector frees the rest, and a key leaves it out.

use blue_typesystems::objects::ExprId;

use super::{CellId, Denoted, Environment, State, Thread, Value};
use crate::machine::key::Key;

/// The least number of new names between two collections.
const NURSERY: usize = 64;

/// Writes the key of a state.
pub(super) struct Walk<'a> {
    state: &'a State<'a>,
    pub key: Key<CellId>,
    /// How many terms were looked at.
    work: usize,
}

/// Threads that look alike may come in either order, which at worst gives one state two keys.
pub(super) fn walk<'a>(state: &'a State) -> Walk<'a> {
    let mut walk = Walk { state, key: Key::default(), work: 0 };
    (0..state.objects.program.free.len()).for_each(|id| walk.value(Value::Name(id)));
    walk.key.word(b'R', usize::from(state.result.is_some()) + 2 * usize::from(state.stuck.is_some()));
    state.result.into_iter().for_each(|result| walk.value(result));
    let mut threads: Vec<&Thread> = state.threads().collect();
    threads.sort_by_key(|it| (it.rest.is_main, it.frame.term, it.rest.frames.first().map(|frame| frame.term)));
    threads.into_iter().for_each(|thread| walk.thread(thread));
    let mut next = 0;
    while let Some(&id) = walk.key.met.get(next) {
        walk.key.word(b'D', state.cells[id].denoted.len());
        state.cells[id].denoted.iter().for_each(|denoted| walk.denoted(denoted));
        next += 1;
    }
    walk
}

impl Walk<'_> {
    fn value(&mut self, value: Value) {
        match value {
            Value::Integer(value) => self.key.integer(value),
            Value::Boolean(value) => self.key.word(b'b', value.into()),
            Value::Name(id) => _ = self.key.node(id),
        }
    }

    /// A term, and the values of its free names.
    fn closure(&mut self, term: ExprId, environment: &Environment) {
        let objects = self.state.objects;
        self.key.word(b'c', term.index());
        self.work += objects.size(term);
        let values = objects.names_in(term).filter_map(|name| environment.get(objects.levels[name]));
        values.for_each(|&value| self.value(value));
    }

    fn thread(&mut self, thread: &Thread) {
        self.key.word(if thread.rest.is_main { b'T' } else { b't' }, thread.rest.frames.len());
        self.value(thread.value);
        for frame in thread.rest.frames.iter().chain([&thread.frame]) {
            self.key.word(b'f', frame.term.index());
            frame.left.into_iter().for_each(|left| self.value(Value::Integer(left)));
            let pending =
                self.state.objects.terms[frame.term].parts().into_iter().skip(1 + usize::from(frame.left.is_some()));
            pending.for_each(|part| self.closure(part, &frame.environment));
        }
    }

    fn denoted(&mut self, denoted: &Denoted) {
        match denoted {
            Denoted::Mutex(is_locked) => self.key.word(b'm', usize::from(*is_locked)),
            Denoted::Object(methods) => {
                self.key.word(b'o', methods.list.len());
                methods.list.iter().for_each(|(method, environment)| self.closure(method.body, environment));
            }
        }
    }
}

impl State<'_> {
    /// Marks and sweeps. The next collection waits for new names in proportion to this one's work.
    pub(super) fn collect(&mut self) {
        let Walk { key, work, .. } = walk(self);
        self.cells.retain(|id, _| key.has(id));
        self.next_collection =
            self.cells.len() + ((key.words.len() + work) / 4).max(self.cells.capacity() / 4).max(NURSERY);
    }
}
