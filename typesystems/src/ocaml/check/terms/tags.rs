//! Tags of polymorphic variants, in expressions and in patterns.
//!
//! A pattern makes its tag possible. Once all the patterns of a `match` are checked, each variant
//! among them is settled. If the `match` would not cover a tag that it does not name, the variant is
//! closed: `` [< `A | `B ] ``. Otherwise it stays open, and the named tags are present: `` [> `A | `B ] ``.

use super::super::Checker;
use super::super::modules::scope::Entity;
use super::super::types::instances::Types;
use super::outline::{MOST_ROWS, Outline, Row, Test};
use super::patterns::Mode;
use crate::engine::graph::{Head, Place, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason, Rule};
use crate::ocaml::model::path::NO_ARGUMENT;
use crate::ocaml::syntax::{Expression, LongName, Pattern, PatternKind, Word};
use crate::text::{Span, Symbol};

/// Patterns see a copy of their value's type down to this depth.
const COPIED_DEPTH: u32 = 4;

impl Checker<'_> {
    /// `` `tag argument ``
    pub(super) fn tagged(
        &mut self,
        tag: Word,
        argument: Option<&Expression>,
        span: Span,
        expected: Type,
        reason: Reason,
    ) {
        let known = self.field_of(expected, tag.symbol).filter(|field| matches!(field.head, Head::Present(_)));
        let ty = match (argument, known) {
            (None, _) => self.constant(NO_ARGUMENT, span),
            (Some(argument), Some(field)) if self.takes_argument(self.engine.graph.part(field, 0)) => {
                return self.check_argument(argument, self.engine.graph.part(field, 0), Reason::Argument(tag.span, 1));
            }
            (Some(argument), _) => self.infer(argument),
        };
        if known.is_none()
            || argument.is_some()
            || known.is_some_and(|field| self.takes_argument(self.engine.graph.part(field, 0)))
        {
            let found = self.at_least(tag.symbol, ty, span);
            self.expect(span, expected, found, reason);
        }
    }

    fn takes_argument(&mut self, argument: Type) -> bool {
        self.engine.graph.node(argument).head != Head::Apply(NO_ARGUMENT)
    }

    /// The field of a tag that a variant has or may have.
    fn field_of(&mut self, variant: Type, tag: Symbol) -> Option<crate::engine::graph::Node> {
        let node = Some(self.head(variant)).filter(|node| node.head == Head::Variant)?;
        let field = self.engine.graph.look_up(self.engine.graph.part(node, 0), tag).ok()?;
        Some(self.engine.graph.node(field)).filter(|field| matches!(field.head, Head::Present(_) | Head::Possible(_)))
    }

    /// Makes a tag with this argument possible in `expected`, and outlines the pattern of its argument as the tag's.
    fn match_tag(&mut self, tag: Symbol, argument: Type, span: Span, expected: Type, reason: Reason) {
        self.attempt.patterns.tags.push((tag, expected, span));
        if self.field_of(expected, tag).is_none() {
            let (choice, end) = (self.engine.fresh(), self.engine.fresh());
            let field = self.possible(tag, choice, &[argument], span);
            let found = self.variant(&mut [field], Some(end), span);
            self.expect(span, expected, found, reason);
        }
        let known = self.field_of(expected, tag).and_then(|field| self.engine.graph.parts(field).last().copied());
        match known {
            Some(known) if self.takes_argument(known) == self.takes_argument(argument) => {
                self.expect(span, known, argument, reason)
            }
            // The variant cannot have the tag. Asking for it gives the error.
            _ => {
                let found = self.at_least(tag, argument, span);
                self.expect(span, expected, found, reason);
            }
        }
    }

    /// Reports a pattern whose tag a later use has ruled out, once its variant is settled.
    pub(crate) fn check_named_tags(&mut self) {
        while let Some((tag, variant, span)) = self.attempt.patterns.tags.pop() {
            if self.field_of(variant, tag).is_none() && self.as_row(variant).is_some_and(|row| row.is_exact()) {
                let argument = self.engine.fresh();
                let named = self.at_least(tag, argument, span);
                self.expect(span, variant, named, Reason::Context);
            }
        }
    }

    fn outline_tag(&mut self, tag: Symbol, parts: usize, variant: Type) {
        self.outline(Test::Tag(tag), parts);
        if let Some(Outline { nodes, tags, .. }) = self.attempt.patterns.outline.as_deref_mut() {
            nodes.last_mut().into_iter().for_each(|node| node.variant = Some(variant));
            tags.push((tag, variant));
        }
    }

    pub(super) fn tag_pattern(
        &mut self,
        tag: Word,
        argument: Option<&Pattern>,
        span: Span,
        expected: Type,
        reason: Reason,
        mode: Mode,
    ) -> Option<Type> {
        let mut ty = if argument.is_some() { self.engine.fresh() } else { self.constant(NO_ARGUMENT, span) };
        self.match_tag(tag.symbol, ty, span, expected, reason);
        match argument {
            Some(argument) => ty = self.pattern(argument, ty, Reason::Argument(tag.span, 1), mode.within()),
            None => self.outline(Test::Any, 0),
        }
        self.outline_tag(tag.symbol, 1, expected);
        mode.rebuilds.then(|| self.at_least(tag.symbol, ty, span))
    }

    /// `#t` matches each tag of `t`.
    pub(super) fn tags_pattern(
        &mut self,
        name: &LongName,
        span: Span,
        expected: Type,
        reason: Reason,
        mode: Mode,
    ) -> Option<Type> {
        let mut tags = Vec::new();
        if let Some(Entity::Type(path)) = self.resolve(Space::Type, name) {
            let arity = self.declaration(path).map_or(0, |id| self.declarations[id].arity());
            let arguments: Types = (0..arity).map(|_| self.engine.fresh()).collect();
            let named = self.apply(path, &arguments, span);
            match self.as_row(named) {
                Some(row) if row.is_exact() => tags = row.tags,
                _ if self.attempt.findings.is_tainted => {}
                _ => self.report(name.span(), ErrorKind::Malformed(Rule::VariantForm)),
            }
        }
        for tag in &tags {
            self.match_tag(tag.name, tag.arguments[0], span, expected, reason);
            self.outline(Test::Any, 0);
            self.outline_tag(tag.name, 1, expected);
        }
        self.outline(Test::Or, tags.len());
        mode.rebuilds.then(|| {
            let mut fields: Vec<_> = tags.iter().map(|tag| self.present(tag.name, tag.arguments[0], span)).collect();
            let end = self.engine.fresh();
            self.variant(&mut fields, Some(end), span)
        })
    }

    /// Has `check` check each of the patterns for one value, and then settles their variants.
    #[inline]
    pub(super) fn whole_patterns<'p>(
        &mut self,
        patterns: impl Iterator<Item = &'p Pattern<'p>> + Clone,
        ty: Type,
        mut check: impl FnMut(&mut Self, &Pattern, Type),
    ) {
        let is_tag = |pattern: &PatternKind| matches!(pattern, PatternKind::Tag(..) | PatternKind::Tags(_));
        let Some(tagged) = patterns.clone().find(|pattern| pattern.any_within(is_tag)) else {
            return patterns.for_each(|pattern| check(self, pattern, ty));
        };
        // The tags that the value only may have say nothing of what these patterns cover.
        let copy = self.without_possible_tags(ty, COPIED_DEPTH);
        let keeps_outline = self.attempt.patterns.outline.replace(Box::default()).is_some();
        patterns.for_each(|pattern| check(self, pattern, copy));
        let Some(mut outline) = self.attempt.patterns.outline.take() else { return };
        if !self.attempt.findings.has_failed && !self.attempt.is_halted {
            let rows = outline
                .finished
                .iter()
                .map(|&pattern| Row { columns: vec![Some(pattern)], is_partial: false })
                .collect();
            self.close_variants(&mut outline, rows);
            if outline.visited_rows > MOST_ROWS {
                self.too_large(tagged.span);
            }
            outline.tags.iter().for_each(|&(tag, variant)| self.require_if_open(tag, variant, tagged.span));
        }
        self.attempt.patterns.outline = keeps_outline.then_some(outline);
        self.expect(tagged.span, ty, copy, Reason::Context);
    }

    fn without_possible_tags(&mut self, ty: Type, depth: u32) -> Type {
        let node = self.head(ty);
        match node.head {
            Head::Variant => {
                let row = self.row_of(node);
                if row.is_fixed || row.tags.iter().all(|tag| tag.is_present) {
                    return ty;
                }
                let mut fields: Vec<_> =
                    row.tags.iter().filter(|tag| tag.is_present).map(|tag| (tag.name, tag.field)).collect();
                let end = self.engine.fresh();
                self.variant(&mut fields, Some(end), Span::default())
            }
            Head::Apply(_) if depth > 0 && node.arity() > 0 => {
                let parts = Types::from_slice(self.engine.graph.parts(node));
                let copies: Types = parts.iter().map(|&part| self.without_possible_tags(part, depth - 1)).collect();
                if copies == parts { ty } else { self.engine.graph.add(node.head, &copies, node.origin) }
            }
            _ => ty,
        }
    }

    /// Closes each variant whose other tags the rows would not cover.
    fn close_variants(&mut self, outline: &mut Outline, rows: Vec<Row>) {
        if rows.first().is_none_or(|row| row.columns.is_empty()) || outline.visited_rows > MOST_ROWS {
            return;
        }
        let split = outline.split(rows.clone());
        if split.cases.is_empty() {
            return crate::deep(|| self.close_variants(outline, split.default));
        }
        let cases = if self.names_every_case(&split) {
            split.cases
        } else {
            // What follows a test here covers nothing by itself, as the value may be none of those tested for.
            let is_wildcard =
                |row: &Row| row.columns[row.columns.len() - 1].is_none_or(|node| outline.nodes[node].test == Test::Any);
            let partial =
                rows.into_iter().map(|row| Row { is_partial: row.is_partial || !is_wildcard(&row), ..row }).collect();
            outline.split(partial).cases
        };
        cases.into_iter().for_each(|(_, rows)| crate::deep(|| self.close_variants(outline, rows)));
        if let Some(row) = split.variant.and_then(|variant| self.as_row(variant))
            && row.is_open
            && !row.is_fixed
            && !self.covers(outline, split.default)
        {
            let empty = self.engine.graph.add(Head::EmptyRow, &[], Place::NONE);
            // The end of an open row is a variable.
            _ = self.engine.graph.unify(row.end, empty, Place::NONE);
        }
    }

    /// Whether the rows match every value, if each variant among them is closed.
    fn covers(&mut self, outline: &mut Outline, rows: Vec<Row>) -> bool {
        if rows.first().is_none_or(|row| row.columns.is_empty()) || outline.visited_rows > MOST_ROWS {
            return rows.iter().any(|row| !row.is_partial);
        }
        let split = outline.split(rows);
        if self.names_every_case(&split) {
            split.cases.into_iter().all(|(_, rows)| crate::deep(|| self.covers(outline, rows)))
        } else {
            crate::deep(|| self.covers(outline, split.default))
        }
    }

    /// A tag that a pattern names in a variant that stays open is present.
    fn require_if_open(&mut self, tag: Symbol, variant: Type, span: Span) {
        let Some(field) = self.field_of(variant, tag).filter(|field| matches!(field.head, Head::Possible(_))) else {
            return;
        };
        let node = self.head(variant);
        // No variant has this tag, so looking it up finds the end of the row.
        let end = self.engine.graph.look_up(self.engine.graph.part(node, 0), self.modules.underscore);
        if end.is_err_and(|end| self.engine.graph.node(end).head == Head::Variable) {
            let required = self.at_least(tag, self.engine.graph.part(field, 1), span);
            self.expect(span, variant, required, Reason::Context);
        }
    }
}
