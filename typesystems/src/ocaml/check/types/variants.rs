//! The types of polymorphic variants, as rows in the graph.

use super::super::Checker;
use super::instances::{Types, Variables};
use crate::engine::graph::{Head, Level, Node, Place, Type};
use crate::ocaml::error::{ErrorKind, Reason, Rule};
use crate::ocaml::model::template::{Entry, Op, Variant};
use crate::text::{Span, Symbol};

/// A tag that a variant has or may have.
#[derive(Clone)]
pub(crate) struct Tag {
    pub name: Symbol,
    pub is_present: bool,
    /// The types of its argument. One that is present has one.
    pub arguments: Types,
    pub field: Type,
}

/// A variant, laid out flat.
pub(crate) struct Row {
    /// Sorted by their symbols.
    pub tags: Vec<Tag>,
    /// The end of the row.
    pub end: Type,
    pub is_open: bool,
    /// Whether no tag can be added or taken away by unification.
    pub is_fixed: bool,
    /// The private type that it is.
    pub private: Option<Type>,
    /// The level of what is still to be settled in it, unless it is exact.
    pub level: Option<Level>,
}

impl Row {
    pub fn tag(&self, name: Symbol) -> Option<&Tag> {
        self.tags.binary_search_by_key(&name, |tag| tag.name).ok().map(|position| &self.tags[position])
    }

    pub fn is_exact(&self) -> bool {
        self.level.is_none()
    }
}

impl Checker<'_> {
    pub(crate) fn row_of(&mut self, variant: Node) -> Row {
        let graph = &mut self.engine.graph;
        let (fields, end) = graph.flatten(graph.part(variant, 0));
        let is_open = graph.node(end).head != Head::EmptyRow;
        let (mut tags, mut unsettled) = (Vec::with_capacity(fields.len()), Vec::from_iter(is_open.then_some(end)));
        for (name, field) in fields {
            let node = graph.node(field);
            let (is_present, arguments) = match (node.head, graph.parts(node)) {
                (Head::Present(_), arguments) => (true, arguments),
                (Head::Possible(_), [choice, arguments @ ..]) => {
                    unsettled.push(*choice);
                    (false, arguments)
                }
                _ => continue,
            };
            tags.push(Tag { name, is_present, arguments: arguments.into(), field });
        }
        let mut row = Row { tags, end, is_open, is_fixed: false, private: None, level: None };
        for part in unsettled {
            let node = graph.node(part);
            row.level = row.level.max(Some(node.level));
            row.is_fixed |= node.head != Head::Variable;
            if let Head::Apply(_) = node.head {
                row.private = Some(part);
            }
        }
        row
    }

    /// The row of a type, if that is known to be a variant.
    pub(crate) fn as_row(&mut self, ty: Type) -> Option<Row> {
        let node = self.head(ty);
        (node.head == Head::Variant).then(|| self.row_of(node))
    }

    /// A variant of these fields. It is open if it has an `end`.
    pub(crate) fn variant(&mut self, fields: &mut [(Symbol, Type)], end: Option<Type>, span: Span) -> Type {
        self.attempt.findings.has_variants = true;
        if self.engine.check_size(Place::NONE).is_err() {
            self.too_large(span);
        }
        fields.sort_by_key(|field| field.0);
        let place = self.place(span);
        let graph = &mut self.engine.graph;
        let end = end.unwrap_or_else(|| graph.add(Head::EmptyRow, &[], place));
        let row = graph.row(fields, end, place);
        graph.add(Head::Variant, &[row], place)
    }

    pub(crate) fn present(&mut self, tag: Symbol, argument: Type, span: Span) -> (Symbol, Type) {
        let place = self.place(span);
        (tag, self.engine.graph.add(Head::Present(tag), &[argument], place))
    }

    pub(crate) fn possible(&mut self, tag: Symbol, choice: Type, arguments: &[Type], span: Span) -> (Symbol, Type) {
        let (place, parts) = (self.place(span), [&[choice], arguments].concat());
        (tag, self.engine.graph.add(Head::Possible(tag), &parts, place))
    }

    /// `` [> `tag of argument ] ``
    pub(crate) fn at_least(&mut self, tag: Symbol, argument: Type, span: Span) -> Type {
        let (field, end) = (self.present(tag, argument, span), self.engine.fresh());
        self.variant(&mut [field], Some(end), span)
    }

    pub(super) fn variant_instance(
        &mut self,
        variant: &Variant,
        types: &[Type],
        variables: &mut Variables,
        span: Span,
    ) -> Type {
        let (mut listed, mut types): (Vec<(Symbol, Types)>, _) = (Vec::new(), types.iter().copied());
        for &entry in variant.entries.iter() {
            let arguments: Types = types.by_ref().take(entry.arity()).collect();
            match entry {
                Entry::Tag(name, _) => listed.push((name, arguments)),
                Entry::Inherit => match self.as_row(arguments[0]) {
                    Some(row) if row.is_exact() => {
                        listed.extend(row.tags.into_iter().map(|tag| (tag.name, tag.arguments)))
                    }
                    _ if self.attempt.findings.is_tainted => {}
                    _ => self.report(span, ErrorKind::Malformed(Rule::VariantForm)),
                },
            }
        }
        listed.sort_by_key(|tag| tag.0);
        let required = variant.required.as_deref();
        if required.into_iter().flatten().any(|tag| listed.binary_search_by_key(tag, |it| it.0).is_err()) {
            self.report(span, ErrorKind::Malformed(Rule::VariantForm));
        }
        let identity = variant.identity.unwrap_or_default();
        let mut fields = Vec::with_capacity(listed.len());
        for repeats in listed.chunk_by(|one, next| one.0 == next.0) {
            let (name, arguments) = (repeats[0].0, &repeats[0].1);
            for (_, repeat) in &repeats[1..] {
                self.expect(span, arguments[0], repeat[0], Reason::Context);
            }
            fields.push(if required.is_none_or(|required| required.contains(&name)) {
                if arguments.len() > 1 {
                    self.report(span, ErrorKind::Malformed(Rule::VariantForm));
                }
                self.present(name, arguments[0], span)
            } else {
                let choice = self.new_variable(identity, variables);
                self.possible(name, choice, arguments, span)
            });
        }
        let end = variant.is_open.then(|| self.new_variable(identity, variables));
        let ty = self.variant(&mut fields, end, span);
        if let Some(identity) = variant.identity {
            self.name_type(identity, ty, variables, span);
        }
        ty
    }

    /// Puts the constant of a private row for all that is unsettled in a new variant.
    pub(super) fn fix_row(&mut self, variant: Type, constant: Type) {
        let Some(row) = self.as_row(variant) else { return };
        let graph = &mut self.engine.graph;
        let mut unsettled = Vec::from_iter(row.is_open.then_some(row.end));
        for tag in row.tags.iter().filter(|tag| !tag.is_present) {
            let field = graph.node(tag.field);
            unsettled.push(graph.part(field, 0));
        }
        for variable in unsettled {
            // A new variable unifies with anything.
            _ = graph.unify(variable, constant, Place::NONE);
        }
    }

    /// The tags of the variants within a type.
    pub(crate) fn tags_within(&mut self, ty: Type) -> Vec<String> {
        let template = self.freeze_for_message(&[ty]);
        let mut tags = Vec::new();
        for &op in self.templates.get(template) {
            let Op::Variant(variant) = op else { continue };
            for entry in self.templates.variants[variant].entries.iter() {
                if let Entry::Tag(name, _) = *entry {
                    tags.push(self.text(name).to_owned());
                }
            }
        }
        tags
    }
}
