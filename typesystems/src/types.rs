//! Inferred types, as they leave the engine: a graph that keeps its sharing and never changes.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::notation::{Constructor, Variable};
use crate::term::Symbol;

define_index_type! {
    /// An inferred type, row variable or field.
    pub struct TypeRef = u32;
}

/// A node of an inferred type.
#[derive(Clone, Debug)]
pub enum Shape {
    /// `'a`: quantified on its own line.
    Generic,
    /// `'_a`: one unknown type, the same on every line.
    Weak,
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
                (Shape::Generic, Some((rest, Shape::Generic))) | (Shape::Weak, Some((rest, Shape::Weak))) => {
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
