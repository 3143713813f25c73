//! From inferred schemes to written ones.

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::deep;
use blue_typesystems::notation::{Constructor, Meaning, Scheme, TypeId, Variable, Written};
use blue_typesystems::text::Span;
use blue_typesystems::types::{Shape, TypeRef};
use rustc_hash::FxHashMap;

use super::compare::Typed;
use crate::text::types::write_letter;

/// An annotation is a tree, which can be exponentially larger than its type. Past this many nodes
/// none is written.
const MOST_NODES: usize = 100_000;

fn variable(program: &mut Program, meaning: Meaning) -> Variable {
    let spelling = program.symbols.get_or_intern("a");
    program.notation.variable(spelling, Span::default(), meaning)
}

/// The whole scheme of a top-level name, with its sharing. `weak` holds the variables of the file.
pub(super) fn exact(
    target: &Typed,
    name: Name,
    weak: &mut FxHashMap<TypeRef, Variable>,
    program: &mut Program,
) -> Option<Scheme> {
    fn write(
        target: &Typed,
        ty: TypeRef,
        known: &mut FxHashMap<TypeRef, Variable>,
        weak: &mut FxHashMap<TypeRef, Variable>,
        program: &mut Program,
    ) -> TypeId {
        let written = match (known.get(&ty), &target.detail.types[ty]) {
            (Some(&known), _) => Written::Variable(known),
            (None, Shape::Apply(constructor, parts)) => {
                let parts = parts.iter().map(|&part| deep(|| write(target, part, known, weak, program))).collect();
                let whole = program.notation.add(Written::Apply(*constructor, parts), None);
                Written::Named(*known.entry(ty).or_insert(variable(program, Meaning::Parameter)), whole)
            }
            (None, _) => Written::Variable(*weak.entry(ty).or_insert_with(|| variable(program, Meaning::Weak))),
        };
        program.notation.add(written, None)
    }
    let quantified = target.detail.quantified(name).into_iter();
    let mut known: FxHashMap<_, _> = quantified.map(|ty| (ty, variable(program, Meaning::Quantified))).collect();
    let generic = !known.is_empty();
    Some(Scheme { body: write(target, target.detail.names[name]?, &mut known, weak, program), generic, partial: false })
}

/// As much of a name's scheme as `paths` can say, and its text; `None` if that quantifies nothing.
pub(super) fn annotation(
    target: &Typed,
    name: Name,
    paths: &FxHashMap<Constructor, Vec<String>>,
    program: &mut Program,
) -> Option<(Scheme, String)> {
    let root = target.detail.names[name]?;
    let is_nameless = |&ty: &TypeRef| matches!(&target.detail.types[ty], Shape::Apply(head, _) if paths.get(head).is_some_and(Vec::is_empty));
    // What `_` stands for cannot hold a quantified variable.
    let unwritten = target.nodes(target.nodes([root]).into_iter().filter(is_nameless));
    let (mut text, mut variables) = (String::new(), FxHashMap::default());
    for (ty, rank) in target.detail.quantified(name).into_iter().filter(|ty| !unwritten.contains(ty)).zip(0..) {
        text.push_str(if rank == 0 { "'" } else { " '" });
        write_letter(rank, &mut text);
        variables.insert(ty, (rank, variable(program, Meaning::Quantified)));
    }
    if variables.is_empty() {
        return None;
    }
    let mut writer = Writer { target, paths, program, variables, text: text + ". ", fuel: MOST_NODES, partial: false };
    let body = writer.write(root, Context::Whole)?;
    Some((Scheme { body, generic: true, partial: writer.partial }, writer.text))
}

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Whole,
    ArrowLeft,
    Operand,
}

/// Writes a type both as text and into a program, so that what is tried is what is printed.
struct Writer<'a> {
    target: &'a Typed<'a>,
    paths: &'a FxHashMap<Constructor, Vec<String>>,
    program: &'a mut Program,
    variables: FxHashMap<TypeRef, (u32, Variable)>,
    text: String,
    fuel: usize,
    partial: bool,
}

impl Writer<'_> {
    fn write(&mut self, ty: TypeRef, context: Context) -> Option<TypeId> {
        self.fuel = self.fuel.checked_sub(1)?;
        let written = deep(|| match (&self.target.detail.types[ty], self.variables.get(&ty)) {
            (_, Some(&(rank, variable))) => {
                self.text.push('\'');
                write_letter(rank, &mut self.text);
                Some(Written::Variable(variable))
            }
            (Shape::Apply(head, parts), _) if !self.paths.get(head).is_some_and(Vec::is_empty) => {
                self.application(*head, parts, context)
            }
            _ => {
                self.text.push('_');
                self.partial = true;
                Some(Written::Variable(variable(self.program, Meaning::Anonymous)))
            }
        })?;
        Some(self.program.notation.add(written, Some(Span::default())))
    }

    fn application(&mut self, head: Constructor, parts: &[TypeRef], context: Context) -> Option<Written> {
        let (is_bracketed, separator, first, others) = match head {
            Constructor::ARROW => (context > Context::Whole, " -> ", Context::ArrowLeft, Context::Whole),
            Constructor::TUPLE => (context > Context::ArrowLeft, " * ", Context::Operand, Context::Operand),
            _ if parts.len() > 1 => (true, ", ", Context::Whole, Context::Whole),
            _ => (false, "", Context::Operand, Context::Operand),
        };
        self.text.extend(is_bracketed.then_some('('));
        let arguments = parts.iter().enumerate().map(|(index, &part)| {
            self.text.extend((index > 0).then_some(separator));
            self.write(part, if index == 0 { first } else { others })
        });
        let arguments = arguments.collect::<Option<_>>()?;
        self.text.extend(is_bracketed.then_some(')'));
        if let Some(path) = self.paths.get(&head).and_then(|paths| paths.first()) {
            self.text.extend([if parts.is_empty() { "" } else { " " }, path]);
        }
        Some(Written::Apply(head, arguments))
    }
}
