//! Compares the schemes of two typings.

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::notation::Constructor;
use blue_typesystems::types::{Shape, TypeRef};
use blue_typesystems::{Detail, Typing};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::blue::Reading;
use crate::ocaml::translate::Recursive;

/// An ML program with the types of its parts.
#[derive(Clone, Copy)]
pub(super) struct Typed<'a> {
    pub program: &'a Program,
    pub recursive: &'a [Recursive],
    pub detail: &'a Detail,
}

impl<'a> Typed<'a> {
    pub fn new(reading: &'a Reading, typing: &'a Typing) -> Option<Typed<'a>> {
        let recursive = &reading.interface.as_ref()?.recursive;
        Some(Typed { program: &reading.program, recursive, detail: typing.detail.as_ref()? })
    }

    /// The names whose schemes must be kept: the recursive ones and the top-level ones, in an
    /// order that annotations do not change.
    pub fn definitions(&self) -> Vec<Name> {
        let top_level = self.program.definitions().map(|binding| self.program.bindings[binding].name);
        let mut names: Vec<Name> = self.recursive.iter().map(|member| member.name).chain(top_level).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Whether `name` has the scheme that `other` has in `theirs`, up to renaming.
    pub fn agrees(&self, name: Name, theirs: &Typed, other: Name) -> bool {
        let Some(roots) = self.detail.names[name].zip(theirs.detail.names[other]) else { return false };
        let (our_ranks, their_ranks) = (self.ranks(name), theirs.ranks(other));
        let (mut stack, mut seen) = (vec![roots], FxHashSet::default());
        while let Some((left, right)) = stack.pop() {
            match (&self.detail.types[left], &theirs.detail.types[right]) {
                (Shape::Apply(one, lefts), Shape::Apply(another, rights))
                    if lefts.len() == rights.len() && self.spelling(*one) == theirs.spelling(*another) =>
                {
                    stack.extend(lefts.iter().copied().zip(rights.iter().copied()).filter(|&pair| seen.insert(pair)))
                }
                (one, another)
                    if one.is_variable()
                        && another.is_variable()
                        && our_ranks.get(&left) == their_ranks.get(&right) => {}
                _ => return false,
            }
        }
        true
    }

    /// The quantified variables, numbered by first appearance.
    fn ranks(&self, name: Name) -> FxHashMap<TypeRef, usize> {
        self.detail.quantified(name).into_iter().zip(0..).collect()
    }

    pub fn spelling(&self, constructor: Constructor) -> &'a str {
        self.program.text(self.program.notation.constructors[constructor].spelling)
    }

    /// The nodes at and below `roots`, each once.
    pub fn nodes(&self, roots: impl IntoIterator<Item = TypeRef>) -> FxHashSet<TypeRef> {
        let (mut stack, mut seen) = (Vec::from_iter(roots), FxHashSet::default());
        while let Some(ty) = stack.pop() {
            if seen.insert(ty) {
                stack.extend(self.detail.types[ty].parts());
            }
        }
        seen
    }
}
