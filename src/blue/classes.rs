//! The decidable classes of semi-unification that a problem falls in, as it is written.

use blue_typesystems::Constraint;
use blue_typesystems::notation::{Notation, TypeId, Variable, Written};
use rustc_hash::FxHashSet;

use super::parse::inequalities::Inequalities;
use super::semiunify::is_open_record;

/// The names of its classes. They are classes of first-order terms, so a problem with an open record is in none.
pub(crate) fn classes(Inequalities { program, constraints }: &Inequalities) -> Vec<&'static str> {
    let notation = &program.notation;
    if notation.types.iter().any(is_open_record) {
        return Vec::new();
    }
    let classes = [
        ("one inequality", constraints.iter().filter(|it| it.substitution.is_some()).count() <= 1),
        ("left-linear", is_left_linear(notation, constraints)),
        ("acyclic", is_acyclic(notation, constraints)),
    ];
    classes.into_iter().filter(|&(_, holds)| holds).map(|(name, _)| name).collect()
}

/// No variable occurs twice on the left of one substitution. An equation, or an `as`, could make it do so.
fn is_left_linear(notation: &Notation, constraints: &[Constraint]) -> bool {
    let is_linear = |constraint: &Constraint| {
        let mut seen = FxHashSet::default();
        constraint.sides.iter().flat_map(|&(left, _)| variables(notation, left)).all(|variable| seen.insert(variable))
    };
    let has_alias = notation.types.iter().any(|written| matches!(written, Written::Named(..)));
    !has_alias && constraints.iter().all(|constraint| constraint.substitution.is_some() && is_linear(constraint))
}

/// The variables can be put in columns, so that each substitution goes from one column to the next, and each equation
/// stays in one.
fn is_acyclic(notation: &Notation, constraints: &[Constraint]) -> bool {
    // The nodes are the variables, then the constraints, each in the column of its left sides.
    let mut neighbours: Vec<Vec<(usize, i64)>> = vec![Vec::new(); notation.variables.len() + constraints.len()];
    for (node, constraint) in (notation.variables.len()..).zip(constraints) {
        let width = i64::from(constraint.substitution.is_some());
        for (side, distance) in constraint.sides.iter().flat_map(|&(left, right)| [(left, 0), (right, width)]) {
            for variable in variables(notation, side) {
                neighbours[node].push((variable.index(), distance));
                neighbours[variable.index()].push((node, -distance));
            }
        }
    }
    let mut columns = vec![None; neighbours.len()];
    for first in 0..neighbours.len() {
        let mut pending = vec![(first, columns[first].unwrap_or(0))];
        while let Some((node, column)) = pending.pop() {
            match columns[node].replace(column) {
                None => pending.extend(neighbours[node].iter().map(|&(next, distance)| (next, column + distance))),
                Some(earlier) if earlier != column => return false,
                Some(_) => {}
            }
        }
    }
    true
}

/// The variables of a term, with repeats. One that `as` binds occurs there.
fn variables(notation: &Notation, term: TypeId) -> Vec<Variable> {
    let mut variables = Vec::new();
    notation.for_each_within(term, |written| {
        if let Written::Variable(variable) | Written::Named(variable, _) = written {
            variables.push(*variable);
        }
    });
    variables
}
