//! Inferred types, as they leave the engine: a graph that keeps its sharing and never changes.

use index_vec::{IndexVec, define_index_type, index_vec};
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

    /// Calls `visit` on each node directly below this one.
    #[inline]
    pub fn for_each_part(&self, mut visit: impl FnMut(TypeRef)) {
        match self {
            Shape::Apply(_, arguments) => arguments.iter().copied().for_each(visit),
            Shape::Record(fields, rest) => {
                rest.iter().copied().chain(fields.iter().map(|field| field.1)).for_each(visit)
            }
            Shape::Present(ty) => visit(*ty),
            _ => {}
        }
    }

    /// The nodes directly below this one.
    pub fn parts(&self) -> SmallVec<[TypeRef; 4]> {
        let mut parts = SmallVec::new();
        self.for_each_part(|part| parts.push(part));
        parts
    }
}

/// The nodes of all the types of one answer.
pub type Types = IndexVec<TypeRef, Shape>;

/// Drops each field that only pads its row: a variable that stands beside one row variable
/// wherever that occurs, and nowhere else. Equal typings then have equal shapes.
pub(crate) fn drop_padding(types: &mut Types) {
    // How often each node stands in a record, as a row variable or as a field.
    let mut uses: IndexVec<TypeRef, u32> = index_vec![0; types.len()];
    let mut open_records = Vec::new();
    for (record, shape) in types.iter_enumerated() {
        let Shape::Record(fields, rest) = shape else { continue };
        for &(_, field) in fields {
            uses[field] += 1;
        }
        if let Some(rest) = *rest {
            uses[rest] += 1;
            open_records.push((record, rest));
        }
    }
    // How often a field stands beside a row variable, for those that stand in several records.
    let mut beside: FxHashMap<(TypeRef, Symbol, TypeRef), u32> = FxHashMap::default();
    for &(record, rest) in open_records.iter().filter(|&&(_, rest)| uses[rest] > 1) {
        let Shape::Record(fields, _) = &types[record] else { continue };
        for &(label, field) in fields.iter().filter(|&&(_, field)| uses[field] == uses[rest]) {
            *beside.entry((rest, label, field)).or_default() += 1;
        }
    }
    for (record, rest) in open_records {
        let Shape::Record(fields, _) = &types[record] else { continue };
        let is_padding = |&(label, field): &(Symbol, TypeRef)| {
            let same_sort = matches!(
                (&types[field], &types[rest]),
                (Shape::Generic, Shape::Generic) | (Shape::Rigid(_), Shape::Rigid(_)) | (Shape::Weak, Shape::Weak)
            );
            same_sort && uses[field] == uses[rest] && (uses[rest] == 1 || beside[&(rest, label, field)] == uses[rest])
        };
        if fields.iter().any(is_padding) {
            let kept: SmallVec<[_; 8]> = fields.iter().copied().filter(|field| !is_padding(field)).collect();
            types[record] = Shape::Record(kept.as_slice().into(), Some(rest));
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
