//! With no bottom type, the demands on a variable that no value reaches need a common subtype.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::closure::{Closure, Conflict};
use super::demands::Demands;
use crate::blue::term::Symbol;
use crate::notation::Constructor;
use crate::subtyping::{Form, FormId, variance};

/// What all the types with a common subtype agree on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
        let demands = Demands::of(closure);
        let Some((conflicts, equations)) = check_once(closure, &demands) else { return vec![closure.too_large()] };
        let before = closure.pairs.len();
        for (one, other, demands) in equations.into_iter().filter(|_| conflicts.is_empty()) {
            closure.constrain(one, other);
            closure.constrain(other, one);
            if closure.take_conflict().is_some() {
                return vec![if closure.is_full() { closure.too_large() } else { demands }];
            }
        }
        if closure.pairs.len() == before {
            return conflicts;
        }
    }
}

/// Two types that must be equal, and the conflict if they cannot be.
type Equation = (FormId, FormId, Conflict);

/// `None` if the demands are too many.
fn check_once(closure: &Closure, demands: &Demands) -> Option<(Vec<Conflict>, Vec<Equation>)> {
    let (mut conflicts, mut equations) = (Vec::new(), Vec::new());
    // An extension shows no common subtype, as the record beneath it may be the variable itself.
    // A join may be of extensions alone.
    let is_extension = |&value: &FormId| matches!(closure.forms[value], Form::Extension(..) | Form::Join);
    let is_unreached =
        |&node: &FormId| closure.is_variable(node) && closure.bounds[node].values.iter().all(is_extension);
    let unreached = closure.bounds.indices().filter(is_unreached);
    // Each entry is some nodes, whose demands are a set to check.
    let mut stack: Vec<Vec<FormId>> =
        unreached.filter(|&variable| demands.are_several(variable)).map(|it| vec![demands.delegate(it)]).collect();
    let (mut asked, mut seen, most_sets) = (FxHashSet::default(), FxHashSet::default(), 4 * closure.bounds.len());
    while let Some(nodes) = stack.pop() {
        if demands.steps() > closure.most_steps() || stack.len() > closure.limit {
            return None;
        }
        if matches!(nodes[..], [only] if !asked.insert(only)) {
            continue;
        }
        let set = demands.on(closure, &nodes);
        if set.len() < 2 || !seen.insert(set.clone()) {
            continue;
        }
        // Whole sets are quick, but can be exponentially many. A set is consistent if its pairs are.
        if seen.len() > most_sets && set.len() > 2 {
            stack.extend(
                (0..set.len())
                    .flat_map(|second| (0..second).map(move |first| [first, second]))
                    .map(|pair| pair.map(|at| set[at]).to_vec())
                    .take(closure.limit + 2),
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
                    (true, false) => stack.push(parts),
                    // Parameters always have a common supertype.
                    (false, _) => {}
                }
            }
        } else {
            stack.extend(fields(closure, &set).into_values().filter(|parts| parts.len() > 1));
        }
    }
    Some((conflicts, equations))
}
