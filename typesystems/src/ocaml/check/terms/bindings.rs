//! `let` without `rec`, the right side of any binding, and generalisation.

use smallvec::SmallVec;

use super::super::Checker;
use super::super::types::written::Scheme;
use super::locals::{Local, LocalKind};
use super::patterns::{Mode, Variable};
use super::recursion::CLOSED;
use crate::engine::graph::{Head, Level, Mismatch, Place, Substitution, Type};
use crate::engine::references::{Binder, Reference};
use crate::engine::site::{Name, Site};
use crate::ocaml::error::{Reason, Role};
use crate::ocaml::model::path::TUPLE;
use crate::ocaml::model::signature::Value;
use crate::ocaml::model::template::Op;
use crate::ocaml::recursion::is_function;
use crate::ocaml::syntax::{Let, LetBinding, Parameter, Pattern, PatternKind, Word};
use crate::text::{Span, Symbol};

/// A name that a `let` has bound.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub name: Name,
    /// The right side of its binding.
    pub body: Span,
    pub has_failed: bool,
    /// The failed value that its binding has used.
    pub assumes: Option<Symbol>,
    /// Whether its binding uses a member of its group.
    pub uses_group: bool,
}

impl Bound {
    pub fn new(name: Name, binding: &LetBinding) -> Bound {
        Bound { name, body: binding.body.span, has_failed: false, assumes: None, uses_group: false }
    }
}

/// A binding whose pattern has been checked.
struct Pending {
    /// The type that its right side must have.
    ty: Type,
    /// Its variables, among those of the patterns.
    variables: std::ops::Range<usize>,
    /// With an annotation `'a. t`: the owner of its variables, and the parts that it leaves to inference.
    annotation: Option<(Name, Vec<Type>)>,
    reason: Reason,
    waits_for: u32,
    assumes: Option<Symbol>,
}

impl Checker<'_> {
    /// Types a `let` of a structure, which has its own named type variables. Its names come into scope.
    pub(crate) fn item_let(&mut self, group: &Let, is_top_level: bool) -> SmallVec<[Bound; 1]> {
        let outside = (std::mem::take(&mut self.attempt.type_variables), self.attempt.item_level);
        self.attempt.item_level = self.engine.level + 1;
        let mut bound = SmallVec::new();
        if group.recursive {
            bound = self.recursive_let(group, is_top_level);
        } else {
            self.plain_let(group, is_top_level, None, &mut |it| bound.push(it));
        }
        (self.attempt.type_variables, self.attempt.item_level) = outside;
        bound
    }

    /// Types the bindings of `let … in`. Its names come into scope, and the level may rise for its body.
    pub(super) fn local_let(&mut self, group: &Let) {
        if group.recursive {
            self.recursive_let(group, false);
            return;
        }
        // The modules that a pattern unpacks live one level up.
        let has_patterns =
            group.bindings.iter().any(|binding| !matches!(binding.pattern.kind, PatternKind::Variable(_)));
        self.engine.level += Level::from(has_patterns);
        self.plain_let(group, false, Some(self.engine.level), &mut |_| {});
    }

    /// Notes which binding of the top-level `let` is being checked, and says whether to pass over it.
    #[inline]
    pub(super) fn enter_binding(&mut self, position: usize, is_top_level: bool) -> bool {
        if !is_top_level {
            return false;
        }
        self.attempt.binding = position;
        !self.attempt.skipped.is_empty() && self.attempt.skipped.contains(&position)
    }

    /// (gen), for the usual `let x = e`. With no pattern to check first, `x` takes the very type of `e`.
    fn variable_let(&mut self, word: Word, binding: &LetBinding, is_top_level: bool) -> Bound {
        let (level, outside) = (self.engine.level, std::mem::take(&mut self.attempt.is_expansive));
        self.engine.level += 1;
        let (ty, waits_for) = self.waiting(|this| {
            if binding.parameters.is_empty() {
                return this.infer(binding.body);
            }
            let ty = this.engine.fresh();
            this.right_side(binding, ty, Reason::Context);
            ty
        });
        let is_restricted = self.attempt.is_expansive && word.symbol != self.modules.underscore;
        self.restrict_binding(is_restricted, ty, level, waits_for, binding.body.span);
        self.attempt.is_expansive |= outside;
        self.engine.level = level;
        if !is_top_level && self.engine.graph.node(ty).level > level {
            self.engine.graph.trim(ty, level);
        }
        let reference = Reference { ty, generic_above: Some(level), inside: None };
        let name = self.bind_local(word, reference, waits_for, LocalKind::Plain);
        Bound { assumes: self.attempt.assumes.filter(|_| is_top_level), ..Bound::new(name, binding) }
    }

    #[inline]
    fn plain_let(&mut self, group: &Let, is_top_level: bool, module_level: Option<Level>, note: &mut dyn FnMut(Bound)) {
        let is_quick = !self.attempt.rules.is_careful && self.engine.generic_above(Binder::Definition).is_some();
        match group.bindings {
            [
                only @ LetBinding {
                    pattern: Pattern { kind: PatternKind::Variable(word), .. }, annotation: None, ..
                },
            ] if is_quick => note(self.variable_let(*word, only, is_top_level)),
            _ => self.pattern_let(group, is_top_level, module_level, note),
        }
    }

    /// OCaml checks all the patterns of a `let` before any right side.
    fn pattern_let(
        &mut self,
        group: &Let,
        is_top_level: bool,
        module_level: Option<Level>,
        note: &mut dyn FnMut(Bound),
    ) {
        let (level, first, defining) =
            (self.engine.level, self.attempt.patterns.variables.len(), self.attempt.defining.len());
        let mut pending: SmallVec<[Pending; 1]> = SmallVec::new();
        for (position, binding) in group.bindings.iter().enumerate() {
            let is_skipped = self.enter_binding(position, is_top_level);
            pending.push(self.let_pattern(binding, is_skipped, module_level));
        }
        self.check_bound_once(first, if group.bindings.len() > 1 { "definition of" } else { "binding of" });
        self.engine.level = level + 1;
        for (position, (binding, pending)) in group.bindings.iter().zip(&mut pending).enumerate() {
            if self.enter_binding(position, is_top_level) {
                continue;
            }
            let (is_expansive, waits_for) = self.waiting(|this| this.right_side(binding, pending.ty, pending.reason));
            if let Some((owner, unknowns)) = &pending.annotation {
                self.check_unknowns(*owner, unknowns, binding, waits_for);
            }
            let is_restricted =
                is_expansive && binding.variable().is_none_or(|word| word.symbol != self.modules.underscore);
            self.restrict_binding(is_restricted, pending.ty, level, waits_for, binding.body.span);
            pending.waits_for = waits_for;
            if is_top_level {
                pending.assumes = self.attempt.assumes.take();
            }
        }
        self.engine.level = level;
        self.attempt.defining.truncate(defining);
        for (position, (binding, pending)) in group.bindings.iter().zip(pending).enumerate() {
            let has_failed = self.enter_binding(position, is_top_level);
            for variable in pending.variables {
                if let Some(name) = self.bind_pattern_variable(variable, pending.waits_for) {
                    note(Bound { has_failed, assumes: pending.assumes, ..Bound::new(name, binding) });
                }
            }
        }
        self.attempt.patterns.variables.truncate(first);
    }

    /// Checks the left side of a binding, one level up.
    fn let_pattern(&mut self, binding: &LetBinding, is_skipped: bool, module_level: Option<Level>) -> Pending {
        let (level, first) = (self.engine.level, self.attempt.patterns.variables.len());
        let mut reference = self.engine.bind(Binder::Definition);
        let (mut ty, mut quantified, mut reason) = (reference.ty, None, Reason::Context);
        self.engine.level = level + 1;
        match (binding.pattern.kind, binding.quantified_annotation()) {
            (PatternKind::Variable(word), Some(annotation)) => {
                // This local only names the owner of the quantified variables.
                let owner =
                    self.tables.locals.push(Local { word, reference, waits_for: CLOSED, kind: LocalKind::Plain });
                let (scheme, rigid) = self.quantified_annotation(annotation, owner);
                self.assume_scheme(&mut reference, &scheme, rigid, word.span);
                let kind = if is_skipped && !scheme.unknowns.is_empty() { LocalKind::Failed } else { LocalKind::Plain };
                self.attempt.patterns.variables.push(Variable::value(word, reference.ty, kind));
                (ty, quantified) = (rigid, Some((owner, scheme.unknowns)));
            }
            _ if is_skipped => self.bind_to_any_type(&binding.pattern),
            (PatternKind::Variable(word), None) => {
                self.attempt.patterns.variables.push(Variable::value(word, ty, LocalKind::Plain))
            }
            _ => {
                if let Some(annotation) = binding.annotation {
                    let written = self.annotation(&annotation.ty);
                    self.expect(binding.pattern.span, ty, written, Reason::Context);
                }
                reason = Reason::Role(binding.pattern.span, Role::Bound);
                self.whole_patterns(std::iter::once(&binding.pattern), ty, |this, pattern, ty| {
                    this.pattern(pattern, ty, Reason::Context, Mode { module_level, ..Mode::default() });
                });
            }
        }
        self.engine.level = level;
        if let PatternKind::Variable(word) = binding.pattern.kind
            && self.attempt.rules.is_careful
        {
            self.attempt.defining.push((word.symbol, binding.body.span, is_function(binding)));
        }
        let variables = first..self.attempt.patterns.variables.len();
        Pending { ty, variables, annotation: quantified, reason, waits_for: CLOSED, assumes: None }
    }

    /// The variables of a binding that is passed over.
    fn bind_to_any_type(&mut self, pattern: &Pattern) {
        let mut words: Vec<Word> = Vec::new();
        pattern.for_each_within(|part| {
            if let PatternKind::Variable(word) | PatternKind::Alias(_, word) = part.kind {
                words.push(word);
            }
        });
        words.sort_by_key(|word| (word.symbol, word.span));
        words.dedup_by_key(|word| word.symbol);
        words.sort_by_key(|word| word.span);
        for word in words {
            let ty = self.engine.fresh();
            self.attempt.patterns.variables.push(Variable::value(word, ty, LocalKind::Failed));
        }
    }

    /// Gives a reference the scheme of its annotation. Where nothing is generalised, its uses share one instance.
    pub(super) fn assume_scheme(&mut self, reference: &mut Reference, scheme: &Scheme, rigid: Type, span: Span) {
        if reference.generic_above.is_some() {
            reference.ty = rigid;
            return;
        }
        let mut variables = scheme.variables.clone();
        variables.forget(0..scheme.quantified);
        let instance = self.instance(scheme.template, &mut variables, span);
        self.expect(span, reference.ty, instance, Reason::Context);
    }

    /// Checks the value of a binding, with its parameters and its annotation. Says whether it is expansive.
    pub(super) fn right_side(&mut self, binding: &LetBinding, ty: Type, reason: Reason) -> bool {
        let outside = std::mem::take(&mut self.attempt.is_expansive);
        let body = binding.body;
        match (binding.parameters, binding.annotation) {
            ([], None) => self.check(body, ty, reason),
            ([], Some(annotation)) if annotation.locally_abstract => {
                let parameters: SmallVec<[Parameter; 2]> =
                    annotation.quantified.iter().copied().map(Parameter::Type).collect();
                self.function(
                    &parameters,
                    Some(&annotation.ty),
                    body,
                    body.span,
                    ty,
                    Reason::Annotation(annotation.ty.span),
                );
            }
            ([], Some(annotation)) if !annotation.quantified.is_empty() => {
                self.check(body, ty, Reason::Annotation(annotation.ty.span))
            }
            (parameters, annotation) => {
                let start = match parameters.first() {
                    Some(Parameter::Value { pattern, .. }) => pattern.span,
                    Some(Parameter::Type(word)) => word.span,
                    None => body.span,
                };
                self.function(parameters, annotation.map(|it| &it.ty), body, start.to(body.span), ty, reason);
            }
        }
        let is_expansive = self.attempt.is_expansive;
        self.attempt.is_expansive |= outside;
        is_expansive
    }

    /// What an annotation leaves to inference cannot depend on what it quantifies.
    pub(super) fn check_unknowns(&mut self, owner: Name, unknowns: &[Type], binding: &LetBinding, waits_for: u32) {
        let Some(annotation) = binding.annotation.filter(|_| !unknowns.is_empty()) else { return };
        let (home, span) = (self.tables.locals[owner].reference.generic_above.unwrap_or_default(), binding.body.span);
        let parts = self.engine.graph.add(Head::Apply(TUPLE), unknowns, Place::NONE);
        if waits_for != CLOSED {
            let site = Site::Partial(owner, self.place(span));
            return self.require(
                Substitution { site, fixed: home, home, source: parts, target: parts },
                waits_for,
                false,
            );
        }
        for (ty, node) in self.engine.graph.variables_within(&[parts], home) {
            if let Head::Rigid(variable) = node.head
                && self.engine.graph.is_owner(variable, owner)
            {
                return self.clash(span, ty, ty, Reason::Annotation(annotation.ty.span), Mismatch::Escape(variable));
            }
        }
    }

    /// Applies the value restriction to a binding, or if that is not asked for, notes whether it would matter.
    #[inline(always)]
    fn restrict_binding(&mut self, is_expansive: bool, ty: Type, level: Level, waits_for: u32, span: Span) {
        if self.options.value_restriction {
            self.restrict_if(is_expansive, ty, level, waits_for, span);
        } else if is_expansive && waits_for == CLOSED && self.engine.graph.would_restrict(ty, level) {
            self.progress.checked.generalises_expansive = true;
        }
    }

    /// The relaxed value restriction: of an expansive expression's type, only the covariant variables
    /// stay above `level`. An open type has yet to take shape, so the solver watches it.
    pub(super) fn restrict_if(&mut self, is_expansive: bool, ty: Type, level: Level, waits_for: u32, span: Span) {
        if !is_expansive || !self.options.value_restriction {
            return;
        }
        if waits_for != CLOSED {
            let (word, reference) = (Word { symbol: self.modules.underscore, span }, Reference::monomorphic(ty));
            let name = self.tables.locals.push(Local { word, reference, waits_for, kind: LocalKind::Plain });
            let site = Site::Restriction(name, self.place(span));
            self.require(Substitution { site, fixed: level, home: level, source: ty, target: ty }, waits_for, false);
        } else if let Err(escape) = self.engine.graph.restrict(ty, level) {
            self.clash(span, ty, ty, Reason::Context, escape);
        }
    }

    /// The value that a name of a structure's `let` defines. The variables above `level` are generic.
    pub(crate) fn freeze_bound(&mut self, bound: &Bound, level: Level) -> Value {
        let local = self.tables.locals[bound.name];
        if local.waits_for != CLOSED {
            self.fall_back_on_ocaml_rule();
        }
        let has_any_type = matches!(local.kind, LocalKind::Failed) || self.attempt.findings.is_tainted;
        let scheme = if has_any_type {
            self.templates.add(&[Op::Variable(0)])
        } else {
            self.freeze(local.reference.ty, level, bound.body)
        };
        let assumes = if has_any_type { Some(self.full_name(local.word.symbol)) } else { bound.assumes };
        Value {
            has_failed: bound.has_failed || has_any_type,
            assumes,
            ..Value::new(scheme, self.location(local.word.span))
        }
    }
}
