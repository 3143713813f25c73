//! From the graph to a template, and the end of an item's graph.
//!
//! A generic variable gets a number. Any other becomes a cell, which later items can fill.

use smallvec::SmallVec;

use super::super::{Checker, RigidKind};
use super::variants::Tag;
use crate::LEVELS_BETWEEN_STACK_CHECKS;
use crate::engine::graph::{GROUND, Head, Level, Node, TOP, Type};
use crate::notation::Variable;
use crate::ocaml::error::ErrorKind;
use crate::ocaml::model::path::{Path, TUPLE};
use crate::ocaml::model::template::{Cell, CellId, Entry, Op, Template, Variant};
use crate::text::Span;

/// How many operations a type keeps for a message.
const MESSAGE_OPS: usize = 400;

#[derive(Clone, Copy)]
enum Purpose {
    /// The variables above this level are generic.
    Scheme(Level),
    /// As a scheme, but the outermost variant is written out: it is the content of its cell.
    Content(Level),
    /// Each variable gets a number, and each rigid one its name.
    Message,
}

/// A node that has been met.
#[derive(Clone, Copy)]
enum Seen {
    /// This stands for it.
    As(Op),
    /// A structure, which gets a number if it is met again. Its operations end at `end`, once they are all there.
    Structure { end: u32, number: Option<u32> },
}

/// The state of one conversion, kept for its capacity.
#[derive(Default)]
pub(crate) struct Freezer {
    seen: Vec<Seen>,
    /// The entries in `seen` of the structures that have got a number.
    numbered: Vec<u32>,
    variables: u32,
}

impl Freezer {
    fn next_variable(&mut self) -> u32 {
        self.variables += 1;
        self.variables - 1
    }

    /// What stands for a node that is met again.
    fn reference(&mut self, entry: u32) -> Op {
        match self.seen[entry as usize] {
            Seen::As(op) => op,
            Seen::Structure { number: Some(number), .. } => Op::Variable(number),
            Seen::Structure { end, number: None } => {
                let number = self.next_variable();
                self.seen[entry as usize] = Seen::Structure { end, number: Some(number) };
                self.numbered.push(entry);
                Op::Variable(number)
            }
        }
    }

    /// Puts a name after each structure that has got a number. The operations move up, the last first.
    fn insert_names(&mut self, ops: &mut Vec<Op>) {
        let name = |entry: u32| match self.seen[entry as usize] {
            Seen::Structure { end, number: Some(number) } => Some((end as usize, number)),
            _ => None,
        };
        let mut names: SmallVec<[(usize, u32); 8]> = self.numbered.drain(..).filter_map(name).collect();
        names.sort_unstable();
        let mut unmoved = ops.len();
        ops.resize(unmoved + names.len(), Op::Name(0));
        for (earlier_names, &(end, number)) in names.iter().enumerate().rev() {
            ops.copy_within(end..unmoved, end + earlier_names + 1);
            ops[end + earlier_names] = Op::Name(number);
            unmoved = end;
        }
    }
}

/// What stays the same throughout the walk of one type.
struct Walk {
    purpose: Purpose,
    /// The expression that has the type.
    span: Span,
    /// Once this many nodes have been met, the rest is left out.
    limit: usize,
}

impl Checker<'_> {
    /// The scheme whose generic variables are those above a level. `span` is the expression that has it.
    pub(crate) fn freeze(&mut self, ty: Type, generic_above: Level, span: Span) -> Template {
        self.freeze_for(Purpose::Scheme(generic_above), ty, span)
    }

    fn freeze_for(&mut self, purpose: Purpose, ty: Type, span: Span) -> Template {
        let start = self.start_freezing();
        self.visit(ty, &Walk { purpose, span, limit: usize::MAX }, 1);
        self.finish_freezing(start)
    }

    /// A tuple of the types, for a message.
    pub(crate) fn freeze_for_message(&mut self, types: &[Type]) -> Template {
        let start = self.start_freezing();
        for &ty in types {
            let limit = self.instances.freezer.seen.len() + MESSAGE_OPS;
            self.visit(ty, &Walk { purpose: Purpose::Message, span: Span::default(), limit }, 1);
        }
        self.templates.ops.push(Op::Apply(TUPLE, types.len() as u32));
        self.finish_freezing(start)
    }

    fn start_freezing(&mut self) -> usize {
        self.engine.graph.start_marks();
        self.instances.freezer.seen.clear();
        self.instances.freezer.variables = 0;
        self.templates.ops.len()
    }

    fn finish_freezing(&mut self, start: usize) -> Template {
        if !self.instances.freezer.numbered.is_empty() {
            self.instances.freezer.insert_names(&mut self.templates.ops);
        }
        self.templates.since(start)
    }

    /// Pushes the operations of a type.
    #[inline(always)]
    fn visit(&mut self, ty: Type, walk: &Walk, depth: u32) {
        let (root, node) = self.engine.graph.find(ty);
        let freezer = &mut self.instances.freezer;
        let op = if freezer.seen.len() > walk.limit {
            Op::Apply(self.modules.elided, 0)
        } else if let (Head::Apply(path), 0) = (node.head, node.arity()) {
            Op::Apply(path, 0)
        } else if let Some(entry) = self.engine.graph.mark(root) {
            freezer.reference(entry)
        } else {
            self.engine.graph.set_mark(root, freezer.seen.len() as u32);
            match (node.head, walk.purpose) {
                (Head::Apply(path), _) => return self.visit_structure(path, node, walk, depth),
                (Head::Variable, Purpose::Scheme(generic_above)) if node.level > generic_above => {
                    let variable = Op::Variable(freezer.next_variable());
                    freezer.seen.push(Seen::As(variable));
                    variable
                }
                _ => return crate::deep(|| self.visit_rarer(root, node, walk, depth)),
            }
        };
        self.templates.ops.push(op);
    }

    fn visit_structure(&mut self, path: Path, node: Node, walk: &Walk, depth: u32) {
        if depth.is_multiple_of(LEVELS_BETWEEN_STACK_CHECKS) {
            return crate::deep(|| self.visit_structure(path, node, walk, depth + 1));
        }
        let entry = self.instances.freezer.seen.len();
        self.instances.freezer.seen.push(Seen::Structure { end: 0, number: None });
        for index in 0..node.arity() {
            self.visit(self.engine.graph.part(node, index), walk, depth + 1);
        }
        self.end_structure(entry, Op::Apply(path, node.arity() as u32));
    }

    #[inline(always)]
    fn end_structure(&mut self, entry: usize, op: Op) {
        self.templates.ops.push(op);
        if let Seen::Structure { end, .. } = &mut self.instances.freezer.seen[entry] {
            *end = self.templates.ops.len() as u32;
        }
    }

    /// Any other node that has not been met: a variant, a rigid variable, or one that is not generic.
    #[inline(never)]
    fn visit_rarer(&mut self, root: Type, node: Node, walk: &Walk, depth: u32) {
        let is_message = matches!(walk.purpose, Purpose::Message);
        let generic_above = match walk.purpose {
            Purpose::Content(_) if self.instances.freezer.seen.is_empty() => GROUND,
            Purpose::Scheme(level) | Purpose::Content(level) => level,
            Purpose::Message => GROUND,
        };
        let leaf = match node.head {
            Head::Variant => {
                let row = self.row_of(node);
                if let Some(private) = row.private {
                    // It is written as the name of its private type, which expands to it again.
                    let private = self.engine.graph.node(private);
                    if let Head::Apply(path) = private.head {
                        return self.visit_structure(path, private, walk, depth);
                    }
                }
                if row.level.is_none_or(|level| level > generic_above) {
                    return self.visit_variant(&row.tags, row.is_open, walk, depth);
                }
                Op::Cell(self.cell_for(root, walk.span))
            }
            Head::Rigid(variable) if is_message => Op::Apply(self.rigid_path(variable), 0),
            Head::Variable | Head::Rigid(_) if is_message || node.level > generic_above => {
                Op::Variable(self.instances.freezer.next_variable())
            }
            Head::Variable | Head::Rigid(_) => Op::Cell(self.cell_for(root, walk.span)),
            // A piece of a row, which only a message can ask for.
            _ => Op::Apply(self.modules.elided, 0),
        };
        self.instances.freezer.seen.push(Seen::As(leaf));
        self.templates.ops.push(leaf);
    }

    fn visit_variant(&mut self, tags: &[Tag], is_open: bool, walk: &Walk, depth: u32) {
        let freezer = &mut self.instances.freezer;
        let present = tags.iter().filter(|tag| tag.is_present).map(|tag| tag.name);
        let required = tags.iter().any(|tag| !tag.is_present).then(|| present.collect());
        let identity = (is_open || required.is_some()).then(|| freezer.next_variable());
        let entries = tags.iter().map(|tag| Entry::Tag(tag.name, tag.arguments.len() as u32)).collect();
        let variant = self.templates.variants.push(Variant { entries, is_open, required, identity });
        let entry = freezer.seen.len();
        freezer.seen.push(match identity {
            Some(number) => Seen::As(Op::Variable(number)),
            None => Seen::Structure { end: 0, number: None },
        });
        for &argument in tags.iter().flat_map(|tag| &tag.arguments) {
            self.visit(argument, walk, depth + 1);
        }
        self.end_structure(entry, Op::Variant(variant));
    }

    /// A path that stands for a rigid variable in a message: `'a`, `a`, or `$a` for an existential type.
    pub(crate) fn rigid_path(&mut self, variable: Variable) -> Path {
        let rigid = self.tables.rigids[variable];
        let shown_as = rigid.shown_as.unwrap_or_else(|| {
            let prefix = match rigid.kind {
                RigidKind::Quantified => "'",
                RigidKind::Abstract => "",
                RigidKind::Existential => "$",
            };
            let name = self.tables.symbols.get_or_intern([prefix, self.text(rigid.name)].concat());
            self.tables.paths.local(Some(name), GROUND)
        });
        *self.tables.rigids[variable].shown_as.insert(shown_as)
    }

    /// The cell that stands for a root.
    pub(crate) fn cell_for(&mut self, root: Type, span: Span) -> CellId {
        *self.instances.cell_of.entry(root).or_insert_with(|| {
            let cell = self.templates.cells.push(Cell {
                node: Some(root),
                content: None,
                born: self.tables.paths.now(),
                span,
                filled_by: None,
                has_escaped: false,
            });
            self.instances.live_cells.push(cell);
            cell
        })
    }

    /// The node of a cell whose content can still change.
    fn unsettled_node(&self, cell: CellId) -> Option<Type> {
        let Cell { node, content, .. } = self.templates.cells[cell];
        node.filter(|_| content.is_none_or(|content| self.templates.is_inexact_variant(content)))
    }

    /// Gives each root the oldest of the cells that it stands for, so that freezing makes no second one.
    pub(crate) fn claim_cells(&mut self) {
        for position in 0..self.instances.live_cells.len() {
            let cell = self.instances.live_cells[position];
            if let Some(node) = self.unsettled_node(cell) {
                let oldest = self.instances.cell_of.entry(self.engine.graph.find(node).0).or_insert(cell);
                *oldest = cell.min(*oldest);
            }
        }
    }

    /// What a cell holds now, unless that is a variable.
    pub(crate) fn cell_content(&mut self, cell: CellId) -> Option<Template> {
        let Cell { content, span, .. } = self.templates.cells[cell];
        let Some(node) = self.unsettled_node(cell) else { return content };
        let (root, node) = self.engine.graph.find(node);
        match self.instances.cell_of.get(&root) {
            Some(&oldest) if oldest != cell => Some(self.templates.add(&[Op::Cell(oldest)])),
            _ if node.is_variable() => None,
            _ => Some(self.freeze_for(Purpose::Content(Level::MAX), root, span)),
        }
    }

    /// What the graph has made of the weak variables. None may have become a type that is younger than it.
    pub(crate) fn cell_links(&mut self) -> Vec<(CellId, Template)> {
        let (mut links, mut next) = (Vec::new(), 0);
        while let Some(&cell) = self.instances.live_cells.get(next) {
            next += 1;
            let is_weak = self.unsettled_node(cell).is_some_and(|node| self.engine.graph.node(node).level <= TOP);
            if is_weak && let Some(content) = self.cell_content(cell) {
                let Cell { born, span, .. } = self.templates.cells[cell];
                for position in content.range() {
                    match self.templates.ops[position] {
                        Op::Apply(path, _) if self.tables.paths[path].born >= born => {
                            self.templates.cells[cell].has_escaped |= self.attempt.rules.is_careful;
                            self.report(span, ErrorKind::EscapingType)
                        }
                        Op::Cell(inner) => {
                            self.templates.cells[inner].born = self.templates.cells[inner].born.min(born)
                        }
                        _ => {}
                    }
                }
                links.push((cell, content));
            }
        }
        links
    }

    pub(crate) fn commit_links(&mut self, links: &[(CellId, Template)]) {
        for &(cell, content) in links {
            self.templates.cells[cell].content = Some(content);
        }
    }

    /// Keeps what the graph says of the weak variables, and drops it. Within an expression it stays.
    pub(crate) fn drop_graph(&mut self) {
        if self.attempt.in_expression || self.modules.is_reading_unit() {
            return;
        }
        if !self.instances.live_cells.is_empty() {
            self.claim_cells();
            let links = self.cell_links();
            self.commit_links(&links);
        }
        self.forget_graph();
    }

    /// Drops the graph, and keeps nothing of it.
    pub(crate) fn forget_graph(&mut self) {
        if self.engine.graph.len() == 0 {
            self.engine.level = TOP;
            return;
        }
        for cell in self.instances.live_cells.drain(..) {
            self.templates.cells[cell].node = None;
        }
        if !self.instances.cell_of.is_empty() {
            self.instances.cell_of = Default::default();
        }
        self.instances.forget_constants();
        self.engine.clear();
        self.attempt.recursion.clear();
        self.attempt.patterns.clear();
        self.tables.places.clear();
        self.tables.locals.clear();
        self.tables.rigids.clear();
    }
}
