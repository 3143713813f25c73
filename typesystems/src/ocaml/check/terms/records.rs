//! Records: building, copying, selecting, assigning and matching.
//!
//! An inline record has no type of its own in the graph. A tuple of the variables in its fields stands for it.

use std::rc::Rc;

use smallvec::SmallVec;

use super::super::Checker;
use super::super::choices::FieldChoice;
use super::super::modules::scope::Entity;
use super::super::types::instances::{Types, Variables};
use super::hints::Decider;
use super::locals::LocalKind;
use super::outline::Test;
use super::patterns::Mode;
use crate::engine::graph::{Head, Place, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason, Role};
use crate::ocaml::model::path::{Path, TUPLE};
use crate::ocaml::model::signature::{Declaration, Field, Member};
use crate::ocaml::syntax::{Expression, ExpressionKind, LongName, Pattern};
use crate::text::Span;

/// A record type at one place.
struct Record {
    /// One of its fields, or the constructor that holds it.
    member: Member,
    is_inline: bool,
    declaration: Rc<Declaration>,
}

/// The position of each label in its record, with the label's own position, in the order of the declaration.
type Positions = SmallVec<[(usize, usize); 4]>;

impl Checker<'_> {
    fn declared_record(&self, member: Member) -> Record {
        Record { member, is_inline: false, declaration: self.declarations[member.declaration].clone() }
    }

    fn record_in(&self, constructor: Member) -> Option<Record> {
        let declaration = self.declarations[constructor.declaration].constructors()[constructor.position as usize]
            .inline_record
            .clone()?;
        Some(Record { member: constructor, is_inline: true, declaration })
    }

    /// The variables that the fields of an inline record share with its constructor.
    pub(super) fn inline_variables(&self, record: &Declaration) -> Vec<u32> {
        let of_field = |field: &Field| {
            self.templates.variables(field.ty).filter(|it| !field.quantified.contains(it)).collect::<Vec<_>>()
        };
        let mut variables: Vec<u32> = record.fields().iter().flat_map(of_field).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub(super) fn inline_record_type(&mut self, record: &Declaration, variables: &mut Variables) -> Type {
        let parts: Types =
            self.inline_variables(record).into_iter().map(|number| self.variable(number, variables)).collect();
        self.engine.graph.add(Head::Apply(TUPLE), &parts, Place::NONE)
    }

    /// Requires `expected` to be a record's type, and gives its variables.
    fn expect_record(&mut self, record: &Record, span: Span, expected: Type, reason: Reason) -> Variables {
        if !record.is_inline {
            return self.expect_owner(record.member.owner, &record.declaration, span, expected, reason);
        }
        let (numbers, mut variables) = (self.inline_variables(&record.declaration), Variables::default());
        for (ty, number) in self.split(expected, TUPLE, numbers.len(), span, reason).into_iter().zip(numbers) {
            variables.set(number, ty);
        }
        variables
    }

    /// Requires what is at `span`, which has type `found`, to be a record. Gives its variables.
    fn require_record(&mut self, record: &Record, span: Span, found: Type, reason: Reason) -> Variables {
        let known = self.head(found).head;
        if record.is_inline
            || known == Head::Variable
            || self.head_of(record.member.owner).map(Head::Apply) == Some(known)
        {
            return self.expect_record(record, span, found, reason);
        }
        let expected = self.engine.fresh();
        let variables = self.expect_record(record, span, expected, reason);
        self.expect(span, expected, found, reason);
        variables
    }

    /// The record that some labels belong to: that of the type `known`, or else the latest in scope that
    /// has them all, and no others if they must be `complete`. The module of one label serves for all.
    fn record_of(&mut self, labels: &[&LongName], known: Option<Path>, complete: bool) -> Option<Record> {
        let first = labels.iter().find(|label| label.module.is_some()).unwrap_or(&labels[0]);
        let mut member = self.member_of(Space::Label, first, known)?;
        let has_all = |this: &Self, member: &Member| {
            labels.iter().all(|label| this.declarations[member.declaration].positions.contains_key(&label.last.symbol))
        };
        let fits = |this: &Self, member: &Member| {
            has_all(this, member) && (!complete || this.declarations[member.declaration].fields().len() == labels.len())
        };
        let is_chosen = known.is_some() && self.head_of(member.owner) == known;
        if !is_chosen && !fits(self, &member) {
            let namesakes = self.namesakes(Space::Label, first);
            member = *namesakes
                .iter()
                .find(|it| fits(self, it))
                .or(namesakes.iter().find(|it| has_all(self, it)))
                .unwrap_or(&member);
        }
        Some(self.declared_record(member))
    }

    /// The position of a label in a record. One that it lacks is reported.
    fn position_in(&mut self, record: &Record, label: &LongName) -> Option<usize> {
        let mut position = record.declaration.positions.get(&label.last.symbol).copied();
        if label.module.is_some() {
            let owner = self.head_of(record.member.owner);
            let is_in_module =
                self.namesakes(Space::Label, label).into_iter().any(|it| self.head_of(it.owner) == owner);
            position = position.filter(|_| is_in_module && !record.is_inline);
        }
        let Some(position) = position else {
            if record.is_inline || self.resolve(Space::Label, label).is_some() {
                let mut name = self.path_text(record.member.owner);
                if record.is_inline {
                    let constructor = self.declarations[record.member.declaration].constructors()
                        [record.member.position as usize]
                        .name;
                    name.extend([".", self.text(constructor)]);
                }
                self.report(label.last.span, ErrorKind::NoSuchField { field: self.long_text(label), record: name });
            }
            return None;
        };
        let choice = FieldChoice { record: record.member, is_inline: record.is_inline, position };
        self.choose(|it| _ = it.fields.insert(label.last.span, choice));
        Some(position as usize)
    }

    fn positions_in(&mut self, record: &Record, labels: &[&LongName]) -> Option<Positions> {
        let positions: SmallVec<[Option<usize>; 4]> =
            labels.iter().map(|label| self.position_in(record, label)).collect();
        let mut positions: Positions =
            positions.into_iter().zip(0..).map(|(field, written)| Some((field?, written))).collect::<Option<_>>()?;
        positions.sort_unstable();
        for pair in positions.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.report(labels[pair[1].1].last.span, ErrorKind::Duplicate("field", Some(labels[pair[0].1].last.span)));
        }
        Some(positions)
    }

    /// The type of a field where it is read. A polymorphic one gives an instance.
    fn field_type(&mut self, field: &Field, variables: &mut Variables, span: Span) -> Type {
        variables.forget(field.quantified.clone());
        self.traced_instance(field.ty, variables, span, field.location)
    }

    /// Checks the value of a field. That of a polymorphic one must be as general.
    fn check_field(
        &mut self,
        field: &Field,
        value: &Expression,
        variables: &mut Variables,
        label: Span,
        reason: Reason,
    ) {
        if field.quantified.is_empty() {
            let ty = self.instance(field.ty, variables, label);
            return self.check_argument(value, ty, reason);
        }
        let (level, outside) = (self.engine.level, std::mem::take(&mut self.attempt.is_expansive));
        self.engine.level += 1;
        variables.quantify(field.quantified.clone(), level + 1);
        let ty = self.instance(field.ty, variables, label);
        variables.forget(field.quantified.clone());
        self.check_argument(value, ty, reason);
        self.engine.level = level;
        self.restrict_if(self.attempt.is_expansive, ty, level, super::recursion::CLOSED, value.span);
        self.attempt.is_expansive |= outside;
    }

    /// The type of an expression that may be a variable for an inline record, and that record if it is.
    fn infer_record(&mut self, expression: &Expression) -> (Type, Option<Member>) {
        if let ExpressionKind::Value(ref name) = expression.kind
            && name.module.is_none()
            && let Some(Entity::Local(local)) = self.look_up(Space::Value, name)
            && let LocalKind::InlineRecord(constructor) = self.tables.locals[local].kind
        {
            return (self.use_local(local, name.last.span, expression.span), Some(constructor));
        }
        (self.infer(expression), None)
    }

    fn is_same_constructor(&mut self, one: Member, other: Member) -> bool {
        if one == other {
            return true;
        }
        let records =
            [one, other].map(|member| self.record_in(member).map(|record| record.declaration.positions.clone()));
        let is_same_record = matches!(&records, [Some(one), Some(other)] if one == other);
        is_same_record && one.position == other.position && self.same_head(one.owner, other.owner)
    }

    /// The argument of a constructor that holds an inline record.
    pub(super) fn inline_record(&mut self, argument: &Expression, constructor: Member, expected: Type) {
        if let ExpressionKind::Record(original, fields) = argument.kind {
            return self.record(original, fields, argument.span, expected, Reason::Context, Some(constructor));
        }
        match self.infer_record(argument) {
            (found, Some(other)) if self.is_same_constructor(constructor, other) => {
                self.expect(argument.span, expected, found, Reason::Context)
            }
            _ => self.report(argument.span, ErrorKind::InlineRecordExpected),
        }
    }

    /// `{ original with fields }`, which is the inline record of a constructor if one is given.
    pub(super) fn record(
        &mut self,
        original: Option<&Expression>,
        fields: &[(LongName, Expression)],
        span: Span,
        expected: Type,
        reason: Reason,
        inline: Option<Member>,
    ) {
        let original = match original {
            Some(original) => match self.original_type(original, inline) {
                Some(ty) => Some((original.span, ty)),
                None => return fields.iter().for_each(|field| _ = self.infer(&field.1)),
            },
            None => None,
        };
        let labels: SmallVec<[&LongName; 4]> = fields.iter().map(|field| &field.0).collect();
        let record = match inline {
            Some(constructor) => self.record_in(constructor),
            None => {
                let known = self.chooser(expected, Space::Label, labels[0], Decider::Expected);
                let known = known.or_else(|| self.chooser(original?.1, Space::Label, labels[0], Decider::Subject));
                self.record_of(&labels, known, original.is_none())
            }
        };
        let Some((positions, record)) = record.and_then(|record| Some((self.positions_in(&record, &labels)?, record)))
        else {
            return fields.iter().for_each(|field| _ = self.infer(&field.1));
        };
        let declared = record.declaration.fields();
        let mut variables = self.expect_record(&record, span, expected, reason);
        self.check_public(record.member.owner, &record.declaration, span);
        for &(field, written) in &positions {
            self.attempt.is_expansive |= declared[field].is_mutable;
            self.check_field(
                &declared[field],
                &fields[written].1,
                &mut variables,
                labels[written].last.span,
                Reason::Context,
            );
        }
        let is_kept = |position: &usize| positions.binary_search_by_key(position, |it| it.0).is_err();
        let mut kept = (0..declared.len()).filter(is_kept).map(|position| &declared[position]);
        if let Some((original, ty)) = original {
            let mut before = self.require_record(&record, original, ty, Reason::Role(span, Role::With));
            if record.is_inline || record.declaration.arity() > 0 {
                kept.for_each(|field| self.keep_field(field, &mut before, &mut variables, original));
            }
        } else if let Some(missing) = kept.next() {
            self.report(
                span,
                ErrorKind::UndefinedField { field: self.text(missing.name).to_owned(), others: kept.count() },
            );
        }
    }

    /// The type of the original of a copy. An inline record is copied only under its own constructor.
    fn original_type(&mut self, original: &Expression, inline: Option<Member>) -> Option<Type> {
        let (ty, found) = self.infer_record(original);
        let error = match (inline, found) {
            (None, None) => return Some(ty),
            (Some(expected), Some(found)) if self.is_same_constructor(expected, found) => return Some(ty),
            (None, Some(_)) => ErrorKind::InlineRecordEscapes,
            (Some(_), _) => ErrorKind::InlineRecordExpected,
        };
        self.report(original.span, error);
        None
    }

    /// A field that is copied has one type in both records, and so do the variables in it.
    fn keep_field(&mut self, field: &Field, before: &mut Variables, after: &mut Variables, span: Span) {
        if field.quantified.is_empty() {
            let (found, expected) = (self.instance(field.ty, before, span), self.instance(field.ty, after, span));
            return self.expect(span, expected, found, Reason::Context);
        }
        let numbers: SmallVec<[u32; 4]> =
            self.templates.variables(field.ty).filter(|it| !field.quantified.contains(it)).collect();
        for number in numbers {
            if let (Some(found), Some(expected)) = (before.get(number), after.get(number)) {
                self.expect(span, expected, found, Reason::Context);
            }
        }
    }

    /// The record, the position and the variables in `record.label`.
    fn access(&mut self, record: &Expression, label: &LongName, role: Role) -> Option<(Record, usize, Variables)> {
        let (found, inline) = self.infer_record(record);
        let chosen = match inline {
            Some(constructor) => self.record_in(constructor)?,
            None => {
                let known = self.chooser(found, Space::Label, label, Decider::Subject);
                let member = self.member_of(Space::Label, label, known)?;
                self.declared_record(member)
            }
        };
        let position = self.position_in(&chosen, label)?;
        let variables = self.require_record(&chosen, record.span, found, Reason::Role(label.last.span, role));
        Some((chosen, position, variables))
    }

    /// `record.label`
    pub(super) fn select(&mut self, record: &Expression, label: &LongName) -> Type {
        match self.access(record, label, Role::Field) {
            Some((record, position, mut variables)) => {
                self.field_type(&record.declaration.fields()[position], &mut variables, label.last.span)
            }
            None => self.engine.fresh(),
        }
    }

    /// `record.label <- value`
    pub(super) fn assign(&mut self, record: &Expression, label: &LongName, value: &Expression, span: Span) {
        match self.access(record, label, Role::Assigned) {
            Some((record, position, mut variables)) => {
                let field = &record.declaration.fields()[position];
                if !field.is_mutable {
                    self.report(label.last.span, ErrorKind::ImmutableField(self.text(field.name).to_owned()));
                }
                self.check_public(record.member.owner, &self.declarations[record.member.declaration].clone(), span);
                self.check_field(
                    field,
                    value,
                    &mut variables,
                    label.last.span,
                    Reason::Role(label.last.span, Role::Assigned),
                );
            }
            None => _ = self.infer(value),
        }
        self.attempt.is_expansive = true;
    }

    pub(super) fn record_pattern(
        &mut self,
        fields: &[(LongName, Pattern)],
        span: Span,
        expected: Type,
        reason: Reason,
        mode: Mode,
    ) -> Option<Type> {
        let labels: SmallVec<[&LongName; 4]> = fields.iter().map(|field| &field.0).collect();
        let record = match mode.inline {
            Some(constructor) => self.record_in(constructor),
            None => {
                let known = self.chooser(expected, Space::Label, labels[0], Decider::Expected);
                self.record_of(&labels, known, false)
            }
        };
        let Some((positions, record)) = record.and_then(|record| Some((self.positions_in(&record, &labels)?, record)))
        else {
            for (_, pattern) in fields {
                let ty = self.engine.fresh();
                self.pattern(pattern, ty, Reason::Context, mode.opaque());
            }
            return None;
        };
        let declared = record.declaration.fields();
        let mut variables = self.expect_record(&record, span, expected, reason);
        let (mut parts, mut outlined) = (Types::new(), 0);
        for &(field, written) in &positions {
            self.outline_wildcards(field.saturating_sub(outlined));
            outlined = field + 1;
            let ty = self.field_type(&declared[field], &mut variables, labels[written].last.span);
            parts.push(self.pattern(&fields[written].1, ty, Reason::Context, mode.within()));
        }
        self.outline_wildcards(declared.len() - outlined);
        self.outline(Test::Product, declared.len());
        if !mode.rebuilds || record.declaration.is_private {
            return None;
        }
        // The mutable fields, the polymorphic ones and those that are not named keep their types.
        let rebuilt = self.engine.fresh();
        let mut after = self.expect_record(&record, span, rebuilt, Reason::Context);
        for (position, field) in declared.iter().enumerate() {
            match positions.binary_search_by_key(&position, |it| it.0) {
                Ok(part) if !field.is_mutable && field.quantified.is_empty() => {
                    let ty = self.instance(field.ty, &mut after, span);
                    self.expect(span, ty, parts[part], Reason::Context);
                }
                _ => self.keep_field(field, &mut variables, &mut after, span),
            }
        }
        Some(rebuilt)
    }

    fn outline_wildcards(&mut self, count: usize) {
        if self.attempt.patterns.outline.is_some() {
            (0..count).for_each(|_| self.outline(Test::Any, 0));
        }
    }
}
