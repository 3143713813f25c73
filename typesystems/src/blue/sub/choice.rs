//! Picks one valid typing of a solvable closure.
//!
//! Where an input flows to an output the two must be related, and no single choice always works. So
//! the candidates of each manner in turn are checked against the constraints. Those that pass become
//! constraints themselves. What is left gets the greatest solution, which needs no check.

use super::blame;
use super::closure::{Closure, Conflict};
use super::demands::Demands;
use super::meets;
use super::solution::{Manner, Root, candidate};
use crate::subtyping::{Form, FormId, Forms};

/// Suspects are tried again until the trials have this size in all, beyond `TRIALS` of the whole program.
const MOST_TRIED: usize = 4_000_000;
/// Also the trials that each manner has after that, for the roots that are no suspects.
const TRIALS: usize = 8;

/// A typing.
pub(super) struct Choice {
    pub forms: Forms,
    /// The type of each root.
    pub types: Vec<FormId>,
    /// The positions of the roots that a limit may have cost a more precise type.
    pub coarse: Vec<usize>,
}

/// Why a group of roots does not get its candidates.
enum Refusal {
    /// These members may be at fault. They are none if nothing tells.
    Suspects(Vec<bool>),
    TooLarge,
}

struct Chooser<'a> {
    closure: Closure,
    roots: &'a [Root],
    chosen: Vec<Option<FormId>>,
    /// The roots that lost a manner with no trial of their own.
    is_hurried: Vec<bool>,
    /// The roots that are too large for any trial.
    is_heavy: Vec<bool>,
    allowance: usize,
}

/// `None` if even the greatest solution is too large.
pub(super) fn choose(closure: Closure, roots: &[Root]) -> Option<Choice> {
    let is_fixed = |&node: &FormId| closure.forms.is_ground(node) || is_base(&closure, node);
    let mut chooser = Chooser {
        chosen: roots.iter().map(|root| Some(root.node()).filter(is_fixed)).collect(),
        is_hurried: vec![false; roots.len()],
        is_heavy: vec![false; roots.len()],
        allowance: MOST_TRIED + TRIALS * size(&closure),
        closure,
        roots,
    };
    chooser.try_manner(Manner::Bold);
    chooser.try_manner(Manner::Least);
    let mut coarse: Vec<usize> = chooser.left();
    chooser.try_manner(Manner::Careful);
    coarse.retain(|&index| chooser.is_hurried[index]);
    let left = chooser.left();
    let Chooser { mut closure, mut chosen, .. } = chooser;
    if !left.is_empty() {
        let (members, demands) =
            (left.iter().map(|&index| roots[index]).collect::<Vec<_>>(), Demands::of(&mut closure));
        let (forms, types) = candidate(&closure, &demands, Manner::Greatest, &members)?;
        left.iter().zip(types).for_each(|(&index, ty)| chosen[index] = Some(ty));
        closure.forms = forms;
    }
    Some(Choice { forms: closure.forms, types: chosen.into_iter().collect::<Option<_>>()?, coarse })
}

fn size(closure: &Closure) -> usize {
    4 * closure.forms.count() + closure.pairs.len()
}

fn is_base(closure: &Closure, form: FormId) -> bool {
    matches!(&closure.forms[form], Form::Apply(_, parts) if parts.is_empty())
}

impl Chooser<'_> {
    fn left(&self) -> Vec<usize> {
        (0..self.roots.len()).filter(|&index| self.chosen[index].is_none()).collect()
    }

    /// Whether all that reaches a root is one base type.
    fn is_plain(&self, index: usize) -> bool {
        matches!(self.closure.values(self.roots[index].node())[..], [only] if is_base(&self.closure, only))
    }

    /// One awkward type should not cost the others theirs, so a group that fails is split.
    fn try_manner(&mut self, manner: Manner) {
        let mut groups = vec![self.left().into_iter().filter(|&index| !self.is_heavy[index]).collect::<Vec<_>>()];
        let mut spare_trials = TRIALS;
        while let Some(group) = groups.pop().filter(|group| !group.is_empty()) {
            if spare_trials == 0 {
                self.hurry(&group);
                continue;
            }
            spare_trials -= usize::from(self.allowance == 0);
            let Err(refusal) = self.try_group(manner, &group) else { continue };
            let is_too_large = matches!(refusal, Refusal::TooLarge);
            let is_suspect = match refusal {
                Refusal::Suspects(is_suspect) if is_suspect.contains(&true) => is_suspect,
                Refusal::Suspects(_) if self.allowance > 0 => vec![true; group.len()],
                _ => self.heaviest(&group),
            };
            let side = |wanted: bool| -> Vec<usize> {
                group.iter().zip(&is_suspect).filter(|it| *it.1 == wanted).map(|it| *it.0).collect()
            };
            let (suspects, others) = (side(true), side(false));
            if is_too_large {
                suspects.iter().for_each(|&index| self.is_heavy[index] = true);
                self.hurry(&suspects);
            } else if group.len() > 1 && self.allowance == 0 {
                self.hurry(&suspects);
            } else if !others.is_empty() {
                groups.push(suspects);
            } else if group.len() > 1 {
                // The later half, with the process, is first.
                groups.extend(group.chunks(group.len().div_ceil(2)).map(<[usize]>::to_vec));
            }
            groups.extend((!others.is_empty()).then_some(others));
        }
    }

    fn hurry(&mut self, group: &[usize]) {
        group.iter().for_each(|&index| self.is_hurried[index] = true);
    }

    /// The members in the largest part of the program, less the plain ones unless those are all.
    fn heaviest(&self, group: &[usize]) -> Vec<bool> {
        let all_plain = group.iter().all(|&index| self.is_plain(index));
        let node = |&index: &usize| (all_plain || !self.is_plain(index)).then(|| self.roots[index].node());
        blame::in_largest_part(&self.closure, &group.iter().map(node).collect::<Vec<_>>())
    }

    /// Gives a group its candidates, if the constraints then still have a solution.
    fn try_group(&mut self, manner: Manner, group: &[usize]) -> Result<(), Refusal> {
        let members: Vec<Root> = group.iter().map(|&index| self.roots[index]).collect();
        let demands = Demands::of(&mut self.closure);
        let (forms, types) = candidate(&self.closure, &demands, manner, &members).ok_or(Refusal::TooLarge)?;
        let mut trial = self.closure.clone();
        trial.forms = forms;
        // A wrong type can make later ones fail. So plain ones are first, and users precede what they use.
        let mut order: Vec<usize> = (0..group.len()).rev().collect();
        order.sort_by_key(|&at| !self.is_plain(group[at]));
        let outcome = admit(&mut trial, &members, &types, &order);
        self.allowance = self.allowance.saturating_sub(size(&trial) + demands.steps());
        outcome?;
        group.iter().zip(types).for_each(|(&index, ty)| self.chosen[index] = Some(ty));
        self.closure = trial;
        Ok(())
    }
}

/// Gives the roots these types, in this order.
fn admit(closure: &mut Closure, roots: &[Root], types: &[FormId], order: &[usize]) -> Result<(), Refusal> {
    let mut is_suspect = vec![false; roots.len()];
    for &at in order {
        closure.constrain(roots[at].node(), types[at]);
        if let Root::Name(node) = roots[at] {
            closure.constrain(types[at], node);
        }
        is_suspect[at] = closure.take_conflict().is_some();
        if closure.is_full() {
            return Err(Refusal::TooLarge);
        }
    }
    if is_suspect.contains(&true) {
        return Err(Refusal::Suspects(is_suspect));
    }
    let mut clashing = Vec::new();
    for conflict in meets::check(closure) {
        let Conflict::NoMeet(one, other) = conflict else { return Err(Refusal::TooLarge) };
        clashing.extend([one, other]);
    }
    if clashing.is_empty() { Ok(()) } else { Err(Refusal::Suspects(blame::containing(closure, types, clashing))) }
}
