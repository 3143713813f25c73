//! Rémy's rows.
//!
//! A row is a chain of cells that ends in a variable or the empty row. Invariant: all chains that
//! end in one variable hold the same labels, each once.

use smallvec::SmallVec;

use super::{Graph, Head, Level, Node, Place, Type};
use crate::text::Symbol;

/// Fields, sorted by label.
pub(crate) type Fields = Vec<(Symbol, Type)>;

/// As [`Fields`], with room for a narrow row on the stack.
pub(super) type FewFields = SmallVec<[(Symbol, Type); 8]>;

impl Graph {
    /// The row of `fields`, which are sorted by label, and then `rest`.
    pub fn row(&mut self, fields: &[(Symbol, Type)], rest: Type, origin: Place) -> Type {
        if fields.is_empty() {
            return rest;
        }
        let head = Head::Row(self.labels.len() as u32);
        let first_part = self.parts.len() as u32;
        let mut level = self.node(rest).level;
        for &(label, field) in fields {
            level = level.max(self.node(field).level);
            self.labels.push(label);
            self.parts.push(field);
        }
        self.parts.push(rest);
        self.table.new_key(Node { head, level, origin, first_part, arity: fields.len() as u32 + 1, images: None })
    }

    pub fn record(&mut self, fields: &[(Symbol, Type)], rest: Type, origin: Place) -> Type {
        let row = self.row(fields, rest, origin);
        self.add(Head::Record, &[row], origin)
    }

    /// The labels of a cell, or `None` at the end of a chain.
    fn labels(&self, cell: Node) -> Option<&[Symbol]> {
        let Head::Row(first) = cell.head else { return None };
        Some(&self.labels[first as usize..][..cell.arity() - 1])
    }

    fn rest(&self, cell: Node) -> Type {
        self.part(cell, cell.arity() - 1)
    }

    fn fields(&self, cell: Node) -> impl Iterator<Item = (Symbol, Type)> {
        self.labels(cell).unwrap_or_default().iter().copied().zip(self.parts(cell).iter().copied())
    }

    /// All the fields of a row, and its end.
    pub fn flatten(&mut self, row: Type) -> (Fields, Type) {
        let mut fields = FewFields::new();
        let end = self.collect_fields(row, &mut fields);
        (fields.into_vec(), end)
    }

    /// Puts the fields of a row into an empty list, and gives the row's end.
    pub(super) fn collect_fields(&mut self, row: Type, fields: &mut FewFields) -> Type {
        let (mut root, mut cell) = self.find(row);
        while let Head::Row(first) = cell.head {
            let count = cell.arity() - 1;
            let (labels, parts) = (&self.labels[first as usize..][..count], self.parts(cell));
            for index in 0..count {
                fields.push((labels[index], parts[index]));
            }
            (root, cell) = self.find(parts[count]);
        }
        fields.sort_by_key(|&(label, _)| label);
        root
    }

    /// The field of a row at `label`, or else the row's end.
    ///
    /// A cell absorbs the next one unless it is twice as long, so that chains stay logarithmic.
    pub fn look_up(&mut self, row: Type, label: Symbol) -> Result<Type, Type> {
        let (mut root, mut cell) = self.find(row);
        while let Some(labels) = self.labels(cell) {
            if let Ok(index) = labels.binary_search(&label) {
                return Ok(self.part(cell, index));
            }
            let (next_root, next) = self.find(self.rest(cell));
            if self.labels(next).is_some() && cell.arity < 2 * next.arity {
                let mut fields: FewFields = self.fields(cell).chain(self.fields(next)).collect();
                fields.sort_by_key(|&(label, _)| label);
                let joined = self.row(&fields, self.rest(next), cell.origin);
                cell = self.node(joined);
                self.set(root, cell);
            } else {
                (root, cell) = (next_root, next);
            }
        }
        Err(root)
    }

    /// Equates two rows label by label; the end of each takes the fields that only the other has.
    #[inline(never)]
    pub(super) fn align(&mut self, left: Type, right: Type) {
        let (rows, left_origin, right_origin) = ((left, right), self.node(left).origin, self.node(right).origin);
        let (mut only_left, mut only_right) = (FewFields::new(), FewFields::new());
        let left_end = self.collect_fields(left, &mut only_left);
        let right_end = self.collect_fields(right, &mut only_right);
        self.equate_common_fields(&mut only_left, &mut only_right);

        if self.split_rigid(left_end, &only_right) || self.split_rigid(right_end, &only_left) {
            return self.equations.push(rows);
        }
        let (left_last, right_last) = (self.node(left_end), self.node(right_end));
        let rest = match (left_last.head, right_last.head) {
            (Head::Variable, Head::Variable) if only_right.is_empty() => left_end,
            (Head::Variable, Head::Variable) if !only_left.is_empty() => {
                self.variable(Level::min(left_last.level, right_last.level))
            }
            (Head::Variable, _) => right_end,
            _ => left_end,
        };
        self.absorb(left_end, &only_right, rest, right_origin, |end, row| (end, row));
        self.absorb(right_end, &only_left, rest, left_origin, |end, row| (row, end));
    }

    /// Equates the fields that two sorted lists both have, lowest label first, and takes them out of both.
    fn equate_common_fields(&mut self, left: &mut FewFields, right: &mut FewFields) {
        let first_equation = self.equations.len();
        let (mut next_left, mut next_right, mut common) = (0, 0, 0);
        let (these, those) = (left.as_mut_slice(), right.as_mut_slice());
        // A field that stays moves down over those taken out.
        while next_left < these.len() || next_right < those.len() {
            match (these.get(next_left), those.get(next_right)) {
                (Some(this), Some(that)) if this.0 == that.0 => {
                    self.equations.push((this.1, that.1));
                    (next_left, next_right, common) = (next_left + 1, next_right + 1, common + 1);
                }
                (Some(&this), that) if that.is_none_or(|that| this.0 < that.0) => {
                    these[next_left - common] = this;
                    next_left += 1;
                }
                _ => {
                    those[next_right - common] = those[next_right];
                    next_right += 1;
                }
            }
        }
        left.truncate(next_left - common);
        right.truncate(next_right - common);
        self.equations[first_equation..].reverse();
    }

    /// Equates the end of a row with `fields` and then `rest`. `sides` says which is expected.
    fn absorb(
        &mut self,
        end: Type,
        fields: &[(Symbol, Type)],
        rest: Type,
        origin: Place,
        sides: fn(Type, Type) -> (Type, Type),
    ) {
        let last = self.node(end);
        if last.head == Head::Variable {
            let row = self.row(fields, rest, origin);
            if row != end {
                self.equations.push(sides(end, row));
            }
            return;
        }
        self.equations.push(sides(end, rest));
        // The empty row has every label absent.
        let absent = self.add(Head::Absent, &[], last.origin);
        self.equations.extend(fields.iter().rev().map(|&(_, field)| sides(absent, field)));
    }

    /// A new variable with this head. With `labels`, which are sorted, it is a row with one such at each and as its end.
    pub fn spelt_out(&mut self, labels: impl Iterator<Item = Symbol>, level: Level, head: Head, origin: Place) -> Type {
        let mut piece = || self.add_at(level, head, &[], origin);
        let (fields, rest): (Fields, Type) = (labels.map(|label| (label, piece())).collect(), piece());
        self.row(&fields, rest, origin)
    }

    /// A rigid row stands for every row, and so for any field at each label and any rest.
    /// Spells that out for the labels of `fields`, and says whether there was anything to do.
    fn split_rigid(&mut self, end: Type, fields: &[(Symbol, Type)]) -> bool {
        let rigid = self.node(end);
        let Head::Rigid(variable) = rigid.head else { return false };
        if fields.is_empty() {
            return false;
        }
        self.splits.extend(fields.iter().map(|&(label, _)| (variable, label)));
        let row = self.spelt_out(fields.iter().map(|&(label, _)| label), rigid.level, rigid.head, rigid.origin);
        let cell = self.node(row);
        self.images.queue_again(rigid.images);
        self.set(end, cell);
        true
    }
}
