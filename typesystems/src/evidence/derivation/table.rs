//! The three questions that the rules ask of well-formed types: are two equal, is one an instance
//! of a scheme, and is a variable free in Γ. No type is ever changed or unfolded into a tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Ty, Type};

/// The field of a label that a closed record does not list.
const UNLISTED: Ty = Ty::MAX;

/// Fields sorted by label, and the row variable if there is one.
pub(super) type Row<'a> = (Vec<(&'a str, Ty)>, Option<Ty>);

/// A scheme that was added to Γ.
pub(super) struct Scheme {
    pub ty: Ty,
    /// Every node that holds a quantified variable, and no variable but those.
    open: FxHashSet<Ty>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    None,
    /// All its variables are free in Γ.
    Free,
    /// It has no variable.
    Ground,
}

pub(super) struct Table<'a> {
    types: &'a [Type],
    /// The pairs known or assumed to be equal. A wrong assumption ends the whole check.
    equal: FxHashSet<(Ty, Ty)>,
    marks: Vec<Mark>,
    /// The nodes marked [`Mark::Free`], oldest first.
    trail: Vec<Ty>,
    /// If a variable may be declared, the pairs that were found equal, or a pattern and its instance.
    pub links: Option<Vec<(Ty, Ty)>>,
}

impl<'a> Table<'a> {
    pub fn new(types: &'a [Type], keeps_links: bool) -> Table<'a> {
        let (marks, links) = (vec![Mark::None; types.len()], keeps_links.then(Vec::new));
        Table { types, equal: FxHashSet::default(), marks, trail: Vec::new(), links }
    }

    fn get(&self, ty: Ty) -> &'a Type {
        self.types.get(ty).unwrap_or(&Type::Absent)
    }

    pub fn row(&self, ty: Ty) -> Option<Row<'a>> {
        let Type::Record { fields, row } = self.get(ty) else { return None };
        Some((fields.iter().map(|(label, field)| (label.as_str(), *field)).collect(), *row))
    }

    /// The type of a record's field, if that is present.
    pub fn field(&self, record: Ty, label: &str) -> Option<Ty> {
        let Type::Record { fields, .. } = self.get(record) else { return None };
        let index = fields.binary_search_by_key(&label, |field| &field.0).ok()?;
        if let Type::Present { ty } = self.get(fields[index].1) { Some(*ty) } else { None }
    }

    /// Whether two types unfold to one tree.
    pub fn equal(&mut self, left: Ty, right: Ty) -> bool {
        left == right || self.all_equal(vec![(left, right)]).is_some()
    }

    pub fn equal_rows(&mut self, left: &Row, right: &Row) -> bool {
        pair_rows(left, right).and_then(|pairs| self.all_equal(pairs)).is_some()
    }

    fn all_equal(&mut self, mut pairs: Vec<(Ty, Ty)>) -> Option<()> {
        while let Some((left, right)) = pairs.pop() {
            if left != right && self.equal.insert((left, right)) {
                self.links.iter_mut().for_each(|links| links.push((left, right)));
                pairs.extend(self.pair_parts(left, right)?);
            }
        }
        Some(())
    }

    /// The parts of two nodes side by side, if they have one head that is no variable.
    fn pair_parts(&self, left: Ty, right: Ty) -> Option<Vec<(Ty, Ty)>> {
        let same_head = match (self.get(left), self.get(right)) {
            (Type::Record { .. }, _) => return pair_rows(&self.row(left)?, &self.row(right)?),
            (Type::Constructor { name, arguments }, Type::Constructor { name: other, arguments: others }) => {
                name == other && arguments.len() == others.len()
            }
            (Type::Present { .. }, Type::Present { .. }) | (Type::Absent, Type::Absent) => true,
            _ => false,
        };
        same_head.then(|| self.get(left).parts().zip(self.get(right).parts()).collect())
    }

    /// σ ≺ τ, by a substitution that agrees with `renaming`.
    pub fn is_instance(&mut self, scheme: &Scheme, ty: Ty, renaming: FxHashMap<Ty, Ty>) -> bool {
        self.match_scheme(scheme, ty, renaming, true).is_some()
    }

    /// σ ≺ τ, with no link between a part of σ that holds a quantified variable and its instance.
    pub fn is_unlinked_instance(&mut self, scheme: &Scheme, ty: Ty) -> bool {
        self.match_scheme(scheme, ty, FxHashMap::default(), false).is_some()
    }

    fn match_scheme(&mut self, scheme: &Scheme, ty: Ty, mut images: FxHashMap<Ty, Ty>, links: bool) -> Option<()> {
        let mut rows: FxHashMap<Ty, Row> = images.iter().map(|(&old, &new)| (old, (Vec::new(), Some(new)))).collect();
        let (mut pairs, mut seen, mut equations) = (vec![(scheme.ty, ty)], FxHashSet::default(), Vec::new());
        while let Some((pattern, target)) = pairs.pop() {
            match self.get(pattern) {
                _ if !scheme.open.contains(&pattern) => equations.push((pattern, target)),
                _ if !seen.insert((pattern, target)) => {}
                Type::Variable => equations.push((*images.entry(pattern).or_insert(target), target)),
                Type::Record { row: Some(row), .. } if scheme.open.contains(row) => {
                    let rest = subtract(&self.row(target)?, &self.row(pattern)?, &mut pairs)?;
                    equations.extend(pair_rows(rows.entry(*row).or_insert_with(|| rest.clone()), &rest)?);
                }
                _ => pairs.extend(self.pair_parts(pattern, target)?),
            }
        }
        if links {
            self.links.iter_mut().for_each(|links| links.extend(&seen));
        }
        self.all_equal(equations)
    }

    /// The nodes that a chain of links reaches from `declared`. With their parts, these are the weak nodes.
    pub fn linked(&self, mut declared: Vec<Ty>, with_parts: bool) -> FxHashSet<Ty> {
        let mut linked: FxHashMap<Ty, Vec<Ty>> = FxHashMap::default();
        for &(one, other) in self.links.iter().flatten().filter(|link| link.0 != UNLISTED && link.1 != UNLISTED) {
            linked.entry(one).or_default().push(other);
            linked.entry(other).or_default().push(one);
        }
        let mut weak = FxHashSet::default();
        while let Some(ty) = declared.pop() {
            if weak.insert(ty) {
                declared.extend(linked.remove(&ty).unwrap_or_default());
                if with_parts {
                    declared.extend(self.get(ty).parts());
                }
            }
        }
        weak
    }

    /// Makes the free variables of ∀`generic`.`ty` free in Γ. The answer is of use only if no
    /// variable of `generic` was free in Γ.
    pub fn add(&mut self, generic: &[Ty], ty: Ty) -> Scheme {
        let generic: FxHashSet<Ty> = generic.iter().copied().collect();
        let (mut open, mut stack) = (FxHashSet::default(), vec![(ty, false)]);
        while let Some((ty, parts_done)) = stack.pop() {
            if parts_done {
                self.marks[ty] = match self.get(ty) {
                    Type::Variable if generic.contains(&ty) => Mark::None,
                    Type::Variable => Mark::Free,
                    node => node.parts().map(|part| self.marks[part]).min().unwrap_or(Mark::Ground),
                };
                self.trail.extend((self.marks[ty] == Mark::Free).then_some(ty));
            } else if self.marks[ty] == Mark::None && open.insert(ty) {
                stack.push((ty, true));
                stack.extend(self.get(ty).parts().map(|part| (part, false)));
            }
        }
        Scheme { ty, open: open.into_iter().filter(|&ty| self.marks[ty] == Mark::None).collect() }
    }

    pub fn is_free(&self, variable: Ty) -> bool {
        self.marks[variable] == Mark::Free
    }

    pub fn checkpoint(&self) -> usize {
        self.trail.len()
    }

    /// Undoes each [`Table::add`] since the checkpoint.
    pub fn roll_back(&mut self, checkpoint: usize) {
        self.trail.drain(checkpoint..).for_each(|ty| self.marks[ty] = Mark::None);
    }
}

/// What is left of `whole` without the labels of `part`, whose fields it pairs with its own.
/// An open record says nothing of a label that it does not list, so that fails.
pub(super) fn subtract<'a>(whole: &Row<'a>, part: &Row, pairs: &mut Vec<(Ty, Ty)>) -> Option<Row<'a>> {
    let find = |row: &Row, label: &str| row.0.binary_search_by_key(&label, |field| field.0).ok().map(|at| row.0[at].1);
    for &(label, field) in &part.0 {
        pairs.push((field, find(whole, label).or(whole.1.is_none().then_some(UNLISTED))?));
    }
    Some((whole.0.iter().copied().filter(|field| find(part, field.0).is_none()).collect(), whole.1))
}

/// The fields that must agree for two rows with one end to be equal.
fn pair_rows(left: &Row, right: &Row) -> Option<Vec<(Ty, Ty)>> {
    let mut pairs = Vec::new();
    let (others, end) = subtract(right, left, &mut pairs)?;
    pairs.extend(others.iter().map(|field| (UNLISTED, field.1)));
    (left.1 == end && (end.is_none() || others.is_empty())).then_some(pairs)
}
