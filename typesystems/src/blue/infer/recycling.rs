//! Keeps the graph small, so that a long program is typed in the processor's cache.
//!
//! Between two top-level definitions, only the schemes of the top-level names are live. If all are
//! final and have no weak variable, they are exported into the answer and the graph is cleared.
//! A later use imports its scheme again. That loses the origins of types, which only errors need,
//! so only the first try recycles.

use super::{Base, Checker};
use crate::blue::term::{Name, NameKind};
use crate::engine::graph::{Exporter, Imports, TOP};
use crate::engine::references::Reference;
use crate::notation::{Meaning, Variable};
use crate::types::{Shape, TypeRef};

/// The graph is recycled once it has this many nodes, beyond those that recycling itself costs.
const YOUNG_NODES: usize = 8192;
/// For each node that must be made again after recycling, it waits for this many more.
const NODES_PER_REMADE: usize = 4;

#[derive(Default)]
pub(super) struct Recycling {
    is_enabled: bool,
    /// The top-level names whose schemes are only in the graph.
    unexported: Vec<Name>,
    /// The names whose schemes were imported since the graph was cleared.
    imported: Vec<Name>,
    pub imports: Imports,
    /// The size that the graph must reach, after some scheme was found not to be final.
    postponed_to: usize,
}

impl Checker<'_> {
    /// Turns recycling on, unless the settings or the annotations need nodes that outlive an item.
    pub(super) fn enable_recycling(&mut self) {
        let (program, settings) = (self.program, self.engine.settings);
        let meaning = |variable: Variable| program.notation.variables[variable].meaning;
        let has_weak_variable =
            program.notation.variables.iter().any(|info| matches!(info.meaning, Meaning::Weak | Meaning::Fixed));
        let outside =
            program.names.iter().filter(|info| info.kind == NameKind::Free || info.kind == NameKind::Constant);
        let has_unknown_outside = outside
            .filter_map(|info| info.annotation)
            .flat_map(|scheme| program.notation.variables_of(scheme.body))
            .any(|variable| matches!(meaning(variable), Meaning::Unknown | Meaning::Anonymous));
        let needs_whole_graph = settings.detail || settings.recursive_types || settings.weak_references;
        // An imported row has fewer cells, so it would take other steps than a given bound counts on.
        let counts_steps = settings.bound.is_some();
        self.recycling.is_enabled = !(needs_whole_graph || counts_steps || has_weak_variable || has_unknown_outside);
    }

    /// Notes a name that stays in scope to the end of the program.
    pub(super) fn keep(&mut self, name: Name) {
        if self.recycling.is_enabled {
            self.recycling.unexported.push(name);
        }
    }

    /// Clears the graph between two top-level items, if that is due and safe.
    pub(super) fn recycle(&mut self) {
        let nodes = self.engine.graph.len();
        let remade = self.recycling.imports.len() + self.unknowns.len();
        let is_due = nodes >= self.recycling.postponed_to.max(YOUNG_NODES + NODES_PER_REMADE * remade);
        if !self.recycling.is_enabled || !is_due || self.is_abandoned() {
            return;
        }
        let is_final = |&name: &Name| self.assumptions[name].is_generalised() && self.is_closed(name);
        if !(self.unsettled.is_empty() && self.engine.is_solved() && self.recycling.unexported.iter().all(is_final)) {
            self.recycling.postponed_to = 2 * nodes;
        } else if self.export_schemes() {
            self.clear_graph();
        } else {
            self.recycling.is_enabled = false;
        }
    }

    /// Exports the schemes that are only in the graph, unless one has a weak variable.
    fn export_schemes(&mut self) -> bool {
        let first = self.types.len();
        let mut exporter = Exporter::for_answer(&mut self.engine.graph, &mut self.types);
        exporter.reuse(&self.recycling.imports);
        for &name in &self.recycling.unexported {
            self.assumptions[name].export(&mut exporter);
        }
        let has_weak_variable = self.types.raw[first..].iter().any(|shape| matches!(shape, Shape::Weak));
        if has_weak_variable {
            self.types.truncate(first);
            for &name in &self.recycling.unexported {
                self.assumptions[name].exported = None;
            }
        }
        !has_weak_variable
    }

    fn clear_graph(&mut self) {
        for name in self.recycling.unexported.drain(..).chain(self.recycling.imported.drain(..)) {
            self.assumptions[name].reference = None;
        }
        self.recycling.imports.clear();
        self.recycling.postponed_to = 0;
        // The limit on the graph also bounds the answer, so the dropped nodes still count.
        let limit = &mut self.engine.solver.budget.node_limit;
        *limit = limit.saturating_sub(self.engine.graph.len());
        self.engine.clear();
        self.engine.graph.reserve(2 * YOUNG_NODES);
        self.base = Base::new(&mut self.engine.graph);
        self.create_unknowns();
    }

    /// Brings the scheme of a name back into the graph, if it has left.
    #[inline]
    pub(super) fn recall(&mut self, name: Name) {
        let assumption = &self.assumptions[name];
        if assumption.reference.is_none()
            && let Some(scheme) = assumption.exported
        {
            self.import(name, scheme);
        }
    }

    #[cold]
    fn import(&mut self, name: Name, scheme: TypeRef) {
        let ty = self.engine.graph.import(&self.types, scheme, &mut self.recycling.imports);
        self.assumptions[name].reference = Some(Reference { ty, generic_above: Some(TOP), inside: None });
        self.recycling.imported.push(name);
    }
}
