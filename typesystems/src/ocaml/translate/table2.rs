//! Finishes the report's Table 2: makes core ML a Blue program that stands on its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Translation;
use crate::blue::term::{Binding, Name, NameKind, Program, Term, TermId};
use crate::notation::{Constructor, Notation};
use crate::text::{Symbol, Symbols};

/// The constants that ML and Blue both have built in, at the same types.
const COMMON: [&str; 4] = ["+", "-", "*", "not"];

impl Translation {
    /// ⟦M N⟧ = `def v = ⟦N⟧ in ⟦M⟧ v`, for which `P Q` is otherwise short.
    pub fn name_arguments(&mut self) {
        let program = &mut self.program;
        let spelling = program.symbols.get_or_intern("v");
        for id in program.terms.indices() {
            let Term::Apply(function, argument) = program.terms[id] else { continue };
            let span = program.spans[argument];
            let name = program.name(spelling, span, NameKind::Defined);
            let bindings = program.bind([Binding::plain(name, span, argument)]);
            let reference = program.term(Term::Name(name), span);
            program.terms[id] =
                Term::Define(bindings, program.term(Term::Apply(function, reference), program.spans[id]));
        }
    }

    /// Gives each constant a `val`, and spells the names so that Blue's scopes bind as ML's did.
    /// The values that no later one hides keep their spellings.
    pub fn make_self_contained(&mut self) {
        let Translation { program, exported, declared, built_ins, .. } = self;
        let roots: Vec<TermId> = program.definitions().map(|binding| program.bindings[binding].body).collect();
        let mut constants = [constants(program, &roots), declared.clone()].concat();
        // An assumed definition keeps its place among the others.
        constants.sort_unstable_by_key(|&name| (program.names[name].span, name));
        constants.dedup();
        // A constructor of that name would hide Blue's literal.
        let literals = ["true", "false"].map(|literal| program.symbols.get_or_intern(literal));
        let mut speller = Speller {
            taken: exported.iter().map(|&name| program.names[name].spelling).chain(literals).collect(),
            suffixes: FxHashMap::default(),
        };
        let defined: Vec<Name> = program.definitions().map(|binding| program.bindings[binding].name).collect();
        for &name in constants.iter().chain(&defined).filter(|name| !exported.contains(name)) {
            program.names[name].spelling = speller.claim(program.names[name].spelling, &mut program.symbols);
        }
        constants.retain(|name| !(built_ins.contains(name) && COMMON.contains(&program.spelling(*name))));
        constants.iter().for_each(|&name| program.names[name].kind = NameKind::Free);
        program.free = constants;
        roots.into_iter().for_each(|root| speller.respell_locals(program, root));
        respell_types(program);
    }
}

/// The constants that some terms use, with repeats.
fn constants(program: &Program, roots: &[TermId]) -> Vec<Name> {
    let (mut constants, mut stack) = (Vec::new(), roots.to_vec());
    while let Some(term) = stack.pop() {
        if let Term::Name(name) = program.terms[term]
            && program.names[name].kind == NameKind::Constant
        {
            constants.push(name);
        }
        program.for_each_part(term, |part, _| stack.push(part));
    }
    constants
}

/// Blue's own types get their own names back, and no other type has one of those.
fn respell_types(program: &mut Program) {
    let blue = Program::default();
    let Notation { constructors, .. } = &mut program.notation;
    let mut speller = Speller { taken: FxHashSet::default(), suffixes: FxHashMap::default() };
    for (id, info) in constructors.iter_mut_enumerated() {
        if id <= Constructor::UNIT {
            info.spelling = program.symbols.get_or_intern(blue.text(blue.notation.constructors[id].spelling));
        }
        info.spelling = speller.claim(info.spelling, &mut program.symbols);
    }
}

struct Speller {
    taken: FxHashSet<Symbol>,
    /// The last number that each spelling was given.
    suffixes: FxHashMap<Symbol, u32>,
}

/// The first of `wanted_n`, counting on from `suffix`, that is free.
fn numbered(wanted: Symbol, suffix: &mut u32, symbols: &mut Symbols, is_taken: impl Fn(Symbol) -> bool) -> Symbol {
    let mut spelling = wanted;
    while is_taken(spelling) {
        *suffix = (*suffix).max(1) + 1;
        spelling = symbols.get_or_intern(format!("{}_{suffix}", symbols.resolve(&wanted)));
    }
    spelling
}

impl Speller {
    fn claim(&mut self, wanted: Symbol, symbols: &mut Symbols) -> Symbol {
        let spelling =
            numbered(wanted, self.suffixes.entry(wanted).or_default(), symbols, |other| self.taken.contains(&other));
        self.taken.insert(spelling);
        spelling
    }

    /// No local binder hides another name.
    fn respell_locals(&self, program: &mut Program, root: TermId) {
        // Each spelling in scope, with the last number that it was given.
        let mut scope: FxHashMap<Symbol, u32> = FxHashMap::default();
        // What each change to the scope replaced. A term waits with the number of changes that it sees.
        let mut changes: Vec<(Symbol, Option<u32>)> = Vec::new();
        let mut stack = vec![(root, 0)];
        while let Some((term, seen)) = stack.pop() {
            for (spelling, before) in changes.drain(seen..).rev() {
                match before {
                    Some(suffix) => scope.insert(spelling, suffix),
                    None => scope.remove(&spelling),
                };
            }
            let binders: Vec<Name> = match program.terms[term] {
                Term::Lambda(name, _) if program.spelling(name) != "_" => vec![name],
                Term::Define(group, _) => group.iter().map(|binding| program.bindings[binding].name).collect(),
                _ => Vec::new(),
            };
            for name in binders {
                let wanted = program.names[name].spelling;
                let mut suffix = scope.get(&wanted).or(self.suffixes.get(&wanted)).copied().unwrap_or(0);
                let spelling = numbered(wanted, &mut suffix, &mut program.symbols, |other| {
                    self.taken.contains(&other) || scope.contains_key(&other)
                });
                program.names[name].spelling = spelling;
                changes.extend([(spelling, 0), (wanted, suffix)].map(|(key, last)| (key, scope.insert(key, last))));
            }
            program.for_each_part(term, |part, _| stack.push((part, changes.len())));
        }
    }
}
