//! What waits for one object to be idle.

use std::collections::{BTreeMap, BTreeSet};

use blue_typesystems::prototypes::ExprId;
use blue_typesystems::text::Symbol;

use super::Address;
use super::thread::Value;

#[derive(Clone)]
pub(super) enum Request {
    /// A pending message: the term that sent it, and its argument.
    Posted(ExprId, Value),
    /// The redex of this object, which waits.
    From(Address),
}

/// Requests by their message. Those without one ask for a clone.
///
/// A guard does not see the argument, so it gives one answer for all the requests of a message.
#[derive(Clone, Default)]
pub(super) struct Mailbox {
    /// Invariant: no list is empty.
    requests: BTreeMap<Option<Symbol>, Vec<Request>>,
    /// The messages whose guard is running, or was false.
    closed: BTreeSet<Symbol>,
    length: usize,
}

impl Mailbox {
    pub fn post(&mut self, label: Option<Symbol>, request: Request) {
        self.requests.entry(label).or_default().push(request);
        self.length += 1;
    }

    /// How many requests are worth a try.
    pub fn available(&self) -> usize {
        self.length
            - self.closed.iter().filter_map(|&label| self.requests.get(&Some(label))).map(Vec::len).sum::<usize>()
    }

    /// Takes one of the available requests.
    pub fn take(&mut self, mut index: usize) -> Option<(Option<Symbol>, Request)> {
        let open = self.requests.iter_mut().filter(|(label, _)| label.is_none_or(|it| !self.closed.contains(&it)));
        for (&label, requests) in open {
            if index < requests.len() {
                let request = requests.swap_remove(index);
                if requests.is_empty() {
                    self.requests.remove(&label);
                }
                self.length -= 1;
                return Some((label, request));
            }
            index -= requests.len();
        }
        None
    }

    pub fn close(&mut self, label: Symbol) {
        self.closed.insert(label);
    }

    pub fn open(&mut self, label: Symbol) {
        self.closed.remove(&label);
    }

    pub fn open_all(&mut self) {
        self.closed.clear();
    }

    pub fn closed(&self) -> &BTreeSet<Symbol> {
        &self.closed
    }

    pub fn iter(&self) -> impl Iterator<Item = (Option<Symbol>, &Request)> {
        self.requests.iter().flat_map(|(&label, requests)| requests.iter().map(move |request| (label, request)))
    }

    /// About how many bytes a clone takes.
    pub fn size(&self) -> usize {
        if self.length == 0 { 0 } else { 512 + self.length * size_of::<Request>() }
    }
}
