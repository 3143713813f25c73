//! Finds which annotations are needed: all are put on, and then dropped on trial.
//!
//! An annotation keeps a definition and its users apart, so one inference can judge every trial
//! that touches definitions of its own. A trial that fails is cut in two.

use blue_typesystems::blue::term::{BindingId, Name, NameInfo, NameKind, Program, Term};
use blue_typesystems::notation::Scheme;
use blue_typesystems::{Settings, infer};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::{Candidate, for_each_term};
use super::compare::Typed;
use super::{as_ocaml, forced, written};

/// Candidates whose annotations are dropped together.
type Trial<'a> = Vec<&'a Candidate<'a>>;

/// The candidates to annotate. No single one of them can be left out.
pub(super) fn needed<'a>(
    mut program: Program,
    target: &Typed,
    candidates: &'a [Candidate<'a>],
    settings: Settings,
) -> Vec<&'a Candidate<'a>> {
    let (owners, items) = (owners(&program), items(&program));
    let [forced, doubtful] = forced::partition(target, candidates);
    let item = |candidate: &Candidate| items[owners[&candidate.member.name]];
    let mut trials: Vec<Trial> = doubtful.chunk_by(|one, next| item(one) == item(next)).map(<[_]>::to_vec).collect();

    isolate_items(&mut program, target, &owners, &items);
    let mut search = Search { links: program.bindings.indices().collect(), program, target, owners, items, settings };
    search.keep_items_of(&trials);
    let Some(detail) = infer(&search.program, settings).detail else { return forced };
    let expected = Typed { detail: &detail, ..*target };
    search.put_on(candidates);

    // Dropping one annotation can free another, so those that stayed are tried again.
    let mut kept = loop {
        let count: usize = trials.iter().map(Vec::len).sum();
        let mut kept = Vec::new();
        search.keep_items_of(&trials);
        while !trials.is_empty() {
            trials = search.round(trials, &expected, &mut kept);
        }
        if kept.len() == count {
            break kept;
        }
        trials = kept.into_iter().map(|candidate| vec![candidate]).collect();
    };
    kept.extend(forced);
    kept
}

/// The top-level definition that each defined name is, or lies in.
fn owners(program: &Program) -> FxHashMap<Name, BindingId> {
    let mut owners: FxHashMap<_, _> = program.definitions().map(|id| (program.bindings[id].name, id)).collect();
    for_each_term(program, |term, owner| {
        if let Term::Define(group, _) = program.terms[term] {
            owners.extend(group.iter().map(|id| (program.bindings[id].name, owner)));
        }
    });
    owners
}

/// The number of each top-level definition's group.
fn items(program: &Program) -> IndexVec<BindingId, usize> {
    let mut items = index_vec![0; program.bindings.len()];
    for (item, group) in program.groups.iter().enumerate() {
        group.bindings.iter().for_each(|id| items[id] = item);
    }
    items
}

/// Turns each use of an earlier item into a constant with the target's scheme, so that a trial in
/// one item cannot disturb another.
fn isolate_items(
    program: &mut Program,
    target: &Typed,
    owners: &FxHashMap<Name, BindingId>,
    items: &IndexVec<BindingId, usize>,
) {
    let (mut constants, mut weak) = (FxHashMap::default(), FxHashMap::default());
    for_each_term(target.program, |term, user| {
        if let Term::Name(name) = program.terms[term]
            && owners.get(&name).is_some_and(|&owner| items[owner] != items[user])
        {
            let constant = constants.entry(name).or_insert_with(|| {
                let annotation = written::exact(target, name, &mut weak, program);
                program.names.push(NameInfo { kind: NameKind::Constant, annotation, ..program.names[name] })
            });
            program.terms[term] = Term::Name(*constant);
        }
    });
}

struct Search<'a> {
    program: Program,
    target: &'a Typed<'a>,
    owners: FxHashMap<Name, BindingId>,
    items: IndexVec<BindingId, usize>,
    /// A union-find of the top-level definitions that can share a type variable.
    links: IndexVec<BindingId, BindingId>,
    settings: Settings,
}

impl Search<'_> {
    fn keep_items_of(&mut self, trials: &[Trial]) {
        let open: FxHashSet<usize> =
            trials.iter().map(|trial| self.items[self.owners[&trial[0].member.name]]).collect();
        self.program.groups.retain(|group| group.bindings.iter().any(|id| open.contains(&self.items[id])));
    }

    /// Annotates every candidate, and links the definitions that this does not keep apart.
    fn put_on(&mut self, candidates: &[Candidate]) {
        candidates.iter().for_each(|candidate| self.annotate(candidate, Some(candidate.scheme)));
        let mut pairs = Vec::new();
        for_each_term(&self.program, |term, user| {
            if let Term::Name(name) = self.program.terms[term]
                && !self.program.names[name].is_given()
            {
                pairs.extend(self.owners.get(&name).map(|&owner| (owner, user)));
            }
        });
        for group in self.program.groups.iter().filter(|group| group.shares_unknowns) {
            pairs.extend(group.bindings.iter().zip(group.bindings.iter().skip(1)));
        }
        pairs.into_iter().for_each(|(one, other)| self.link(one, other));
    }

    /// Without a scheme, the candidate is as the program wrote it.
    fn annotate(&mut self, candidate: &Candidate, scheme: Option<Scheme>) {
        let name = candidate.member.name;
        self.program.names[name].annotation = scheme.or(self.target.program.names[name].annotation);
    }

    /// Runs trials that do not meet, and gives those still to run.
    fn round<'c>(&mut self, trials: Vec<Trial<'c>>, expected: &Typed, kept: &mut Trial<'c>) -> Vec<Trial<'c>> {
        let (mut running, mut waiting, mut taken) = (Vec::new(), Vec::new(), FxHashSet::default());
        for trial in trials {
            let touched: Vec<BindingId> = trial.iter().flat_map(|candidate| self.touched_by(candidate)).collect();
            if touched.iter().any(|class| taken.contains(class)) {
                waiting.push(trial);
            } else {
                trial.iter().for_each(|candidate| self.annotate(candidate, None));
                taken.extend(touched.iter().copied());
                running.push((trial, touched));
            }
        }
        let harmed = self.harmed(expected);
        for (trial, touched) in running {
            if !touched.iter().any(|class| harmed.contains(class)) {
                for candidate in trial {
                    candidate.users.iter().for_each(|&user| self.link(self.owners[&candidate.member.name], user));
                }
                continue;
            }
            trial.iter().for_each(|candidate| self.annotate(candidate, Some(candidate.scheme)));
            match trial[..] {
                [only] => kept.push(only),
                _ => waiting.extend(trial.chunks(trial.len().div_ceil(2)).map(<[_]>::to_vec)),
            }
        }
        waiting
    }

    fn touched_by(&mut self, candidate: &Candidate) -> Vec<BindingId> {
        let owner = self.owners[&candidate.member.name];
        candidate.users.iter().chain([&owner]).map(|&definition| self.class(definition)).collect()
    }

    /// The classes in which a definition now fails or loses generality.
    fn harmed(&mut self, expected: &Typed) -> FxHashSet<BindingId> {
        let typing = infer(&self.program, as_ocaml(self.settings));
        let mut harmed: Vec<BindingId> = typing.errors.iter().filter_map(|error| error.definition).collect();
        if let Some(detail) = &typing.detail {
            let found = Typed { detail, ..*expected };
            let examined = expected.definitions().into_iter().filter(|&name| expected.detail.names[name].is_some());
            let differing = examined.filter(|&name| !expected.agrees(name, &found, name));
            harmed.extend(differing.filter_map(|name| self.owners.get(&name)));
        }
        harmed.into_iter().map(|definition| self.class(definition)).collect()
    }

    fn class(&mut self, mut definition: BindingId) -> BindingId {
        while self.links[definition] != definition {
            self.links[definition] = self.links[self.links[definition]];
            definition = self.links[definition];
        }
        definition
    }

    fn link(&mut self, one: BindingId, other: BindingId) {
        let (one, other) = (self.class(one), self.class(other));
        self.links[one] = other;
    }
}
