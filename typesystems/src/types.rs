//! Inferred types, as they leave the engine: a graph that keeps its sharing and never changes.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::notation::{Constructor, Variable};
use crate::text::Symbol;

define_index_type! {
    /// An inferred type, row variable or field.
    pub struct TypeRef = u32;
}

/// A node of an inferred type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// `'a`: quantified on its own line.
    Generic,
    /// `'_a`: one unknown type, the same on every line.
    Weak,
    /// A variable of a trace, which keeps its number from one event to the next.
    Numbered(u32),
    /// A quantified variable of an annotation, in a message.
    Rigid(Variable),
    /// A constructor with its arguments.
    Apply(Constructor, SmallVec<[TypeRef; 2]>),
    /// Fields, and the row variable if the record is open.
    Record(Box<[(Symbol, TypeRef)]>, Option<TypeRef>),
    /// A field that is there, with its type.
    Present(TypeRef),
    /// A field that is not there.
    Absent,
    /// A part that a message leaves out.
    Elided,
}

impl Shape {
    /// Whether this is a variable of any sort.
    pub fn is_variable(&self) -> bool {
        matches!(self, Shape::Generic | Shape::Weak | Shape::Numbered(_) | Shape::Rigid(_))
    }

    /// This node with each part replaced.
    fn with_parts(&self, mut replace: impl FnMut(TypeRef) -> TypeRef) -> Shape {
        match self {
            Shape::Apply(constructor, parts) => {
                Shape::Apply(*constructor, parts.iter().map(|&part| replace(part)).collect())
            }
            Shape::Record(fields, rest) => {
                Shape::Record(fields.iter().map(|&(label, field)| (label, replace(field))).collect(), rest.map(replace))
            }
            Shape::Present(ty) => Shape::Present(replace(*ty)),
            leaf => leaf.clone(),
        }
    }

    /// The nodes directly below this one.
    pub fn parts(&self) -> SmallVec<[TypeRef; 4]> {
        match self {
            Shape::Apply(_, arguments) => SmallVec::from_slice(arguments),
            Shape::Record(fields, rest) => rest.iter().copied().chain(fields.iter().map(|field| field.1)).collect(),
            Shape::Present(ty) => SmallVec::from_slice(&[*ty]),
            _ => SmallVec::new(),
        }
    }
}

/// The nodes of all the types of one answer.
pub type Types = IndexVec<TypeRef, Shape>;

/// Drops each field that only pads its row: a variable that stands beside one row variable
/// wherever that occurs, and nowhere else. Equal typings then have equal shapes.
pub(crate) fn drop_padding(types: &mut Types) {
    let mut rows: FxHashMap<TypeRef, u32> = FxHashMap::default();
    let mut fields: FxHashMap<TypeRef, u32> = FxHashMap::default();
    let mut beside: FxHashMap<(TypeRef, Symbol, TypeRef), u32> = FxHashMap::default();
    for shape in &*types {
        let Shape::Record(entries, rest) = shape else { continue };
        rest.iter().for_each(|&rest| *rows.entry(rest).or_default() += 1);
        for &(label, field) in entries {
            match (&types[field], rest.map(|rest| (rest, &types[rest]))) {
                (Shape::Present(_) | Shape::Absent, _) => continue,
                (Shape::Generic, Some((rest, Shape::Generic)))
                | (Shape::Rigid(_), Some((rest, Shape::Rigid(_))))
                | (Shape::Weak, Some((rest, Shape::Weak))) => {
                    *beside.entry((rest, label, field)).or_default() += 1;
                }
                _ => {}
            }
            *fields.entry(field).or_default() += 1;
        }
    }
    beside.retain(|(rest, _, field), count| rows[rest] == *count && fields[field] == *count);
    if beside.is_empty() {
        return;
    }
    for shape in types {
        if let Shape::Record(entries, Some(rest)) = shape {
            let kept = entries.iter().filter(|&&(label, field)| !beside.contains_key(&(*rest, label, field)));
            *entries = kept.copied().collect();
        }
    }
}

/// Beyond this many nodes, finding the equal ones would take too long, and they stay apart.
const MOST_MINIMISED: usize = 2_000;
/// Beyond this many nodes in all, a minimal type is no longer copied.
const MOST_WITH_COPIES: usize = 2_000_000;

/// Merges the nodes below `root` that unfold to one tree, so that equal recursive types have one
/// shape, and gives the new root.
pub(crate) fn minimise(types: &mut Types, root: TypeRef) -> TypeRef {
    let (mut nodes, mut class) = (vec![root], FxHashMap::from_iter([(root, root)]));
    for next in 0.. {
        let Some(&node) = nodes.get(next) else { break };
        nodes.extend(types[node].parts().into_iter().filter(|&part| class.insert(part, root).is_none()));
        if nodes.len() > MOST_MINIMISED {
            return root;
        }
    }
    // All start in one class, which splits until the members of each agree on their parts.
    let mut count = 1;
    loop {
        let mut first: FxHashMap<(Shape, Option<TypeRef>), TypeRef> = FxHashMap::default();
        let key =
            |node: TypeRef| (types[node].with_parts(|part| class[&part]), types[node].is_variable().then_some(node));
        class = nodes.iter().map(|&node| (node, *first.entry(key(node)).or_insert(node))).collect();
        if std::mem::replace(&mut count, first.len()) == first.len() {
            break;
        }
    }
    nodes.iter().for_each(|&node| types[node] = types[node].with_parts(|part| class[&part]));
    // A later type may share these nodes, and merging its own would unroll this one. So it gets a copy.
    let has_room = types.len() < MOST_WITH_COPIES;
    nodes.retain(|node| has_room && class[node] == *node && !types[*node].is_variable());
    let copies: FxHashMap<TypeRef, TypeRef> = nodes.iter().map(|&node| (node, types.push(Shape::Elided))).collect();
    let copy = |node: TypeRef| copies.get(&node).copied().unwrap_or(node);
    nodes.into_iter().for_each(|node| types[copy(node)] = types[node].with_parts(copy));
    copy(class[&root])
}
