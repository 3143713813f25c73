//! The typing rules, as subtype constraints.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::closure::{Closure, Conflict};
use crate::blue::error::TypeErrorKind;
use crate::blue::term::{BindingId, Bindings, Name, NameKind, Program, Span, Term, TermId};
use crate::notation::{Constructor, TypeId};
use crate::subtyping::{Form, FormId, TooLarge, sorted};
use crate::{DEPTH_LIMIT, deep};

/// The nodes that the constraints of a program may have. Solving them takes 400 bytes for each.
const MOST_FORMS: usize = 1 << 22;

pub(super) struct Walk<'a> {
    program: &'a Program,
    /// The definitions to leave out; `None` is the process.
    failed: &'a FxHashSet<Option<BindingId>>,
    pub closure: Closure,
    /// Γ. A definition that is left out has no type, and so any at each use.
    pub names: IndexVec<Name, Option<FormId>>,
    pub process: Option<FormId>,
    /// The left sides of `|`, with their types.
    discarded: Vec<(TermId, FormId)>,
    depth: u32,
}

impl<'a> Walk<'a> {
    pub fn new(program: &'a Program, failed: &'a FxHashSet<Option<BindingId>>) -> Walk<'a> {
        let closure = Closure::new(program.terms.len() + program.notation.types.len());
        Walk {
            program,
            failed,
            closure,
            names: index_vec![None; program.names.len()],
            process: None,
            discarded: Vec::new(),
            depth: 0,
        }
    }

    /// Gives the first conflict that each definition brings.
    pub fn whole_program(&mut self) -> Vec<(Option<BindingId>, Conflict)> {
        let (program, mut conflicts) = (self.program, Vec::new());
        program.free.iter().for_each(|&name| self.bind(name));
        for group in &program.groups {
            let members: Vec<BindingId> =
                group.bindings.iter().filter(|&member| !self.failed.contains(&Some(member))).collect();
            members.iter().for_each(|&member| self.bind(program.bindings[member].name));
            for member in members {
                self.declare(member);
                conflicts.extend(self.closure.take_conflict().map(|conflict| (Some(member), conflict)));
                if (self.is_full() || self.closure.is_full()) && !conflicts.is_empty() {
                    return conflicts;
                }
            }
        }
        let process_failed = self.failed.contains(&None);
        self.process = if process_failed { None } else { program.process.map(|process| self.infer(process)) };
        conflicts.extend(self.closure.take_conflict().map(|conflict| (None, conflict)));
        conflicts
    }

    /// The left sides of `|` that a value other than `Top` can reach.
    pub fn lost_results(&self) -> Vec<TermId> {
        let has_result = |form: FormId| {
            self.closure.values(form).iter().any(|&value| !matches!(self.closure.forms[value], Form::Top))
        };
        self.discarded.iter().filter(|&&(_, form)| has_result(form)).map(|&(term, _)| term).collect()
    }

    fn bind(&mut self, name: Name) {
        let info = self.program.names[name];
        self.names[name] = Some(match info.annotation {
            Some(scheme) => self.written(scheme.body, info.span),
            None => self.closure.variable(),
        });
    }

    fn written(&mut self, written: TypeId, place: Span) -> FormId {
        self.closure
            .forms
            .convert(&self.program.notation, written, Some(place))
            .unwrap_or_else(|TooLarge(limit)| self.give_up(TypeErrorKind::TooLarge(limit, None)))
    }

    fn is_full(&self) -> bool {
        self.closure.forms.count() > MOST_FORMS
    }

    fn give_up(&mut self, kind: TypeErrorKind) -> FormId {
        self.closure.conflict(Conflict::Other(kind));
        self.closure.variable()
    }

    /// (Proc Decl): the process has the type of the name.
    fn declare(&mut self, id: BindingId) {
        let binding = self.program.bindings[id];
        let info = self.program.names[binding.name];
        if info.kind == NameKind::Free && info.annotation.is_some_and(|scheme| scheme.generic) {
            self.give_up(TypeErrorKind::GenericValDeclared(id));
        }
        let mut ty = self.infer(binding.body);
        let stated = binding.annotation.map(|scheme| self.written(scheme.body, binding.span));
        for required in stated.into_iter().chain(self.names[binding.name]) {
            self.closure.constrain(ty, required);
            ty = required;
        }
    }

    fn define(&mut self, group: Bindings) {
        group.iter().for_each(|member| self.bind(self.program.bindings[member].name));
        group.iter().for_each(|member| self.declare(member));
    }

    /// The least type of a term.
    fn infer(&mut self, term: TermId) -> FormId {
        self.infer_into(term, None)
    }

    /// With a `result`, the term's type flows into that variable, which is given back. Nested
    /// branches share one, or each would hold the values of all within it. The binders before the
    /// term are a loop, as they are no nesting.
    fn infer_into(&mut self, mut term: TermId, mut result: Option<FormId>) -> FormId {
        if self.depth >= DEPTH_LIMIT {
            return self.give_up(TypeErrorKind::TooDeep);
        }
        if self.is_full() {
            return self.give_up(TypeErrorKind::TooLarge(MOST_FORMS, None));
        }
        self.depth += 1;
        let ty = deep(|| {
            loop {
                let place = self.program.spans[term];
                term = match self.program.terms[term] {
                    Term::New(name, body) => {
                        self.bind(name);
                        body
                    }
                    Term::Define(group, body) => {
                        self.define(group);
                        body
                    }
                    // (Proc Par): the left side has type Top.
                    Term::Parallel(mut left, right) => {
                        let mut sides = Vec::new();
                        while let Term::Parallel(before, side) = self.program.terms[left] {
                            sides.push(side);
                            left = before;
                        }
                        for side in sides.into_iter().chain([left]).rev() {
                            let ty = self.infer(side);
                            self.discarded.push((side, ty));
                        }
                        right
                    }
                    // The rule for `set`: the source is a `Reply` of the variable's type.
                    Term::Set(variable, source, body) => {
                        self.bind(variable);
                        let answer = self.use_name(variable, place);
                        self.demand(
                            source,
                            Form::Apply(Constructor::REPLY, smallvec![answer]),
                            self.program.names[variable].span,
                        );
                        body
                    }
                    Term::Forall(_, body) => body,
                    Term::Choice(first, second) => {
                        result = Some(self.flow(first, result));
                        second
                    }
                    Term::If(condition, yes, no) => {
                        let truth = Form::Apply(Constructor::BOOL, SmallVec::new());
                        self.demand(condition, truth, self.program.spans[condition]);
                        result = Some(self.flow(yes, result));
                        no
                    }
                    other => break self.operation(term, other, place),
                };
            }
        });
        self.depth -= 1;
        result.inspect(|&result| self.closure.constrain(ty, result)).unwrap_or(ty)
    }

    /// A variable above the type of a term: `result`, or else a new one.
    fn flow(&mut self, term: TermId, result: Option<FormId>) -> FormId {
        let result = result.unwrap_or_else(|| self.closure.variable());
        self.infer_into(term, Some(result))
    }

    fn operation(&mut self, id: TermId, term: Term, place: Span) -> FormId {
        let base = |constructor: Constructor| Form::Apply(constructor, SmallVec::new());
        let value = match term {
            Term::Name(name) => return self.use_name(name, place),
            Term::Integer(_) => base(Constructor::INT),
            Term::Boolean(_) => base(Constructor::BOOL),
            Term::String(_) => base(Constructor::STRING),
            Term::Unit => base(Constructor::UNIT),
            // (abs)
            Term::Lambda(variable, body) => {
                self.bind(variable);
                Form::Apply(Constructor::ARROW, smallvec![self.use_name(variable, place), self.infer(body)])
            }
            // (app)
            Term::Apply(function, argument) => {
                let callee = self.infer(function);
                if self.is_full() {
                    return self.give_up(TypeErrorKind::TooLarge(MOST_FORMS, None));
                }
                let result = self.closure.variable();
                let arrow = Form::Apply(Constructor::ARROW, smallvec![self.flow(argument, None), result]);
                let demand = self.closure.forms.add(arrow, Some(place));
                self.closure.constrain(callee, demand);
                return result;
            }
            // (Proc Decl): a declaration has type Top.
            Term::Declare(bindings) => {
                bindings.iter().for_each(|binding| self.declare(binding));
                Form::Top
            }
            Term::EmptyRecord | Term::Extend(..) => self.extension(id),
            Term::Select(record, label) => {
                let field = self.closure.variable();
                let selector = Span { start: self.program.spans[record].end, end: place.end };
                self.demand(record, Form::Record([(label, field)].into()), selector);
                return field;
            }
            // The introduction rule of `Reply`.
            Term::Reply(answer) => Form::Apply(Constructor::REPLY, smallvec![self.infer(answer)]),
            Term::Annotated(inner, written) => {
                let (found, stated) = (self.infer(inner), self.written(written, place));
                self.closure.constrain(found, stated);
                return stated;
            }
            Term::New(..) | Term::Define(..) | Term::Parallel(..) | Term::Set(..) => return self.infer(id),
            Term::Forall(..) | Term::Choice(..) | Term::If(..) => return self.infer(id),
        };
        self.closure.forms.add(value, Some(place))
    }

    /// A built-in or a `val` scheme is instantiated at each use; every other name has one type.
    fn use_name(&mut self, name: Name, place: Span) -> FormId {
        let info = self.program.names[name];
        match info.annotation {
            Some(scheme) if info.kind == NameKind::Constant || (info.kind == NameKind::Free && scheme.generic) => {
                self.written(scheme.body, place)
            }
            _ => self.names[name].unwrap_or_else(|| self.closure.variable()),
        }
    }

    fn extension(&mut self, term: TermId) -> Form {
        let (mut written, mut base) = (Vec::new(), term);
        while let Term::Extend(inner, label, value) = self.program.terms[base] {
            written.push((label, value));
            base = inner;
        }
        let beneath = (!matches!(self.program.terms[base], Term::EmptyRecord))
            .then(|| self.demand(base, Form::Record([].into()), self.program.spans[term]));
        let mut fields: Vec<_> = written.into_iter().rev().map(|(label, value)| (label, self.infer(value))).collect();
        fields.reverse();
        match beneath {
            Some(beneath) => Form::Extension(beneath, sorted(fields)),
            None => Form::Record(sorted(fields)),
        }
    }

    /// Requires a term to be below `form`, and gives the term's own type.
    fn demand(&mut self, term: TermId, form: Form, place: Span) -> FormId {
        let (found, demand) = (self.infer(term), self.closure.forms.add(form, Some(place)));
        self.closure.constrain(found, demand);
        found
    }
}
