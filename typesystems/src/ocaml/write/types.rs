//! Writes templates, and names their variables as they first appear.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::ocaml::model::path::{ARROW, NO_ARGUMENT, Path, PathKind};
use crate::ocaml::model::template::{CellId, Entry, Op, Template, Templates, Variant};
use crate::ocaml::syntax::Label;
use crate::text::Symbol;

/// A type is written as a tree up to this many nodes, or while naming its parts would save little.
const TREE_NODES: u32 = 50_000;
/// When shared parts are named, those up to this size are still written out.
const SMALL_NODES: u32 = 8;
/// A type of up to this size is written without a check of the stack.
const SHALLOW_NODES: u32 = 64;
/// How many nodes a type keeps in a message, or when it is cut short.
pub(super) const CUT_NODES: u32 = 60;

/// How paths and symbols are written.
pub(crate) trait Naming {
    fn kind(&self, path: Path) -> PathKind;
    fn symbol(&self, symbol: Symbol) -> &str;
    fn write_path(&mut self, path: Path, out: &mut String);
}

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Context {
    Whole,
    ArrowLeft,
    Operand,
}

/// A part of the current line. It stands for a run of operations, and has its parts' numbers.
#[derive(Clone, Copy)]
struct Node {
    op: Op,
    first_part: u32,
    /// Its size as a tree.
    size: u32,
    /// Whether it would be written more than once.
    is_repeated: bool,
    /// The variable that it must be named by, with `as`.
    alias: Option<u32>,
    /// The number of its letter, once it has been written with one.
    letter: Option<u32>,
    is_written: bool,
}

/// Writes the types of one answer or one message. Weak variables keep their names from line to line.
pub(crate) struct TypeWriter<'a, N> {
    templates: &'a Templates,
    pub(super) naming: N,
    nodes: Vec<Node>,
    parts: Vec<u32>,
    /// The nodes that wait for the operation that takes them.
    stack: Vec<u32>,
    /// The node of each variable of the line, and of each cell.
    numbered: Vec<Option<u32>>,
    cells: FxHashMap<CellId, u32>,
    letters: u32,
    /// The names of the rigid variables in a message, which no other variable may take.
    rigid_names: Vec<String>,
    pub(super) weak: FxHashMap<CellId, usize>,
    names_shared_parts: bool,
    fuel: u32,
}

/// `a` to `z`, then `a1` and so on.
#[inline(always)]
fn write_letter(number: u32, out: &mut String) {
    const LETTERS: u32 = 26;
    out.push(char::from(b'a' + (number % LETTERS) as u8));
    if number >= LETTERS {
        write_number(number / LETTERS, out);
    }
}

#[cold]
fn write_number(number: u32, out: &mut String) {
    _ = write!(out, "{number}");
}

#[inline(always)]
fn bracket(is_needed: bool, out: &mut String, inside: impl FnOnce(&mut String)) {
    if is_needed {
        out.push('(');
    }
    inside(out);
    if is_needed {
        out.push(')');
    }
}

impl<'a, N: Naming> TypeWriter<'a, N> {
    pub fn new(templates: &'a Templates, naming: N) -> TypeWriter<'a, N> {
        TypeWriter {
            templates,
            naming,
            nodes: Vec::new(),
            parts: Vec::new(),
            stack: Vec::new(),
            numbered: Vec::new(),
            cells: FxHashMap::default(),
            letters: 0,
            rigid_names: Vec::new(),
            weak: FxHashMap::default(),
            names_shared_parts: false,
            fuel: 0,
        }
    }

    /// A whole type on a line of its own, or its start if it `is_cut`.
    pub fn write_scheme(&mut self, template: Template, is_cut: bool, out: &mut String) {
        self.start_line();
        self.write(template, Context::Whole, if is_cut { CUT_NODES } else { u32::MAX }, out);
    }

    /// The components of a tuple, for one message: they share their variables, and each is cut to a length that reads.
    pub fn components(&mut self, tuple: Template) -> Vec<String> {
        self.start_line();
        let root = self.read(tuple);
        for op in self.templates.get(tuple) {
            if let Op::Apply(path, 0) = *op
                && let PathKind::Local(Some(name)) = self.naming.kind(path)
                && let Some(name) = self.naming.symbol(name).strip_prefix('\'')
            {
                self.rigid_names.push(name.to_owned());
            }
        }
        let count = self.templates.arity(self.nodes[root as usize].op);
        let component = |index: usize| {
            let (mut out, part) = (String::new(), self.part(root, index));
            self.nodes.iter_mut().for_each(|node| (node.is_written, node.is_repeated) = (false, false));
            self.survey(part);
            (self.fuel, self.names_shared_parts) = (CUT_NODES, false);
            self.write_node(part, Context::Whole, &mut out);
            out
        };
        (0..count).map(component).collect()
    }

    pub(super) fn start_line(&mut self) {
        self.nodes.clear();
        self.parts.clear();
        self.numbered.clear();
        self.cells.clear();
        self.letters = 0;
    }

    /// Writes a variable of the line.
    pub(super) fn write_variable(&mut self, number: u32, out: &mut String) {
        let node = self.variable(number);
        self.write_name(node, out);
    }

    /// Lets every number stand for a new variable, until the old ones are taken back.
    pub(super) fn set_variables_aside(&mut self) -> (Vec<Option<u32>>, u32) {
        (std::mem::take(&mut self.numbered), std::mem::take(&mut self.letters))
    }

    pub(super) fn take_variables_back(&mut self, variables: (Vec<Option<u32>>, u32)) {
        (self.numbered, self.letters) = variables;
    }

    /// Lets these numbers stand for new variables from here on.
    pub(super) fn forget(&mut self, numbers: std::ops::Range<u32>) {
        self.numbered.iter_mut().take(numbers.end as usize).skip(numbers.start as usize).for_each(|node| *node = None);
    }

    /// Writes at most `fuel` nodes of one more type of the line.
    pub(super) fn write(&mut self, template: Template, context: Context, fuel: u32, out: &mut String) {
        let root = self.prepare(template, fuel);
        self.write_node(root, context, out);
    }

    /// Writes a function's type, with each parameter and the result in brackets with its attribute, if it has one.
    pub(super) fn write_with_attributes(
        &mut self,
        template: Template,
        attributes: &[&str],
        fuel: u32,
        out: &mut String,
    ) {
        let mut rest = self.prepare(template, fuel);
        for (position, attribute) in attributes.iter().enumerate() {
            let label = if let Op::Apply(path, _) = self.nodes[rest as usize].op { self.label(path) } else { None };
            let label = label.filter(|_| position + 1 < attributes.len());
            let ty = label.map_or(rest, |label| self.write_label(label, rest, out));
            bracket(!attribute.is_empty(), out, |out| {
                self.write_node(
                    ty,
                    if label.is_some() || !attribute.is_empty() { Context::ArrowLeft } else { Context::Whole },
                    out,
                );
                out.push_str(attribute);
            });
            if label.is_none() {
                return;
            }
            out.push_str(" -> ");
            rest = self.part(rest, 1);
        }
    }

    fn prepare(&mut self, template: Template, fuel: u32) -> u32 {
        let first = self.nodes.len();
        let root = self.read(template);
        let (size, count) = (self.nodes[root as usize].size, (self.nodes.len() - first) as u32);
        (self.fuel, self.names_shared_parts) =
            (fuel, fuel == u32::MAX && size > TREE_NODES.max(count.saturating_mul(4)));
        let is_variant = |node: &Node| matches!(node.op, Op::Variant(_));
        let has_variants = !self.templates.variants.is_empty() && self.nodes[first..].iter().any(is_variant);
        if self.names_shared_parts || has_variants {
            self.survey(root);
        }
        root
    }

    /// Adds a node, whose parts are the last on the stack.
    #[inline(always)]
    fn add(&mut self, op: Op, arity: usize) -> u32 {
        let (first, first_part) = (self.stack.len() - arity, self.parts.len() as u32);
        let mut size: u32 = 1;
        for &part in &self.stack[first..] {
            size = size.saturating_add(self.nodes[part as usize].size);
            self.parts.push(part);
        }
        self.stack.truncate(first);
        self.nodes.push(Node {
            op,
            first_part,
            size,
            is_repeated: false,
            alias: None,
            letter: None,
            is_written: false,
        });
        self.nodes.len() as u32 - 1
    }

    fn part(&self, node: u32, index: usize) -> u32 {
        self.parts[self.nodes[node as usize].first_part as usize + index]
    }

    #[inline(always)]
    fn slot(&mut self, number: u32) -> &mut Option<u32> {
        while self.numbered.len() <= number as usize {
            self.numbered.push(None);
        }
        &mut self.numbered[number as usize]
    }

    #[inline(always)]
    fn variable(&mut self, number: u32) -> u32 {
        if let Some(node) = *self.slot(number) {
            return node;
        }
        let node = self.add(Op::Variable(number), 0);
        *self.numbered[number as usize].insert(node)
    }

    /// A number that has stood for a variable already needs `as`. Any other just shares the node.
    fn name(&mut self, number: u32, node: u32) {
        let earlier = *self.slot(number);
        match earlier {
            Some(variable) if matches!(self.nodes[variable as usize].op, Op::Variable(_)) => {
                self.nodes[node as usize].alias = Some(variable)
            }
            _ => *self.slot(number) = Some(node),
        }
    }

    /// Makes the nodes of a template, and gives the outermost.
    fn read(&mut self, template: Template) -> u32 {
        for &op in self.templates.get(template) {
            let node = match op {
                Op::Variable(number) => self.variable(number),
                Op::Apply(_, arity) => self.add(op, arity as usize),
                Op::Cell(cell) => self.read_cell(cell),
                Op::Name(number) => {
                    let named = self.stack.pop().unwrap_or_default();
                    self.name(number, named);
                    named
                }
                Op::Variant(variant) => {
                    let variant = &self.templates.variants[variant];
                    let node = self.add(op, variant.arity());
                    if let Some(number) = variant.identity {
                        self.name(number, node);
                    }
                    node
                }
            };
            self.stack.push(node);
        }
        self.stack.pop().unwrap_or_default()
    }

    #[inline(never)]
    fn read_cell(&mut self, cell: CellId) -> u32 {
        if let Some(&node) = self.cells.get(&cell) {
            return node;
        }
        let weak = self.add(Op::Cell(cell), 0);
        self.cells.insert(cell, weak);
        let Some(content) = self.templates.cells[cell].content else { return weak };
        let outside = std::mem::take(&mut self.numbered);
        let node = crate::deep(|| self.read(content));
        self.numbered = outside;
        if self.templates.is_inexact_variant(content) {
            self.nodes[node as usize].alias = Some(weak);
        }
        self.cells.insert(cell, node);
        node
    }

    /// Finds the nodes that are reached twice from `root`, or lie within one that is written twice.
    fn survey(&mut self, root: u32) {
        let mut reached = vec![0u8; root as usize + 1];
        reached[root as usize] = 1;
        for node in (0..=root).rev() {
            let (times, Node { op, size, .. }) = (reached[node as usize], self.nodes[node as usize]);
            self.nodes[node as usize].is_repeated = times > 1;
            let is_named = self.names_shared_parts && size > SMALL_NODES;
            let arity = if let Op::Apply(..) | Op::Variant(_) = op { self.templates.arity(op) } else { 0 };
            for index in 0..arity {
                let count = &mut reached[self.part(node, index) as usize];
                *count = count.saturating_add(if is_named { times.min(1) } else { times });
            }
        }
    }

    fn write_name(&mut self, node: u32, out: &mut String) {
        let node = self.nodes[node as usize].alias.unwrap_or(node) as usize;
        if let Op::Cell(cell) = self.nodes[node].op {
            return self.write_weak_name(cell, out);
        }
        while !self.rigid_names.is_empty() && self.is_rigid_name(self.letters) {
            self.letters += 1;
        }
        let letter = *self.nodes[node].letter.get_or_insert(self.letters);
        self.letters = self.letters.max(letter + 1);
        out.push('\'');
        write_letter(letter, out);
    }

    #[cold]
    fn write_weak_name(&mut self, cell: CellId, out: &mut String) {
        let next = self.weak.len() + 1;
        _ = write!(out, "'_weak{}", self.weak.entry(cell).or_insert(next));
    }

    #[cold]
    fn is_rigid_name(&self, letter: u32) -> bool {
        self.rigid_names.iter().any(|name| {
            let mut text = String::new();
            write_letter(letter, &mut text);
            text == *name
        })
    }

    #[inline(always)]
    fn write_node(&mut self, number: u32, context: Context, out: &mut String) {
        let Node { op, size, is_written, is_repeated, alias, .. } = self.nodes[number as usize];
        if is_written {
            return self.write_name(number, out);
        }
        if self.fuel == 0 {
            return out.push('…');
        }
        self.fuel -= 1;
        match op {
            Op::Variable(_) | Op::Cell(_) => self.write_name(number, out),
            _ if size <= SHALLOW_NODES && !is_repeated && alias.is_none() => self.write_structure(number, context, out),
            _ => self.write_large_or_named(number, context, out),
        }
    }

    #[inline(never)]
    fn write_large_or_named(&mut self, number: u32, context: Context, out: &mut String) {
        let node = self.nodes[number as usize];
        let hides_a_variable = matches!(node.op, Op::Variant(variant) if !self.templates.variants[variant].is_exact());
        let is_named = node.alias.is_some()
            || node.is_repeated && (hides_a_variable || self.names_shared_parts && node.size > SMALL_NODES);
        crate::deep(|| {
            bracket(is_named, out, |out| {
                self.nodes[number as usize].is_written = is_named;
                self.write_structure(number, if is_named { Context::Whole } else { context }, out);
                if is_named {
                    out.push_str(" as ");
                    self.write_name(number, out);
                }
            });
        });
    }

    fn label(&self, path: Path) -> Option<Label> {
        if let PathKind::Arrow(label) = self.naming.kind(path) { Some(label) } else { None }
    }

    /// Writes the label of an arrow, and gives the parameter as it is written: an optional one without `option`.
    #[inline]
    fn write_label(&mut self, label: Label, arrow: u32, out: &mut String) -> u32 {
        let parameter = self.part(arrow, 0);
        match label {
            Label::None => {}
            Label::Named(name) => out.extend([self.naming.symbol(name), ":"]),
            Label::Optional(name) => {
                out.extend(["?", self.naming.symbol(name), ":"]);
                if let Op::Apply(_, 1) = self.nodes[parameter as usize].op {
                    return self.part(parameter, 0);
                }
            }
        }
        parameter
    }

    #[inline(always)]
    fn write_structure(&mut self, node: u32, context: Context, out: &mut String) {
        match self.nodes[node as usize].op {
            Op::Apply(ARROW, _) => self.write_arrow(node, Label::None, context, out),
            Op::Apply(path, arity) => self.write_application(node, path, arity as usize, context, out),
            Op::Variant(variant) => self.write_variant(node, &self.templates.variants[variant], out),
            _ => {}
        }
    }

    #[inline(never)]
    fn write_arrow(&mut self, node: u32, label: Label, context: Context, out: &mut String) {
        if context > Context::Whole {
            out.push('(');
        }
        let parameter = self.write_label(label, node, out);
        self.write_node(parameter, Context::ArrowLeft, out);
        out.push_str(" -> ");
        self.write_node(self.part(node, 1), Context::Whole, out);
        if context > Context::Whole {
            out.push(')');
        }
    }

    #[inline(never)]
    fn write_application(&mut self, node: u32, path: Path, arity: usize, context: Context, out: &mut String) {
        match (self.naming.kind(path), arity) {
            (PathKind::Arrow(label), _) => self.write_arrow(node, label, context, out),
            (PathKind::Tuple, _) => bracket(context > Context::ArrowLeft, out, |out| {
                self.write_parts(node, 0..arity, " * ", Context::Operand, out)
            }),
            (PathKind::Package(module_type, names), _) => self.write_package(node, module_type, names, out),
            (_, 0) => self.naming.write_path(path, out),
            (_, 1) => {
                self.write_node(self.part(node, 0), Context::Operand, out);
                out.push(' ');
                self.naming.write_path(path, out);
            }
            _ => {
                out.push('(');
                self.write_parts(node, 0..arity, ", ", Context::Whole, out);
                out.push_str(") ");
                self.naming.write_path(path, out);
            }
        }
    }

    #[inline(never)]
    fn write_package(&mut self, node: u32, module_type: Path, names: Symbol, out: &mut String) {
        out.push_str("(module ");
        self.naming.write_path(module_type, out);
        for (index, name) in self.naming.symbol(names).to_owned().split_whitespace().enumerate() {
            out.extend([if index == 0 { " with type " } else { " and type " }, name, " = "]);
            self.write_node(self.part(node, index), Context::Whole, out);
        }
        out.push(')');
    }

    fn write_parts(
        &mut self,
        node: u32,
        parts: std::ops::Range<usize>,
        separator: &str,
        context: Context,
        out: &mut String,
    ) {
        for index in parts.clone() {
            if index > parts.start {
                out.push_str(separator);
            }
            if self.fuel == 0 {
                return out.push('…');
            }
            self.write_node(self.part(node, index), context, out);
        }
    }

    #[inline(never)]
    fn write_variant(&mut self, node: u32, variant: &Variant, out: &mut String) {
        let mut entries = Vec::new();
        for &entry in variant.entries.iter() {
            let first = entries.last().map_or(0, |(_, parts): &(Entry, std::ops::Range<usize>)| parts.end);
            entries.push((entry, first..first + entry.arity()));
        }
        let name = |entry: Entry| if let Entry::Tag(name, _) = entry { Some(self.naming.symbol(name)) } else { None };
        entries.sort_by(|one, other| name(one.0).cmp(&name(other.0)));
        out.push_str(match (variant.is_open, &variant.required) {
            (true, _) => "[>",
            (false, Some(_)) => "[<",
            (false, None) => "[",
        });
        for (position, (entry, mut parts)) in entries.into_iter().enumerate() {
            // `[ t ]` is no type, and `[ | t ]` is.
            let is_lone_name = variant.is_exact() && variant.entries.len() == 1 && matches!(entry, Entry::Inherit);
            out.push_str(if position > 0 || is_lone_name { " | " } else { " " });
            if self.fuel == 0 {
                out.push('…');
                break;
            }
            if let Entry::Tag(name, _) = entry {
                self.fuel -= 1;
                out.extend(["`", self.naming.symbol(name)]);
                let mut types: Vec<u32> = parts.map(|index| self.part(node, index)).collect();
                let listed = types.len();
                types.retain(|&ty| self.nodes[ty as usize].op != Op::Apply(NO_ARGUMENT, 0));
                let is_constant = types.len() < listed;
                for (index, ty) in types.into_iter().enumerate() {
                    out.push_str(if index > 0 {
                        " & "
                    } else if is_constant {
                        " of & "
                    } else {
                        " of "
                    });
                    self.write_node(ty, Context::Whole, out);
                }
            } else if let Some(index) = parts.next() {
                self.write_node(self.part(node, index), Context::Whole, out);
            }
        }
        if let Some(required @ [_, ..]) = variant.required.as_deref().filter(|_| !variant.is_open) {
            let mut tags: Vec<&str> = required.iter().map(|&tag| self.naming.symbol(tag)).collect();
            tags.sort_unstable();
            out.extend([" > `", &tags.join(" `")]);
        }
        out.push_str(" ]");
    }
}
