//! `let rec`, and the inequalities that its uses give in ⊢D and ⊢M.
//!
//! The members of a group are open until it ends. So is any name whose definition uses an open one,
//! as `y` in `let rec f x = let y = f x in …`. The group that all of these wait for is then solved.
//!
//! OCaml's rule is this one with an equation in place of each recursive inequality. So if those
//! equations hold as well, and change no scheme, then the group has OCaml's types, and each choice that a
//! type made in it was OCaml's too: another choice would have given another type at that place.

use smallvec::SmallVec;

use super::super::Checker;
use super::super::types::written::Scheme;
use super::bindings::Bound;
use super::locals::LocalKind;
use crate::engine::graph::{Level, Place, Substitution, Type};
use crate::engine::references::Binder;
use crate::ocaml::error::{ErrorKind, Reason, Rule};
use crate::ocaml::recursion::{PartialCalls, unguarded_among};
use crate::ocaml::syntax::{self, Label, Let, LetBinding};
use crate::text::Span;

/// What a name waits for when it waits for nothing.
pub(crate) const CLOSED: u32 = u32::MAX;

pub(crate) struct Recursion {
    /// How many groups enclose the current place.
    depth: u32,
    /// The least depth that a use has waited for, within the current definition.
    pub waits_for: u32,
    /// The recursive inequalities that have not been tested for agreement.
    uses: Vec<Substitution>,
    /// The types of the members that those are uses of, and the level of their group.
    members: Vec<(Type, Level)>,
    /// How many other inequalities there have been.
    others: usize,
    /// How often a member has been used within its group.
    pub member_uses: usize,
    pub annotations: Vec<Scheme>,
    pub partial_calls: PartialCalls,
}

impl Default for Recursion {
    fn default() -> Recursion {
        Recursion {
            depth: 0,
            waits_for: CLOSED,
            uses: Vec::new(),
            members: Vec::new(),
            others: 0,
            member_uses: 0,
            annotations: Vec::new(),
            partial_calls: PartialCalls::default(),
        }
    }
}

impl Recursion {
    pub fn clear(&mut self) {
        (self.depth, self.waits_for) = (0, CLOSED);
        self.uses.clear();
        self.members.clear();
        self.annotations.clear();
        self.partial_calls.clear();
    }
}

/// A member of a group.
struct Member {
    bound: Bound,
    /// The type that its right side must have.
    ty: Type,
    /// The parts that its annotation leaves to inference.
    unknowns: Vec<Type>,
    is_expansive: bool,
}

impl Checker<'_> {
    /// Adds an inequality, which is solved when the group at this depth ends.
    pub(crate) fn require(&mut self, inequality: Substitution, waits_for: u32, is_recursive: bool) {
        let recursion = &mut self.attempt.recursion;
        recursion.waits_for = recursion.waits_for.min(waits_for);
        if is_recursive {
            recursion.uses.push(inequality);
        } else {
            recursion.others += 1;
        }
        self.attempt.findings.has_inequalities = true;
        if !self.engine.graph.local_equations.is_empty() {
            self.do_without_equations();
        }
        self.note_inequality(inequality, is_recursive);
        self.engine.require(inequality, is_recursive);
    }

    /// The solver knows no local equations. A solution without them holds with them too, though it need not be the
    /// most general. So it is sought only where OCaml's rule has failed. Says whether the attempt goes on.
    fn do_without_equations(&mut self) -> bool {
        if self.attempt.rules.ignores_equations {
            self.attempt.findings.has_ignored_equations = true;
        } else {
            self.fall_back_on_ocaml_rule();
        }
        self.attempt.rules.ignores_equations
    }

    /// Ends an attempt that the solver cannot finish.
    pub(crate) fn fall_back_on_ocaml_rule(&mut self) {
        (self.attempt.findings.needs_ocaml_rule, self.attempt.is_halted) = (true, true);
    }

    /// Notes that the types of this attempt may not be OCaml's.
    pub(crate) fn disagree(&mut self) {
        if self.attempt.rules.tests_agreement {
            (self.attempt.findings.disagrees, self.attempt.is_halted) = (true, true);
        }
    }

    /// Solves the inequalities that wait. After an error they prove nothing more.
    pub(crate) fn solve(&mut self, span: Span) {
        if self.engine.is_solved() || self.attempt.is_halted || self.attempt.findings.has_failed {
            return;
        }
        if !self.engine.graph.local_equations.is_empty() && !self.do_without_equations() {
            return;
        }
        let equations = std::mem::take(&mut self.engine.graph.local_equations);
        let (locals, depth) = (&self.tables.locals, self.attempt.recursion.depth);
        let outcome = self.engine.solve(&self.tables, |name| locals[name].waits_for >= depth);
        self.engine.graph.local_equations = equations;
        if let Err(unsolved) = outcome {
            self.unsolved(unsolved, span);
        }
    }

    /// Runs `check`, and gives what the types that it finds wait for.
    #[inline]
    pub(crate) fn waiting<R>(&mut self, check: impl FnOnce(&mut Self) -> R) -> (R, u32) {
        let outside = std::mem::replace(&mut self.attempt.recursion.waits_for, CLOSED);
        let result = check(self);
        let waits_for = self.attempt.recursion.waits_for;
        self.attempt.recursion.waits_for = outside.min(waits_for);
        (result, waits_for)
    }

    /// (def-) and (def+). The members come into scope.
    pub(super) fn recursive_let(&mut self, group: &Let, is_top_level: bool) -> SmallVec<[Bound; 1]> {
        let (level, recursion) = (self.engine.level, &mut self.attempt.recursion);
        let (depth, outside) = (recursion.depth, std::mem::replace(&mut recursion.waits_for, CLOSED));
        let (first_use, first_member, others) = (recursion.uses.len(), recursion.members.len(), recursion.others);
        recursion.depth += 1;
        let mut members: SmallVec<[Member; 1]> = SmallVec::with_capacity(group.bindings.len());
        for (position, binding) in group.bindings.iter().enumerate() {
            let is_skipped = self.enter_binding(position, is_top_level);
            members.push(self.declare_member(binding, depth, is_skipped));
        }
        if members.len() > 1 {
            self.check_distinct(
                members.iter().map(|it| self.tables.locals[it.bound.name].word).collect(),
                "definition of",
            );
        }
        self.engine.level = level + 1;
        for (position, (binding, member)) in group.bindings.iter().zip(&mut members).enumerate() {
            if !self.enter_binding(position, is_top_level) {
                self.define_member(binding, member, is_top_level);
            }
        }
        self.engine.level = level;
        self.attempt.recursion.depth = depth;
        self.check_guarded(group);

        let span = group.bindings[0].pattern.span;
        let waits_for =
            if self.attempt.recursion.waits_for < depth { self.attempt.recursion.waits_for } else { CLOSED };
        let is_inferred = self.attempt.recursion.uses.len() > first_use;
        if waits_for == CLOSED && (is_inferred || self.attempt.recursion.others > others) {
            let has_other_inequalities = self.attempt.recursion.others > others;
            if has_other_inequalities || depth > 0 || !self.solve_as_equations(span) {
                self.solve(span);
                self.test_agreement(first_use, first_member, has_other_inequalities, span);
            }
            if depth == 0 {
                self.engine.start_scope();
            }
        } else if waits_for == CLOSED {
            self.attempt.recursion.members.truncate(first_member);
        }
        self.leave_group(group, &members, waits_for, is_top_level);
        self.attempt.recursion.waits_for = outside.min(waits_for);
        // A member may rest on a failure through any other.
        let assumes = members.iter().find_map(|member| member.bound.assumes);
        let bound = |member: &Member| Bound {
            assumes: member.bound.assumes.or(assumes.filter(|_| member.bound.uses_group)),
            ..member.bound
        };
        members.iter().map(bound).collect()
    }

    /// Reports a right side that needs a value of its group too early. Its calls must have been typed.
    pub(super) fn check_guarded(&mut self, group: &Let) {
        if self.options.value_restriction
            && let Some(span) = unguarded_among(group, &self.tables.symbols, &self.attempt.recursion.partial_calls)
        {
            self.report(span, ErrorKind::UnguardedRecursion);
        }
    }

    fn declare_member(&mut self, binding: &LetBinding, depth: u32, is_skipped: bool) -> Member {
        let word = binding.variable().unwrap_or_else(|| {
            self.report(binding.pattern.span, ErrorKind::Malformed(Rule::RecursiveVariables));
            syntax::Word { symbol: self.modules.underscore, span: binding.pattern.span }
        });
        let (level, name) = (self.engine.level, self.tables.locals.next_idx());
        let mut reference = self.engine.bind(Binder::Definition);
        let (mut ty, mut unknowns, mut kind) = (reference.ty, Vec::new(), LocalKind::Failed);
        self.engine.level = level + 1;
        if let Some(annotation) = binding.quantified_annotation() {
            let (mut scheme, rigid) = self.quantified_annotation(annotation, name);
            (ty, unknowns) = (rigid, std::mem::take(&mut scheme.unknowns));
            self.assume_scheme(&mut reference, &scheme, rigid, word.span);
            if unknowns.is_empty() {
                kind = LocalKind::Plain;
            } else if !is_skipped {
                kind = LocalKind::Annotated(self.attempt.recursion.annotations.len() as u32);
                self.attempt.recursion.annotations.push(scheme);
            }
        } else if !is_skipped {
            self.announce(binding, ty);
            kind = LocalKind::Member { has_labels: self.has_labels(ty) };
        }
        self.engine.level = level;
        let is_inferred = matches!(kind, LocalKind::Member { .. } | LocalKind::Annotated(_));
        if is_inferred {
            self.engine.enter_group(&mut reference);
            self.attempt.recursion.members.push((ty, level));
        }
        let is_open = is_inferred && !self.engine.settings.system.is_decidable();
        self.bind_local(word, reference, if is_open { depth } else { CLOSED }, kind);
        let bound = Bound { has_failed: is_skipped, ..Bound::new(name, binding) };
        Member { bound, ty, unknowns, is_expansive: false }
    }

    fn define_member(&mut self, binding: &LetBinding, member: &mut Member, is_top_level: bool) {
        let name = member.bound.name;
        let has_simple_uses = self.engine.has_simple_own_uses() && self.tables.locals[name].waits_for != CLOSED;
        if has_simple_uses {
            self.tables.locals[name].reference.inside = Some(member.ty);
        }
        let uses = self.attempt.recursion.member_uses;
        member.is_expansive = self.right_side(binding, member.ty, Reason::Declared(binding.pattern.span));
        if has_simple_uses {
            self.tables.locals[name].reference.inside = None;
        }
        if is_top_level {
            // Solving after each member shows which one has the error.
            if self.attempt.rules.is_careful && self.options.settings.iterations.is_none() {
                self.solve(binding.pattern.span);
            }
            member.bound.assumes = self.attempt.assumes.take();
            member.bound.uses_group = self.attempt.recursion.member_uses > uses;
        }
    }

    fn leave_group(&mut self, group: &Let, members: &[Member], waits_for: u32, is_top_level: bool) {
        let mut inside: SmallVec<[Type; 2]> = SmallVec::new();
        for member in members {
            let local = &mut self.tables.locals[member.bound.name];
            inside.extend(local.reference.inside.take());
            if !matches!(local.kind, LocalKind::Failed) {
                local.kind = LocalKind::Plain;
            }
            local.waits_for = waits_for;
        }
        if let Err((shared, escape)) = self.engine.hold_back_shared(&inside) {
            self.clash(group.bindings[0].body.span, shared, shared, Reason::Context, escape);
        }
        for (position, (binding, member)) in group.bindings.iter().zip(members).enumerate() {
            if !self.enter_binding(position, is_top_level) {
                self.check_unknowns(member.bound.name, &member.unknowns, binding, waits_for);
                self.restrict_if(member.is_expansive, member.ty, self.engine.level, waits_for, binding.body.span);
            }
        }
        for (binding, member) in group.bindings.iter().zip(members) {
            if !is_top_level {
                self.engine.graph.trim(member.ty, self.engine.level);
            }
            self.note_member(binding, &member.bound, member.ty);
        }
    }

    /// Solves each recursive use that only its reference's own type satisfies, as most do. Says whether all
    /// are such uses. The group then has OCaml's types, and the solver has nothing to do.
    fn solve_as_equations(&mut self, span: Span) -> bool {
        if !self.attempt.rules.tests_agreement || self.options.settings.bound.is_some() {
            return false;
        }
        for position in 0..self.attempt.recursion.uses.len() {
            let Substitution { source, target, fixed, .. } = self.attempt.recursion.uses[position];
            let equations = self.engine.graph.forced_equations(source, target, fixed);
            let (Some(equations), false) = (equations, self.attempt.is_halted) else { return false };
            for &(own, used) in &equations {
                self.expect(span, own, used, Reason::Context);
            }
        }
        self.engine.drop_inequalities();
        self.attempt.recursion.uses.clear();
        self.attempt.recursion.members.clear();
        true
    }

    /// Gives each recursive use its reference's own type, as OCaml does, and disagrees if that changes a scheme.
    fn test_agreement(&mut self, first_use: usize, first_member: usize, has_other_inequalities: bool, span: Span) {
        let recursion = &mut self.attempt.recursion;
        let uses: SmallVec<[(Type, Type); 4]> =
            recursion.uses.drain(first_use..).map(|it| (it.source, it.target)).collect();
        let members: SmallVec<[(Type, Level); 2]> = recursion.members.drain(first_member..).collect();
        if !self.attempt.rules.tests_agreement || self.attempt.is_halted {
            return;
        }
        let graph = &mut self.engine.graph;
        let generic: SmallVec<[_; 2]> =
            members.iter().map(|&(ty, level)| (graph.variables_within(&[ty], level), level)).collect();
        let mut checked = graph.binding_count();
        if uses.into_iter().any(|(own, used)| graph.unify(own, used, Place::NONE).is_err())
            || graph.has_new_cycle(&mut checked)
        {
            return self.disagree();
        }
        // An equation satisfies its own inequality. Any other may have more to say now.
        if !has_other_inequalities && self.attempt.recursion.depth == 0 {
            graph.images.worklist.clear();
        }
        self.solve(span);
        let graph = &mut self.engine.graph;
        for (variables, level) in generic {
            graph.start_marks();
            for (variable, _) in variables {
                let (root, node) = graph.find(variable);
                if !node.is_variable() || node.level <= level || graph.mark(root).is_some() {
                    return self.disagree();
                }
                graph.set_mark(root, 0);
            }
        }
    }

    fn has_labels(&mut self, mut ty: Type) -> bool {
        // No spine is longer than the graph, unless it is cyclic.
        for _ in 0..self.engine.graph.len() {
            match self.as_arrow(ty) {
                Some((Label::None, _, result)) => ty = result,
                arrow => return arrow.is_some(),
            }
        }
        false
    }
}
