//! Carries the engine's types into a derivation, under the substitutions of Lemma 4.3.
//!
//! The process of a declaration has its most general type, and the rule needs an instance of that.
//! The variables to replace occur in that process alone, so one map serves the whole program, as
//! long as [`Transfer::specialise`] sees them first.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::blue::term::Program;
use crate::evidence::derivation::{Ty, Type};
use crate::notation::Constructor;
use crate::types::{Shape, TypeRef, Types};

/// The constructors that the rules know. They keep these names even where ML hides them.
const BUILT_IN: [(Constructor, &str); 7] = [
    (Constructor::ARROW, "->"),
    (Constructor::TUPLE, "*"),
    (Constructor::REPLY, "Reply"),
    (Constructor::INT, "int"),
    (Constructor::BOOL, "bool"),
    (Constructor::STRING, "string"),
    (Constructor::UNIT, "unit"),
];

/// Some fields, and the row variable after them.
type Row = (Vec<(String, Ty)>, Option<Ty>);

pub(super) struct Transfer<'a> {
    program: &'a Program,
    source: &'a Types,
    pub types: Vec<Type>,
    copies: IndexVec<TypeRef, Option<Ty>>,
    /// The row variables that a substitution replaces.
    rows: FxHashMap<TypeRef, Row>,
    /// The one node of each constructor without arguments. Where nodes can be weak, none is shared.
    bases: Option<FxHashMap<Constructor, Ty>>,
    /// Distinct constructors get distinct names.
    names: FxHashMap<Constructor, String>,
    taken: FxHashSet<String>,
}

impl<'a> Transfer<'a> {
    pub fn new(program: &'a Program, source: &'a Types, shares_bases: bool) -> Transfer<'a> {
        Transfer {
            program,
            source,
            types: Vec::new(),
            copies: index_vec![None; source.len()],
            rows: FxHashMap::default(),
            bases: shares_bases.then(FxHashMap::default),
            names: BUILT_IN.into_iter().map(|(constructor, name)| (constructor, name.to_owned())).collect(),
            taken: BUILT_IN.into_iter().map(|(_, name)| name.to_owned()).collect(),
        }
    }

    fn name(&mut self, constructor: Constructor) -> String {
        let name = self.names.entry(constructor).or_insert_with(|| {
            let mut name = self.program.text(self.program.notation.constructors[constructor].spelling).to_owned();
            while !self.taken.insert(name.clone()) {
                name += &format!("/{}", constructor.index());
            }
            name
        });
        name.clone()
    }

    pub fn add(&mut self, node: Type) -> Ty {
        self.types.push(node);
        self.types.len() - 1
    }

    pub fn apply(&mut self, constructor: Constructor, arguments: Vec<Ty>) -> Ty {
        let name = self.name(constructor);
        self.add(Type::Constructor { name, arguments })
    }

    pub fn base(&mut self, constructor: Constructor) -> Ty {
        let shared = self.bases.as_ref().and_then(|bases| bases.get(&constructor).copied());
        let ty = shared.unwrap_or_else(|| self.apply(constructor, Vec::new()));
        self.bases.iter_mut().for_each(|bases| _ = bases.insert(constructor, ty));
        ty
    }

    /// A type of the engine, under all the substitutions so far.
    pub fn copy(&mut self, root: TypeRef) -> Ty {
        let (source, mut unfinished) = (self.source, Vec::new());
        let copy = self.reserve(root, &mut unfinished);
        while let Some((ty, copy)) = unfinished.pop() {
            self.types[copy] = match &source[ty] {
                Shape::Apply(constructor, parts) => Type::Constructor {
                    name: self.name(*constructor),
                    arguments: parts.iter().map(|&part| self.reserve(part, &mut unfinished)).collect(),
                },
                Shape::Record(own, rest) => {
                    let replaced = rest.and_then(|rest| self.rows.get(&rest).cloned());
                    let (mut fields, row) =
                        replaced.unwrap_or_else(|| (Vec::new(), rest.map(|rest| self.reserve(rest, &mut unfinished))));
                    for &(label, field) in own {
                        fields.push((self.program.text(label).to_owned(), self.reserve(field, &mut unfinished)));
                    }
                    fields.sort_unstable();
                    Type::Record { fields, row }
                }
                Shape::Present(inner) => Type::Present { ty: self.reserve(*inner, &mut unfinished) },
                Shape::Absent => Type::Absent,
                _ => Type::Variable,
            };
        }
        copy
    }

    fn reserve(&mut self, ty: TypeRef, unfinished: &mut Vec<(TypeRef, Ty)>) -> Ty {
        let copy = self.copies[ty].unwrap_or_else(|| match &self.source[ty] {
            Shape::Apply(constructor, parts) if parts.is_empty() => self.base(*constructor),
            _ => {
                unfinished.push((ty, self.types.len()));
                self.add(Type::Variable)
            }
        });
        *self.copies[ty].insert(copy)
    }

    /// Substitutes for the variables of `general` that have no copy yet, so that it becomes `instance`.
    pub fn specialise(&mut self, general: TypeRef, instance: Ty) {
        let (source, mut pairs) = (self.source, vec![(general, instance)]);
        while let Some((general, instance)) = pairs.pop() {
            if self.copies[general].is_some() {
                continue;
            }
            self.copies[general] = Some(instance);
            let (Shape::Record(own, rest), Type::Record { fields, row }) = (&source[general], &self.types[instance])
            else {
                pairs.extend(source[general].parts().into_iter().zip(self.types[instance].parts()));
                continue;
            };
            let (mut others, row): (FxHashMap<String, Ty>, _) = (fields.iter().cloned().collect(), *row);
            for &(label, field) in own {
                pairs.push((field, others.remove(self.program.text(label)).unwrap_or_else(|| self.add(Type::Absent))));
            }
            if let Some(rest) = rest.filter(|&rest| self.copies[rest].is_none()) {
                self.rows.entry(rest).or_insert((others.into_iter().collect(), row));
            }
        }
    }

    /// The body of a scheme with its variables renamed, and their new names. `nodes` are those
    /// that copying the scheme added: no older node holds one of its variables.
    pub fn rename(&mut self, generic: &[Ty], ty: Ty, nodes: Range<Ty>) -> (Vec<Ty>, Ty) {
        if generic.is_empty() {
            return (Vec::new(), ty);
        }
        let bound: FxHashSet<Ty> = generic.iter().copied().collect();
        let changes = |ty: &Ty| bound.contains(ty) || self.types[*ty].parts().next().is_some();
        let changing: Vec<Ty> = nodes.filter(changes).collect();
        let start = self.types.len();
        let renamed = |ty: Ty| changing.binary_search(&ty).map_or(ty, |index| start + index);
        for &old in &changing {
            let mut node = self.types[old].clone();
            match &mut node {
                Type::Variable | Type::Absent => {}
                Type::Constructor { arguments, .. } => arguments.iter_mut().for_each(|part| *part = renamed(*part)),
                Type::Record { fields, row } => {
                    fields.iter_mut().map(|field| &mut field.1).chain(row).for_each(|part| *part = renamed(*part));
                }
                Type::Present { ty } => *ty = renamed(*ty),
            }
            self.types.push(node);
        }
        (generic.iter().map(|&variable| renamed(variable)).collect(), renamed(ty))
    }
}
