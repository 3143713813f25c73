//! What a binder, a use and a declaration of a name do. Only here do the four systems differ.

use smallvec::SmallVec;

use super::detail::Note;
use super::{Engine, Fault};
use crate::System;
use crate::blue::problem::{Problem, Reason, Site};
use crate::blue::term::{BindingId, Bindings, Name, NameKind, TermId};
use crate::engine::graph::{Head, Level, Origin, Substitution, TOP, Type};
use crate::notation::{Constructor, TypeId};

/// What Γ says of a name.
#[derive(Clone, Copy, Default)]
pub(super) struct Assumption {
    /// `Tu`. It is `None` for a definition that failed, which may then have any type.
    pub ty: Option<Type>,
    /// The level of a generalising binder: the variables above it are generic.
    pub generic_above: Option<Level>,
    /// The one type of the uses inside the name's own declaration (⊢D) or group (⊢∀B).
    pub inside: Option<Type>,
    /// Whether the name's `def` group has been typed.
    pub is_defined: bool,
    /// Whether the closed scheme has been trimmed.
    trimmed: bool,
}

impl Engine<'_> {
    /// Binds a variable of `\` or `set`.
    pub(super) fn bind_variable(
        &mut self,
        variable: Name,
        ty: Type,
        binder: TermId,
        reason: Reason,
    ) -> Result<(), Fault> {
        if let Some(scheme) = self.program.names[variable].annotation {
            let annotation = self.convert(scheme.body, self.level)?;
            let reason = if matches!(reason, Reason::Context) { Reason::Annotation(scheme.body) } else { reason };
            self.graph.unify(ty, annotation, binder.into()).map_err(|mismatch| {
                let result = self.fresh();
                let sides = [ty, annotation].map(|parameter| self.function(parameter, result));
                self.clash(binder, sides[0], sides[1], reason, mismatch)
            })?;
        }
        self.note(Note::Name(variable, ty, None));
        self.assumptions[variable] = Assumption { ty: Some(ty), ..Assumption::default() };
        Ok(())
    }

    /// Binds a reference or a constant at the current level.
    pub(super) fn bind_reference(&mut self, reference: Name) -> Result<(), Fault> {
        let info = self.program.names[reference];
        let given = info.annotation.is_some() && (info.kind == NameKind::Free || info.kind.is_constant());
        let generalised = match self.settings.system {
            System::B | System::Sub => given,
            System::ForallB => info.annotation.is_some() || info.kind == NameKind::Defined,
            System::D | System::M => true,
        };
        self.assumptions[reference] = Assumption::default();
        let ty = match info.annotation {
            Some(scheme) if generalised => self.convert(scheme.body, self.level + 1)?,
            Some(scheme) if !scheme.partial => self.convert_instance(scheme.body)?,
            _ => self.graph.variable(self.level + Level::from(generalised)),
        };
        let generic_above = generalised.then_some(self.level);
        self.note(Note::Name(reference, ty, generic_above));
        let trimmed = info.kind.is_constant() && !self.settings.weak_references;
        self.assumptions[reference] =
            Assumption { ty: Some(ty), generic_above, inside: None, is_defined: false, trimmed };
        Ok(())
    }

    /// (taut): an instance of the name's scheme. That is a copy if the scheme is final, and else
    /// an inequality.
    pub(super) fn use_name(&mut self, name: Name, term: TermId) -> Result<Type, Fault> {
        if let Some((scheme, generic_above)) = self.closed_scheme(name) {
            return self.instance(scheme, generic_above, term);
        }
        let (assumption, info) = (self.assumptions[name], &self.program.names[name]);
        // A partial annotation within its group, or a constant whose instance may become weak.
        let is_written_afresh =
            info.kind.is_constant() || (assumption.inside.is_some() && info.kind == NameKind::Defined);
        if let Some(scheme) = info.annotation.filter(|_| is_written_afresh) {
            return self.convert_instance(scheme.body);
        }
        match (assumption.inside.or(assumption.ty), assumption.generic_above) {
            (None, _) if info.kind == NameKind::Rejected => Err(Box::new(Problem::Rejected(name, term))),
            (None, _) => Ok(self.fresh()),
            // An iteration shows every recursive name, even one whose type has no generic variable.
            (Some(source), Some(level))
                if assumption.inside.is_none()
                    && (self.graph.node(source).level > level || self.settings.iterations.is_some()) =>
            {
                let target = self.fresh();
                self.require(Substitution { site: Site::Use(name, term), fixed: level, home: level, source, target });
                Ok(target)
            }
            (Some(ty), _) => Ok(ty),
        }
    }

    /// The scheme of a generalised name, once nothing can change it.
    #[inline]
    pub(super) fn closed_scheme(&mut self, name: Name) -> Option<(Type, Level)> {
        let Assumption { ty: Some(ty), generic_above: Some(level), inside: None, trimmed, .. } = self.assumptions[name]
        else {
            return None;
        };
        // Only undoing can open a name again.
        if !(trimmed && self.graph.is_reckless || self.is_closed(name)) {
            return None;
        }
        if !trimmed {
            self.graph.trim(ty, level);
            self.assumptions[name].trimmed = true;
        }
        Some((ty, level))
    }

    pub(super) fn is_closed(&self, name: Name) -> bool {
        if self.settings.weak_references {
            return false;
        }
        self.program.names[name].is_given() || self.closing.as_ref().is_none_or(|closing| closing.is_closed(name))
    }

    pub(super) fn instance(&mut self, scheme: Type, generic_above: Level, term: TermId) -> Result<Type, Fault> {
        let mut instance = [scheme];
        self.instances(&mut instance, generic_above, term).map(|()| instance[0])
    }

    /// Replaces parts of one scheme by the same parts of one instance.
    #[inline]
    pub(super) fn instances(&mut self, parts: &mut [Type], generic_above: Level, term: TermId) -> Result<(), Fault> {
        let before = self.graph.len();
        self.graph.instantiate(parts, generic_above, self.level, term.into());
        if self.graph.len() - before > self.type_limit {
            return Err(Box::new(Problem::TooLarge(self.type_limit, Some(term))));
        }
        self.check_size(term)
    }

    /// A written scheme whose quantified variables, and no others, are above the current level.
    fn convert_scheme(&mut self, written: TypeId) -> Result<Type, Fault> {
        self.convert(written, self.level + 1)
    }

    /// (decl-), (decl) and (decl+).
    pub(super) fn declare(&mut self, id: BindingId) -> Result<(), Fault> {
        let binding = self.program.bindings[id];
        let (name, info) = (binding.name, self.program.names[binding.name]);
        let Assumption { ty, generic_above, .. } = self.assumptions[name];
        let ty = ty.unwrap_or_else(|| self.fresh());
        let given = info.annotation.filter(|_| info.kind != NameKind::Variable);
        if given.is_some_and(|scheme| scheme.generic)
            && info.kind == NameKind::Free
            && self.settings.system.is_decidable()
        {
            return Err(Box::new(Problem::GenericValDeclared(id)));
        }
        // The type that the process must have: the name's own unless that is generalised.
        let (required, reason) = match (given, generic_above) {
            (Some(scheme), _) => (self.convert_scheme(scheme.body)?, Reason::Annotation(scheme.body)),
            (None, Some(_)) => (self.graph.variable(self.level + 1), Reason::Declared(name)),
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
            self.weak.push(ty);
        }
        // A given scheme needs no inequality, unless weakness may travel along it.
        if let Some(home) = generic_above.filter(|_| given.is_none() || self.settings.weak_references) {
            self.require(Substitution {
                site: Site::Declaration(name, id),
                fixed: self.level,
                home,
                source: declared,
                target: ty,
            });
        }
        self.count_declaration(name)
    }

    /// Checks a declaration against its own scheme, and gives the instance at which it is declared.
    fn check_annotated(&mut self, id: BindingId, annotation: TypeId) -> Result<Type, Fault> {
        let (name, level) = (self.program.bindings[id].name, self.level);
        let (written, used) = (self.convert_scheme(annotation)?, self.graph.variable(level + 1));
        self.check_declared(id, written, used, Reason::Annotation(annotation))?;
        self.note(Note::Uses(id, used));
        let mut copies = [written, used];
        self.graph.instantiate(&mut copies, level, level + 1, Origin::NONE);
        let [instance, used_so_far] = copies;
        self.expect(self.program.bindings[id].body, used_so_far, instance, Reason::Declared(name))?;
        let mut sides = [written, instance];
        // An open reference may say more of `used` later, so one substitution takes both types to the instance.
        if self.has_simple_uses(name) {
            sides = [[written, used], [instance, instance]]
                .map(|pair| self.graph.add(Head::Apply(Constructor::TUPLE), &pair, Origin::NONE));
        }
        if self.has_simple_uses(name) || self.settings.weak_references {
            let [source, target] = sides;
            self.require(Substitution { site: Site::Declaration(name, id), fixed: level, home: level, source, target });
        }
        Ok(instance)
    }

    /// In ⊢D, the uses of a name within its own declaration have one type.
    fn has_simple_uses(&self, name: Name) -> bool {
        self.settings.system == System::D && !self.program.names[name].is_given()
    }

    /// Checks the process of a binding one level up. `used` is the type of its simple uses of the name.
    fn check_declared(&mut self, id: BindingId, ty: Type, used: Type, reason: Reason) -> Result<(), Fault> {
        let binding = self.program.bindings[id];
        let outside = self.assumptions[binding.name].inside;
        if self.has_simple_uses(binding.name) {
            self.assumptions[binding.name].inside = Some(used);
        }
        self.level += 1;
        let outcome = self.check(binding.body, ty, reason);
        self.level -= 1;
        self.assumptions[binding.name].inside = outside;
        outcome
    }

    /// (def-) and (def+).
    pub(super) fn define_group(&mut self, group: Bindings) -> Result<(), Fault> {
        group.iter().try_for_each(|binding| self.enter_group(binding))?;
        self.in_dependency_order(group).into_iter().try_for_each(|binding| self.define(binding))?;
        self.leave_group(group)
    }

    /// Binds a member of a group. In ⊢∀B it is not yet generalised.
    pub(super) fn enter_group(&mut self, binding: BindingId) -> Result<(), Fault> {
        let name = self.program.bindings[binding].name;
        self.bind_reference(name)?;
        // ⊢B generalises nothing, so its members cannot share a quantified variable.
        if let Some(scheme) = self.program.names[name].annotation.filter(|_| self.settings.system != System::B) {
            self.program
                .notation
                .variables_of(scheme.body)
                .into_iter()
                .filter(|&variable| self.unknowns[variable].is_none())
                .for_each(|variable| self.graph.set_owner(variable, name));
        }
        if self.settings.system == System::ForallB && !self.program.names[name].is_given() {
            self.assumptions[name].inside = self.assumptions[name].ty;
        }
        Ok(())
    }

    /// The members of a group, those that others use first, so that they close early.
    pub(super) fn in_dependency_order(&self, group: Bindings) -> SmallVec<[BindingId; 2]> {
        let mut members: SmallVec<[BindingId; 2]> = group.iter().collect();
        if let Some(closing) = self.closing.as_ref().filter(|_| members.len() > 1) {
            members.sort_by_key(|&member| closing.component(self.program.bindings[member].name));
        }
        members
    }

    /// Types one member. It is its name's only declaration, so the two simply have one type.
    pub(super) fn define(&mut self, id: BindingId) -> Result<(), Fault> {
        let name = self.program.bindings[id].name;
        let Assumption { ty, generic_above, .. } = self.assumptions[name];
        let (ty, reason) = match (self.program.names[name].annotation, ty) {
            (Some(scheme), Some(ty)) if generic_above.is_some() => (ty, Reason::Annotation(scheme.body)),
            (Some(scheme), _) => (self.convert_scheme(scheme.body)?, Reason::Annotation(scheme.body)),
            (None, ty) => (ty.unwrap_or_else(|| self.fresh()), Reason::Declared(name)),
        };
        self.check_declared(id, ty, ty, reason)?;
        let binding = self.program.bindings[id];
        if let Some(scheme) = self.program.names[name].annotation {
            // In ⊢B the uses share one instance of the scheme.
            if let (None, Some(used)) = (generic_above, self.assumptions[name].ty) {
                let instance = self.convert_instance(scheme.body)?;
                self.expect(binding.body, used, instance, Reason::Declared(name))?;
            } else if scheme.partial {
                let (parts, home) = (self.inferred_parts(scheme.body), self.level);
                self.require(Substitution {
                    site: Site::Partial(scheme.body, id),
                    fixed: home,
                    home,
                    source: parts,
                    target: parts,
                });
            }
        }
        if let Some(home) = generic_above.filter(|_| binding.expansive) {
            self.require(Substitution { site: Site::Restriction(name, id), fixed: home, home, source: ty, target: ty });
        }
        self.count_declaration(name)?;
        if let Some(level) = generic_above.filter(|_| !self.is_closed(name)) {
            self.graph.trim(ty, level);
        }
        Ok(())
    }

    /// Generalises the members of a ⊢∀B group.
    pub(super) fn leave_group(&mut self, group: Bindings) -> Result<(), Fault> {
        let mut types: Vec<Type> = Vec::new();
        for binding in group.iter() {
            let assumption = &mut self.assumptions[self.program.bindings[binding].name];
            assumption.is_defined = true;
            let inside = assumption.inside.take();
            types.extend(inside.filter(|_| self.settings.report_groups));
        }
        // The report's Δi holds back what two members share.
        if let Some(first) = group.iter().next().filter(|_| types.len() > 1) {
            for shared in self.graph.shared_between(&types, self.level) {
                let body = self.program.bindings[first].body;
                self.graph
                    .lower(shared, self.level)
                    .map_err(|escape| self.clash(body, shared, shared, Reason::Context, escape))?;
            }
        }
        Ok(())
    }

    pub(super) fn require(&mut self, substitution: Substitution) {
        self.unsettled.extend(substitution.site.reference());
        if self.settings.iterations.is_some() && !substitution.site.is_watch() {
            self.defer(substitution);
        } else {
            self.graph.images.require(substitution);
        }
    }

    /// Makes the equations that weak types call for. One more use of each name keeps its weak
    /// variables out of its scheme.
    pub(super) fn solve_weak(&mut self) -> Result<(), Fault> {
        let program = self.program;
        let Some(anywhere) = program.terms.indices().next_back() else { return Ok(()) };
        // The local names of a definition that failed have no types.
        let bindings: Vec<BindingId> = if self.failures.is_empty() {
            program.bindings.indices().collect()
        } else {
            program.definitions().collect()
        };
        let bound =
            bindings.into_iter().map(|binding| (program.bindings[binding].name, program.bindings[binding].body));
        for (name, place) in bound.chain(program.free.iter().map(|&name| (name, anywhere))) {
            self.level = self.assumptions[name].generic_above.unwrap_or(TOP);
            self.use_name(name, place)?;
        }
        self.solve()?;
        self.solver.solve_weak(&mut self.graph, &self.weak).map_err(|stop| {
            let mut problem = self.stopped(stop);
            if let Problem::Clash(clash) = &mut *problem {
                clash.is_weak = true;
            }
            problem
        })
    }

    /// A reference that closes needs its final scheme.
    fn count_declaration(&mut self, name: Name) -> Result<(), Fault> {
        let Some(closing) = &mut self.closing else { return self.solve() };
        closing.declared(name);
        if closing.is_closed(name) { self.solve() } else { Ok(()) }
    }
}
