//! Blue with first-order subtyping (section 4 of the paper on objects).
//!
//! The rules give subtype constraints. Their closure decides typability, and `choice` then picks
//! one valid typing, as there is no principal one.

mod blame;
mod choice;
mod closure;
mod demands;
mod joins;
mod meets;
mod rules;
mod solution;

use rustc_hash::FxHashSet;

use self::choice::Choice;
use self::closure::{Closure, Conflict};
use self::rules::Walk;
use self::solution::Root;
use crate::blue::dependencies::resting_on;
use crate::blue::error::{Demand, TypeError, TypeErrorKind};
use crate::blue::term::{BindingId, Group, Name, NameKind, Program, Span};
use crate::blue::typing::{ERROR_NODES, Entry, Typing};
use crate::subtyping::{Difference, FormId};
use crate::types::{Types, minimise};

/// How many nodes of a type a message keeps.
const MESSAGE_NODES: usize = 40;

/// Types a program. Each round leaves out the definitions that failed in the rounds before.
pub(crate) fn infer(program: &Program) -> Typing {
    let mut typing = Typing::default();
    let mut failed: FxHashSet<Option<BindingId>> = FxHashSet::default();
    loop {
        let mut walk = Walk::new(program, &failed);
        let mut conflicts = walk.whole_program();
        if conflicts.is_empty() {
            conflicts = meets::check(&mut walk.closure)
                .into_iter()
                .map(|conflict| (owner(program, &walk.closure, &conflict), conflict))
                .collect();
        }
        if conflicts.is_empty() {
            return answer(program, walk, typing);
        }
        let (mut closure, before) = (walk.closure, failed.len());
        for (definition, conflict) in conflicts.into_iter().filter(|(definition, _)| failed.insert(*definition)) {
            if typing.types.len() > ERROR_NODES {
                return Typing { cut_short: true, ..typing };
            }
            typing.errors.push(TypeError { definition, kind: error_kind(&mut closure, conflict, &mut typing.types) });
        }
        if failed.len() == before || typing.errors.iter().any(|error| !error.kind.is_refutation()) {
            return typing;
        }
    }
}

/// The top-level definition in which the later demand of a conflict stands.
fn owner(program: &Program, closure: &Closure, conflict: &Conflict) -> Option<BindingId> {
    let Conflict::NoMeet(one, other) = *conflict else { return None };
    let place = closure.forms.place(one).max(closure.forms.place(other))?;
    let head_of = |group: &Group| group.bindings.iter().next().map(|first| program.bindings[first].span.start);
    let group = program.groups[..program.groups.partition_point(|group| head_of(group) <= Some(place.start))].last()?;
    let whole = |id: BindingId| program.bindings[id].span.to(program.spans[program.bindings[id].body]);
    group.bindings.iter().find(|&id| whole(id).contains(place))
}

fn error_kind(closure: &mut Closure, conflict: Conflict, types: &mut Types) -> TypeErrorKind {
    let mut sides = |forms: [(FormId, bool); 2]| {
        let places: [Option<Span>; 2] = forms.map(|(form, _)| closure.forms.place(form));
        let sketches = forms.map(|(form, is_value)| closure.sketch(form, is_value, 3));
        let exported = closure.forms.export(&sketches, 0, MESSAGE_NODES, types);
        [0, 1].map(|side| Demand { ty: exported[side], place: places[side] })
    };
    match conflict {
        Conflict::Misuse(value, demand, difference) => {
            let [value, demand] = sides([(value, true), (demand, false)]);
            TypeErrorKind::Misuse {
                value,
                demand,
                missing: if let Difference::MissingLabel(label) = difference { Some(label) } else { None },
            }
        }
        Conflict::NoMeet(one, other) => TypeErrorKind::NoCommonSubtype(sides([(one, false), (other, false)])),
        Conflict::Other(kind) => kind,
    }
}

fn answer(program: &Program, walk: Walk, mut typing: Typing) -> Typing {
    let is_clean = typing.errors.is_empty();
    let failed: Vec<Name> =
        typing.errors.iter().filter_map(|error| Some(program.bindings[error.definition?].name)).collect();
    let causes = if is_clean { Vec::new() } else { resting_on(program, &failed) };
    let free = if is_clean { &program.free[..] } else { &[] }.iter().copied();
    let names: Vec<Name> = free
        .chain(program.definitions().map(|binding| program.bindings[binding].name))
        .filter(|&name| walk.names[name].is_some())
        .collect();
    typing.lost_results = walk.lost_results();
    let Walk { closure, names: forms, process, .. } = walk;
    let limit = closure.limit;
    let of_names = names.iter().filter_map(|&name| forms[name].map(Root::Name));
    let asked: Vec<Root> = of_names.chain(process.map(Root::Process)).collect();
    let Some(Choice { forms: solved, types: roots, coarse }) = choice::choose(closure, &asked) else {
        typing.errors.push(TypeError { definition: None, kind: TypeErrorKind::TooManyConstraints(limit) });
        return typing;
    };
    typing.coarse = coarse.into_iter().map(|index| names.get(index).copied()).collect();
    // A `val` scheme is generic, and so is what only the process mentions.
    let is_generic = |name: Name| {
        program.names[name].kind == NameKind::Free
            && program.names[name].annotation.is_some_and(|scheme| scheme.generic)
    };
    let mut lines: Vec<(Option<Name>, FormId)> = names.iter().copied().map(Some).chain([None]).zip(roots).collect();
    lines.sort_by_key(|&(name, _)| name.is_none_or(is_generic));
    let weak = lines.partition_point(|&(name, _)| !name.is_none_or(is_generic));
    let exported =
        solved.export(&lines.iter().map(|line| line.1).collect::<Vec<_>>(), weak, usize::MAX, &mut typing.types);
    for ((name, _), ty) in lines.into_iter().zip(exported) {
        let assumes = causes.get(name.map_or(program.names.len(), Name::index)).copied().flatten();
        let entry = Entry { ty: minimise(&mut typing.types, ty), assumes };
        match name {
            Some(name) if program.names[name].kind == NameKind::Free => typing.free.push((name, entry)),
            Some(name) => typing.definitions.push((name, entry)),
            None => typing.process = Some(entry),
        }
    }
    typing
}
