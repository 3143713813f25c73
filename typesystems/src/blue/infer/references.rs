//! Blue's binders, uses and declarations, with their annotations, stated to the engine.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::closing::Closing;
use super::detail::Note;
use super::{Checked, Checker};
use crate::blue::error::{Reason, TypeErrorKind};
use crate::blue::places::term_at;
use crate::blue::term::{BindingId, Bindings, Name, NameKind, Program, TermId};
use crate::engine::graph::{Exporter, Head, Level, Place, Substitution, TOP, Type};
use crate::engine::references::{Binder, Reference};
use crate::engine::site::Site;
use crate::notation::{Constructor, TypeId};
use crate::types::TypeRef;
use crate::{Settings, System};

/// What is known of a name.
#[derive(Clone, Copy, Default)]
pub(super) struct Assumption {
    /// `None` for a definition that failed, which may then have any type, or for one that was recycled.
    pub reference: Option<Reference>,
    /// Its scheme in the answer, once that is made.
    pub exported: Option<TypeRef>,
    /// Whether the name's `def` group has been typed.
    is_defined: bool,
    /// Whether the name has been seen closed, and its scheme trimmed.
    was_closed: bool,
}

impl Assumption {
    /// Whether each use takes an instance.
    pub fn is_generalised(&self) -> bool {
        self.reference.and_then(Reference::scheme).is_some()
    }

    /// The name's line of the answer, if it has a type. It is made once.
    pub fn export(&mut self, exporter: &mut Exporter) -> Option<TypeRef> {
        if self.exported.is_none() {
            self.exported = self.reference.map(|reference| exporter.export(reference.ty));
        }
        self.exported
    }
}

/// Whether nothing can change the scheme of a name. A weak type may change any scheme until the end.
pub(super) fn is_closed(program: &Program, closing: Option<&Closing>, settings: &Settings, name: Name) -> bool {
    !settings.weak_references
        && (program.names[name].is_given() || closing.is_none_or(|closing| closing.is_closed(name)))
}

impl Checker<'_> {
    /// Binds a variable of `\` or `set`.
    pub(super) fn bind_variable(&mut self, variable: Name, ty: Type, binder: TermId, reason: Reason) -> Checked {
        if let Some(scheme) = self.program.names[variable].annotation {
            let annotation = self.convert(scheme.body, self.engine.level)?;
            let reason = if matches!(reason, Reason::Context) { Reason::Annotation(scheme.body) } else { reason };
            self.engine.graph.unify(ty, annotation, binder.into()).map_err(|mismatch| {
                let result = self.fresh();
                let sides = [ty, annotation].map(|parameter| self.function(parameter, result));
                self.clash(binder, sides[0], sides[1], reason, mismatch)
            })?;
        }
        self.note(Note::Name(variable, ty, None));
        self.assumptions[variable] =
            Assumption { reference: Some(Reference::monomorphic(ty)), ..Assumption::default() };
        Ok(())
    }

    /// Binds a reference or a constant at the current level.
    pub(super) fn bind_reference(&mut self, name: Name) -> Checked {
        let info = self.program.names[name];
        let binder = match info.annotation {
            Some(_) if info.kind == NameKind::Free || info.kind == NameKind::Constant => Binder::Outside,
            None if info.kind != NameKind::Defined => Binder::Restriction,
            _ => Binder::Definition,
        };
        self.assumptions[name] = Assumption::default();
        let generic_above = self.engine.generic_above(binder);
        let written = |ty: Type| Reference { ty, generic_above, inside: None };
        let reference = match info.annotation {
            Some(scheme) if generic_above.is_some() => written(self.convert_scheme(scheme.body)?),
            Some(scheme) if !scheme.partial => written(self.convert_instance(scheme.body)?),
            _ => self.engine.bind(binder),
        };
        self.note(Note::Name(name, reference.ty, generic_above));
        let was_closed = info.kind == NameKind::Constant && !self.engine.settings.weak_references;
        self.assumptions[name] = Assumption { reference: Some(reference), was_closed, ..Assumption::default() };
        Ok(())
    }

    /// (taut): an instance of the name's scheme. That is a copy if the scheme is final, and else
    /// an inequality.
    pub(super) fn use_name(&mut self, name: Name, term: TermId) -> Checked<Type> {
        if let Some((scheme, generic_above)) = self.closed_scheme(name) {
            return self.instance(scheme, generic_above, term);
        }
        let info = &self.program.names[name];
        let Some(reference) = self.assumptions[name].reference else {
            return Ok(self.fresh());
        };
        // A partial annotation within its group, or a constant whose instance may become weak.
        let is_written_afresh =
            info.kind == NameKind::Constant || (reference.inside.is_some() && info.kind == NameKind::Defined);
        if let Some(scheme) = info.annotation
            && is_written_afresh
        {
            return self.convert_instance(scheme.body);
        }
        let (ty, inequality) = self.engine.use_open(reference, name, term.into());
        if let Some(inequality) = inequality {
            self.require(inequality);
        }
        Ok(ty)
    }

    /// The scheme of a generalised name, once nothing can change it.
    #[inline(always)]
    pub(super) fn closed_scheme(&mut self, name: Name) -> Option<(Type, Level)> {
        self.recall(name);
        let (ty, level) = self.assumptions[name].reference.as_ref()?.scheme()?;
        let was_closed = self.assumptions[name].was_closed;
        // A closed name reopens only on a rollback, so without an undo log the first answer stands.
        let known_closed = was_closed && !self.engine.graph.keeps_undo_log;
        if !known_closed && !self.is_closed(name) {
            return None;
        }
        if !was_closed {
            self.engine.graph.trim(ty, level);
            self.assumptions[name].was_closed = true;
        }
        Some((ty, level))
    }

    pub(super) fn is_closed(&self, name: Name) -> bool {
        is_closed(self.program, self.closing.as_ref(), &self.engine.settings, name)
    }

    pub(super) fn instance(&mut self, scheme: Type, generic_above: Level, term: TermId) -> Checked<Type> {
        self.engine.instance(scheme, generic_above, term.into()).map_err(|unsolved| self.stopped(unsolved))
    }

    /// Replaces parts of one scheme by the same parts of one instance.
    #[inline]
    pub(super) fn instances(&mut self, parts: &mut [Type], generic_above: Level, term: TermId) -> Checked {
        self.engine.instantiate(parts, generic_above, term.into()).map_err(|unsolved| self.stopped(unsolved))
    }

    /// The reference of a name. One whose binding failed has any type.
    fn reference(&mut self, name: Name) -> Reference {
        self.recall(name);
        self.assumptions[name].reference.unwrap_or_else(|| Reference::monomorphic(self.fresh()))
    }

    /// Sets the one type of the uses of a name, and gives the one that they had.
    fn set_inside(&mut self, name: Name, inside: Option<Type>) -> Option<Type> {
        std::mem::replace(&mut self.assumptions[name].reference.as_mut()?.inside, inside)
    }

    /// A written scheme whose quantified variables, and no others, are above the current level.
    fn convert_scheme(&mut self, written: TypeId) -> Checked<Type> {
        self.convert(written, self.engine.level + 1)
    }

    /// (decl-), (decl) and (decl+).
    pub(super) fn declare(&mut self, id: BindingId) -> Checked {
        let binding = self.program.bindings[id];
        let (name, info) = (binding.name, self.program.names[binding.name]);
        let reference @ Reference { ty, generic_above, .. } = self.reference(name);
        let given = if info.kind == NameKind::Variable { None } else { info.annotation };
        if given.is_some_and(|scheme| scheme.generic)
            && info.kind == NameKind::Free
            && self.engine.settings.system.is_decidable()
        {
            return Err(Box::new(TypeErrorKind::GenericValDeclared(id)));
        }
        // The type that the process must have: the name's own unless that is generalised.
        let (required, reason) = match (given, generic_above) {
            (Some(scheme), _) => (self.convert_scheme(scheme.body)?, Reason::Annotation(scheme.body)),
            (None, Some(_)) => (self.engine.graph.variable(self.engine.level + 1), Reason::Declared(name)),
            (None, None) => (ty, Reason::Declared(name)),
        };
        let declared = match binding.annotation {
            Some(scheme) => {
                let instance = self.check_annotated(id, scheme.body)?;
                self.expect(binding.body, required, instance, reason).map(|()| instance)?
            }
            None => self.check_declared(id, required, required, reason).map(|()| required)?,
        };
        if info.kind == NameKind::Variable {
            self.weak.push((id, ty));
        }
        // A given scheme needs no inequality, unless weakness may travel along it.
        let needs_inequality = given.is_none() || self.engine.settings.weak_references;
        if needs_inequality
            && let Some(inequality) = self.engine.declare(reference, declared, name, binding.body.into())
        {
            self.require(inequality);
        }
        self.count_declaration(name)
    }

    /// Checks a declaration against its own scheme, and gives the instance at which it is declared.
    fn check_annotated(&mut self, id: BindingId, annotation: TypeId) -> Checked<Type> {
        let (name, level) = (self.program.bindings[id].name, self.engine.level);
        let (written, used) = (self.convert_scheme(annotation)?, self.engine.graph.variable(level + 1));
        self.check_declared(id, written, used, Reason::Annotation(annotation))?;
        self.note(Note::Uses(id, used));
        if self.checks_own_uses && self.has_simple_uses(name) {
            self.use_at(name, used, self.program.bindings[id].body);
        }
        let mut copies = [written, used];
        self.engine.graph.instantiate(&mut copies, level, level + 1, Place::NONE);
        let [instance, used_so_far] = copies;
        self.expect(self.program.bindings[id].body, used_so_far, instance, Reason::Declared(name))?;
        let mut sides = [written, instance];
        // An open reference may say more of `used` later, so one substitution takes both types to the instance.
        if self.has_simple_uses(name) {
            sides = [[written, used], [instance, instance]]
                .map(|pair| self.engine.graph.add(Head::Apply(Constructor::TUPLE), &pair, Place::NONE));
        }
        if self.has_simple_uses(name) || self.engine.settings.weak_references {
            let [source, target] = sides;
            self.require(Substitution {
                site: Site::Declaration(name, self.program.bindings[id].body.into()),
                fixed: level,
                home: level,
                source,
                target,
            });
        }
        Ok(instance)
    }

    /// Requires `ty` to be an instance of the scheme of a name, wherever its uses have one type.
    fn use_at(&mut self, name: Name, ty: Type, term: TermId) {
        let Reference { ty: source, generic_above, .. } = self.reference(name);
        let level = generic_above.unwrap_or(Level::MAX);
        self.require(Substitution {
            site: Site::Use(name, term.into()),
            fixed: level,
            home: level,
            source,
            target: ty,
        });
    }

    /// In ⊢D, the uses of a name within its own declaration have one type. An annotation lifts that rule,
    /// and the context of a judgement does not.
    fn has_simple_uses(&self, name: Name) -> bool {
        self.engine.has_simple_own_uses() && (!self.program.names[name].is_given() || self.program.is_hypothesis(name))
    }

    /// Checks the process of a binding one level up. `used` is the type of its simple uses of the name.
    fn check_declared(&mut self, id: BindingId, ty: Type, used: Type, reason: Reason) -> Checked {
        let binding = self.program.bindings[id];
        let outside = self.has_simple_uses(binding.name).then(|| self.set_inside(binding.name, Some(used)));
        self.engine.level += 1;
        let outcome = self.check(binding.body, ty, reason);
        self.engine.level -= 1;
        if let Some(outside) = outside {
            self.set_inside(binding.name, outside);
        }
        outcome
    }

    /// (def-) and (def+).
    pub(super) fn define_group(&mut self, group: Bindings) -> Checked {
        group.iter().try_for_each(|binding| self.enter_group(binding))?;
        self.in_dependency_order(group).into_iter().try_for_each(|binding| self.define(binding))?;
        self.leave_group(group)
    }

    /// Binds a member of a group. In ⊢∀B it is not yet generalised.
    pub(super) fn enter_group(&mut self, binding: BindingId) -> Checked {
        let name = self.program.bindings[binding].name;
        self.bind_reference(name)?;
        // ⊢B generalises nothing, so its members cannot share a quantified variable.
        if let Some(scheme) = self.program.names[name].annotation
            && self.engine.settings.system != System::B
        {
            self.program
                .notation
                .variables_of(scheme.body)
                .into_iter()
                .filter(|&variable| self.unknowns[variable].is_none())
                .for_each(|variable| self.engine.graph.set_owner(variable, name));
        }
        if !self.program.names[name].is_given()
            && let Some(member) = &mut self.assumptions[name].reference
        {
            self.engine.enter_group(member);
        }
        Ok(())
    }

    /// The members of a group, those that others use first, so that they close early.
    pub(super) fn in_dependency_order(&self, group: Bindings) -> SmallVec<[BindingId; 2]> {
        let mut members: SmallVec<[BindingId; 2]> = group.iter().collect();
        if let Some(closing) = &self.closing
            && members.len() > 1
        {
            members.sort_by_key(|&member| closing.component(self.program.bindings[member].name));
        }
        members
    }

    /// Types one member. It is its name's only declaration, so the two simply have one type.
    pub(super) fn define(&mut self, id: BindingId) -> Checked {
        let name = self.program.bindings[id].name;
        let Reference { ty: used, generic_above, .. } = self.reference(name);
        let (ty, reason) = match self.program.names[name].annotation {
            Some(scheme) if generic_above.is_some() => (used, Reason::Annotation(scheme.body)),
            Some(scheme) => (self.convert_scheme(scheme.body)?, Reason::Annotation(scheme.body)),
            None => (used, Reason::Declared(name)),
        };
        self.check_declared(id, ty, ty, reason)?;
        let binding = self.program.bindings[id];
        if let Some(scheme) = self.program.names[name].annotation {
            // In ⊢B the uses share one instance of the scheme.
            if generic_above.is_none() {
                let instance = self.convert_instance(scheme.body)?;
                self.expect(binding.body, used, instance, Reason::Declared(name))?;
                // Weakness may travel between the scheme and its instance.
                if self.engine.settings.weak_references {
                    let (site, home) = (Site::Declaration(name, binding.body.into()), self.engine.level);
                    self.require(Substitution { site, fixed: home, home, source: ty, target: instance });
                }
            } else if scheme.partial {
                let (parts, home) = (self.inferred_parts(scheme.body), self.engine.level);
                self.require(Substitution {
                    site: Site::Partial(name, binding.body.into()),
                    fixed: home,
                    home,
                    source: parts,
                    target: parts,
                });
            }
        }
        self.count_declaration(name)?;
        if let Some(level) = generic_above
            && !self.is_closed(name)
        {
            self.engine.graph.trim(ty, level);
        }
        Ok(())
    }

    /// Generalises the members of a ⊢∀B group.
    pub(super) fn leave_group(&mut self, group: Bindings) -> Checked {
        let mut types: SmallVec<[Type; 2]> = SmallVec::new();
        for binding in group.iter() {
            let name = self.program.bindings[binding].name;
            self.assumptions[name].is_defined = true;
            types.extend(self.set_inside(name, None));
        }
        let Some(first) = group.iter().next() else { return Ok(()) };
        self.engine.hold_back_shared(&types).map_err(|(shared, escape)| {
            self.clash(self.program.bindings[first].body, shared, shared, Reason::Context, escape)
        })
    }

    pub(super) fn require(&mut self, substitution: Substitution) {
        self.unsettled.extend(substitution.site.reference());
        let is_recursive = matches!(substitution.site, Site::Use(name, _)
            if self.closing.as_ref().is_some_and(|closing| closing.is_recursive(name))
                && !self.assumptions[name].is_defined);
        self.engine.require(substitution, is_recursive);
    }

    /// Makes the equations that weak types call for. One more use of each name keeps its weak
    /// variables out of its scheme.
    pub(super) fn solve_weak(&mut self) -> Checked {
        if self.engine.settings.system == System::B {
            return self.check_generic_vals();
        }
        let program = self.program;
        let Some(anywhere) = program.terms.indices().next_back() else { return Ok(()) };
        // The local names of a definition that failed have no types.
        let bindings: Vec<BindingId> =
            if self.errors.is_empty() { program.bindings.indices().collect() } else { program.definitions().collect() };
        let bound =
            bindings.into_iter().map(|binding| (program.bindings[binding].name, program.bindings[binding].body));
        for (name, place) in bound.chain(program.free.iter().map(|&name| (name, anywhere))) {
            self.engine.level = self.assumptions[name].reference.and_then(|it| it.generic_above).unwrap_or(TOP);
            self.use_name(name, place)?;
        }
        self.solve()?;
        let weak: Vec<Type> = self.weak.iter().map(|&(_, ty)| ty).collect();
        self.engine.solver.solve_weak(&mut self.engine.graph, program, &weak).map_err(|stop| {
            let mut kind = self.stopped(stop);
            if let TypeErrorKind::Clash(clash) = &mut *kind {
                clash.is_weak = true;
            }
            kind
        })
    }

    /// In ⊢B a name can be passed for a variable only if the rules equate their types, or relate them through an
    /// annotation. No use of a generic `val` may be so related to a declared variable.
    fn check_generic_vals(&mut self) -> Checked {
        self.solve()?;
        let (program, graph) = (self.program, &mut self.engine.graph);
        let mut uses: FxHashMap<Type, TermId> = FxHashMap::default();
        let mut related: FxHashMap<Type, Vec<Type>> = FxHashMap::default();
        for inequality in graph.images.all().collect::<Vec<_>>() {
            let whole = graph.images.substitutions[inequality.substitution];
            let [source, target] = [inequality.source, inequality.target].map(|ty| graph.find(ty).0);
            match whole.site {
                Site::Use(name, place) if program.is_generic_val(name) => {
                    uses.extend(term_at(place).map(|term| (graph.find(whole.target).0, term)));
                }
                _ => {
                    related.entry(source).or_default().push(target);
                    related.entry(target).or_default().push(source);
                }
            }
        }
        for &(declaration, ty) in &self.weak {
            let mut stack = vec![graph.find(ty).0];
            while let Some(ty) = stack.pop() {
                if let Some(&term) = uses.get(&ty) {
                    return Err(Box::new(TypeErrorKind::GenericValPassed(term, declaration)));
                }
                stack.extend(related.remove(&ty).unwrap_or_default());
            }
        }
        Ok(())
    }

    /// A reference that closes needs its final scheme.
    fn count_declaration(&mut self, name: Name) -> Checked {
        let Some(closing) = &mut self.closing else { return self.solve() };
        closing.declared(name);
        if closing.is_closed(name) { self.solve() } else { Ok(()) }
    }
}
