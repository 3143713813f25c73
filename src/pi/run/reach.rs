//! What a state can reach. The collector frees the rest.
//!
//! A thread that waits on a channel is alive only if the channel is free, or ready, or mentioned by
//! a thread that is alive. So a server goes when its last client does.

use std::collections::BTreeSet;

use blue_typesystems::pi::Value;

use super::values::{Compound, Datum};
use super::{ChannelId, CopyId, Replication, State, Thread};
use crate::machine::key::Key;

/// The least growth of the store between two collections.
pub(super) const NURSERY: usize = 256;

/// A place in the store.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Channel(ChannelId),
    Compound(usize),
    Copy(CopyId),
}

/// Writes the key of a state.
pub(super) struct Walk<'a> {
    state: &'a State<'a>,
    key: Key<Node>,
    /// The threads that are alive.
    pub threads: Vec<&'a Thread>,
    /// How many values were looked at.
    work: usize,
}

/// Threads that look alike may come in either order, which at worst gives one state two keys.
pub(super) fn walk<'a>(state: &'a State) -> Walk<'a> {
    let mut walk = Walk { state, key: Key::default(), threads: Vec::new(), work: 0 };
    walk.key.word(b'F', state.error.map_or(0, |(position, _)| state.idle[position].process.index() + 1));
    (0..state.free_channels).for_each(|id| _ = walk.key.node(Node::Channel(id)));
    walk.group(&state.local);
    walk.group(&state.idle);
    let mut next = walk.follow(0);
    let mut ready = state.ready.clone();
    ready.sort_by_key(|&id| state.channels[id].binder);
    for id in ready {
        if !walk.key.has(Node::Channel(id)) {
            walk.key.node(Node::Channel(id));
            next = walk.follow(next);
        }
    }
    walk
}

/// Of the dead threads a key has only where some of them stand. That tells a deadlock from a
/// clean end, and yet lets a loop that leaves threads behind come back to a key.
pub(super) fn key(state: &State) -> Vec<u64> {
    let mut walk = walk(state);
    let dead = state.channels.iter().filter(|(id, _)| !walk.key.has(Node::Channel(*id)));
    let threads = dead.flat_map(|(_, channel)| channel.senders.iter().chain(&channel.receivers));
    let places: BTreeSet<_> = threads.filter(|it| it.replication == Replication::Once).map(|it| it.process).collect();
    places.into_iter().for_each(|process| walk.key.word(b'D', process.index()));
    walk.key.words
}

impl<'a> Walk<'a> {
    /// Describes the nodes from position `next` on, and those that they lead to. Gives how many there are.
    fn follow(&mut self, mut next: usize) -> usize {
        let state = self.state;
        while let Some(&node) = self.key.met.get(next) {
            match node {
                Node::Channel(id) => {
                    self.group(&state.channels[id].senders);
                    self.group(&state.channels[id].receivers);
                }
                Node::Compound(id) => match state.compounds[id] {
                    Compound::Tagged(tag, inner) => {
                        self.key.word(b'v', tag.into_inner().get() as usize);
                        self.datum(inner);
                    }
                    Compound::Tuple(ref parts) => {
                        self.key.word(b't', parts.len());
                        parts.iter().for_each(|&part| self.datum(part));
                    }
                },
                Node::Copy(id) => {
                    self.key.word(b'c', 0);
                    self.group(&state.copies[id]);
                }
            }
            next += 1;
        }
        next
    }

    fn datum(&mut self, datum: Datum) {
        match datum {
            Datum::Integer(value) => self.key.integer(value),
            Datum::Boolean(value) => self.key.word(b'b', value.into()),
            Datum::Unknown(name) => self.key.word(b'u', name.index()),
            Datum::Channel(id) => _ = self.key.node(Node::Channel(id)),
            Datum::Compound(id) => _ = self.key.node(Node::Compound(id)),
        }
    }

    /// Threads whose order does not matter.
    fn group(&mut self, threads: impl IntoIterator<Item = &'a Thread>) {
        let mut threads: Vec<&Thread> = threads.into_iter().collect();
        let number = |thread: &Thread| if let Some(Datum::Integer(value)) = thread.datum { value } else { 0 };
        threads.sort_by_key(|thread| (thread.process, thread.replication, number(thread)));
        self.key.word(b'G', threads.len());
        threads.into_iter().for_each(|thread| self.thread(thread));
    }

    /// A process, and the values of its free names.
    fn thread(&mut self, thread: &'a Thread) {
        let (state, environment) = (self.state, &thread.environment);
        let levels = state.free_levels[thread.process].get_or_init(|| {
            let values = state.pi.values_in(thread.process);
            self.work += values.len();
            let level = |value: &Value| if let Value::Name(name) = *value { Some(state.pi.levels[name]) } else { None };
            let free: BTreeSet<usize> = values.iter().filter_map(level).filter(|&it| it < environment.len()).collect();
            free.into_iter().collect()
        });
        self.threads.push(thread);
        self.key.word(thread.replication as u8, thread.process.index());
        state.untouched_copy(thread).into_iter().for_each(|copy| _ = self.key.node(Node::Copy(copy)));
        self.key.word(b'T', thread.datum.is_some().into());
        let free = levels.iter().filter_map(|&level| environment.get(level).copied());
        thread.datum.into_iter().chain(free).for_each(|datum| self.datum(datum));
    }
}

impl State<'_> {
    pub(super) fn untouched_copy(&self, thread: &Thread) -> Option<CopyId> {
        thread.copy.filter(|&id| self.copies[id].is_some())
    }

    /// Marks and sweeps. The next collection waits for growth in proportion to this one's work.
    pub(super) fn collect(&mut self) {
        let Walk { mut key, work, threads, .. } = walk(self);
        let work = work + key.words.len();
        threads.iter().filter_map(|thread| thread.copy).for_each(|copy| _ = key.node(Node::Copy(copy)));
        self.channels.retain(|id, _| key.has(Node::Channel(id)));
        self.compounds.retain(|id, _| key.has(Node::Compound(id)));
        self.copies.retain(|id, _| key.has(Node::Copy(id)));
        let capacity = self.channels.capacity() + self.compounds.capacity() + self.copies.capacity();
        self.next_collection = self.store_size() + (work / 2).max(capacity / 4).max(NURSERY);
    }
}
