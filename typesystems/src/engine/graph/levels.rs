//! Generalisation by levels. A scheme is a type and a level: its nodes above that level are generic.

use smallvec::{SmallVec, smallvec};

use super::{Graph, Head, Level, Mismatch, Node, Place, Type};

impl Graph {
    /// Makes every variable of `ty` known at `level`.
    pub fn lower(&mut self, ty: Type, level: Level) -> Result<(), Mismatch> {
        self.stack.clear();
        self.stack.push((ty, 0));
        while let Some((ty, _)) = self.stack.pop() {
            let (root, node) = self.find(ty);
            if node.level <= level {
                continue;
            }
            match node.head {
                Head::Rigid(variable) => return Err(Mismatch::Escape(variable)),
                Head::Variable => self.images.level_dropped(node.images, node.level, level),
                Head::Apply(constructor) if level < self.scope(node.head) => {
                    return Err(Mismatch::OutOfScope(constructor));
                }
                _ => (0..node.arity()).for_each(|index| self.stack.push((self.part(node, index), 0))),
            }
            self.set(root, Node { level, ..node });
        }
        Ok(())
    }

    /// Brings each structure above `level` down to the level of its parts, so that instances share
    /// all that holds no generic variable.
    pub fn trim(&mut self, ty: Type, level: Level) {
        self.marks.start(self.table.len());
        self.stack.clear();
        self.stack.push((ty, 0));
        while let Some((ty, parts_done)) = self.stack.pop() {
            let (root, node) = self.find(ty);
            if parts_done == 1 {
                self.trim_node(root, node);
            } else if node.level > level && node.arity > 0 && self.marks.get(root).is_none() {
                self.marks.set(root, 0);
                self.stack.push((root, 1));
                (0..node.arity()).for_each(|index| self.stack.push((self.part(node, index), 0)));
            }
        }
    }

    /// Brings one structure down to the level of its parts, and gives that level.
    #[inline]
    pub fn trim_node(&mut self, root: Type, node: Node) -> Level {
        let mut level = self.scope(node.head);
        if node.arity == 0 || level >= node.level {
            return node.level;
        }
        // A generic variable is most often last: the end of a row, or the result of a function.
        for index in (0..node.arity()).rev() {
            level = level.max(self.node(self.part(node, index)).level);
            if level >= node.level {
                return node.level;
            }
        }
        self.set(root, Node { level, ..node });
        level
    }

    /// Replaces `types` by copies at `level` of their nodes above `generic_above`. `site` is the use that asks.
    pub fn instantiate(&mut self, types: &mut [Type], generic_above: Level, level: Level, site: Place) {
        self.marks.start(self.table.len());
        // Each copy starts with the parts of its original, which this loop replaces in turn.
        let mut next_part = self.parts.len();
        types.iter_mut().for_each(|ty| *ty = self.copy(*ty, generic_above, level, site));
        while let Some(&part) = self.parts.get(next_part) {
            self.parts[next_part] = self.copy(part, generic_above, level, site);
            next_part += 1;
        }
    }

    #[inline(always)]
    fn copy(&mut self, ty: Type, generic_above: Level, level: Level, site: Place) -> Type {
        let (root, node) = self.find(ty);
        if node.level <= generic_above {
            return root;
        }
        if let Some(copy) = self.marks.get(root) {
            return Type(copy);
        }
        let (head, origin) =
            if node.is_variable() { (Head::Variable, Place::NONE) } else { (node.head, node.origin.or(site)) };
        let first_part = self.parts.len() as u32;
        (0..node.arity()).for_each(|index| self.parts.push(self.part(node, index)));
        let copy = self.table.new_key(Node { head, level, origin, first_part, images: None, ..node });
        self.marks.set(root, copy.0);
        copy
    }

    /// The relaxed value restriction: lowers to `level` all of `ty` that is not in a covariant position.
    pub fn restrict(&mut self, ty: Type, level: Level) -> Result<(), Mismatch> {
        self.marks.start(self.table.len());
        let mut covariant: SmallVec<[Type; 16]> = smallvec![ty];
        while let Some(ty) = covariant.pop() {
            let (root, node) = self.find(ty);
            if node.level <= level || self.marks.get(root).is_some() {
                continue;
            }
            self.marks.set(root, 0);
            for index in 0..node.arity() {
                if self.is_covariant(node.head, index) {
                    covariant.push(self.part(node, index));
                } else {
                    self.lower(self.part(node, index), level)?;
                }
            }
        }
        Ok(())
    }

    /// Whether [`Graph::restrict`] would lower a variable.
    #[inline]
    pub fn would_restrict(&mut self, ty: Type, level: Level) -> bool {
        let node = self.node(ty);
        node.level > level && node.arity() > 0 && self.has_noncovariant_variable(ty, level)
    }

    fn has_noncovariant_variable(&mut self, ty: Type, level: Level) -> bool {
        self.marks.start(self.table.len());
        let mut stack: SmallVec<[(Type, bool); 16]> = smallvec![(ty, true)];
        while let Some((ty, is_covariant)) = stack.pop() {
            let (root, node) = self.find(ty);
            // A node is entered again only if it was in a covariant position, and now is not.
            let mark = u32::from(is_covariant);
            if node.level <= level || self.marks.get(root).is_some_and(|earlier| earlier <= mark) {
                continue;
            }
            if node.is_variable() && !is_covariant {
                return true;
            }
            self.marks.set(root, mark);
            for index in 0..node.arity() {
                stack.push((self.part(node, index), is_covariant && self.is_covariant(node.head, index)));
            }
        }
        false
    }

    /// The variables above `level` in `types`, from left to right.
    pub fn variables_within(&mut self, types: &[Type], level: Level) -> Vec<(Type, Node)> {
        let mut ends = self.frontier(types, level);
        ends.retain(|(_, node)| node.level > level);
        ends
    }

    /// The highest nodes of `ty` that are at `level` or below.
    pub fn parts_within(&mut self, ty: Type, level: Level) -> Vec<Type> {
        self.frontier(&[ty], level).into_iter().filter(|(_, node)| node.level <= level).map(|(part, _)| part).collect()
    }

    /// Where a descent through the structures above `level` ends.
    fn frontier(&mut self, types: &[Type], level: Level) -> Vec<(Type, Node)> {
        self.marks.start(self.table.len());
        let (mut ends, mut stack) = (Vec::new(), SmallVec::<[Type; 32]>::from_slice(types));
        while let Some(ty) = stack.pop() {
            let (root, node) = self.find(ty);
            if self.marks.get(root).is_none() {
                self.marks.set(root, 0);
                if node.level <= level || node.is_variable() {
                    ends.push((root, node))
                } else {
                    stack.extend(self.parts(node).iter().rev().copied())
                }
            }
        }
        ends
    }

    /// The highest nodes above `level` that two of `types` share.
    pub fn shared_between(&mut self, types: &[Type], level: Level) -> Vec<Type> {
        self.marks.start(self.table.len());
        let mut shared = Vec::new();
        let mut stack: Vec<(Type, u32)> = types.iter().copied().zip(0..).collect();
        while let Some((ty, owner)) = stack.pop() {
            let (root, node) = self.find(ty);
            match self.marks.get(root) {
                _ if node.level <= level => {}
                Some(other) => shared.extend((other != owner).then_some(root)),
                None => {
                    self.marks.set(root, owner);
                    stack.extend(self.parts(node).iter().map(|&part| (part, owner)));
                }
            }
        }
        shared
    }
}
