//! The typing rules that all four systems share.

use smallvec::SmallVec;

use super::detail::Note;
use super::{Checked, Checker};
use crate::blue::error::{Reason, TypeErrorKind};
use crate::blue::term::{Name, Symbol, Term, TermId};
use crate::engine::graph::{Head, Place, Substitution, Type};
use crate::engine::site::Site;
use crate::notation::Constructor;
use crate::{DEPTH_LIMIT, deep};

/// A judgement to derive: the term has the type, for this reason.
type Goal = (TermId, Type, Reason);

/// The fields of an extension, which are mostly few.
type Fields = SmallVec<[(Symbol, Type); 4]>;

impl Checker<'_> {
    /// Derives `term : expected`.
    pub(super) fn check(&mut self, term: TermId, expected: Type, reason: Reason) -> Checked {
        if let Term::Name(name) = self.program.terms[term] {
            return self.check_name(name, (term, expected, reason));
        }
        self.descend(|checker| {
            let mut goal = Some((term, expected, reason));
            while let Some(current) = goal {
                goal = checker.apply_rule(current)?;
            }
            Ok(())
        })
    }

    /// Applies the rule of the goal's term, and gives back its last premise, so that a chain of
    /// binders needs no stack.
    fn apply_rule(&mut self, (term, expected, reason): Goal) -> Checked<Option<Goal>> {
        self.note(Note::Term(term, expected));
        let last_premise = match self.program.terms[term] {
            // (abs)
            Term::Lambda(variable, body) => {
                let [parameter, result] = match self.as_function(expected) {
                    Some(parts) => parts,
                    None => {
                        let (function, parts) = self.fresh_function(term);
                        self.expect(term, expected, function, reason)?;
                        parts
                    }
                };
                self.bind_variable(variable, parameter, term, reason)?;
                (
                    body,
                    result,
                    if let Reason::Argument(function) = reason { Reason::Callback(function) } else { reason },
                )
            }
            // (par), asymmetric: the left side has any type.
            Term::Parallel(..) if self.engine.settings.asymmetric_parallel => {
                let (sides, last) = self.operands(term);
                sides.into_iter().try_for_each(|side| self.infer(side).map(drop))?;
                (last, expected, reason)
            }
            // (par): both sides have one type.
            Term::Parallel(..) => {
                let (sides, last) = self.operands(term);
                (last, expected, self.check_all(&sides, expected, reason, Reason::Parallel)?)
            }
            // (par), for a choice.
            Term::Choice(..) => {
                let (sides, last) = self.operands(term);
                (last, expected, self.check_all(&sides, expected, reason, Reason::Choice)?)
            }
            // (if)
            Term::If(condition, yes, no) => {
                let truth = self.literal(self.base.bool, term);
                self.check(condition, truth, Reason::Condition(term))?;
                (no, expected, self.check_all(&[yes], expected, reason, Reason::Branch)?)
            }
            // (new)
            Term::New(reference, body) => {
                self.bind_reference(reference)?;
                (body, expected, reason)
            }
            // (decl-), (decl), (decl+): a declaration has any type.
            Term::Declare(bindings) => {
                bindings.iter().try_for_each(|binding| self.declare(binding))?;
                return Ok(None);
            }
            // (def-), (def+)
            Term::Define(bindings, body) => {
                self.define_group(bindings)?;
                (body, expected, reason)
            }
            // (set): the variable has the type of the reply.
            Term::Set(variable, source, body) => {
                let answer = self.fresh();
                let reply = self.engine.graph.add(Head::Apply(Constructor::REPLY), &[answer], source.into());
                let found = self.infer(source)?;
                self.expect(source, reply, found, Reason::Awaited(term))?;
                self.bind_variable(variable, answer, term, reason)?;
                (body, expected, reason)
            }
            Term::Name(name) => return self.check_name(name, (term, expected, reason)).map(|()| None),
            // (app)
            Term::Apply(..) => {
                let found = self.infer_application(term)?;
                return self.expect(term, expected, found, reason).map(|()| None);
            }
            // (gen), then (inst).
            Term::Forall(variable, body) => {
                self.engine.level += 1;
                self.unknowns[variable] =
                    Some(self.engine.graph.add_at(self.engine.level, Head::Rigid(variable), &[], Place::NONE));
                let source = self.infer(body)?;
                self.engine.level -= 1;
                self.require(Substitution {
                    site: Site::Forall(term.into()),
                    fixed: self.engine.level,
                    home: self.engine.level,
                    source,
                    target: expected,
                });
                self.solve()?;
                return Ok(None);
            }
            _ => {
                let found = self.infer(term)?;
                self.expect(term, expected, found, reason)?;
                return Ok(None);
            }
        };
        Ok(Some(last_premise))
    }

    /// (taut). A name of type `'a` has whatever type is expected.
    #[inline]
    fn check_name(&mut self, name: Name, (term, expected, reason): Goal) -> Checked {
        self.note(Note::Term(term, expected));
        let found = match self
            .closed_scheme(name)
            .map(|(scheme, generic_above)| (scheme, generic_above, self.engine.graph.node(scheme)))
        {
            Some((scheme, generic_above, node)) if node.level <= generic_above => scheme,
            Some((_, _, node)) if node.is_variable() => return Ok(()),
            _ => self.use_name(name, term)?,
        };
        self.expect(term, expected, found, reason)
    }

    /// The type of `term`.
    pub(super) fn infer(&mut self, term: TermId) -> Checked<Type> {
        let ty = self.synthesise(term)?;
        self.note(Note::Term(term, ty));
        Ok(ty)
    }

    #[inline]
    fn synthesise(&mut self, term: TermId) -> Checked<Type> {
        match self.program.terms[term] {
            // (taut)
            Term::Name(name) => self.use_name(name, term),
            Term::Integer(_) => Ok(self.literal(self.base.int, term)),
            Term::Boolean(_) => Ok(self.literal(self.base.bool, term)),
            Term::String(_) => Ok(self.literal(self.base.string, term)),
            Term::Unit => Ok(self.literal(self.base.unit, term)),
            Term::Apply(..) => self.descend(|checker| checker.infer_application(term)),
            Term::EmptyRecord | Term::Extend(..) => self.descend(|checker| checker.extension(term)),
            Term::Select(record, label) => self.descend(|checker| checker.selection(term, record, label)),
            // (reply)
            Term::Reply(answer) => {
                let answer = self.infer_with_origin(answer)?;
                Ok(self.engine.graph.add(Head::Apply(Constructor::REPLY), &[answer], term.into()))
            }
            Term::Annotated(inner, written) => {
                let annotation = self.convert(written, self.engine.level)?;
                self.check(inner, annotation, Reason::Annotation(written))?;
                Ok(annotation)
            }
            _ => self.infer_with_origin(term),
        }
    }

    /// A base type. One that may become weak has a node of its own.
    #[inline]
    fn literal(&mut self, shared: Type, term: TermId) -> Type {
        if !self.engine.settings.weak_references {
            return shared;
        }
        let head = self.engine.graph.node(shared).head;
        self.engine.graph.add(head, &[], term.into())
    }

    /// The type of `term` in a node of its own, which remembers the term even for a base type.
    fn infer_with_origin(&mut self, term: TermId) -> Checked<Type> {
        let ty = self.fresh();
        self.check(term, ty, Reason::Context)?;
        Ok(ty)
    }

    /// (extend), for a run of extensions: each label is present afterwards, whatever it was before.
    fn extension(&mut self, term: TermId) -> Checked<Type> {
        let mut written: SmallVec<[(Symbol, TermId); 4]> = SmallVec::new();
        let mut base = term;
        while let Term::Extend(inner, label, value) = self.program.terms[base] {
            written.push((label, value));
            base = inner;
        }
        let rest = if let Term::EmptyRecord = self.program.terms[base] {
            self.engine.graph.add(Head::EmptyRow, &[], term.into())
        } else {
            let mut before: Fields = written.iter().map(|&(label, _)| (label, self.fresh())).collect();
            sort_by_label(&mut before);
            let rest = self.fresh();
            let extensible = self.engine.graph.record(&before, rest, term.into());
            let found = self.infer(base)?;
            self.expect(base, extensible, found, Reason::Extended(term))?;
            self.check_size(term)?;
            rest
        };
        let mut after = Fields::with_capacity(written.len());
        for (label, value) in written.iter().copied().rev() {
            let ty = self.infer_with_origin(value)?;
            after.push((label, self.engine.graph.add(Head::Present(label), &[ty], value.into())));
        }
        after.reverse();
        sort_by_label(&mut after);
        Ok(self.engine.graph.record(&after, rest, term.into()))
    }

    /// (select). Only the one field is looked up, so that a wide record costs no more.
    fn selection(&mut self, term: TermId, record: TermId, label: Symbol) -> Checked<Type> {
        if let Term::Name(name) = self.program.terms[record]
            && !self.engine.settings.detail
            && let Some((scheme, generic_above)) = self.closed_scheme(name)
            && let Some(Ok(field)) = self.field_of(scheme, label)
        {
            return self.instance(field, generic_above, record);
        }
        let found = self.infer(record)?;
        let open_end = match self.field_of(found, label) {
            Some(Ok(field)) => return Ok(field),
            Some(Err(end)) => Some(end),
            None => None,
        };
        let (ty, rest) = (self.fresh(), self.fresh());
        let field = self.engine.graph.add(Head::Present(label), &[ty], term.into());
        let row = self.engine.graph.row(&[(label, field)], rest, term.into());
        match open_end {
            Some(end) => self.expect(record, row, end, Reason::Selected(term))?,
            None => {
                let needed = self.engine.graph.add(Head::Record, &[row], term.into());
                self.expect(record, needed, found, Reason::Selected(term))?;
            }
        }
        Ok(ty)
    }

    /// The type of a record's present field, or the row variable that may yet take the label.
    fn field_of(&mut self, record: Type, label: Symbol) -> Option<Result<Type, Type>> {
        let record = Some(self.engine.graph.node(record)).filter(|node| node.head == Head::Record)?;
        match self.engine.graph.look_up(self.engine.graph.part(record, 0), label) {
            Ok(field) => {
                let field = self.engine.graph.node(field);
                matches!(field.head, Head::Present(_)).then(|| Ok(self.engine.graph.part(field, 0)))
            }
            Err(end) => (self.engine.graph.node(end).head == Head::Variable).then_some(Err(end)),
        }
    }

    /// The operands of a run of `|` or of `(+)`, with the last apart.
    fn operands(&self, term: TermId) -> (SmallVec<[TermId; 4]>, TermId) {
        let (mut operands, mut first) = (SmallVec::new(), term);
        while let (Term::Parallel(..), Term::Parallel(left, right)) | (Term::Choice(..), Term::Choice(left, right)) =
            (self.program.terms[term], self.program.terms[first])
        {
            operands.push(right);
            first = left;
        }
        operands.push(first);
        operands.reverse();
        let last = operands.pop().unwrap_or(first);
        (operands, last)
    }

    /// Gives all `terms` one type. The first to say anything of it is the reason for the later ones.
    fn check_all(
        &mut self,
        terms: &[TermId],
        expected: Type,
        mut reason: Reason,
        like: fn(TermId) -> Reason,
    ) -> Checked<Reason> {
        for &term in terms {
            let was_unknown = self.engine.graph.node(expected).head == Head::Variable;
            self.check(term, expected, reason)?;
            if was_unknown && !matches!(self.program.terms[term], Term::Declare(_)) {
                reason = like(term);
            }
        }
        Ok(reason)
    }

    #[inline]
    pub(super) fn as_function(&mut self, ty: Type) -> Option<[Type; 2]> {
        let node = self.engine.graph.node(ty);
        (node.head == Head::Apply(Constructor::ARROW))
            .then(|| [self.engine.graph.part(node, 0), self.engine.graph.part(node, 1)])
    }

    pub(super) fn fresh_function(&mut self, origin: TermId) -> (Type, [Type; 2]) {
        let parts = [self.fresh(), self.fresh()];
        (
            self.engine.graph.add_at(self.engine.level, Head::Apply(Constructor::ARROW), &parts, Place::from(origin)),
            parts,
        )
    }

    #[inline]
    fn descend<R>(&mut self, walk: impl FnOnce(&mut Self) -> Checked<R>) -> Checked<R> {
        if self.depth >= DEPTH_LIMIT {
            return Err(Box::new(TypeErrorKind::TooDeep));
        }
        self.depth += 1;
        let outcome = deep(|| walk(self));
        self.depth -= 1;
        outcome
    }
}

/// Sorts fields by label, and keeps the first of each label.
fn sort_by_label(fields: &mut Fields) {
    if fields.len() > 1 {
        fields.sort_by_key(|&(label, _)| label);
        fields.dedup_by_key(|&mut (label, _)| label);
    }
}
