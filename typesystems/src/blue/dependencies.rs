//! Which references the type of a reference rests on.

use crate::blue::term::{Name, NameInfo, NameKind, Program, Term, TermId};
use crate::engine::components::Adjacency;

/// Pairs of a reference and one that its declarations use or declare. The process counts as the
/// reference after the last name.
pub(crate) fn dependencies(program: &Program) -> Vec<(u32, u32)> {
    let mut edges = Vec::new();
    let mut stack: Vec<(TermId, u32)> = Vec::new();
    let definitions = program.definitions().map(|binding| program.bindings[binding]);
    let roots = definitions.map(|binding| (binding.body, binding.name.raw()));
    for root in roots.chain(program.process.map(|process| (process, program.names.next_idx().raw()))) {
        stack.push(root);
        while let Some((term, owner)) = stack.pop() {
            if let Term::Name(name) = program.terms[term] {
                let info = &program.names[name];
                let is_reference = info.kind != NameKind::Variable && info.kind != NameKind::Constant;
                if is_reference && !info.is_given() {
                    edges.push((owner, name.raw()));
                }
            }
            program.for_each_part(term, |part, binding| {
                let declared = binding.map(|binding| program.bindings[binding].name.raw());
                edges.extend(declared.map(|declared| (owner, declared)));
                stack.push((part, declared.unwrap_or(owner)));
            });
        }
    }
    edges
}

/// For each name, and last for the process, one of the `failed` names on which its type rests.
pub(crate) fn resting_on(program: &Program, failed: &[Name]) -> Vec<Option<Name>> {
    let edges = dependencies(program);
    let users = Adjacency::new(program.names.len() + 1, edges.iter().map(|&(user, used)| (used, user)));
    let mut cause = vec![None; program.names.len() + 1];
    let mut stack: Vec<(u32, Name)> = failed.iter().map(|&name| (name.raw(), name)).collect();
    while let Some((vertex, root)) = stack.pop() {
        let annotated = program.names.get(Name::from_raw(vertex)).is_some_and(NameInfo::is_given);
        if !annotated && cause[vertex as usize].is_none() {
            cause[vertex as usize] = Some(root);
            stack.extend(users.from(vertex).iter().map(|&user| (user, root)));
        }
    }
    cause
}
