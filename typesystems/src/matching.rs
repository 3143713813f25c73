//! One-way matching of inferred types: whether one is at least as general as another.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::Symbol;
use crate::types::{Shape, TypeRef, Types};

/// Whether a substitution turns `general` into `special`. They come from two typings of one program.
///
/// A generic variable may become any type, and a weak one any type without a generic variable.
/// Each node is visited once, so shared and cyclic types cost no more than their graphs.
pub fn subsumes(general: (&Types, TypeRef), special: (&Types, TypeRef)) -> bool {
    let mut matcher = Matcher {
        general: general.0,
        special: special.0,
        tasks: vec![Task::Match(general.1, Part::Node(special.1))],
        images: FxHashMap::default(),
        rows: FxHashMap::default(),
        merged: FxHashMap::default(),
        weak: FxHashSet::default(),
    };
    while let Some(task) = matcher.tasks.pop() {
        let holds = match task {
            Task::Match(node, image) => matcher.map(node, image),
            Task::Equal(one, other) => matcher.equate(one, other),
            Task::Weak(part) => matcher.require_weak(part),
        };
        if !holds {
            return false;
        }
    }
    true
}

/// A piece of the special type, which need not be written in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Node(TypeRef),
    /// A field that is not there, or the end of a closed row.
    Absent,
    /// The field variable for this label that a row variable includes.
    Within(TypeRef, Symbol),
}

enum Task {
    Match(TypeRef, Part),
    Equal(Part, Part),
    /// The part must hold no generic variable.
    Weak(Part),
}

/// A row of the special type.
#[derive(Clone)]
struct Row {
    fields: FxHashMap<Symbol, Part>,
    rest: Option<TypeRef>,
}

impl Row {
    fn take(&mut self, label: Symbol) -> Part {
        self.fields.remove(&label).unwrap_or(self.rest.map_or(Part::Absent, |rest| Part::Within(rest, label)))
    }

    fn end(&self) -> Part {
        self.rest.map_or(Part::Absent, Part::Node)
    }
}

struct Matcher<'a> {
    general: &'a Types,
    special: &'a Types,
    tasks: Vec<Task>,
    /// What each general node has become, and each row variable.
    images: FxHashMap<TypeRef, Part>,
    rows: FxHashMap<TypeRef, Row>,
    /// A union-find of the special nodes that are taken to be equal.
    merged: FxHashMap<TypeRef, TypeRef>,
    weak: FxHashSet<TypeRef>,
}

impl Matcher<'_> {
    fn part(&self, node: TypeRef) -> Part {
        if self.special[node] == Shape::Absent { Part::Absent } else { Part::Node(node) }
    }

    fn row(&self, fields: &[(Symbol, TypeRef)], rest: Option<TypeRef>) -> Row {
        Row { fields: fields.iter().map(|&(label, field)| (label, self.part(field))).collect(), rest }
    }

    fn map(&mut self, node: TypeRef, image: Part) -> bool {
        if let Some(earlier) = self.images.insert(node, image) {
            return self.equate(earlier, image);
        }
        let special = if let Part::Node(image) = image { Some(&self.special[image]) } else { None };
        match (&self.general[node], special) {
            (Shape::Generic, _) => {}
            (Shape::Weak, _) => self.tasks.push(Task::Weak(image)),
            (Shape::Absent, _) => return image == Part::Absent,
            (Shape::Record(fields, rest), Some(Shape::Record(others, end))) => {
                let mut row = self.row(others, *end);
                self.tasks.extend(fields.iter().map(|&(label, field)| Task::Match(field, row.take(label))));
                self.map_rest(*rest, row);
            }
            (shape, Some(other)) if have_one_head(shape, other) => {
                let pairs = shape.parts().into_iter().zip(other.parts());
                self.tasks.extend(pairs.map(|(part, image)| Task::Match(part, Part::Node(image))));
            }
            _ => return false,
        }
        true
    }

    /// The end of a general row takes the fields that are left over.
    fn map_rest(&mut self, rest: Option<TypeRef>, row: Row) {
        let Some(rest) = rest else { return self.equate_rows(self.row(&[], None), row) };
        if self.general[rest] == Shape::Weak {
            self.tasks.extend(row.fields.values().copied().chain([row.end()]).map(Task::Weak));
        }
        if let Some(earlier) = self.rows.insert(rest, row.clone()) {
            self.equate_rows(earlier, row);
        }
    }

    fn equate_rows(&mut self, mut one: Row, mut other: Row) {
        let labels: FxHashSet<Symbol> = one.fields.keys().chain(other.fields.keys()).copied().collect();
        self.tasks.extend(labels.into_iter().map(|label| Task::Equal(one.take(label), other.take(label))));
        self.tasks.push(Task::Equal(one.end(), other.end()));
    }

    fn equate(&mut self, one: Part, other: Part) -> bool {
        let (Part::Node(one), Part::Node(other)) = (one, other) else { return one == other };
        let (one, other) = (self.find(one), self.find(other));
        if one == other {
            return true;
        }
        self.merged.insert(one, other);
        match (&self.special[one], &self.special[other]) {
            (Shape::Record(fields, rest), Shape::Record(others, end)) => {
                self.equate_rows(self.row(fields, *rest), self.row(others, *end));
            }
            (one, other) if have_one_head(one, other) => {
                let pairs = one.parts().into_iter().zip(other.parts());
                self.tasks.extend(pairs.map(|(one, other)| Task::Equal(Part::Node(one), Part::Node(other))));
            }
            _ => return false,
        }
        true
    }

    fn find(&mut self, mut node: TypeRef) -> TypeRef {
        while let Some(&parent) = self.merged.get(&node) {
            let above = self.merged.get(&parent).copied().unwrap_or(parent);
            self.merged.insert(node, above);
            node = above;
        }
        node
    }

    fn require_weak(&mut self, part: Part) -> bool {
        let (Part::Node(node) | Part::Within(node, _)) = part else { return true };
        if self.weak.insert(node) {
            self.tasks.extend(self.special[node].parts().into_iter().map(|part| Task::Weak(Part::Node(part))));
        }
        self.special[node] != Shape::Generic
    }
}

fn have_one_head(one: &Shape, other: &Shape) -> bool {
    match (one, other) {
        (Shape::Apply(one, parts), Shape::Apply(other, others)) => one == other && parts.len() == others.len(),
        (Shape::Present(_), Shape::Present(_)) => true,
        _ => false,
    }
}
