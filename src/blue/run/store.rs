//! References, with the messages and declarations that wait on them. Each operation takes
//! constant time.

use blue_typesystems::blue::term::{Name, TermId};
use slab::Slab;
use smallvec::SmallVec;

use super::thread::{Environment, ReferenceId, Thread};

pub(super) type DeclarationId = usize;

#[derive(Clone)]
pub(super) struct Reference {
    /// Its binder, if it has one.
    pub name: Option<Name>,
    /// Grows with time, and is the same within one `def` group.
    pub birth: u64,
    /// Whether `def` made it, and not `new`.
    pub is_defined: bool,
    pub messages: Vec<Thread>,
    /// Each declaration of it, and which member of that.
    pub offers: SmallVec<[(DeclarationId, usize); 1]>,
    /// Its index in [`Store::ready`].
    position: Option<usize>,
}

/// One declaration, a pair declaration, or one member of a `def`.
#[derive(Clone)]
pub(super) struct Declaration {
    pub members: SmallVec<[Member; 1]>,
    pub environment: Environment,
    pub is_definition: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub subject: ReferenceId,
    pub body: TermId,
    pub replicated: bool,
    /// Its index in the offers of its subject.
    position: usize,
}

impl Member {
    pub fn new(subject: ReferenceId, body: TermId, replicated: bool) -> Member {
        Member { subject, body, replicated, position: 0 }
    }
}

#[derive(Clone, Default)]
pub(super) struct Store {
    pub references: Slab<Reference>,
    pub declarations: Slab<Declaration>,
    /// The references that have both a message and a declaration.
    pub ready: Vec<ReferenceId>,
    /// How many references were ever made.
    pub births: u64,
}

impl Store {
    /// `group` is the birth of a `def`.
    pub fn create(&mut self, name: Option<Name>, group: Option<u64>) -> ReferenceId {
        let (birth, is_defined) = (group.unwrap_or(self.births), group.is_some());
        self.births += 1;
        let (messages, offers) = <_>::default();
        self.references.insert(Reference { name, birth, is_defined, messages, offers, position: None })
    }

    pub fn send(&mut self, subject: ReferenceId, message: Thread) {
        self.references[subject].messages.push(message);
        self.review(subject);
    }

    pub fn declare(&mut self, mut declaration: Declaration) {
        let id = self.declarations.vacant_key();
        for (index, member) in declaration.members.iter_mut().enumerate() {
            let offers = &mut self.references[member.subject].offers;
            member.position = offers.len();
            offers.push((id, index));
            self.review(member.subject);
        }
        self.declarations.insert(declaration);
    }

    /// How many pairs of a message and a declaration a reference has.
    pub fn meetings(&self, subject: ReferenceId) -> usize {
        let reference = &self.references[subject];
        reference.messages.len().saturating_mul(reference.offers.len())
    }

    /// Takes a message away, and the whole declaration that it meets if that member is linear.
    pub fn meet(&mut self, subject: ReferenceId, meeting: usize) -> (Thread, Member, Environment) {
        let Reference { messages, offers, .. } = &mut self.references[subject];
        let (message, (id, index)) = (messages.swap_remove(meeting / offers.len()), offers[meeting % offers.len()]);
        let (member, environment) = (self.declarations[id].members[index], self.declarations[id].environment.clone());
        if !member.replicated {
            self.withdraw(id);
        }
        self.review(subject);
        (message, member, environment)
    }

    fn withdraw(&mut self, id: DeclarationId) {
        for index in 0..self.declarations[id].members.len() {
            let Member { subject, position, .. } = self.declarations[id].members[index];
            let offers = &mut self.references[subject].offers;
            offers.swap_remove(position);
            if let Some(&(moved, member)) = offers.get(position) {
                self.declarations[moved].members[member].position = position;
            }
            self.review(subject);
        }
        self.declarations.remove(id);
    }

    /// Keeps `ready` true of one reference.
    fn review(&mut self, subject: ReferenceId) {
        match (self.references[subject].position, self.meetings(subject) > 0) {
            (None, true) => {
                self.references[subject].position = Some(self.ready.len());
                self.ready.push(subject);
            }
            (Some(position), false) => {
                self.references[subject].position = None;
                self.ready.swap_remove(position);
                if let Some(&moved) = self.ready.get(position) {
                    self.references[moved].position = Some(position);
                }
            }
            _ => {}
        }
    }
}
