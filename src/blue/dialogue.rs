//! What a program needs when its items are the entries of a dialogue.

use blue_typesystems::blue::term::{Name, NameKind, Program, Term, TermId};
use blue_typesystems::text::Span;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// A type that was entered again is another type. The older ones become `t/1`, `t/2` and so on.
pub(crate) fn number_hidden_types(program: &mut Program) {
    let mut namesakes: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for info in program.notation.constructors.iter_mut().filter(|info| info.span.is_some()) {
        namesakes.entry(info.spelling).or_default().push(info);
    }
    for (spelling, mut infos) in namesakes {
        infos.pop();
        for (number, info) in (1..).zip(infos) {
            let numbered = format!("{}/{number}", program.symbols.resolve(&spelling));
            info.spelling = program.symbols.get_or_intern(numbered);
        }
    }
}

/// Drops the top-level groups and the free names that no chain of shared names links to the process,
/// or to a name bound in a wanted place. That changes no type of what stays.
pub(super) fn keep_related(program: &mut Program, is_wanted: impl Fn(Span) -> bool) {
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
    program.free.retain(|&name| is_linked[name]);
}

/// The names that some terms use or declare. A constant links nothing, as no use changes its type.
pub(super) fn mentions(program: &Program, mut terms: Vec<TermId>) -> Vec<Name> {
    let mut names = Vec::new();
    while let Some(term) = terms.pop() {
        match program.terms[term] {
            Term::Name(name) => names.push(name),
            Term::Declare(members) => names.extend(members.iter().map(|member| program.bindings[member].name)),
            _ => {}
        }
        program.for_each_part(term, |part, _| terms.push(part));
    }
    names.retain(|&name| program.names[name].kind != NameKind::Constant);
    names
}
