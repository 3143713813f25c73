//! A template is a type outside the graph: a flat run of operations, in postfix order.
//!
//! `'a list -> 'a` is `Variable(0), Apply(list, 1), Variable(0), Apply(->, 2)`. An instance is one
//! loop over a stack. A written type keeps its abbreviations here, and loses them in the graph.

use std::ops::Range;
use std::rc::Rc;

use index_vec::{IndexVec, define_index_type};

use smallvec::SmallVec;

use super::path::{ARROW, Path};
use crate::engine::graph::Type;
use crate::text::{Span, Symbol};

define_index_type! {
    pub(crate) struct CellId = u32;
}

define_index_type! {
    pub(crate) struct VariantId = u32;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// The variable of this number. A declaration's parameters come first.
    Variable(u32),
    /// Gives the type just made the number of a variable, as `as 'a` does. So a shared part is there once.
    Name(u32),
    Cell(CellId),
    /// A constructor, and how many of the types before it are its arguments.
    Apply(Path, u32),
    Variant(VariantId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Template {
    start: u32,
    end: u32,
}

impl Template {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A type that is not generic, and so is the same in every instance: a weak variable, or a part of
/// the expression around a local module.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    /// Its node, if the current item has used it.
    pub node: Option<Type>,
    /// What the earlier items have made of it.
    pub content: Option<Template>,
    /// When it was made, on the clock of the paths.
    pub born: u32,
    /// The expression whose type it first stood in.
    pub span: Span,
    /// The top-level `let` that has given it its content.
    pub filled_by: Option<Span>,
    /// Whether a use has tried to make it a type that is declared later.
    pub has_escaped: bool,
}

/// A polymorphic variant, less the types that it takes from the stack.
#[derive(Clone)]
pub(crate) struct Variant {
    pub entries: Rc<[Entry]>,
    pub is_open: bool,
    /// If not all of its tags are sure to be there: those that are.
    pub required: Option<Rc<[Symbol]>>,
    /// The variable that stands for it. One that is open or has possible tags always has one.
    pub identity: Option<u32>,
}

#[derive(Clone, Copy)]
pub(crate) enum Entry {
    /// A tag, and how many types its argument has.
    Tag(Symbol, u32),
    /// The tags of another variant.
    Inherit,
}

impl Entry {
    pub fn arity(self) -> usize {
        if let Entry::Tag(_, arguments) = self { arguments as usize } else { 1 }
    }
}

impl Variant {
    #[inline(never)]
    pub fn arity(&self) -> usize {
        self.entries.iter().map(|entry| entry.arity()).sum()
    }

    /// Whether its tags are settled, so that it hides no variable.
    pub fn is_exact(&self) -> bool {
        !self.is_open && self.required.is_none()
    }
}

#[derive(Default)]
pub(crate) struct Templates {
    pub ops: Vec<Op>,
    pub variants: IndexVec<VariantId, Variant>,
    pub cells: IndexVec<CellId, Cell>,
}

impl Templates {
    pub fn add(&mut self, ops: &[Op]) -> Template {
        let start = self.ops.len() as u32;
        self.ops.extend_from_slice(ops);
        Template { start, end: self.ops.len() as u32 }
    }

    /// `('a, 'b) path`, over the first variables.
    pub fn applied(&mut self, path: Path, arity: usize) -> Template {
        let ops: Vec<Op> = (0..arity as u32).map(Op::Variable).chain([Op::Apply(path, arity as u32)]).collect();
        self.add(&ops)
    }

    /// The operations that have been pushed since there were `start`.
    pub fn since(&self, start: usize) -> Template {
        Template { start: start as u32, end: self.ops.len() as u32 }
    }

    /// The outermost constructor of a template, if it has one.
    pub fn head(&self, template: Template) -> Option<Path> {
        let outermost = self.get(template).iter().rev().find(|op| !matches!(op, Op::Name(_)))?;
        if let Op::Apply(path, _) = *outermost { Some(path) } else { None }
    }

    /// The inverse of [`Templates::applied`].
    #[inline(always)]
    pub fn as_applied(&self, template: Template, arity: usize) -> Option<Path> {
        let [parameters @ .., Op::Apply(path, _)] = self.get(template) else { return None };
        let is_parameter =
            |(position, op): (usize, &Op)| matches!(*op, Op::Variable(number) if number as usize == position);
        (parameters.len() == arity && parameters.iter().enumerate().all(is_parameter)).then_some(*path)
    }

    #[inline]
    pub fn get(&self, template: Template) -> &[Op] {
        &self.ops[template.range()]
    }

    /// How many types an operation takes from the stack.
    #[inline]
    pub fn arity(&self, op: Op) -> usize {
        match op {
            Op::Variable(_) | Op::Cell(_) => 0,
            Op::Name(_) => 1,
            Op::Apply(_, arity) => arity as usize,
            Op::Variant(variant) => self.variants[variant].arity(),
        }
    }

    /// The types that the last operation of a template takes.
    pub fn arguments(&self, template: Template) -> Vec<Template> {
        let mut starts: Vec<u32> = Vec::new();
        for position in template.start..template.end - 1 {
            let first = starts.len() - self.arity(self.ops[position as usize]);
            let start = starts.get(first).copied().unwrap_or(position);
            starts.truncate(first);
            starts.push(start);
        }
        let ends = starts.iter().copied().skip(1).chain([template.end - 1]);
        starts.iter().zip(ends).map(|(&start, end)| Template { start, end }).collect()
    }

    /// The result of a function's type after `count` parameters without labels, unless it shows fewer.
    /// The parameters go to `parameters`, the last first.
    #[inline]
    pub fn parameters(
        &self,
        template: Template,
        count: usize,
        parameters: &mut SmallVec<[Template; 4]>,
    ) -> Option<Template> {
        let ops = self.get(template);
        let (parts, arrows) = ops.split_at(ops.len().checked_sub(count)?);
        if !arrows.iter().all(|op| matches!(*op, Op::Apply(ARROW, _))) {
            return None;
        }
        let part = |start: usize, end: usize| Template {
            start: template.start + start as u32,
            end: template.start + end as u32,
        };
        // Read backwards, a type is whole when no argument is missing.
        let (mut result, mut end, mut missing) = (None, parts.len(), 1);
        for (position, &op) in parts.iter().enumerate().rev() {
            missing = missing + self.arity(op) - 1;
            if missing == 0 {
                match result {
                    None => result = Some(part(position, end)),
                    Some(_) => parameters.push(part(position, end)),
                }
                (end, missing) = (position, 1);
            }
        }
        result
    }

    /// The variables that a template mentions, with repeats.
    pub fn variables(&self, template: Template) -> impl Iterator<Item = u32> {
        self.get(template).iter().filter_map(|&op| match op {
            Op::Variable(number) | Op::Name(number) => Some(number),
            Op::Variant(variant) => self.variants[variant].identity,
            _ => None,
        })
    }

    pub fn has_cells(&self, template: Template) -> bool {
        self.get(template).iter().any(|op| matches!(op, Op::Cell(_)))
    }

    /// Whether a template has a weak variable that an error has left without a type.
    pub fn has_escaped_cell(&self, template: Template) -> bool {
        self.get(template).iter().any(|op| matches!(*op, Op::Cell(cell) if self.cells[cell].has_escaped))
    }

    /// Whether a template is a variant whose tags are not settled.
    pub fn is_inexact_variant(&self, template: Template) -> bool {
        matches!(self.get(template), [.., Op::Variant(variant)] if !self.variants[*variant].is_exact())
    }
}
