//! From a template to the graph. Abbreviations are expanded on the way, so the engine never meets one.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::super::{Checker, Rigid, RigidKind};
use super::freeze::Freezer;
use crate::engine::graph::{GROUND, Head, Level, Node, Place, TOP, Type};
use crate::ocaml::error::{ErrorKind, Reason, Rule};
use crate::ocaml::model::path::{ARROW, Form, Path, PathKind};
use crate::ocaml::model::signature::{Declaration, DeclarationId, Location};
use crate::ocaml::model::template::{CellId, Op, Template};
use crate::ocaml::syntax::Label;
use crate::text::{Span, Symbol};

pub(crate) type Types = SmallVec<[Type; 4]>;

const USUAL_VARIABLES: usize = 6;

/// The nodes of a template's variables in one instance. Each is made when it is first met.
#[derive(Clone, Default)]
pub(crate) struct Variables {
    slots: SmallVec<[Option<Type>; USUAL_VARIABLES]>,
    /// The variables that are made rigid, their level, and whether they are existential.
    rigid: Range<u32>,
    rigid_level: Level,
    are_existential: bool,
}

impl Variables {
    /// Those of a declaration with these arguments.
    #[inline(always)]
    pub fn of(arguments: &[Type]) -> Variables {
        // A copy of a known length needs no loop.
        let slots = match *arguments {
            [] => SmallVec::new(),
            [only] => SmallVec::from_buf_and_len([Some(only); USUAL_VARIABLES], 1),
            _ => arguments.iter().copied().map(Some).collect(),
        };
        Variables { slots, ..Variables::default() }
    }

    /// Each variable is rigid.
    pub fn rigid(level: Level) -> Variables {
        Variables { rigid: 0..u32::MAX, rigid_level: level, ..Variables::default() }
    }

    /// From here on these variables are new ones, and rigid.
    pub fn quantify(&mut self, quantified: Range<u32>, level: Level) {
        self.forget(quantified.clone());
        (self.rigid, self.rigid_level) = (quantified, level);
    }

    /// From here on each variable that has not been met is an existential type.
    pub fn hide_the_rest(&mut self, level: Level) {
        (self.rigid, self.rigid_level, self.are_existential) = (0..u32::MAX, level, true);
    }

    /// From here on these variables are new ones, and none is made rigid.
    pub fn forget(&mut self, variables: Range<u32>) {
        self.slots.iter_mut().take(variables.end as usize).skip(variables.start as usize).for_each(|slot| *slot = None);
        self.rigid = 0..0;
    }

    #[inline]
    pub fn get(&self, number: u32) -> Option<Type> {
        self.slots.get(number as usize).copied().flatten()
    }

    #[inline]
    pub fn set(&mut self, number: u32, ty: Type) {
        while self.slots.len() <= number as usize {
            self.slots.push(None);
        }
        self.slots[number as usize] = Some(ty);
    }

    pub fn is_rigid(&self, number: u32) -> bool {
        self.rigid.contains(&number)
    }
}

/// An abbreviation that is being expanded.
struct Expansion {
    path: Path,
    arguments: Types,
    /// What stands for it within itself.
    inner: Option<Type>,
}

#[derive(Default)]
pub(crate) struct Instances {
    stack: Vec<Type>,
    pub freezer: Freezer,
    /// The node of each type without arguments, by path. It holds in the epoch beside it.
    constants: Vec<(u32, Type)>,
    epoch: u32,
    expanding: Vec<Expansion>,
    /// The abbreviations within the outermost one, so that nested ones stay shared.
    expanded: FxHashMap<(Path, Types), Type>,
    /// The size of the graph at which the outermost one is too large.
    limit: usize,
    /// While a declaration is searched for cycles: the least level of a recursive abbreviation.
    pub cycle_level: Level,
    /// The cells that have a node.
    pub live_cells: Vec<CellId>,
    /// The cell of each root that has one.
    pub cell_of: FxHashMap<Type, CellId>,
}

/// The expansions that wait while a unit is read.
pub(crate) struct Suspended(Vec<Expansion>, usize, Level);

impl Instances {
    pub fn suspend(&mut self) -> Suspended {
        Suspended(std::mem::take(&mut self.expanding), self.limit, std::mem::take(&mut self.cycle_level))
    }

    pub fn resume(&mut self, Suspended(expanding, limit, cycle_level): Suspended) {
        (self.expanding, self.limit, self.cycle_level) = (expanding, limit, cycle_level);
    }

    /// Forgets the shared nodes, since they are gone or mean something else.
    pub fn forget_constants(&mut self) {
        self.epoch += 1;
    }
}

impl Checker<'_> {
    /// An instance of a template at the current level, for the use at `span`.
    #[inline(always)]
    pub(crate) fn instance(&mut self, template: Template, variables: &mut Variables, span: Span) -> Type {
        match *self.templates.get(template) {
            [Op::Variable(number)] => self.variable(number, variables),
            [Op::Apply(path, 0)] => self.constant(path, span),
            _ => self.compound_instance(template, variables, span, None),
        }
    }

    /// An instance whose parts a message can trace back to a definition in this file.
    #[inline]
    pub(crate) fn traced_instance(
        &mut self,
        template: Template,
        variables: &mut Variables,
        span: Span,
        definition: Location,
    ) -> Type {
        if self.attempt.rules.is_careful && definition.unit.is_none() {
            return self.compound_instance(template, variables, span, Some(definition.span));
        }
        self.instance(template, variables, span)
    }

    fn compound_instance(
        &mut self,
        template: Template,
        variables: &mut Variables,
        span: Span,
        origin: Option<Span>,
    ) -> Type {
        if template.range().len() > self.engine.type_limit || self.engine.check_size(Place::NONE).is_err() {
            self.too_large(span);
            return self.engine.fresh();
        }
        let place = self.place(origin.unwrap_or(span));
        for position in template.range() {
            let ty = match self.templates.ops[position] {
                Op::Variable(number) => self.variable(number, variables),
                Op::Apply(path, 0) => {
                    let constant = self.constant(path, span);
                    let is_traced = origin.is_some() && self.engine.graph.node(constant).arity() == 0;
                    if is_traced { self.engine.graph.with_origin(constant, place) } else { constant }
                }
                Op::Apply(path, arity) => {
                    let first = self.instances.stack.len() - arity as usize;
                    if let Form::Normal(path) = self.tables.paths[path].form {
                        let ty = self.engine.graph.add(Head::Apply(path), &self.instances.stack[first..], place);
                        self.instances.stack.truncate(first);
                        ty
                    } else {
                        let arguments: Types = self.instances.stack.drain(first..).collect();
                        self.apply(path, &arguments, span)
                    }
                }
                Op::Name(number) => {
                    let named = self.pop_type();
                    self.name_type(number, named, variables, span);
                    named
                }
                Op::Cell(cell) => self.cell_node(cell, span),
                Op::Variant(variant) => {
                    let variant = self.templates.variants[variant].clone();
                    let first = self.instances.stack.len() - variant.arity();
                    let arguments = self.instances.stack.split_off(first);
                    self.variant_instance(&variant, &arguments, variables, span)
                }
            };
            self.instances.stack.push(ty);
        }
        self.pop_type()
    }

    #[inline]
    fn pop_type(&mut self) -> Type {
        debug_assert!(!self.instances.stack.is_empty(), "a template is a whole type in postfix order");
        self.instances.stack.pop().unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn variable(&mut self, number: u32, variables: &mut Variables) -> Type {
        variables.get(number).unwrap_or_else(|| self.first_variable(number, variables))
    }

    #[inline(never)]
    fn first_variable(&mut self, number: u32, variables: &mut Variables) -> Type {
        let ty = self.new_variable(number, variables);
        variables.set(number, ty);
        ty
    }

    /// A new node for a variable, or for the row of the variant that it stands for.
    #[inline]
    pub(super) fn new_variable(&mut self, number: u32, variables: &Variables) -> Type {
        if !variables.is_rigid(number) {
            return self.engine.fresh();
        }
        let kind = if variables.are_existential { RigidKind::Existential } else { RigidKind::Quantified };
        let letter = self.letter(number);
        self.rigid(letter, kind, variables.rigid_level)
    }

    pub(super) fn letter(&mut self, number: u32) -> Symbol {
        self.tables.symbols.get_or_intern(char::from(b'a' + (number % 26) as u8).encode_utf8(&mut [0; 4]))
    }

    pub(in crate::ocaml::check) fn rigid(&mut self, name: Symbol, kind: RigidKind, level: Level) -> Type {
        let variable = self.tables.rigids.push(Rigid { name, kind, shown_as: None });
        self.engine.graph.add_at(level, Head::Rigid(variable), &[], Place::NONE)
    }

    /// Makes each variable above `level` in `types` rigid.
    pub(in crate::ocaml::check) fn make_rigid(&mut self, types: &[Type], level: Level, kind: RigidKind) {
        for (number, (variable, node)) in (0..).zip(self.engine.graph.variables_within(types, level)) {
            if node.head == Head::Variable {
                let letter = self.letter(number);
                let rigid = self.rigid(letter, kind, node.level);
                // Two variables of one level always unify.
                _ = self.engine.graph.unify(variable, rigid, Place::NONE);
            }
        }
    }

    /// `ty as 'a`
    pub(super) fn name_type(&mut self, number: u32, ty: Type, variables: &mut Variables, span: Span) {
        let Some(earlier) = variables.get(number) else { return variables.set(number, ty) };
        // It was taken for a variable where it stood within `ty`, and is none.
        if variables.is_rigid(number) && matches!(self.engine.graph.node(earlier).head, Head::Rigid(_)) {
            self.engine.graph.make_flexible(earlier);
        }
        self.expect(span, earlier, ty, Reason::Context);
    }

    /// The node of a type without arguments. All its uses share one.
    #[inline]
    pub(crate) fn constant(&mut self, path: Path, span: Span) -> Type {
        match self.instances.constants.get(path.index()) {
            Some(&(epoch, ty)) if epoch == self.instances.epoch + 1 => ty,
            _ => self.first_constant(path, span),
        }
    }

    fn first_constant(&mut self, path: Path, span: Span) -> Type {
        let ty = match self.form(path) {
            Form::Normal(normal) => self.engine.graph.add(Head::Apply(normal), &[], Place::NONE),
            _ => self.apply(path, &[], span),
        };
        if self.engine.graph.node(ty).head != Head::Variable {
            let constants = &mut self.instances.constants;
            if constants.len() <= path.index() {
                constants.resize(path.index() + 1, (0, ty));
            }
            constants[path.index()] = (self.instances.epoch + 1, ty);
        }
        ty
    }

    /// The type `arguments path`.
    pub(crate) fn apply(&mut self, path: Path, arguments: &[Type], span: Span) -> Type {
        match self.form(path) {
            Form::Normal(normal) => {
                let place = self.place(span);
                self.engine.graph.add(Head::Apply(normal), arguments, place)
            }
            Form::Declared(normal, declaration) => {
                crate::deep(|| self.expand_abbreviation(normal, declaration, arguments, span))
            }
            Form::Unresolved | Form::Broken => {
                self.attempt.findings.is_tainted = true;
                self.engine.fresh()
            }
        }
    }

    fn expand_abbreviation(&mut self, path: Path, declaration: DeclarationId, arguments: &[Type], span: Span) -> Type {
        if self.tables.paths[path].is_expanding
            && let Some(position) = self.instances.expanding.iter().rposition(|outer| outer.path == path)
        {
            return self.within_itself(position, arguments, span);
        }
        let is_outermost = self.instances.expanding.is_empty();
        if is_outermost {
            self.instances.limit = self.engine.graph.len() + self.engine.type_limit;
        } else if self.engine.graph.len() > self.instances.limit || self.attempt.is_halted {
            self.too_large(span);
            return self.engine.fresh();
        } else if let Some(&known) = self.instances.expanded.get(&(path, arguments.into())) {
            return known;
        }
        self.instances.expanding.push(Expansion { path, arguments: arguments.into(), inner: None });
        let was_expanding = std::mem::replace(&mut self.tables.paths[path].is_expanding, true);
        let ty = self.declared_type(path, &self.declarations[declaration].clone(), arguments, span);
        self.tables.paths[path].is_expanding = was_expanding;
        if let Some(inner) = self.instances.expanding.pop().and_then(|expansion| expansion.inner) {
            self.expect(span, inner, ty, Reason::Context);
        }
        if !is_outermost {
            self.instances.expanded.insert((path, arguments.into()), ty);
        } else if !self.instances.expanded.is_empty() {
            self.instances.expanded = FxHashMap::default();
        }
        ty
    }

    /// What stands for an abbreviation within its own expansion, where it must have the same arguments.
    fn within_itself(&mut self, position: usize, arguments: &[Type], span: Span) -> Type {
        let Expansion { path, arguments: ref outer, inner } = self.instances.expanding[position];
        let mut level = self.tables.paths[path].scope.max(self.instances.cycle_level);
        for (outer, &argument) in outer.clone().into_iter().zip(arguments) {
            let (outer_root, inner_root) = (self.engine.graph.find(outer), self.engine.graph.find(argument));
            level = level.max(outer_root.1.level);
            // Within its own declaration, two parameters that change places are not made one.
            let is_permuted = self.instances.cycle_level != GROUND
                && outer_root.0 != inner_root.0
                && [outer_root.1.head, inner_root.1.head] == [Head::Variable; 2];
            if is_permuted || self.engine.graph.unify(outer, argument, Place::NONE).is_err() {
                self.report(span, ErrorKind::Malformed(Rule::Regularity));
            }
        }
        let inner = inner.unwrap_or_else(|| self.engine.graph.variable(level));
        *self.instances.expanding[position].inner.insert(inner)
    }

    fn declared_type(&mut self, path: Path, declaration: &Declaration, arguments: &[Type], span: Span) -> Type {
        let mut variables = Variables::of(arguments);
        self.impose_constraints(declaration, &mut variables, span);
        let is_private_row = self.is_private_row(declaration);
        let manifest = declaration.manifest.filter(|_| is_private_row || !declaration.is_private_abbreviation());
        let Some(manifest) = manifest else {
            let place = self.place(span);
            return self.engine.graph.add(Head::Apply(path), arguments, place);
        };
        let ty = self.instance(manifest, &mut variables, span);
        if is_private_row {
            let row = self.engine.graph.add(Head::Apply(path), arguments, Place::NONE);
            self.fix_row(ty, row);
        }
        ty
    }

    /// Whether a declaration is like `` private [> `A ] ``, whose other tags are unknown but fixed.
    pub(crate) fn is_private_row(&self, declaration: &Declaration) -> bool {
        declaration.is_private_abbreviation()
            && declaration.manifest.is_some_and(|it| self.templates.is_inexact_variant(it))
    }

    pub(crate) fn impose_constraints(&mut self, declaration: &Declaration, variables: &mut Variables, span: Span) {
        for &[left, right] in &declaration.constraints {
            let [found, expected] = [left, right].map(|side| self.instance(side, variables, span));
            self.expect(span, expected, found, Reason::Context);
        }
    }

    fn cell_node(&mut self, cell: CellId, span: Span) -> Type {
        if let Some(node) = self.templates.cells[cell].node {
            return node;
        }
        self.instances.live_cells.push(cell);
        let content = self.templates.cells[cell].content;
        // A variant that can still change may hold itself, and so gets its node first.
        let is_settled = content.is_some_and(|content| !self.templates.is_inexact_variant(content));
        let unsettled = (!is_settled).then(|| self.engine.graph.variable(TOP));
        self.templates.cells[cell].node = unsettled;
        let origin = self.templates.cells[cell].filled_by.filter(|_| self.attempt.rules.is_careful);
        let content =
            content.map(|it| crate::deep(|| self.compound_instance(it, &mut Variables::default(), span, origin)));
        if let (Some(node), Some(content)) = (unsettled, content) {
            self.expect(span, node, content, Reason::Context);
        }
        let node = unsettled.or(content).unwrap_or_default();
        *self.templates.cells[cell].node.insert(node)
    }

    /// The outermost node of a type, by the local equations too.
    #[inline(always)]
    pub(crate) fn head(&mut self, ty: Type) -> Node {
        let node = self.engine.graph.node(ty);
        if self.engine.graph.local_equations.is_empty() { node } else { self.head_by_equations(node) }
    }

    #[cold]
    fn head_by_equations(&mut self, mut node: Node) -> Node {
        while let Some(equal) = self.engine.graph.local_equation(node.head) {
            node = self.engine.graph.node(equal);
        }
        node
    }

    /// The label, the parameter and the result of a function's type.
    #[inline(always)]
    pub(crate) fn as_arrow(&mut self, ty: Type) -> Option<(Label, Type, Type)> {
        let node = self.head(ty);
        let Head::Apply(path) = node.head else { return None };
        Some((self.tables.paths.label(path)?, self.engine.graph.part(node, 0), self.engine.graph.part(node, 1)))
    }

    #[inline]
    pub(crate) fn arrow_path(&mut self, label: Label) -> Path {
        if label == Label::None { ARROW } else { self.tables.paths.intern(PathKind::Arrow(label)) }
    }

    /// The arguments of a type that must be made by `path`, which is in normal form.
    /// If it already is, no instance is made just to be unified away.
    #[inline(always)]
    pub(crate) fn split(&mut self, expected: Type, path: Path, arity: usize, span: Span, reason: Reason) -> Types {
        let Some(node) = self.with_shape(expected, path, arity) else {
            return self.split_by_unifying(expected, path, arity, span, reason);
        };
        // A copy of a known length needs no call.
        match *self.engine.graph.parts(node) {
            [only] => Types::from_buf_and_len([only; 4], 1),
            [first, second] => Types::from_buf_and_len([first, second, second, second], 2),
            ref parts => Types::from_slice(parts),
        }
    }

    #[inline(never)]
    fn split_by_unifying(&mut self, expected: Type, path: Path, arity: usize, span: Span, reason: Reason) -> Types {
        let parts: Types = (0..arity).map(|_| self.engine.fresh()).collect();
        let found = self.apply(path, &parts, span);
        self.expect(span, expected, found, reason);
        self.note_open_parts(expected, &parts);
        parts
    }

    /// The node of a type that is made by `path`, or can be made so in place.
    #[inline(always)]
    pub(crate) fn with_shape(&mut self, ty: Type, path: Path, arity: usize) -> Option<Node> {
        let node = self.head(ty);
        if node.head == Head::Apply(path) && node.arity() == arity {
            return Some(node);
        }
        let node = self.shape(ty, path, arity)?;
        if !self.attempt.patterns.open_results.is_empty() {
            self.note_open_parts(ty, &Types::from_slice(self.engine.graph.parts(node)));
        }
        Some(node)
    }

    /// Makes an unknown type one of `path`, in place. A careful attempt unifies instead, and so keeps the reason.
    #[inline(always)]
    pub(crate) fn shape(&mut self, ty: Type, path: Path, arity: usize) -> Option<Node> {
        let is_plain = !self.attempt.rules.is_careful && self.tables.paths[path].form == Form::Normal(path);
        if is_plain { self.engine.graph.shape(ty, path, arity, Place::NONE) } else { None }
    }

    /// Whether a type has a variable that unification can still bind.
    pub(crate) fn has_free_variable(&mut self, ty: Type) -> bool {
        self.engine.graph.variables_within(&[ty], GROUND).iter().any(|(_, node)| node.head == Head::Variable)
    }
}
