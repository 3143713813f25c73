//! As much of a scheme as can be said at one place. `_` stands for the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Checker;
use super::super::modules::history::{History, Moment};
use crate::ocaml::Space;
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::template::{Op, Template, Variant};
use crate::ocaml::write::annotation;

/// An annotation is a tree, which can be exponentially larger than its type. Past this many nodes none is written.
const MOST_NODES: usize = 100_000;

impl Checker<'_> {
    /// A scheme as `'a. t`, with the names that were in scope at a moment. `letters` is as for [`annotation`].
    pub(super) fn annotation_text(
        &mut self,
        scheme: Template,
        history: &History,
        moment: Moment,
        letters: &mut u32,
    ) -> Option<String> {
        let blank = self.modules.elided;
        let mut ops = Vec::new();
        self.fill_cells(scheme, 0, &mut 0, &mut ops)?;
        let mut names = FxHashMap::from_iter([(blank, Some("_".to_owned()))]);
        // What `_` stands for cannot hold a quantified variable.
        let (mut written, mut starts, mut unwritten) = (Vec::new(), Vec::new(), FxHashSet::default());
        for op in ops {
            let first = starts.len() - self.templates.arity(op);
            let start = starts.get(first).copied().unwrap_or(written.len());
            starts.truncate(first);
            starts.push(start);
            if let Op::Apply(path, _) = op
                && let Some((space, named)) = self.named_part(path)
                && names.entry(named).or_insert_with(|| self.name_at(history, moment, space, named)).is_none()
            {
                let hidden = self.templates.add(&written.split_off(start));
                unwritten.extend(self.templates.variables(hidden));
                written.push(Op::Apply(blank, 0));
            } else {
                written.push(op);
            }
        }
        let shared: FxHashSet<u32> =
            written.iter().filter_map(|op| if let Op::Name(number) = op { Some(*number) } else { None }).collect();
        for op in &mut written {
            if matches!(op, Op::Variable(number) if unwritten.contains(number) && !shared.contains(number)) {
                *op = Op::Apply(blank, 0);
            }
        }
        let ty = self.templates.add(&written);
        let mut seen = shared;
        let quantified: Vec<u32> = self.templates.variables(ty).filter(|&number| seen.insert(number)).collect();
        if quantified.is_empty() {
            return None;
        }
        annotation(&self.tables, &self.templates, &names, &quantified, ty, MOST_NODES as u32, letters)
    }

    /// The path that must have a name for a constructor to be written.
    fn named_part(&self, constructor: Path) -> Option<(Space, Path)> {
        match self.tables.paths[constructor].kind {
            PathKind::Arrow(_) | PathKind::Tuple | PathKind::NoArgument => None,
            PathKind::Package(module_type, _) => Some((Space::ModuleType, module_type)),
            _ => Some((Space::Type, constructor)),
        }
    }

    /// Pushes the operations of a template, with each settled cell replaced by its content and any other
    /// by `_`. Its variables are numbered from `first`, and `count` is the least number that is not taken.
    fn fill_cells(&mut self, template: Template, first: u32, count: &mut u32, ops: &mut Vec<Op>) -> Option<()> {
        *count = first + self.templates.variables(template).max().map_or(0, |greatest| greatest + 1);
        for position in template.range() {
            if ops.len() > MOST_NODES {
                return None;
            }
            let op = match self.templates.ops[position] {
                Op::Variable(number) => Op::Variable(first + number),
                Op::Name(number) => Op::Name(first + number),
                Op::Variant(variant) => {
                    let variant = self.templates.variants[variant].clone();
                    let identity = variant.identity.map(|number| first + number);
                    Op::Variant(self.templates.variants.push(Variant { identity, ..variant }))
                }
                Op::Cell(cell) => match self.templates.cells[cell].content {
                    Some(content) if !self.templates.is_inexact_variant(content) => {
                        // A variant may hold itself, and is `_` there.
                        self.templates.cells[cell].content = None;
                        let filled = crate::deep(|| self.fill_cells(content, *count, count, ops));
                        self.templates.cells[cell].content = Some(content);
                        filled?;
                        continue;
                    }
                    _ => Op::Apply(self.modules.elided, 0),
                },
                apply @ Op::Apply(..) => apply,
            };
            ops.push(op);
        }
        Some(())
    }
}
