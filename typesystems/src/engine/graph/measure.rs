//! Measures of types.

use super::{Graph, Head, Node, Type};

impl Graph {
    /// The nodes from the `first` on.
    pub fn nodes_from(&self, first: usize) -> impl Iterator<Item = Type> + use<> {
        (first as u32..self.len() as u32).map(Type)
    }

    /// Gives each node below `roots` a value from those of its parts. The way back round a cycle
    /// counts as 0.
    fn fold(
        &mut self,
        roots: impl Iterator<Item = Type>,
        mut value: impl FnMut(Node, &mut dyn Iterator<Item = u32>) -> u32,
    ) {
        self.marks.start(self.table.len());
        let mut stack: Vec<(Type, bool)> = Vec::new();
        for root in roots {
            stack.push((root, false));
            while let Some((ty, parts_done)) = stack.pop() {
                let (root, node) = self.find(ty);
                if parts_done {
                    let mut parts = (0..node.arity()).map(|index| {
                        let part = self.find(self.part(node, index)).0;
                        self.marks.get(part).unwrap_or(0)
                    });
                    let value = value(node, &mut parts);
                    self.marks.set(root, value);
                } else if self.marks.get(root).is_none() {
                    self.marks.set(root, 0);
                    stack.push((root, true));
                    stack.extend(self.parts(node).iter().map(|&part| (part, false)));
                }
            }
        }
    }

    /// The most constructors on a path down from one of `roots`.
    pub fn greatest_depth(&mut self, roots: impl Iterator<Item = Type>) -> u32 {
        let mut greatest = 0;
        self.fold(roots, |node, parts| {
            let depth = parts.max().unwrap_or(0) + u32::from(matches!(node.head, Head::Apply(_) | Head::Record));
            greatest = greatest.max(depth);
            depth
        });
        greatest
    }

    /// What changes whenever `roots` become less general, and not when they are only renamed:
    /// their size as trees (modulo 2³²), their variables, and the levels of those.
    pub fn fingerprint(&mut self, roots: &[Type]) -> (u32, u64, u64) {
        let (mut variables, mut levels) = (0, 0);
        self.fold(roots.iter().copied(), |node, parts| {
            if node.is_variable() {
                (variables, levels) = (variables + 1, levels + u64::from(node.level));
            }
            parts.fold(u32::from(!matches!(node.head, Head::Row(_))), u32::wrapping_add)
        });
        let sizes = roots.iter().map(|&root| {
            let root = self.find(root).0;
            self.marks.get(root).unwrap_or(0)
        });
        (sizes.fold(0, u32::wrapping_add), variables, levels)
    }
}
