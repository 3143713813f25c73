//! When a reference closes: once every declaration that can shape its type has been seen.

use crate::blue::dependencies::dependencies;
use crate::blue::term::{BindingId, Name, Program, TermId};
use crate::engine::components::Adjacency;

/// Counts down to the closing of each set of mutually recursive references.
pub(super) struct Closing {
    component: Vec<u32>,
    /// For each component, its unseen declarations and its edges to open components.
    waiting: Vec<u32>,
    users: Adjacency<u32>,
    /// For each component, whether its references use themselves.
    recursive: Vec<bool>,
    /// The components counted down since the last commit.
    log: Vec<u32>,
}

impl Closing {
    pub fn new(program: &Program) -> Closing {
        let mut edges = dependencies(program);
        for group in program.groups.iter().filter(|group| group.shares_unknowns) {
            let names = || group.bindings.iter().map(|binding| program.bindings[binding].name.raw());
            edges.extend(names().zip(names().skip(1)).flat_map(|(one, next)| [(one, next), (next, one)]));
        }
        let vertices = program.names.len() + 1;
        let component = Adjacency::new(vertices, edges.iter().copied()).components(|used| used);
        let mut waiting = vec![0; vertices];
        program.bindings.iter().for_each(|binding| waiting[component[binding.name.index()] as usize] += 1);
        let mut recursive = vec![false; vertices];
        edges.retain_mut(|(user, used)| {
            (*user, *used) = (component[*user as usize], component[*used as usize]);
            recursive[*user as usize] |= user == used;
            user != used && waiting[*used as usize] > 0
        });
        edges.iter().for_each(|&(user, _)| waiting[user as usize] += 1);
        let users = Adjacency::new(vertices, edges.iter().map(|&(user, used)| (used, user)));
        Closing { component, waiting, users, recursive, log: Vec::new() }
    }

    /// A number that mutually recursive references share, and that is lower for those they use.
    pub fn component(&self, name: Name) -> u32 {
        self.component[name.index()]
    }

    pub fn is_recursive(&self, name: Name) -> bool {
        self.recursive[self.component(name) as usize]
    }

    pub fn is_closed(&self, name: Name) -> bool {
        self.waiting[self.component(name) as usize] == 0
    }

    /// Counts one declaration of `name` as seen.
    pub fn declared(&mut self, name: Name) {
        let mut next = self.log.len();
        self.log.push(self.component(name));
        while let Some(&component) = self.log.get(next) {
            self.waiting[component as usize] -= 1;
            if self.waiting[component as usize] == 0 {
                self.log.extend(self.users.from(component));
            }
            next += 1;
        }
    }

    pub fn commit(&mut self) {
        self.log.clear();
    }

    pub fn roll_back(&mut self) {
        self.log.drain(..).for_each(|component| self.waiting[component as usize] += 1);
    }
}

/// The bindings within a term.
pub(super) fn bindings_within(program: &Program, term: TermId) -> Vec<BindingId> {
    let (mut bindings, mut stack) = (Vec::new(), vec![term]);
    while let Some(term) = stack.pop() {
        program.for_each_part(term, |part, binding| {
            stack.push(part);
            bindings.extend(binding);
        });
    }
    bindings
}
