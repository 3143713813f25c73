//! The typed constants that constructors and records become.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Lowering;
use super::constants::Key;
use super::types::Variables;
use crate::blue::term::{Term, TermId};
use crate::notation::{Constructor, Meaning, TypeId};
use crate::ocaml::check::choices::FieldChoice;
use crate::ocaml::model::signature::{DataConstructor, Declaration, DeclarationId, Member};
use crate::ocaml::syntax::{LongName, ModulePath};
use crate::text::Span;

/// What is done with a record. Its fields go by their positions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// `{l = e}`, which in a pattern need not be complete.
    Build(Vec<u32>),
    /// `{e with l = e}`
    With(Vec<u32>),
    Select(u32),
    Set(u32),
}

/// What is done with a constructor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Usage {
    Construct,
    /// The pattern `C _`.
    Wildcard,
    Argument(usize),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum DataKey {
    /// By its type, its position there, and its own declaration if it extends the type.
    Constructor(Constructor, u32, Option<DeclarationId>, Usage),
    /// By its type, and the declaration that holds it if it is inline.
    Record(Constructor, Option<DeclarationId>, Form),
}

/// A record type: that of a field, or the inline record of a constructor.
#[derive(Clone, Copy)]
pub(super) struct Record {
    member: Member,
    is_inline: bool,
}

impl Record {
    pub fn of(field: FieldChoice) -> Record {
        Record { member: field.record, is_inline: field.is_inline }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn constructor_at(&self, span: Span) -> Option<Member> {
        self.checker.choices.constructors.get(&span).copied()
    }

    fn data_constructor(&self, member: Member) -> &DataConstructor {
        &self.checker.declarations[member.declaration].constructors()[member.position as usize]
    }

    pub(super) fn holds_record(&self, member: Member) -> bool {
        self.data_constructor(member).inline_record.is_some()
    }

    pub(super) fn arity(&self, member: Member) -> usize {
        if self.holds_record(member) { 1 } else { self.data_constructor(member).arguments.len() }
    }

    /// Whether it is a GADT's constructor.
    pub(super) fn is_generalised(&self, member: Member) -> bool {
        self.data_constructor(member).result.is_some()
    }

    /// Blue's own `true`, `false` or `()`.
    pub(super) fn as_literal(&mut self, member: Member) -> Option<Term> {
        let owner = self.constructor(member.owner);
        match self.original(owner) {
            Constructor::BOOL => Some(Term::Boolean(member.position == 1)),
            Constructor::UNIT => Some(Term::Unit),
            _ => None,
        }
    }

    /// A constructor, which the program has written with this `module`, applied to its arguments.
    pub(super) fn constructed(
        &mut self,
        member: Member,
        module: Option<&ModulePath>,
        arguments: &[TermId],
        span: Span,
    ) -> TermId {
        let head = self.constructor_head(member, module, arguments.len(), span);
        self.apply(head, arguments, span)
    }

    /// The same, before it gets its `count` arguments.
    pub(super) fn constructor_head(
        &mut self,
        member: Member,
        module: Option<&ModulePath>,
        count: usize,
        span: Span,
    ) -> TermId {
        if count != self.arity(member) {
            return self.no_constant(span);
        }
        match self.as_literal(member) {
            Some(literal) => self.program.term(literal, span),
            None => self.constructor_constant(member, module, Usage::Construct, span),
        }
    }

    /// The shape of `C _`.
    pub(super) fn wildcard(&mut self, member: Member, module: Option<&ModulePath>, span: Span) -> TermId {
        self.constructor_constant(member, module, Usage::Wildcard, span)
    }

    /// Takes an argument of a constructor out of `value`.
    pub(super) fn argument(
        &mut self,
        member: Member,
        module: Option<&ModulePath>,
        index: usize,
        value: TermId,
    ) -> TermId {
        let span = self.program.spans[value];
        if index >= self.arity(member) {
            return self.no_constant(span);
        }
        let constant = self.constructor_constant(member, module, Usage::Argument(index), span);
        self.apply(constant, &[value], span)
    }

    fn constructor_constant(
        &mut self,
        member: Member,
        module: Option<&ModulePath>,
        usage: Usage,
        span: Span,
    ) -> TermId {
        let owner = self.constructor(member.owner);
        let extension = self.is_extensible(member.owner).then_some(member.declaration);
        let key = DataKey::Constructor(owner, member.position, extension, usage);
        let name = self.constant(Key::Data(key), |this| {
            let constructor = this.data_constructor(member).clone();
            let name = match (this.checker.text(constructor.name), extension) {
                ("[]", _) => "nil".to_owned(),
                ("::", _) => "cons".to_owned(),
                (name, Some(_)) => this.extension_prefix(module, constructor.name) + name,
                (name, None) => {
                    let ty = this.type_spelling(owner);
                    ty.rfind('.').map_or("", |dot| &ty[..=dot]).to_owned() + name
                }
            };
            let (mut variables, result) = match constructor.result {
                Some(result) => {
                    let mut variables = Variables::new(Meaning::Parameter);
                    let result = this.written(result, &mut variables);
                    (variables, result)
                }
                None => this.own_parameters(owner),
            };
            let mut part = |this: &mut Self, index: usize| match &constructor.inline_record {
                None => this.written(constructor.arguments[index], &mut variables),
                Some(fields) => {
                    // The record keeps only the parameters that its fields mention.
                    let mentioned: FxHashSet<u32> =
                        fields.fields().iter().flat_map(|it| this.checker.templates.variables(it.ty)).collect();
                    let (record, unit) =
                        (this.inline_record(owner, constructor.name), this.applied(Constructor::UNIT, &[]));
                    let all = variables.first(this.program.notation.constructors[record].parameters.len());
                    let parameters: Vec<TypeId> = (0..)
                        .zip(all)
                        .map(|(number, ty)| if mentioned.contains(&number) { ty } else { unit })
                        .collect();
                    this.applied(record, &parameters)
                }
            };
            match usage {
                Usage::Construct => (name, (0..this.arity(member)).map(|index| part(this, index)).collect(), result),
                Usage::Wildcard => (format!("{name}_any"), Vec::new(), result),
                Usage::Argument(index) => (format!("{name}_{}", index + 1), vec![result], part(this, index)),
            }
        });
        // The inline record of a GADT has parameters of its own.
        self.has_image &= !(self.is_generalised(member) && self.holds_record(member));
        self.mention(name, span)
    }

    /// The record that some labels belong to, and their positions in it.
    pub(super) fn fields_at<'l>(
        &mut self,
        labels: impl Iterator<Item = &'l LongName<'l>>,
    ) -> Option<(Record, Vec<u32>)> {
        let choice = |label: &LongName| self.checker.choices.fields.get(&label.last.span).copied();
        let choices: Vec<FieldChoice> = labels.map(choice).collect::<Option<_>>()?;
        let record = Record::of(*choices.first()?);
        let width = self.fields_of(record).fields().len();
        let positions: Vec<u32> = choices.iter().map(|choice| choice.position).collect();
        positions.iter().all(|&position| (position as usize) < width).then_some((record, positions))
    }

    pub(super) fn fields_of(&self, record: Record) -> Rc<Declaration> {
        let inline = if record.is_inline { self.data_constructor(record.member).inline_record.as_ref() } else { None };
        inline.unwrap_or(&self.checker.declarations[record.member.declaration]).clone()
    }

    pub(super) fn record_operation(&mut self, record: Record, form: Form, operands: &[TermId], span: Span) -> TermId {
        let declaration = self.fields_of(record);
        let field = |position: &u32| &declaration.fields()[*position as usize];
        let positions = match &form {
            Form::Build(positions) | Form::With(positions) => &positions[..],
            Form::Set(position) if !field(position).is_mutable => return self.no_constant(span),
            Form::Select(position) | Form::Set(position) => std::slice::from_ref(position),
        };
        if positions.iter().any(|position| !field(position).quantified.is_empty()) {
            return self.no_image(span);
        }
        let mut ty = self.constructor(record.member.owner);
        let extension = self.is_extensible(record.member.owner).then_some(record.member.declaration);
        if record.is_inline {
            ty = self.inline_record(ty, self.data_constructor(record.member).name);
        }
        let name = self.constant(Key::Data(DataKey::Record(ty, extension, form.clone())), |this| {
            let labels: Vec<&str> = positions.iter().map(|position| this.checker.text(field(position).name)).collect();
            let verb = match form {
                Form::Build(_) => "of",
                Form::With(_) => "with",
                Form::Select(_) => "get",
                Form::Set(_) => "set",
            };
            let spelling = format!("{}_{verb}_{}", this.type_spelling(ty), labels.join("_"));
            let (mut variables, whole) = this.own_parameters(ty);
            let mut result = whole;
            if let Form::With(_) = form {
                let parameters = this.parameters_after_update(ty, &declaration, positions);
                (variables, result) = (Variables::of(&parameters, Meaning::Parameter), this.applied(ty, &parameters));
            }
            let parts: Vec<TypeId> = positions.iter().map(|it| this.written(field(it).ty, &mut variables)).collect();
            match form {
                Form::Build(_) => (spelling, parts, whole),
                Form::With(_) => (spelling, [&[whole], &parts[..]].concat(), result),
                Form::Select(_) => (spelling, vec![whole], parts[0]),
                Form::Set(_) => (spelling, vec![whole, parts[0]], this.applied(Constructor::UNIT, &[])),
            }
        });
        let constant = self.mention(name, span);
        self.apply(constant, operands, span)
    }

    /// The parameters of a record, with new variables for those that only the replaced fields mention.
    fn parameters_after_update(&mut self, ty: Constructor, record: &Declaration, replaced: &[u32]) -> Vec<TypeId> {
        let replaced: FxHashSet<u32> = replaced.iter().copied().collect();
        let kept_fields = (0..).zip(record.fields()).filter(|(position, _)| !replaced.contains(position));
        let kept: FxHashSet<u32> =
            kept_fields.flat_map(|(_, field)| self.checker.templates.variables(field.ty)).collect();
        let parameters = self.program.notation.constructors[ty].parameters.clone();
        let updated = |(number, parameter)| {
            let variables = &mut self.program.notation.variables;
            let variable = if kept.contains(&number) { parameter } else { variables.push(variables[parameter]) };
            self.variable_type(variable)
        };
        (0..).zip(parameters).map(updated).collect()
    }
}
