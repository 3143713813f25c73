//! From the graph to a template, and the end of an item's graph.
//!
//! A generic variable gets a number. Any other becomes a cell, which later items can fill.

use smallvec::SmallVec;

use super::super::{Checker, RigidKind};
use super::variants::Tag;
use crate::engine::graph::{GROUND, Head, Level, TOP, Type};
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

enum Task {
    Visit(Type),
    /// Ends the structure of this entry in `seen`.
    Finish(u32, Op),
}

/// A node that has been met.
struct Seen {
    /// What stands for it from now on.
    reference: Option<Op>,
    /// Where its operations end, if it is a structure that needs a name once it is met again.
    end: Option<u32>,
}

/// The state of one conversion, kept for its capacity.
#[derive(Default)]
pub(crate) struct Freezer {
    ops: Vec<Op>,
    tasks: Vec<Task>,
    seen: Vec<Seen>,
    variables: u32,
}

impl Freezer {
    fn next_variable(&mut self) -> u32 {
        self.variables += 1;
        self.variables - 1
    }
}

impl Checker<'_> {
    /// The scheme whose generic variables are those above a level. `span` is the expression that has it.
    pub(crate) fn freeze(&mut self, ty: Type, generic_above: Level, span: Span) -> Template {
        self.freeze_all(&[ty], Purpose::Scheme(generic_above), span)
    }

    /// A tuple of the types, for a message.
    pub(crate) fn freeze_for_message(&mut self, types: &[Type]) -> Template {
        self.freeze_all(types, Purpose::Message, Span::default())
    }

    fn freeze_all(&mut self, types: &[Type], purpose: Purpose, span: Span) -> Template {
        let mut freezer = std::mem::take(&mut self.instances.freezer);
        self.engine.graph.start_marks();
        let is_message = matches!(purpose, Purpose::Message);
        for &ty in types {
            let limit = if is_message { freezer.seen.len() + MESSAGE_OPS } else { usize::MAX };
            freezer.tasks.push(Task::Visit(ty));
            while let Some(task) = freezer.tasks.pop() {
                match task {
                    Task::Visit(_) if freezer.seen.len() > limit => freezer.ops.push(Op::Apply(self.modules.elided, 0)),
                    Task::Visit(ty) => self.visit(ty, purpose, span, &mut freezer),
                    Task::Finish(entry, op) => {
                        freezer.ops.push(op);
                        let seen = &mut freezer.seen[entry as usize];
                        seen.end = seen.end.and(Some(freezer.ops.len() as u32));
                    }
                }
            }
        }
        if is_message {
            freezer.ops.push(Op::Apply(TUPLE, types.len() as u32));
        }
        let template = self.with_names(&freezer);
        freezer.ops.clear();
        freezer.seen.clear();
        self.instances.freezer = Freezer { variables: 0, ..freezer };
        template
    }

    /// The template of the operations, with a name after each structure that was met again.
    fn with_names(&mut self, freezer: &Freezer) -> Template {
        let name = |seen: &Seen| match (seen.end, seen.reference) {
            (Some(end), Some(Op::Variable(number))) => Some((end as usize, number)),
            _ => None,
        };
        let mut names: SmallVec<[(usize, u32); 8]> = freezer.seen.iter().filter_map(name).collect();
        names.sort_unstable();
        let (start, mut done) = (self.templates.ops.len(), 0);
        for (end, number) in names {
            self.templates.ops.extend_from_slice(&freezer.ops[done..end]);
            self.templates.ops.push(Op::Name(number));
            done = end;
        }
        self.templates.ops.extend_from_slice(&freezer.ops[done..]);
        self.templates.since(start)
    }

    fn visit(&mut self, ty: Type, purpose: Purpose, span: Span, freezer: &mut Freezer) {
        let (root, node) = self.engine.graph.find(ty);
        if let (Head::Apply(path), 0) = (node.head, node.arity()) {
            return freezer.ops.push(Op::Apply(path, 0));
        }
        if let Some(entry) = self.engine.graph.mark(root) {
            let reference =
                freezer.seen[entry as usize].reference.unwrap_or_else(|| Op::Variable(freezer.next_variable()));
            freezer.seen[entry as usize].reference = Some(reference);
            return freezer.ops.push(reference);
        }
        let entry = freezer.seen.len() as u32;
        self.engine.graph.set_mark(root, entry);
        let generic_above = match purpose {
            Purpose::Content(_) if entry == 0 => GROUND,
            Purpose::Scheme(level) | Purpose::Content(level) => level,
            Purpose::Message => GROUND,
        };
        let leaf = match node.head {
            Head::Apply(path) => {
                freezer.seen.push(Seen { reference: None, end: Some(0) });
                freezer.tasks.push(Task::Finish(entry, Op::Apply(path, node.arity() as u32)));
                return freezer.tasks.extend(self.engine.graph.parts(node).iter().rev().map(|&part| Task::Visit(part)));
            }
            Head::Variant => {
                let row = self.row_of(node);
                if let Some(private) = row.private {
                    // It is written as the name of its private type, which expands to it again.
                    freezer.seen.push(Seen { reference: None, end: Some(0) });
                    let private = self.engine.graph.node(private);
                    let Head::Apply(path) = private.head else { return };
                    freezer.tasks.push(Task::Finish(entry, Op::Apply(path, private.arity() as u32)));
                    return freezer
                        .tasks
                        .extend(self.engine.graph.parts(private).iter().rev().map(|&it| Task::Visit(it)));
                }
                if row.level.is_none_or(|level| level > generic_above) {
                    return self.visit_variant(entry, &row.tags, row.is_open, freezer);
                }
                Op::Cell(self.cell_for(root, span))
            }
            Head::Rigid(variable) if matches!(purpose, Purpose::Message) => Op::Apply(self.rigid_path(variable), 0),
            Head::Variable if matches!(purpose, Purpose::Message) => Op::Variable(freezer.next_variable()),
            Head::Variable | Head::Rigid(_) if node.level > generic_above => Op::Variable(freezer.next_variable()),
            Head::Variable | Head::Rigid(_) => Op::Cell(self.cell_for(root, span)),
            // A piece of a row, which only a message can ask for.
            _ => Op::Apply(self.modules.elided, 0),
        };
        freezer.seen.push(Seen { reference: Some(leaf), end: None });
        freezer.ops.push(leaf);
    }

    fn visit_variant(&mut self, entry: u32, tags: &[Tag], is_open: bool, freezer: &mut Freezer) {
        let present = tags.iter().filter(|tag| tag.is_present).map(|tag| tag.name);
        let required = tags.iter().any(|tag| !tag.is_present).then(|| present.collect());
        let identity = (is_open || required.is_some()).then(|| freezer.next_variable());
        let entries = tags.iter().map(|tag| Entry::Tag(tag.name, tag.arguments.len() as u32)).collect();
        let variant = self.templates.variants.push(Variant { entries, is_open, required, identity });
        freezer.seen.push(Seen { reference: identity.map(Op::Variable), end: identity.is_none().then_some(0) });
        freezer.tasks.push(Task::Finish(entry, Op::Variant(variant)));
        freezer.tasks.extend(tags.iter().flat_map(|tag| &tag.arguments).rev().map(|&argument| Task::Visit(argument)));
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
            _ => Some(self.freeze_all(&[root], Purpose::Content(Level::MAX), span)),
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
