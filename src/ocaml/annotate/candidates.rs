//! The definitions that an annotation could help: generic members of a `let rec` that uses them.

use blue_typesystems::blue::term::{BindingId, Name, Program, Term, TermId};
use blue_typesystems::notation::{Constructor, Scheme};
use blue_typesystems::types::{Shape, TypeRef};
use rustc_hash::FxHashMap;

use super::compare::Typed;
use super::written;
use crate::ocaml::translate::{self, Paths, Recursive};
use crate::text::Parsed;

/// Each synonym is looked up for each definition, so their number is bounded.
const MOST_SYNONYMS: usize = 8;

pub(super) struct Candidate<'a> {
    pub member: &'a Recursive,
    /// The top-level definitions that use it from within its group.
    pub users: Vec<BindingId>,
    /// The types of those uses.
    pub instances: Vec<TypeRef>,
    pub scheme: Scheme,
    /// The scheme as OCaml reads it.
    pub text: String,
}

/// Calls `visit` on each term, with the top-level definition that holds it.
pub(super) fn for_each_term(program: &Program, mut visit: impl FnMut(TermId, BindingId)) {
    let mut stack = Vec::new();
    for definition in program.definitions() {
        stack.push(program.bindings[definition].body);
        while let Some(term) = stack.pop() {
            visit(term, definition);
            program.for_each_part(term, |part, _| stack.push(part));
        }
    }
}

/// The candidates, in the order of the text. Their schemes are added to the types of `program`.
pub(super) fn find<'a>(text: &str, target: &Typed<'a>, program: &mut Program) -> Parsed<Vec<Candidate<'a>>> {
    let open = target.recursive.iter().filter(|member| !program.names[member.name].is_given());
    let groups: FxHashMap<_, _> = open.map(|member| (member.name, member.group)).collect();
    let mut uses: FxHashMap<Name, Vec<(TermId, BindingId)>> = FxHashMap::default();
    for_each_term(program, |term, user| {
        if let Term::Name(name) = program.terms[term]
            && groups.get(&name).is_some_and(|group| group.contains(program.spans[term]))
        {
            uses.entry(name).or_default().push((term, user));
        }
    });
    let paths = translate::paths_in_scope(text, target.program, paths_to_try(target, uses.keys().copied()))?;
    let candidates = target.recursive.iter().filter_map(|member| {
        let (name, uses) = (member.name, uses.get(&member.name)?);
        let (scheme, text) = written::annotation(target, name, paths.get(&name)?, program)?;
        let users = uses.iter().map(|&(_, user)| user).collect();
        let instances = uses.iter().filter_map(|&(term, _)| target.detail.terms[term]).collect();
        Some(Candidate { member, users, instances, scheme, text })
    });
    Ok(candidates.collect())
}

/// For each type in the schemes of `names`: the ends of its path, then those of its synonyms.
fn paths_to_try(target: &Typed, names: impl Iterator<Item = Name>) -> Paths {
    let mut synonyms: FxHashMap<Constructor, Vec<Constructor>> = FxHashMap::default();
    for ty in target.program.notation.constructors.indices() {
        translate::synonym_of(target.program, ty)
            .into_iter()
            .for_each(|meant| synonyms.entry(meant).or_default().push(ty));
    }
    let paths = |ty: Constructor| {
        let mut paths = Vec::new();
        for &named in [ty].iter().chain(synonyms.get(&ty).into_iter().flatten().take(MOST_SYNONYMS)) {
            let full = target.spelling(named);
            paths.extend(full.rmatch_indices('.').map(|(dot, _)| &full[dot + 1..]).chain([full]).map(str::to_owned));
        }
        let in_stdlib = match target.spelling(ty) {
            "list" => Some("List.t"),
            "option" => Some("Option.t"),
            "array" => Some("Array.t"),
            "lazy_t" => Some("Lazy.t"),
            full => (!target.program.notation.constructors[ty].parameters.is_empty()).then_some(full),
        };
        paths.extend(in_stdlib.map(|path| format!("Stdlib.{path}")));
        (ty, paths)
    };
    let constructor = |node: TypeRef| match target.detail.types[node] {
        Shape::Apply(ty, _) if ty != Constructor::ARROW && ty != Constructor::TUPLE => Some(ty),
        _ => None,
    };
    let types = |name: Name| target.nodes(target.detail.names[name]).into_iter().filter_map(constructor);
    names.map(|name| (name, types(name).map(paths).collect())).collect()
}
