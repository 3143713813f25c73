//! Inequalities that only equality satisfies.
//!
//! In `let rec map f l = … map f rest …` the use passes `f` on. So the substitution that takes the type
//! of `map` to that of its use fixes the variables of `f`, and each part that holds no others.

use smallvec::{SmallVec, smallvec};

use super::{Graph, Head, Level, Type};

/// A larger pair of types is left to the solver.
const MOST_PAIRS: usize = 256;

const FIXED: u32 = 0;

impl Graph {
    /// Whether every substitution that takes `source` to `target`, and leaves alone the variables at `fixed`
    /// and below, is the identity on `source`. It binds nothing, and may miss a case.
    pub fn forces_equality(&mut self, source: Type, target: Type, fixed: Level) -> bool {
        self.marks.start(self.table.len());
        let mut pairs: SmallVec<[(Type, Type); 16]> = smallvec![(source, target)];
        let mut differing: SmallVec<[Type; 16]> = SmallVec::new();
        for _ in 0..MOST_PAIRS {
            let Some((source, target)) = pairs.pop() else { return self.are_fixed(&mut differing, fixed) };
            let ((source, general), (target, instance)) = (self.find(source), self.find(target));
            let is_same_structure = matches!(general.head, Head::Apply(_))
                && general.head == instance.head
                && general.arity == instance.arity;
            if source == target {
                self.fix(source, fixed);
            } else if is_same_structure {
                (0..general.arity())
                    .for_each(|index| pairs.push((self.part(general, index), self.part(instance, index))));
            } else {
                differing.push(source);
            }
        }
        false
    }

    /// Marks all of a type that is its own image.
    fn fix(&mut self, ty: Type, fixed: Level) {
        self.stack.clear();
        self.stack.push((ty, 0));
        while let Some((ty, _)) = self.stack.pop() {
            let (root, node) = self.find(ty);
            if node.level > fixed && self.marks.get(root).is_none() {
                self.marks.set(root, FIXED);
                (0..node.arity()).for_each(|index| self.stack.push((self.part(node, index), 0)));
            }
        }
    }

    /// Whether each variable above `fixed` in some types is marked.
    fn are_fixed(&mut self, types: &mut SmallVec<[Type; 16]>, fixed: Level) -> bool {
        while let Some(ty) = types.pop() {
            let (root, node) = self.find(ty);
            if node.level > fixed && self.marks.get(root).is_none() {
                if node.is_variable() {
                    return false;
                }
                self.marks.set(root, FIXED);
                (0..node.arity()).for_each(|index| types.push(self.part(node, index)));
            }
        }
        true
    }
}
