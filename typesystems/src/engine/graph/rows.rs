//! Rémy's rows.
//!
//! A row is a chain of cells that ends in a variable or the empty row. Invariant: all chains that
//! end in one variable hold the same labels, each once.

use super::{Graph, Head, Level, Node, Place, Type};
use crate::text::Symbol;

/// Fields, sorted by label.
pub(crate) type Fields = Vec<(Symbol, Type)>;

impl Graph {
    /// The row of `fields`, which are sorted by label, and then `rest`.
    pub fn row(&mut self, fields: &[(Symbol, Type)], rest: Type, origin: Place) -> Type {
        if fields.is_empty() {
            return rest;
        }
        let head = Head::Row(self.labels.len() as u32);
        self.labels.extend(fields.iter().map(|&(label, _)| label));
        let parts: Vec<Type> = fields.iter().map(|&(_, field)| field).chain([rest]).collect();
        self.add(head, &parts, origin)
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
    pub fn flatten(&mut self, mut row: Type) -> (Fields, Type) {
        let mut fields = Fields::new();
        while let cell @ Node { head: Head::Row(_), .. } = self.node(row) {
            fields.extend(self.fields(cell));
            row = self.rest(cell);
        }
        fields.sort_by_key(|&(label, _)| label);
        (fields, self.find(row).0)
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
                let mut fields: Fields = self.fields(cell).chain(self.fields(next)).collect();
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
    pub(super) fn align(&mut self, left: Type, right: Type) {
        let (rows, left_origin, right_origin) = ((left, right), self.node(left).origin, self.node(right).origin);
        let (left, left_end) = self.flatten(left);
        let (mut right, right_end) = self.flatten(right);
        let mut only_left = Fields::new();
        let mut shared = vec![false; right.len()];
        for &(label, field) in left.iter().rev() {
            match right.binary_search_by_key(&label, |&(label, _)| label) {
                Ok(index) => {
                    shared[index] = true;
                    self.equations.push((field, right[index].1));
                }
                Err(_) => only_left.push((label, field)),
            }
        }
        only_left.reverse();
        let mut shared = shared.into_iter();
        right.retain(|_| shared.next() == Some(false));

        if self.split_rigid(left_end, &right) || self.split_rigid(right_end, &only_left) {
            return self.equations.push(rows);
        }
        let (left_last, right_last) = (self.node(left_end), self.node(right_end));
        let rest = match (left_last.head, right_last.head) {
            (Head::Variable, Head::Variable) if right.is_empty() => left_end,
            (Head::Variable, Head::Variable) if !only_left.is_empty() => {
                self.variable(Level::min(left_last.level, right_last.level))
            }
            (Head::Variable, _) => right_end,
            _ => left_end,
        };
        self.absorb(left_end, &right, rest, right_origin, |end, row| (end, row));
        self.absorb(right_end, &only_left, rest, left_origin, |end, row| (row, end));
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
            return self.equations.push(sides(end, row));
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
