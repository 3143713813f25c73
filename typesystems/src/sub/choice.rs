//! Picks one valid typing of a solvable closure.
//!
//! Where an input flows to an output the two must be related, and no single choice always works. So
//! bold candidates are checked against the constraints, then careful ones. Those that pass become
//! constraints themselves. What is left gets the greatest solution, which needs no check.

use super::closure::Closure;
use super::meets::{self, Demands};
use super::solution::{Manner, Root, candidate};
use crate::subtyping::{FormId, Forms};

/// After trials of this many nodes and pairs in all, a group that fails is no longer split.
const MOST_TRIED: usize = 1_000_000;

/// The solved forms, and in them the type of each root. `None` if they are too large.
pub(super) fn choose(mut closure: Closure, roots: &[Root]) -> Option<(Forms, Vec<FormId>)> {
    let mut chosen: Vec<Option<FormId>> = vec![None; roots.len()];
    let mut tried = 0;
    for manner in [Manner::Bold, Manner::Careful, Manner::Greatest] {
        let left: Vec<usize> = (0..roots.len()).filter(|&index| chosen[index].is_none()).collect();
        let mut groups = vec![&left[..]];
        while let Some(group) = groups.pop().filter(|group| !group.is_empty()) {
            let members: Vec<Root> = group.iter().map(|&index| roots[index]).collect();
            let demands = Demands::of(&mut closure)?;
            let Some((forms, types)) = candidate(&closure, &demands, manner, &members) else { break };
            let mut trial = closure.clone();
            trial.forms = forms;
            if manner == Manner::Greatest || admits(&mut trial, &members, &types) {
                group.iter().zip(types).for_each(|(&index, ty)| chosen[index] = Some(ty));
                closure = trial;
                continue;
            }
            // One awkward type should not cost the others theirs. The later half, with the process, is first.
            tried += trial.forms.count() + trial.pairs.len();
            if group.len() > 1 && tried < MOST_TRIED {
                groups.extend(group.chunks(group.len().div_ceil(2)));
            }
        }
    }
    Some((closure.forms, chosen.into_iter().collect::<Option<_>>()?))
}

/// Gives the roots these types, and says whether the constraints still have a solution.
fn admits(closure: &mut Closure, roots: &[Root], types: &[FormId]) -> bool {
    for (&root, &ty) in roots.iter().zip(types) {
        let (Root::Name(node) | Root::Process(node)) = root;
        closure.constrain(node, ty);
        if let Root::Name(_) = root {
            closure.constrain(ty, node);
        }
    }
    closure.take_conflict().is_none() && meets::check(closure).is_empty()
}
