//! The outline of some patterns: what each asks of a value, as far as coverage goes.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::super::Checker;
use crate::engine::graph::Type;
use crate::ocaml::syntax::Literal;
use crate::text::{Span, Symbol};

/// A search through an outline visits at most this many rows, and then gives up.
pub(super) const MOST_ROWS: usize = 20_000_000;

/// What a pattern asks of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    Any,
    Or,
    /// It matches an exception or an effect, and no value.
    Handler,
    /// A tuple or a record, which always fits.
    Product,
    /// One of so many constructors.
    Constructor(u32, u32),
    /// One of endlessly many: a literal, the length of an array, a constructor of an extensible type.
    Open(u64),
    Tag(Symbol),
}

impl Test {
    pub fn literal(literal: Literal, span: Span) -> Test {
        Test::Open(match literal {
            Literal::Int(value) => value as u64,
            Literal::String(text) | Literal::Other(_, text) => FxBuildHasher.hash_one((text, span.range().len())),
        })
    }
}

/// The patterns of one `match`, as far as coverage goes.
#[derive(Default)]
pub(crate) struct Outline {
    pub nodes: Vec<OutlineNode>,
    /// The patterns that are not yet a part of another.
    pub finished: Vec<usize>,
    /// Each tag in a pattern, with its variant.
    pub tags: Vec<(Symbol, Type)>,
    pub visited_rows: usize,
}

pub(crate) struct OutlineNode {
    pub test: Test,
    pub parts: Vec<usize>,
    /// For a tag: its variant.
    pub variant: Option<Type>,
}

/// The patterns that a value has yet to pass, the first at the end. `None` is a wildcard.
#[derive(Clone)]
pub(crate) struct Row {
    pub columns: Vec<Option<usize>>,
    /// Whether passing them is not enough, as an earlier column may not have fitted.
    pub is_partial: bool,
}

/// The rows of a matrix, by what their first column asks.
#[derive(Default)]
pub(crate) struct Split {
    pub cases: Vec<(Test, Vec<Row>)>,
    /// The rows that take any value there.
    pub default: Vec<Row>,
    pub variant: Option<Type>,
}

impl Outline {
    /// Whether a row has only wildcards.
    pub fn takes_all(&self, row: &Row) -> bool {
        row.columns.iter().flatten().all(|&node| self.nodes[node].test == Test::Any)
    }

    pub fn split(&mut self, rows: Vec<Row>) -> Split {
        let mut heads: Vec<(Option<usize>, Row)> = Vec::new();
        for mut row in rows {
            let mut sides = vec![row.columns.pop().flatten()];
            while let Some(side) = sides.pop() {
                match side.map(|node| &self.nodes[node]) {
                    Some(OutlineNode { test: Test::Or, parts, .. }) => sides.extend(parts.iter().copied().map(Some)),
                    Some(OutlineNode { test: Test::Handler, .. }) => {}
                    Some(OutlineNode { test: Test::Any, .. }) | None => heads.push((None, row.clone())),
                    Some(_) => heads.push((side, row.clone())),
                }
            }
        }
        let (mut split, mut positions) = (Split::default(), FxHashMap::default());
        let mut widths = Vec::new();
        for (head, mut row) in heads {
            let Some(node) = head.map(|node| &self.nodes[node]) else {
                split.default.push(row);
                continue;
            };
            let position = *positions.entry((node.test, node.parts.len())).or_insert_with(|| {
                split.cases.push((node.test, Vec::new()));
                widths.push(node.parts.len());
                widths.len() - 1
            });
            row.columns.extend(node.parts.iter().rev().copied().map(Some));
            split.cases[position].1.push(row);
            split.variant = split.variant.or(node.variant);
        }
        for ((_, rows), width) in split.cases.iter_mut().zip(widths) {
            self.visited_rows += rows.len() + split.default.len();
            if self.visited_rows > MOST_ROWS {
                break;
            }
            let widened = |row: &Row| Row { columns: [&row.columns[..], &vec![None; width]].concat(), ..*row };
            rows.extend(split.default.iter().map(widened));
        }
        split
    }
}

impl Checker<'_> {
    /// Adds a pattern to the outline, if one is being made. Its parts are the last patterns added.
    #[inline]
    pub(super) fn outline(&mut self, test: Test, parts: usize) {
        if let Some(outline) = &mut self.attempt.patterns.outline {
            let parts = outline.finished.split_off(outline.finished.len().saturating_sub(parts));
            outline.finished.push(outline.nodes.len());
            outline.nodes.push(OutlineNode { test, parts, variant: None });
        }
    }

    /// Whether the tests of a column leave out no value, if its variant is closed.
    pub(super) fn names_every_case(&mut self, split: &Split) -> bool {
        match split.cases.first().map(|case| case.0) {
            Some(Test::Product) => true,
            Some(Test::Constructor(_, count)) => split.cases.len() == count as usize,
            Some(Test::Tag(_)) => split
                .variant
                .and_then(|variant| self.as_row(variant))
                .is_some_and(|row| row.tags.len() <= split.cases.len() && !(row.is_fixed && row.is_open)),
            _ => false,
        }
    }
}
