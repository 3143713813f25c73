//! Rows: chains of cells that end in a variable or the empty row. An extension shares its base.

use super::store::{Head, Node, Store, Ty};
use crate::text::{Span, Symbol};

/// Methods, sorted by label.
pub(super) type Methods = Vec<(Symbol, Ty)>;

impl Store {
    /// The row of `methods`, which are sorted by label, and then `rest`.
    pub(super) fn row(&mut self, methods: &[(Symbol, Ty)], rest: Ty, origin: Span) -> Ty {
        if methods.is_empty() {
            return rest;
        }
        let (labels, mut parts): (Vec<Symbol>, Vec<Ty>) = methods.iter().copied().unzip();
        let head = Head::Row(self.labels.len() as u32);
        self.labels.extend(labels);
        parts.push(rest);
        self.add(head, &parts, origin)
    }

    /// The labels of a cell and the rest of its row, or `None` at the end of a chain.
    fn cell(&self, node: Node) -> Option<(&[Symbol], Ty)> {
        let (Head::Row(first), count) = (node.head, node.arity.checked_sub(1)? as usize) else { return None };
        Some((&self.labels[first as usize..][..count], self.part(node, count)))
    }

    /// The methods of at most `cells` cells, and what follows them.
    fn gather(&mut self, mut row: Ty, cells: usize) -> (Methods, Ty) {
        let mut methods = Methods::new();
        for _ in 0..cells {
            let node = self.node(row);
            let Some((labels, rest)) = self.cell(node) else { break };
            methods.extend(labels.iter().copied().zip(self.parts(node)));
            row = rest;
        }
        self.work += methods.len();
        methods.sort_by_key(|&(label, _)| label);
        (methods, self.root(row))
    }

    /// All the methods of a row, and its end.
    pub(super) fn flatten(&mut self, row: Ty) -> (Methods, Ty) {
        self.gather(row, usize::MAX)
    }

    /// Whether two rows hold the same labels. Rows of different widths are told apart by their cells alone.
    pub(super) fn have_same_labels(&mut self, rows: [Ty; 2]) -> bool {
        let [one, other] = rows.map(|row| self.width(row));
        one == other && {
            let [one, other] = rows.map(|row| self.flatten(row).0.into_iter().map(|method| method.0));
            one.eq(other)
        }
    }

    fn width(&mut self, row: Ty) -> usize {
        let (mut width, mut node) = (0, self.node(row));
        while let Some((labels, rest)) = self.cell(node) {
            width += labels.len();
            node = self.node(rest);
        }
        width
    }

    /// The method of a row at `label`, or else the row's end. Without a label it gives the end.
    ///
    /// Two cells are joined unless one is twice as long, so that a row stays short as either end grows.
    pub(super) fn look_up(&mut self, row: Ty, label: Option<Symbol>) -> Result<Ty, Ty> {
        let (mut root, mut node) = self.find(row);
        while let Some((labels, rest)) = self.cell(node) {
            if let Some(index) = label.and_then(|label| labels.binary_search(&label).ok()) {
                return Ok(self.part(node, index));
            }
            let (length, next) = (labels.len(), self.find(rest));
            if self.cell(next.1).is_some_and(|(others, _)| length.abs_diff(others.len()) < length.min(others.len())) {
                let (methods, rest) = self.gather(root, 2);
                let joined = self.row(&methods, rest, node.origin);
                node = self.node(joined);
                self.set(root, node);
            } else {
                (root, node) = next;
            }
        }
        Err(root)
    }
}

/// The pairs of methods that two rows share, and the methods that only each has.
pub(super) fn compare(left: Methods, right: Methods) -> (Vec<(Ty, Ty)>, [Methods; 2]) {
    let find = |methods: &Methods, label: Symbol| methods.binary_search_by_key(&label, |method| method.0).ok();
    let shared = left.iter().filter_map(|&(label, method)| Some((method, right[find(&right, label)?].1))).collect();
    let only = |own: &Methods, other: &Methods| own.iter().copied().filter(|it| find(other, it.0).is_none()).collect();
    (shared, [only(&left, &right), only(&right, &left)])
}
