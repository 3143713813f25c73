//! The part of a program that bears on some of its names.

use blue_typesystems::blue::term::{Name, Program, Term, TermId};
use blue_typesystems::text::Span;
use index_vec::{IndexVec, index_vec};

/// Drops the top-level groups that no chain of shared names links to the process, or to a name bound
/// in a wanted place. That changes no type of what stays. Says of each name whether it is linked.
pub(super) fn keep_related(program: &mut Program, is_wanted: impl Fn(Span) -> bool) -> IndexVec<Name, bool> {
    let mut members: Vec<Vec<Name>> = Vec::new();
    let mut groups_of: IndexVec<Name, Vec<usize>> = index_vec![Vec::new(); program.names.len()];
    for group in &program.groups {
        let bindings = || group.bindings.iter().map(|binding| program.bindings[binding]);
        let mut names = mentions(program, bindings().map(|binding| binding.body).collect());
        names.extend(bindings().map(|binding| binding.name));
        names.iter().for_each(|&name| groups_of[name].push(members.len()));
        members.push(names);
    }
    let mut pending = mentions(program, Vec::from_iter(program.process));
    let heads = program.definitions().map(|binding| program.bindings[binding].name);
    pending.extend(heads.chain(program.free.iter().copied()).filter(|&name| is_wanted(program.names[name].span)));
    let mut is_linked: IndexVec<Name, bool> = index_vec![false; program.names.len()];
    while let Some(name) = pending.pop() {
        is_linked[name] = true;
        groups_of[name].drain(..).for_each(|group| pending.append(&mut members[group]));
    }
    program.groups.retain(|group| group.bindings.iter().any(|binding| is_linked[program.bindings[binding].name]));
    is_linked
}

/// The names that some terms use or declare. A constant links nothing, as no use changes its type.
fn mentions(program: &Program, mut terms: Vec<TermId>) -> Vec<Name> {
    let mut names = Vec::new();
    while let Some(term) = terms.pop() {
        match program.terms[term] {
            Term::Name(name) => names.push(name),
            Term::Declare(members) => names.extend(members.iter().map(|member| program.bindings[member].name)),
            _ => {}
        }
        program.for_each_part(term, |part, _| terms.push(part));
    }
    names.retain(|&name| !program.names[name].kind.is_constant());
    names
}
