//! Refutation cases `p -> .`, which no value may reach.
//!
//! The search looks for a value that matches `p` and no earlier pattern. It takes only those constructors
//! that the value's type allows. The row of `p` is the partial one, as it covers nothing.

use super::super::Checker;
use super::super::types::instances::{Types, Variables};
use super::outline::{MOST_ROWS, Outline, Row, Test};
use crate::engine::graph::{Head, Level, Type};
use crate::ocaml::error::ErrorKind;
use crate::ocaml::model::path::TUPLE;
use crate::ocaml::model::signature::{Declaration, Kind};
use crate::ocaml::syntax::{Case, ExpressionKind};
use crate::text::Span;

/// OCaml looks this deep into a wildcard for a part that can have no value.
const WILDCARD_DEPTH: u32 = 5;

/// A part of the value, and how much deeper a wildcard may be looked into there.
type Column = (Type, u32);

struct Search<'a> {
    outline: &'a mut Outline,
    /// The level of the existential types.
    level: Level,
    span: Span,
}

impl Checker<'_> {
    /// Reports each refutation case that a value of type `scrutinee` can reach.
    pub(super) fn check_refutations(&mut self, cases: &[Case], outline: &mut Outline, scrutinee: Type, level: Level) {
        // The search undoes its unifications, which would drop the inequalities that wait.
        self.solve(cases[0].pattern.span);
        let mut earlier: Vec<Row> = Vec::new();
        for (case, pattern) in cases.iter().zip(outline.finished.clone()) {
            let (row, span) = (Row { columns: vec![Some(pattern)], is_partial: false }, case.pattern.span);
            let is_sound = !self.attempt.findings.has_failed && !self.attempt.findings.is_tainted;
            if matches!(case.body.kind, ExpressionKind::Unreachable) && is_sound && !self.attempt.is_halted {
                let rows = earlier.iter().cloned().chain([Row { is_partial: true, ..row.clone() }]).collect();
                if self.is_reached(&mut Search { outline, level, span }, rows, &[(scrutinee, WILDCARD_DEPTH)]) {
                    self.report(span, ErrorKind::Reachable);
                } else if outline.visited_rows > MOST_ROWS {
                    self.too_large(span);
                }
            }
            if case.guard.is_none() {
                earlier.push(row);
            }
        }
    }

    /// Whether some values of the columns, the first at the end, pass a partial row and no other.
    fn is_reached(&mut self, search: &mut Search, rows: Vec<Row>, columns: &[Column]) -> bool {
        search.outline.visited_rows += rows.len() + columns.len();
        let is_covered = rows.iter().any(|row| !row.is_partial && search.outline.takes_all(row));
        if is_covered || !rows.iter().any(|row| row.is_partial) || search.outline.visited_rows > MOST_ROWS {
            return false;
        }
        let Some((&(ty, depth), rest)) = columns.split_last() else { return true };
        let split = search.outline.split(rows);
        let forms = self.forms_of(ty).filter(|_| !split.cases.is_empty() || (depth > 0 && self.may_be_empty(ty)));
        let Some(forms) = forms else {
            let has_other_values = !self.names_every_case(&split);
            let default = has_other_values.then_some(split.default);
            return split.cases.into_iter().map(|case| case.1).chain(default).any(|rows| {
                let parts = rows.first().map_or(0, |row| row.columns.len() - rest.len());
                let columns: Vec<Column> = rest.iter().copied().chain(vec![(self.engine.fresh(), 0); parts]).collect();
                crate::deep(|| self.is_reached(search, rows, &columns))
            });
        };
        forms.into_iter().any(|form| {
            self.on_trial(|this| {
                let Some(parts) = this.parts_of(ty, form, search) else { return false };
                let widened =
                    |row: &Row| Row { columns: [&row.columns[..], &vec![None; parts.len()]].concat(), ..*row };
                let (rows, depth) = match split.cases.iter().find(|case| case.0 == form) {
                    Some((_, rows)) => (rows.clone(), depth),
                    None => (split.default.iter().map(widened).collect(), depth - u32::from(split.cases.is_empty())),
                };
                let columns: Vec<Column> =
                    rest.iter().copied().chain(parts.iter().rev().map(|&it| (it, depth))).collect();
                crate::deep(|| this.is_reached(search, rows, &columns))
            })
        })
    }

    /// Runs `attempt`, and undoes all that it has unified and assumed.
    fn on_trial(&mut self, attempt: impl FnOnce(&mut Self) -> bool) -> bool {
        let kept_log = std::mem::replace(&mut self.engine.graph.keeps_undo_log, true);
        let (checkpoint, outside) = (self.engine.graph.checkpoint(), self.surroundings());
        let result = attempt(self);
        self.restore(outside);
        self.engine.graph.roll_back(checkpoint);
        self.engine.graph.keeps_undo_log = kept_log;
        self.instances.forget_constants();
        result
    }

    /// The forms that a value of a type can have, if they are known and finitely many.
    fn forms_of(&mut self, ty: Type) -> Option<Vec<Test>> {
        let path = match self.head(ty).head {
            Head::Apply(TUPLE) => return Some(vec![Test::Product]),
            Head::Apply(path) => path,
            _ => {
                let row = self.as_row(ty).filter(|row| !row.is_open)?;
                return Some(row.tags.iter().map(|tag| Test::Tag(tag.name)).collect());
            }
        };
        let id = self.declaration(path)?;
        match &self.declarations[id].kind {
            Kind::Record(_) => Some(vec![Test::Product]),
            Kind::Variant(all) => {
                Some((0..all.len() as u32).map(|it| Test::Constructor(it, all.len() as u32)).collect())
            }
            Kind::Abstract | Kind::Extensible => None,
        }
    }

    /// Whether OCaml looks into a wildcard of this type: it has at most one form, or is a GADT.
    fn may_be_empty(&mut self, ty: Type) -> bool {
        let Head::Apply(path) = self.head(ty).head else {
            return self.as_row(ty).is_some_and(|row| row.tags.len() <= 1);
        };
        let constructors = self.declaration(path).map_or(&[][..], |id| self.declarations[id].constructors());
        constructors.len() <= 1 || constructors.iter().all(|constructor| constructor.result.is_some())
    }

    /// The types of the parts of a value of one form, unless the value's type rules that form out.
    fn parts_of(&mut self, ty: Type, form: Test, &Search { level, span, .. }: &Search) -> Option<Types> {
        if let Test::Tag(name) = form {
            return Some(Types::from_slice(&self.as_row(ty)?.tag(name)?.arguments[..1]));
        }
        let node = self.head(ty);
        let arguments = Types::from_slice(self.engine.graph.parts(node));
        let id = if let Head::Apply(path) = node.head { self.declaration(path) } else { None };
        let Some(declaration) = id.map(|id| self.declarations[id].clone()) else { return Some(arguments) };
        let mut variables = Variables::of(&arguments);
        let Test::Constructor(position, _) = form else {
            return Some(self.field_types(&declaration, &mut variables, span));
        };
        let constructor = &declaration.constructors()[position as usize];
        if let Some(result) = constructor.result {
            variables = Variables::default();
            let built = self.instance(result, &mut variables, span);
            self.unify_assuming(ty, built, level).ok()?;
            variables.hide_the_rest(level);
        }
        if let Some(record) = &constructor.inline_record {
            let fields = self.field_types(record, &mut variables, span);
            return Some(Types::from_slice(&[self.apply(TUPLE, &fields, span)]));
        }
        Some(constructor.arguments.iter().map(|&argument| self.instance(argument, &mut variables, span)).collect())
    }

    fn field_types(&mut self, record: &Declaration, variables: &mut Variables, span: Span) -> Types {
        record.fields().iter().map(|field| self.instance(field.ty, variables, span)).collect()
    }
}
