//! With no bottom type, the demands on a variable that no value reaches need a common subtype.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::closure::{Closure, Conflict};
use crate::notation::Constructor;
use crate::problem::Problem;
use crate::subtyping::{Form, FormId, variance};
use crate::term::Symbol;

/// All the demands that each node is below, directly or through variables. A demand is below itself.
pub(super) struct Demands(IndexVec<FormId, Vec<FormId>>);

impl Demands {
    /// `None` if they are too many.
    pub fn of(closure: &mut Closure) -> Option<Demands> {
        closure.cover_forms();
        let mut demands: IndexVec<FormId, Vec<FormId>> = index_vec![Vec::new(); closure.bounds.len()];
        let mut direct: BTreeMap<FormId, Vec<(FormId, FormId)>> = BTreeMap::new();
        for variable in closure.bounds.indices() {
            for demand in closure.bounds[variable].demands.clone() {
                direct.entry(closure.representative(demand)).or_default().push((variable, demand));
            }
        }
        let (mut last, mut total) = (index_vec![None; demands.len()], 0);
        let last: &mut IndexVec<FormId, Option<FormId>> = &mut last;
        for (representative, mut stack) in direct {
            while let Some((variable, demand)) = stack.pop() {
                if last[variable].replace(representative) != Some(representative) {
                    demands[variable].push(demand);
                    stack.extend(closure.bounds[variable].predecessors.iter().map(|&below| (below, demand)));
                    total += 1;
                }
            }
            if total > closure.limit {
                return None;
            }
        }
        Some(Demands(demands))
    }

    /// The demands on any of `nodes`, sorted, less `Top`.
    pub fn on(&self, closure: &Closure, nodes: &[FormId]) -> Vec<FormId> {
        let mut all = Vec::new();
        for &node in nodes {
            match closure.forms[node] {
                Form::Variable => all.extend(&self.0[node]),
                Form::Top => {}
                _ => all.push(node),
            }
        }
        all.sort_unstable();
        all.dedup();
        all
    }
}

/// What all the types with a common subtype agree on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Top,
    Record,
    Apply(Constructor, usize),
    Alone(FormId),
}

pub(super) fn sort(closure: &Closure, form: FormId) -> Sort {
    match &closure.forms[form] {
        Form::Top => Sort::Top,
        Form::Record(_) | Form::Extension(..) => Sort::Record,
        Form::Apply(constructor, parts) => Sort::Apply(*constructor, parts.len()),
        _ => Sort::Alone(form),
    }
}

/// The arguments at one position of several nodes.
pub(super) fn arguments(closure: &Closure, nodes: &[FormId], index: usize) -> Vec<FormId> {
    nodes
        .iter()
        .filter_map(
            |&node| if let Form::Apply(_, parts) = &closure.forms[node] { parts.get(index).copied() } else { None },
        )
        .collect()
}

/// The fields of several records, by label.
pub(super) fn fields(closure: &Closure, nodes: &[FormId]) -> BTreeMap<Symbol, Vec<FormId>> {
    let mut all: BTreeMap<Symbol, Vec<FormId>> = BTreeMap::new();
    for &node in nodes {
        if let Form::Record(fields) = &closure.forms[node] {
            fields.iter().for_each(|&(label, ty)| all.entry(label).or_default().push(ty));
        }
    }
    all
}

/// The conflicts of a closure that has none of its own. It may add constraints: a common subtype
/// of two invariant types makes their arguments equal.
pub(super) fn check(closure: &mut Closure) -> Vec<Conflict> {
    loop {
        let Some(demands) = Demands::of(closure) else {
            return vec![Conflict::Other(Problem::TooLarge(closure.limit, None))];
        };
        let (conflicts, equations) = check_once(closure, &demands);
        let before = closure.pairs.len();
        for (one, other, demands) in equations.into_iter().filter(|_| conflicts.is_empty()) {
            closure.constrain(one, other);
            closure.constrain(other, one);
            if closure.take_conflict().is_some() {
                return vec![demands];
            }
        }
        if closure.pairs.len() == before {
            return conflicts;
        }
    }
}

/// Two types that must be equal, and the conflict if they cannot be.
type Equation = (FormId, FormId, Conflict);

fn check_once(closure: &Closure, demands: &Demands) -> (Vec<Conflict>, Vec<Equation>) {
    let (mut conflicts, mut equations) = (Vec::new(), Vec::new());
    // An extension shows no common subtype, as the record beneath it may be the variable itself.
    let is_extension = |&value: &FormId| matches!(closure.forms[value], Form::Extension(..));
    let is_unreached =
        |&node: &FormId| closure.is_variable(node) && closure.bounds[node].values.iter().all(is_extension);
    let unreached = closure.bounds.indices().filter(is_unreached);
    let mut stack: Vec<Vec<FormId>> = unreached
        .filter(|&variable| demands.0[variable].len() > 1)
        .map(|variable| demands.on(closure, &[variable]))
        .collect();
    let (mut seen, most_sets) = (FxHashSet::default(), 4 * closure.bounds.len());
    while let Some(set) = stack.pop() {
        if set.len() < 2 || !seen.insert(set.clone()) {
            continue;
        }
        // Whole sets are quick, but can be exponentially many. A set is consistent if its pairs are.
        if seen.len() > most_sets && set.len() > 2 {
            stack.extend(
                (0..set.len())
                    .flat_map(|second| (0..second).map(move |first| [first, second]))
                    .map(|pair| pair.map(|at| set[at]).to_vec()),
            );
            continue;
        }
        let first = sort(closure, set[0]);
        if let Some(&other) = set.iter().find(|&&other| sort(closure, other) != first) {
            conflicts.push(Conflict::NoMeet(set[0], other));
        } else if let Sort::Apply(constructor, arity) = first {
            for index in 0..arity {
                let parts = arguments(closure, &set, index);
                match variance(constructor, index) {
                    (true, true) => equations
                        .extend((1..set.len()).map(|at| (parts[0], parts[at], Conflict::NoMeet(set[0], set[at])))),
                    (true, false) => stack.push(demands.on(closure, &parts)),
                    // Parameters always have a common supertype.
                    (false, _) => {}
                }
            }
        } else {
            stack.extend(
                fields(closure, &set)
                    .into_values()
                    .filter(|parts| parts.len() > 1)
                    .map(|parts| demands.on(closure, &parts)),
            );
        }
    }
    (conflicts, equations)
}
