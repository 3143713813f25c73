//! Inequalities that only equality satisfies.
//!
//! In `let rec map f l = … map f rest …` the use passes `f` on. So the substitution that takes the type
//! of `map` to that of its use fixes the variables of `f`, and each part that holds no others.

use smallvec::SmallVec;

use super::{Graph, Head, Level, Type};

/// A larger pair of types is left to the solver.
const MOST_PAIRS: usize = 256;

const FIXED: u32 = 0;

type Equations = SmallVec<[(Type, Type); 4]>;

impl Graph {
    /// If every substitution that takes `source` to `target`, and leaves alone the variables at `fixed` and below,
    /// is the identity on `source`: the equations that then make the two equal. It binds nothing, and may miss a case.
    pub fn forced_equations(&mut self, source: Type, target: Type, fixed: Level) -> Option<Equations> {
        debug_assert!(self.equations.is_empty(), "no unification is under way");
        self.marks.start(self.table.len());
        self.stack.clear();
        self.equations.push((source, target));
        let mut differing = Equations::new();
        let mut pairs = 0;
        while let Some((source, target)) = self.equations.pop() {
            pairs += 1;
            if pairs > MOST_PAIRS {
                self.equations.clear();
                return None;
            }
            let ((source, general), (target, instance)) = (self.find(source), self.find(target));
            let is_same_structure = matches!(general.head, Head::Apply(_))
                && general.head == instance.head
                && general.arity == instance.arity;
            if source == target {
                self.stack.push((source, FIXED));
            } else if is_same_structure {
                for index in 0..general.arity() {
                    self.equations.push((self.part(general, index), self.part(instance, index)));
                }
            } else {
                differing.push((source, target));
            }
        }
        // What is its own image is fixed. The parts that differ must hold no other variable.
        self.mark_stacked(fixed);
        self.stack.extend(differing.iter().map(|&(source, _)| (source, FIXED)));
        (self.mark_stacked(fixed) == 0).then_some(differing)
    }

    /// Marks the nodes above `fixed` in the types on the stack, and counts the variables that had no mark.
    fn mark_stacked(&mut self, fixed: Level) -> usize {
        let mut variables = 0;
        while let Some((ty, _)) = self.stack.pop() {
            let (root, node) = self.find(ty);
            if node.level > fixed && self.marks.get(root).is_none() {
                self.marks.set(root, FIXED);
                variables += usize::from(node.is_variable());
                (0..node.arity()).for_each(|index| self.stack.push((self.part(node, index), FIXED)));
            }
        }
        variables
    }
}
