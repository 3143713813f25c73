//! Reads a derivation off the solved types of a program, from the conclusion upwards.

mod transfer;

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use self::transfer::Transfer;
use crate::blue::term::{Bindings, Name, NameKind, Program, Term, TermId};
use crate::evidence::derivation::{
    Assumption, Binder, Construct, Declared, Derivation, Member, Step, Ty, Type, is_built_in,
};
use crate::notation::Constructor;
use crate::types::TypeRef;
use crate::{Detail, Settings, System, Typing, deep};

/// The derivation of a program: its top-level groups around its process, or around `()`. With
/// `only`, a top-level name, it is that name's group around the name, with the earlier definitions
/// as constants. There is none if the typing lacks its detail, or the type of some part.
pub fn build(program: &Program, typing: &Typing, settings: Settings, only: Option<Name>) -> Option<Derivation> {
    let detail = typing.detail.as_ref()?;
    let has_weak_nodes = settings.weak_references || program.may_declare_generic_val();
    let mut builder = Builder {
        program,
        detail,
        settings,
        types: Transfer::new(program, &detail.types, !has_weak_nodes),
        steps: Vec::new(),
        mentioned: index_vec![false; program.names.len()],
        spellings: index_vec![String::new(); program.names.len()],
        in_scope: FxHashSet::default(),
        renamings: FxHashMap::default(),
        references: FxHashMap::default(),
    };
    let holds = |group: &Bindings, name: Name| group.iter().any(|member| program.bindings[member].name == name);
    let groups = program.groups.iter().map(|group| group.bindings);
    let groups: Vec<Bindings> = groups.filter(|group| only.is_none_or(|name| holds(group, name))).collect();
    let process = if only.is_none() { program.process } else { None };

    let members = || groups.iter().flat_map(|group| group.iter()).map(|member| program.bindings[member]);
    builder.find_mentions(members().map(|member| member.body).chain(process).collect());
    let inside: FxHashSet<Name> = members().map(|member| member.name).collect();
    let earlier = program.definitions().map(|member| program.bindings[member].name);
    let constants = program.names.indices().filter(|&name| program.names[name].kind == NameKind::Constant);
    let mut assumed: Vec<Name> = program.free.iter().copied().chain(constants).chain(earlier).collect();
    assumed.retain(|name| {
        !inside.contains(name)
            && (builder.mentioned[*name] || (only.is_none() && program.names[*name].kind == NameKind::Free))
    });
    assumed.iter().chain(&only).for_each(|&name| builder.mentioned[name] = true);
    let context = assumed.into_iter().map(|name| builder.assume(name)).collect::<Option<_>>()?;

    let ty = match (only, process) {
        (Some(name), _) => builder.types.copy(detail.names[name]?),
        (None, Some(process)) => builder.type_of(process)?,
        (None, None) => builder.types.base(Constructor::UNIT),
    };
    for group in groups {
        let step = builder.define(group, ty)?;
        let body = builder.steps.len();
        builder.steps[step].premises.push(body);
    }
    match (only, process) {
        (Some(name), _) => builder.step(Construct::Name(builder.spellings[name].clone()), ty),
        (None, Some(process)) => builder.derive(process, ty)?,
        (None, None) => builder.step(Construct::Unit, ty),
    };
    let Settings { system, asymmetric_parallel, recursive_types, weak_references, .. } = settings;
    let (types, steps) = (builder.types.types, builder.steps);
    Some(Derivation { system, asymmetric_parallel, recursive_types, weak_references, types, context, steps })
}

struct Builder<'a> {
    program: &'a Program,
    detail: &'a Detail,
    settings: Settings,
    types: Transfer<'a>,
    steps: Vec<Step>,
    /// Whether a name is used or declared.
    mentioned: IndexVec<Name, bool>,
    /// No name hides one that is mentioned, so none is captured.
    spellings: IndexVec<Name, String>,
    in_scope: FxHashSet<String>,
    /// How often each spelling has had to change.
    renamings: FxHashMap<&'a str, usize>,
    /// The scheme of each name that may be declared, and the nodes that it added.
    references: FxHashMap<Name, (Vec<Ty>, Ty, Range<Ty>)>,
}

impl Builder<'_> {
    fn find_mentions(&mut self, mut stack: Vec<TermId>) {
        let program = self.program;
        while let Some(term) = stack.pop() {
            match self.program.terms[term] {
                Term::Name(name) => self.mentioned[name] = true,
                Term::Declare(all) => all.iter().for_each(|one| self.mentioned[program.bindings[one].name] = true),
                _ => {}
            }
            program.for_each_part(term, |part, _| stack.push(part));
        }
    }

    /// Brings a name into scope, and gives its spelling.
    fn enter(&mut self, name: Name) -> String {
        let written = self.program.spelling(name);
        let mut spelling = written.to_owned();
        while self.in_scope.contains(&spelling) {
            spelling = format!("{written}_{}", self.renamings.entry(written).and_modify(|n| *n += 1).or_insert(2));
        }
        // The heads of a group must differ even if nothing mentions them.
        if self.mentioned[name] || self.program.names[name].kind == NameKind::Defined {
            self.in_scope.insert(spelling.clone());
        }
        self.spellings[name] = spelling.clone();
        spelling
    }

    fn leave(&mut self, name: Name) {
        self.in_scope.remove(&self.spellings[name]);
    }

    fn variable(&mut self, name: Name, ty: Ty) -> String {
        self.references.insert(name, (Vec::new(), ty, 0..0));
        self.enter(name)
    }

    fn binder(&mut self, name: Name) -> Option<Binder> {
        let (info, start) = (self.program.names[name], self.types.types.len());
        let ty = self.types.copy(self.detail.names[name]?);
        let generic: Vec<Ty> = self.detail.quantified(name).into_iter().map(|ty| self.types.copy(ty)).collect();
        if matches!(info.kind, NameKind::Free | NameKind::Restricted) {
            self.references.insert(name, (generic.clone(), ty, start..self.types.types.len()));
        }
        // In ⊢B an annotation only narrows the typing, so the derivation has no need of it.
        let counts =
            info.kind == NameKind::Free || (self.settings.system != System::B && info.kind != NameKind::Constant);
        // In ⊢D a name of a judgement's context is subject to (decl), as one without an annotation is.
        let is_plain = self.settings.system == System::D && self.program.is_hypothesis(name);
        let annotated = counts && !is_plain && info.annotation.is_some();
        Some(Binder { name: self.enter(name), generic, ty, annotated })
    }

    fn assume(&mut self, name: Name) -> Option<Assumption> {
        let (binder, kind) = (self.binder(name)?, self.program.names[name].kind);
        Some(match kind {
            NameKind::Free => Assumption::Reference(binder),
            NameKind::Constant if is_built_in(&self.types.types, &binder.name, binder.ty) => {
                Assumption::BuiltIn(binder)
            }
            _ => Assumption::Constant(binder),
        })
    }

    /// A run of `|` within another has no type of its own, but that of its last operand.
    fn solved(&self, term: TermId) -> Option<TypeRef> {
        match (self.detail.terms[term], self.program.terms[term]) {
            (None, Term::Parallel(_, last)) => self.detail.terms[last],
            (ty, _) => ty,
        }
    }

    fn type_of(&mut self, term: TermId) -> Option<Ty> {
        Some(self.types.copy(self.solved(term)?))
    }

    fn argument(&self, ty: Ty, index: usize) -> Option<Ty> {
        self.types.types[ty].parts().nth(index)
    }

    fn step(&mut self, term: Construct, ty: Ty) -> usize {
        self.steps.push(Step { rule: term.rule(self.settings.system).to_owned(), term, ty, premises: Vec::new() });
        self.steps.len() - 1
    }

    /// Adds a step, and above it a derivation of each of these judgements.
    fn conclude(&mut self, term: Construct, ty: Ty, premises: &[(TermId, Ty)]) -> Option<usize> {
        let step = self.step(term, ty);
        self.steps[step].premises = premises.iter().map(|&(part, ty)| self.derive(part, ty)).collect::<Option<_>>()?;
        Some(step)
    }

    fn derive(&mut self, term: TermId, ty: Ty) -> Option<usize> {
        deep(|| self.apply_rule(term, ty))
    }

    fn apply_rule(&mut self, term: TermId, ty: Ty) -> Option<usize> {
        let program = self.program;
        let (construct, premises) = match self.program.terms[term] {
            Term::Name(name) => (Construct::Name(self.spellings[name].clone()), vec![]),
            Term::Integer(value) => (Construct::Integer(value), vec![]),
            Term::Boolean(value) => (Construct::Boolean(value), vec![]),
            Term::String(text) => (Construct::String(program.text(text).to_owned()), vec![]),
            Term::Unit => (Construct::Unit, vec![]),
            Term::EmptyRecord => (Construct::EmptyRecord, vec![]),
            Term::Lambda(variable, body) => {
                let (parameter, result) = (self.argument(ty, 0)?, self.argument(ty, 1)?);
                (Construct::Lambda(self.variable(variable, parameter)), vec![(body, result)])
            }
            Term::Apply(function, argument) => {
                let parameter = self.type_of(argument)?;
                let arrow = self.types.apply(Constructor::ARROW, vec![parameter, ty]);
                (Construct::Apply, vec![(function, arrow), (argument, parameter)])
            }
            Term::Parallel(left, right) => {
                let first = if self.settings.asymmetric_parallel { self.type_of(left)? } else { ty };
                (Construct::Parallel, vec![(left, first), (right, ty)])
            }
            Term::Choice(left, right) => (Construct::Choice, vec![(left, ty), (right, ty)]),
            Term::If(condition, yes, no) => {
                (Construct::If, vec![(condition, self.types.base(Constructor::BOOL)), (yes, ty), (no, ty)])
            }
            Term::New(reference, body) => (Construct::New(self.binder(reference)?), vec![(body, ty)]),
            Term::Declare(bindings) => self.declare(bindings)?,
            Term::Define(group, body) => {
                let (step, body) = (self.define(group, ty)?, self.derive(body, ty)?);
                self.steps[step].premises.push(body);
                group.iter().for_each(|member| self.leave(program.bindings[member].name));
                return Some(step);
            }
            Term::Extend(..) => self.extend(term)?,
            Term::Select(record, label) => {
                (Construct::Select(program.text(label).to_owned()), vec![(record, self.type_of(record)?)])
            }
            Term::Reply(answer) => (Construct::Reply, vec![(answer, self.argument(ty, 0)?)]),
            Term::Set(variable, source, body) => {
                let reply = self.type_of(source)?;
                (Construct::Set(self.variable(variable, self.argument(reply, 0)?)), vec![(source, reply), (body, ty)])
            }
            Term::Annotated(inner, _) => return self.derive(inner, ty),
            // A variable that is not generalised is in `ty` too, so it has its copy by now.
            Term::Forall(_, body) => {
                let (start, general) = (self.types.types.len(), self.type_of(body)?);
                let types = &self.types.types;
                let generic = (start..types.len()).filter(|&ty| matches!(types[ty], Type::Variable)).collect();
                (Construct::Forall(generic), vec![(body, general)])
            }
        };
        let step = self.conclude(construct, ty, &premises);
        if let Term::Lambda(name, _) | Term::New(name, _) | Term::Set(name, ..) = program.terms[term] {
            self.leave(name);
        }
        step
    }

    fn declare(&mut self, bindings: Bindings) -> Option<(Construct, Vec<(TermId, Ty)>)> {
        let (mut declared, mut premises) = (Vec::new(), Vec::new());
        for (id, binding) in bindings.iter().map(|id| (id, self.program.bindings[id])) {
            let (generic, ty, nodes) = self.references.get(&binding.name)?;
            let (fresh, ty) = self.types.rename(generic, *ty, nodes.clone());
            self.types.specialise(self.solved(binding.body)?, ty);
            self.detail.uses.get(&id).into_iter().for_each(|&used| self.types.specialise(used, ty));
            let name = self.spellings[binding.name].clone();
            declared.push(Declared { name, replicated: binding.replicated, fresh });
            premises.push((binding.body, ty));
        }
        Some((Construct::Declare(declared), premises))
    }

    /// The step of a group, still without the premise for its body.
    fn define(&mut self, group: Bindings, ty: Ty) -> Option<usize> {
        let (mut members, mut premises) = (Vec::new(), Vec::new());
        for binding in group.iter().map(|binding| self.program.bindings[binding]) {
            let head = self.binder(binding.name)?;
            self.types.specialise(self.solved(binding.body)?, head.ty);
            premises.push((binding.body, head.ty));
            members.push(Member { head, replicated: binding.replicated });
        }
        self.conclude(Construct::Define(members), ty, &premises)
    }

    /// A run of extensions is one step, so that a wide record needs one type.
    fn extend(&mut self, mut term: TermId) -> Option<(Construct, Vec<(TermId, Ty)>)> {
        let (mut labels, mut premises) = (Vec::new(), Vec::new());
        while let Term::Extend(inner, label, value) = self.program.terms[term] {
            labels.push(self.program.text(label).to_owned());
            premises.push((value, self.type_of(value)?));
            term = inner;
        }
        let base = match self.program.terms[term] {
            Term::EmptyRecord => self.types.add(Type::Record { fields: Vec::new(), row: None }),
            _ => self.type_of(term)?,
        };
        premises.push((term, base));
        labels.reverse();
        premises.reverse();
        Some((Construct::Extend(labels), premises))
    }
}
